"""A close-up of each run, with shared plots of best F and ρ against the count of values."""

import textwrap
from collections.abc import Sequence

import numpy as np
from matplotlib.ticker import MaxNLocator

from lfn_viz.draw import style
from lfn_viz.draw.canvas import FOOTER, GUTTER, TITLE, Canvas
from lfn_viz.draw.font_outlines import outline
from lfn_viz.draw.legend import ROW_HEIGHT, draw_legend, without
from lfn_viz.draw.markers import draw_set
from lfn_viz.draw.pen import Box, Pen
from lfn_viz.draw.text import bracketed
from lfn_viz.method.arrays import Vector
from lfn_viz.views.explorer.ground.slices import is_off
from lfn_viz.views.explorer.layout.entries import WORDS, fixed_entries, in_use
from lfn_viz.views.explorer.panels import chosen_panels
from lfn_viz.views.explorer.panels.close_up import draw_close_up
from lfn_viz.views.explorer.panels.close_up_graph import draw_close_up_graph
from lfn_viz.views.explorer.panels.parts.log_plot import (
    TICKS,
    LogScale,
    descent,
    draw_cursor,
    plot_pen,
    title_height,
)

from .progress import MOST_COMPONENTS, Progress, places, results

# In pixels
WIDTH, HEIGHT = 1080, 432
LEGEND_TOP = HEIGHT - ROW_HEIGHT
COLUMN_WIDTHS = {2: 354, 3: 256}  # So many runs leave room for the plots on their right.
SMALL_SIDE = 160  # of each close-up, when there are more runs and the plots are below them
VALUES_HEIGHT, VALUES_WIDTH = 250, 640  # of the plot of F, in the first case and in the second
KEY_WIDTH = 35  # of a run's line and marker, before its label
LABEL_LINE = 18


def draw_comparison(canvas: Canvas, runs: Sequence[Progress], nfev: int) -> None:
    _draw_runs_and_plots(canvas.lay_out(WIDTH, HEIGHT), runs, nfev)
    _draw_legend(canvas, runs)


