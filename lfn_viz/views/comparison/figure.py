"""A close-up of each run, with shared plots of best F and ρ against the count of values."""

import textwrap

import numpy as np
from matplotlib.ticker import MaxNLocator

from lfn_viz.draw import style
from lfn_viz.draw.canvas import FOOTER, GUTTER, TITLE, Canvas
from lfn_viz.draw.font_outlines import outline
from lfn_viz.draw.legend import ROW_HEIGHT
from lfn_viz.draw.markers import draw_set
from lfn_viz.draw.pen import Box, Pen
from lfn_viz.draw.text import bracketed
from lfn_viz.method.arrays import Vector
from lfn_viz.views.explorer.ground.slices import is_off
from lfn_viz.views.explorer.panels import panels_for
from lfn_viz.views.explorer.panels.parts.log_plot import (
    TICKS,
    LogScale,
    descent,
    draw_cursor,
    heights_above,
    plot_pen,
    title_height,
)
from lfn_viz.views.explorer.words.outcome import what_check_found

from .progress import Progress
from .words import MOST_COMPONENTS, place, results

# In pixels
MOST_BESIDE = 3  # So many runs leave room for the plots on their right. More have them below.
KEY_WIDTH = 35  # of a run's line and marker, before its label
LINE = 18  # of text
STANDINGS_WIDTH = 350  # of their column on a plain slide
STANDING_SIZE, STANDING_LINE = 12, 15


