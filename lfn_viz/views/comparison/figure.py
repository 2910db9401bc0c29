"""A close-up of each run, with shared plots of best F and ρ against the count of values."""

import textwrap
from collections.abc import Sequence

import numpy as np
from matplotlib.ticker import MaxNLocator

from lfn_viz.draw import style
from lfn_viz.draw.canvas import FOOTER, GUTTER, TITLE, Canvas
from lfn_viz.draw.font_outlines import outline
from lfn_viz.draw.legend import ROW_HEIGHT, draw_legend
from lfn_viz.draw.markers import draw_set
from lfn_viz.draw.pen import Box, Pen
from lfn_viz.method.arrays import Vector
from lfn_viz.views.explorer.figure import in_use, panel_function
from lfn_viz.views.explorer.layout import legend_entries
from lfn_viz.views.explorer.panels.history import TICKS, LogScale, descent, draw_cursor, plot_pen
from lfn_viz.views.explorer.panels.points import ON_PLANE

from .progress import Progress

WIDTH, HEIGHT = 1080, 432
_FLOOR = HEIGHT - ROW_HEIGHT  # where the legend begins


def draw_comparison(canvas: Canvas, runs: Sequence[Progress], nfev: int) -> None:
    """Up to three runs have the plots on their right. More have them below."""
    canvas.lay_out(WIDTH, HEIGHT)
    count = len(runs)
    pitch = {2: 354, 3: 256}.get(count, WIDTH // count)
    top = ROW_HEIGHT if count == 2 else 2 * ROW_HEIGHT - 4
    height = TITLE + (pitch - 2 * GUTTER if count <= 3 else 160) + FOOTER
    for i, each in enumerate(runs):
        header = canvas.pen(f"run {i}", Box(i * pitch + GUTTER, 0, pitch - GUTTER, top))
        if header.begin_background():
            _draw_header(header, each.label, i)
        box, title = Box(i * pitch, top, pitch, height), each.stage(nfev).capitalize()
        title += f", {each.result(nfev)}" * (count == 2)
        if each.is_starting(nfev):
            _draw_start(canvas, box, each, nfev, title)
        else:
            panel_function("close-up", each.replay.n)(canvas, box, each.frame(nfev), title)

    left, top = (count * pitch, 0) if count <= 3 else (0, top + height)
    width, height = WIDTH - left, _FLOOR - top
    areas = [Box(left, 0, width, 250), Box(left, 250, width, height - 250)]
    if count > 3:
        areas = [Box(0, top, 640, height), Box(640, top, width - 640, height)]
    values = np.concatenate([each.best for each in runs])
    title, floor = descent(values[np.isfinite(values)])
    heights, title = [each.best - floor for each in runs], title.replace("final", "least")
    _draw_staircases(plot_pen(canvas, "values", areas[0]), title, heights, nfev)
    _draw_staircases(plot_pen(canvas, "radii", areas[1]), "ρ", [each.rho for each in runs], nfev)

    entries = legend_entries(max(each.replay.n for each in runs), ["close-up"])
    entries = in_use(entries, canvas, *(each.replay for each in runs))
    draw_legend(canvas.pen("legend", Box(0, _FLOOR, WIDTH, ROW_HEIGHT)), entries)


def _draw_staircases(pen: Pen, title: str, series: list[Vector], nfev: int) -> None:
    """One for each run, on a log scale. A marker on each follows the cursor."""
    scale = LogScale(pen, *series)
    curves = [scale.points(np.arange(len(each)) + 1, each) for each in series]
    if pen.begin_background():
        scale.show((0, 1.04 * max(map(len, series))))
        pen.axes.xaxis.set_major_locator(MaxNLocator(4, integer=True))
        pen.text("title", 6 - TICKS, pen.box.height + 13, f"{title} by evaluations", fontsize=16)
        for i, xy in enumerate(curves):
            colour, _, dashes = style.SERIES[i]
            look = {"color": colour, "linestyle": dashes, "drawstyle": "steps-post"}
            pen.line(f"run {i}", xy, None, linewidth=2.5, **look)
    if pen.begin(nfev):
        draw_cursor(pen, nfev, nfev)
        for i, xy in enumerate(curves):
            colour, marker, _ = style.SERIES[i]
            pen.line(f"now {i}", xy[:nfev][-1], color=colour, marker=marker, markersize=9)


def _draw_header(pen: Pen, label: str, i: int) -> None:
    colour, marker, dashes = style.SERIES[i]
    look = {"color": colour, "linestyle": dashes, "marker": marker, "markevery": (1, 2)}
    pen.line("key", [(0, 10), (15, 10), (30, 10)], None, linewidth=2.5, markersize=8, **look)
    rows, room = int(pen.box.height // 18), pen.box.width - 38
    for columns in range(60, 3, -1):
        lines = textwrap.wrap(label.replace(" = ", "\xa0=\xa0"), columns) or [" "]
        lines = [*lines[: rows - 1], " ".join(lines[rows - 1 :])] if len(lines) > rows else lines
        lines = [line if len(line) <= columns else line[: columns - 1] + "…" for line in lines]
        if all(style.TEXT_SIZE * outline(line, "bold")[1] <= room for line in lines):
            break
    for row, line in enumerate(reversed(lines)):
        pen.text("label", 35, 10 + 18 * row, line, fontsize=style.TEXT_SIZE, fontweight="bold")


def _draw_start(canvas: Canvas, box: Box, each: Progress, nfev: int, title: str) -> None:
    """The points at which F is known, while they are too few for a model."""
    pen, plane = canvas.largest_square("close-up", box), each.frame(nfev).plane
    pen.begin_background()
    if pen.begin(nfev):
        points = each.run.evaluated_points[:nfev] / each.run.scale
        xy = np.pad(plane.project(points), ((0, 0), (0, 2 - len(plane.basis))))
        failed = each.replay.failures[each.replay.failures < nfev]
        best = None if len(failed) == nfev else int(np.nanargmin(each.best[:nfev]))
        shown = draw_set(pen, xy, best, None, plane.distance(points) > ON_PLANE)
        pen.marks("failed", shown[failed])
        pen.title(title)
        canvas.scale_bar(pen, plane.reach)