def _draw_runs_and_plots(canvas: Canvas, runs: Sequence[Progress], nfev: int) -> None:
    count = len(runs)
    has_plots_beside = count in COLUMN_WIDTHS
    pitch = COLUMN_WIDTHS.get(count, WIDTH // count)
    side = pitch - 2 * GUTTER if has_plots_beside else SMALL_SIDE
    is_roomy = count == 2
    header_height = ROW_HEIGHT if is_roomy else 2 * ROW_HEIGHT - 4
    close_up_height = min(TITLE + side + FOOTER, LEGEND_TOP - header_height - LABEL_LINE)
    place_top = header_height + close_up_height

    of_each = zip(runs, places(runs, nfev), results(runs, nfev), strict=True)
    for i, (each, x, result) in enumerate(of_each):
        left = i * pitch
        header = canvas.pen(f"run {i}", Box(left + GUTTER, 0, pitch - GUTTER, header_height))
        if header.begin_background():
            _draw_header(header, each.label, i)
        title = each.stage(nfev).capitalize()
        if is_roomy:
            title += f", {result}"
        _draw_run(canvas, Box(left, header_height, pitch, close_up_height), each, nfev, title)
        place_box = Box(left, place_top, pitch, LABEL_LINE)
        _draw_place(canvas.pen(f"place {i}", place_box), x)

    if has_plots_beside:
        areas = _plots_beside(left=count * pitch)
    else:
        areas = _plots_below(top=place_top + LABEL_LINE)
    _draw_plots(canvas, *areas, runs, nfev)


def _plots_beside(left: int) -> tuple[Box, Box]:
    values = Box(left, 0, WIDTH - left, VALUES_HEIGHT)
    return values, Box(left, VALUES_HEIGHT, values.width, LEGEND_TOP - VALUES_HEIGHT)


def _plots_below(top: int) -> tuple[Box, Box]:
    values = Box(0, top, VALUES_WIDTH, LEGEND_TOP - top)
    return values, Box(VALUES_WIDTH, top, WIDTH - VALUES_WIDTH, values.height)


def _draw_run(canvas: Canvas, box: Box, each: Progress, nfev: int, title: str) -> None:
    if each.is_starting(nfev):
        _draw_start(canvas, box, each, nfev, title)
    elif each.replay.n == 1:
        draw_close_up_graph(canvas, box, each.frame(nfev), title, has_words=False)
    else:
        draw_close_up(canvas, box, each.frame(nfev), title, has_words=False)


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
    for words in (f"best x = {ever_shorter[0]}", *ever_shorter):
        if style.TEXT_SIZE * outline(words)[1] <= pen.box.width - GUTTER:
            break
    pen.text("x", pen.box.width / 2, LABEL_LINE / 2, words, ha="center")


def _draw_plots(
    canvas: Canvas, values_area: Box, radii_area: Box, runs: Sequence[Progress], nfev: int
) -> None:
    values = np.concatenate([each.best for each in runs])
    title, floor = descent(values[np.isfinite(values)])
    title = title.replace("final", "least")  # The runs end at different values.
    heights = [each.best - floor for each in runs]
    _draw_staircases(plot_pen(canvas, "values", values_area), title, heights, nfev)
    _draw_staircases(plot_pen(canvas, "radii", radii_area), "ρ", [each.rho for each in runs], nfev)


def _draw_staircases(pen: Pen, title: str, series: list[Vector], nfev: int) -> None:
    """One for each run, on a log scale. A marker on each follows the cursor."""
    scale = LogScale(pen, *series)
    curves = [scale.points(np.arange(len(each)) + 1, each) for each in series]
    if pen.begin_background():
        scale.show((0, 1.04 * max(map(len, series))))
        pen.axes.xaxis.set_major_locator(MaxNLocator(4, integer=True))
        words = f"{title} by evaluations"
        pen.text("title", 6 - TICKS, title_height(pen), words, fontsize=style.TITLE_SIZE)
        for i, xy in enumerate(curves):
            colour, _, dashes = style.SERIES[i]
            look = {"color": colour, "linestyle": dashes, "drawstyle": "steps-post"}
            pen.line(f"run {i}", xy, None, linewidth=2.5, **look)
    if pen.begin(nfev):
        draw_cursor(pen, at=nfev, known=nfev)
        for i, xy in enumerate(curves):
            colour, marker, _ = style.SERIES[i]
            pen.line(f"now {i}", xy[:nfev][-1], color=colour, marker=marker, markersize=9)


def _draw_header(pen: Pen, label: str, i: int) -> None:
    """The line and marker of run i, and its label."""
    colour, marker, dashes = style.SERIES[i]
    look = {"color": colour, "linestyle": dashes, "marker": marker, "markevery": (1, 2)}
    pen.line("key", [(0, 10), (15, 10), (30, 10)], None, linewidth=2.5, markersize=8, **look)
    lines = _fitted(label, int(pen.box.height // LABEL_LINE), pen.box.width - KEY_WIDTH - 3)
    for row, line in enumerate(reversed(lines)):
        pen.text("label", KEY_WIDTH, 10 + LABEL_LINE * row, line, fontweight="bold")


def _fitted(label: str, rows: int, pixels: float) -> list[str]:
    """The label in at most so many rows, with as many letters in each as fit this width."""
    unbreakable = label.replace(" = ", "\xa0=\xa0")
    for letters in range(60, 3, -1):
        lines = textwrap.wrap(unbreakable, letters) or [" "]
        if len(lines) > rows:
            lines[rows - 1 :] = [" ".join(lines[rows - 1 :])]
        lines = [line if len(line) <= letters else line[: letters - 1] + "…" for line in lines]
        if all(style.TEXT_SIZE * outline(line, "bold")[1] <= pixels for line in lines):
            break
    return lines


def _draw_legend(canvas: Canvas, runs: Sequence[Progress]) -> None:
    replays = [each.replay for each in runs]
    n = max(replay.n for replay in replays)
    entries = in_use(fixed_entries(chosen_panels(n, "close-up"), n), canvas, *replays)
    if "leaving" in entries:  # Each frame comes after its update.
        entries = {**without(entries, ["leaving"]), "left": WORDS["left"]}
    draw_legend(canvas.pen("legend", Box(0, LEGEND_TOP, WIDTH, ROW_HEIGHT)), entries)