def draw_standings(canvas: Canvas, box: Box, runs: list[Progress], nfev: int) -> None:
    """The plain form: the plot of F, beside each run's key with its best F and how it ended."""
    box, plot = _side_by_side(box, STANDINGS_WIDTH)
    _draw_values(canvas, plot, runs, nfev)
    pitch = min(box.height // len(runs), 5 * LINE)
    for i, (each, result) in enumerate(zip(runs, results(runs, nfev), strict=True)):
        row, box = _stacked(box, pitch)
        header, beneath = _stacked(row, ROW_HEIGHT)
        _draw_header(canvas, header, each.label, i)
        if each.has_ended(nfev):
            ending = f"a {what_check_found(each.run)}" if each.run.check else each.stage(nfev)
            result += f" after {each.run.nfev} values\n{ending}"
        pen = canvas.pen(f"standing {i}", beneath)
        if pen.begin(result):
            for row_number, line in enumerate(result.splitlines()):
                y = beneath.height - (row_number + 0.5) * STANDING_LINE
                pen.text("result", KEY_WIDTH, y, line, fontsize=STANDING_SIZE)


def draw_runs_and_plots(canvas: Canvas, box: Box, runs: list[Progress], nfev: int) -> None:
    count = len(runs)
    is_roomy = count == 2
    header_height = ROW_HEIGHT if is_roomy else 2 * ROW_HEIGHT - 4
    if count <= MOST_BESIDE:
        columns, plots = _side_by_side(box, box.width * count // (count + 1))
        values, radii = _stacked(plots, 3 * box.height // 5)
    else:
        columns, plots = _stacked(box, 5 * box.height // 8)
        values, radii = _side_by_side(plots, 3 * box.width // 5)
    pitch = columns.width // count
    height = min(pitch - 2 * GUTTER + TITLE + FOOTER, columns.height - header_height - LINE)

    for i, (each, result) in enumerate(zip(runs, results(runs, nfev), strict=True)):
        column, columns = _side_by_side(columns, pitch)
        header, column = _stacked(column, header_height)
        close_up, beneath = _stacked(column, height)
        title = each.stage(nfev).capitalize()
        if is_roomy:
            title += f", {result}"
        _draw_header(canvas, header, each.label, i)
        if each.is_starting(nfev):
            _draw_start(canvas, close_up, each, nfev, title)
        else:
            draw = panels_for(each.replay.n)["close-up"].draw
            draw(canvas, close_up, each.frame(nfev), title, has_words=False)
        _draw_place(
            canvas.pen(f"place {i}", beneath._replace(height=LINE)), place(each, runs, nfev)
        )

    _draw_values(canvas, values, runs, nfev)
    _draw_staircases(plot_pen(canvas, "radii", radii), "ρ", [each.rho for each in runs], nfev)


def _draw_start(canvas: Canvas, box: Box, each: Progress, nfev: int, title: str) -> None:
    """The points at which F is known, while they are too few for a model."""
    pen = canvas.largest_square("close-up", box)
    pen.begin_background()
    if not pen.begin(nfev):
        return
    plane = each.frame(nfev).plane
    points = each.run.evaluated_points[:nfev] / each.run.scale
    xy = plane.project(points)
    if each.replay.n == 1:
        xy = np.column_stack([xy, np.zeros(nfev)])
    failed = each.replay.failures[each.replay.failures < nfev]
    best = None if len(failed) == nfev else int(np.nanargmin(each.best[:nfev]))

    marked = draw_set(pen, xy, best=best, leaving=None, off_plane=is_off(plane, points))
    pen.marks("failed", marked[failed])
    pen.title(title)
    canvas.scale_bar(pen, plane.half_width)


def _draw_place(pen: Pen, x: list[str]) -> None:
    """The best x, with as many components as fit."""
    if not pen.begin(*x) or not x:
        return
    ever_shorter = [bracketed(x, most) for most in range(MOST_COMPONENTS, 0, -1)]
    for text in (f"best x = {ever_shorter[0]}", *ever_shorter):
        if style.TEXT_SIZE * outline(text)[1] <= pen.box.width - GUTTER:
            break
    pen.text("x", pen.box.width / 2, LINE / 2, text, ha="center")


def _draw_values(canvas: Canvas, area: Box, runs: list[Progress], nfev: int) -> None:
    values = np.concatenate([each.best for each in runs])
    title, floor = descent(values[np.isfinite(values)])
    title = title.replace("final", "least")  # The runs end at different values.
    heights = [heights_above(floor, each.best) for each in runs]
    _draw_staircases(plot_pen(canvas, "values", area), title, heights, nfev)


def _draw_staircases(pen: Pen, title: str, series: list[Vector], nfev: int) -> None:
    """One for each run, on a log scale. A marker on each follows the cursor."""
    scale = LogScale(pen, *series)
    curves = [scale.points(np.arange(len(each)) + 1, each) for each in series]
    if pen.begin_background():
        scale.show((0, 1.04 * max(map(len, series))))
        pen.axes.xaxis.set_major_locator(MaxNLocator(4, integer=True))
        text = f"{title} by evaluations"
        pen.text("title", 6 - TICKS, title_height(pen), text, fontsize=style.TITLE_SIZE)
        for i, xy in enumerate(curves):
            colour, _, dashes = style.SERIES[i]
            look = {"color": colour, "linestyle": dashes, "drawstyle": "steps-post"}
            pen.line(f"run {i}", xy, None, linewidth=2.5, **look)
    if pen.begin(nfev):
        draw_cursor(pen, at=nfev, known=nfev)
        for i, xy in enumerate(curves):
            colour, marker, _ = style.SERIES[i]
            pen.line(f"now {i}", xy[:nfev][-1], color=colour, marker=marker, markersize=9)


def _draw_header(canvas: Canvas, box: Box, label: str, i: int) -> None:
    """The line and marker of run i, and its label."""
    pen = canvas.pen(f"run {i}", _side_by_side(box, GUTTER)[1])
    if not pen.begin_background():
        return
    colour, marker, dashes = style.SERIES[i]
    look = {"color": colour, "linestyle": dashes, "marker": marker, "markevery": (1, 2)}
    pen.line("key", [(0, 10), (15, 10), (30, 10)], None, linewidth=2.5, markersize=8, **look)
    lines = _fitted(label, int(pen.box.height // LINE), pen.box.width - KEY_WIDTH - 3)
    for row, line in enumerate(reversed(lines)):
        pen.text("label", KEY_WIDTH, 10 + LINE * row, line, fontweight="bold")


def _fitted(label: str, rows: int, pixels: float) -> list[str]:
    """The label in at most so many rows, with as many letters in each as fit this width."""
    unbreakable = label.replace(" = ", "\xa0=\xa0")
    for letters in range(60, 3, -1):
        lines = textwrap.wrap(unbreakable, letters)
        if len(lines) > rows:
            lines[rows - 1 :] = [" ".join(lines[rows - 1 :])[: letters - 1] + "…"]
        if all(style.TEXT_SIZE * outline(line, "bold")[1] <= pixels for line in lines):
            break
    return lines


def _side_by_side(box: Box, cut: float) -> tuple[Box, Box]:
    left, top, width, height = box
    return Box(left, top, cut, height), Box(left + cut, top, width - cut, height)


def _stacked(box: Box, cut: float) -> tuple[Box, Box]:
    left, top, width, height = box
    return Box(left, top, width, cut), Box(left, top + cut, width, height - cut)
