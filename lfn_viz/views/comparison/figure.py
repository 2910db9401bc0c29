"""A close-up of each run, with shared plots of best F and ρ against the count of values."""

import textwrap
from collections.abc import Sequence

import numpy as np
from matplotlib.ticker import MaxNLocator

from lfn_viz.draw import style
from lfn_viz.draw.canvas import FOOTER, GUTTER, TITLE, Canvas
from lfn_viz.draw.legend import NAMES, ROW_HEIGHT, draw_legend
from lfn_viz.draw.lettering import outline
from lfn_viz.draw.markers import draw_set
from lfn_viz.draw.pen import Box, Pen
from lfn_viz.method.arrays import Vector
from lfn_viz.views.explorer.panels.close_up import CloseUp
from lfn_viz.views.explorer.panels.curves import CurveCloseUp
from lfn_viz.views.explorer.panels.history import TICKS, LogScale, draw_cursor, progress
from lfn_viz.views.explorer.panels.points import ON_PLANE

from .progress import Lane

WIDTH, HEIGHT = 1080, 432
_FLOOR = HEIGHT - ROW_HEIGHT  # where the legend begins


class RacePainter:
    """Up to three runs have the plots on their right. More have them below."""

    def __init__(self, lanes: Sequence[Lane], canvas: Canvas) -> None:
        self.canvas = canvas.lay_out(WIDTH, HEIGHT)
        self._lanes, count = lanes, len(lanes)
        pitch = {2: 354, 3: 256}.get(count, WIDTH // count)
        side = pitch - 2 * GUTTER if count <= 3 else 160
        header_height = ROW_HEIGHT if count == 2 else 2 * ROW_HEIGHT - 4
        self._close_ups = []
        for i, lane in enumerate(lanes):
            kind = CurveCloseUp if lane.replay.n == 1 else CloseUp
            self._close_ups.append(kind(canvas, i * pitch, header_height, side))
            header = Box(i * pitch + GUTTER, 0, pitch - GUTTER, header_height)
            _draw_header(canvas.pen(f"run {i}", header), lane.label, i)
        if count <= 3:
            left, split = count * pitch, 250
            areas = (
                Box(left, 0, WIDTH - left, split),
                Box(left, split, WIDTH - left, _FLOOR - split),
            )
        else:
            top, split = header_height + TITLE + side + FOOTER, 640
            areas = Box(0, top, split, _FLOOR - top), Box(split, top, WIDTH - split, _FLOOR - top)
        title, heights = _progress(lanes)
        self._plots = [
            _Plot(canvas, "values", areas[0], f"{title} by evaluations", heights),
            _Plot(canvas, "radii", areas[1], "ρ by evaluations", [lane.rho for lane in lanes]),
        ]
        absent = {"off plane": all(lane.replay.n < 3 for lane in lanes)}
        absent |= {"failed": not any(lane.replay.failures.size for lane in lanes)}
        absent |= {"point": True}  # to make room for the old model
        names = {"F": "F", "model": NAMES["model"], "old model": "last Q"} | NAMES
        entries = {key: text for key, text in names.items() if not absent.get(key)}
        draw_legend(canvas.pen("legend", Box(0, _FLOOR, WIDTH, ROW_HEIGHT)), entries)

    def draw(self, nfev: int) -> Canvas:
        for lane, close_up in zip(self._lanes, self._close_ups, strict=True):
            title = lane.stage(nfev).capitalize()
            if close_up.pen.box.width > 300:
                title += f", {lane.result(nfev)}"
            if lane.is_starting(nfev):
                _draw_start(close_up, lane, nfev, title)
            else:
                close_up.draw(lane.frame(nfev), title)
        for plot in self._plots:
            plot.draw(nfev)
        return self.canvas


class _Plot:
    """A staircase for each run, on a log scale. A marker on each follows the cursor."""

    def __init__(self, canvas: Canvas, name: str, area: Box, title: str, series: list[Vector]):
        margins = (TICKS, TITLE, 2 * GUTTER, FOOTER)
        size = area.width - TICKS - 2 * GUTTER, area.height - TITLE - FOOTER
        box = Box(area.left + TICKS, area.top + TITLE, *size)
        self._pen = pen = canvas.pen(name, box, margins=margins, border=True)
        pen.begin_background()
        scale = LogScale(pen, (0, 1.04 * max(map(len, series))), *series)
        pen.axes.xaxis.set_major_locator(MaxNLocator(4, integer=True))
        pen.text("title", 6 - TICKS, box.height + 13, title, fontsize=style.TITLE_SIZE)
        self._curves = [scale.points(np.arange(len(each)) + 1, each) for each in series]
        for i, (xy, (colour, _, dashes)) in enumerate(
            zip(self._curves, style.SERIES, strict=False)
        ):
            look = {"color": colour, "linestyle": dashes, "drawstyle": "steps-post"}
            pen.line(f"run {i}", xy, None, linewidth=2.5, **look)

    def draw(self, nfev: int) -> None:
        if self._pen.begin(nfev):
            draw_cursor(self._pen, nfev, nfev)
            for i, xy in enumerate(self._curves):
                colour, marker, _ = style.SERIES[i]
                self._pen.line(f"now {i}", xy[:nfev][-1], color=colour, marker=marker, markersize=9)


def _progress(lanes: Sequence[Lane]) -> tuple[str, list[Vector]]:
    values = np.concatenate([lane.best for lane in lanes])
    known = values[np.isfinite(values)]
    title, heights = progress(known)
    floor = known.min() - heights.min()
    return title.replace("final", "least"), [lane.best - floor for lane in lanes]


def _draw_header(pen: Pen, label: str, i: int) -> None:
    colour, marker, dashes = style.SERIES[i]
    pen.begin_background()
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


def _draw_start(close_up: CloseUp, lane: Lane, nfev: int, title: str) -> None:
    """The points at which F is known, while they are too few for a model."""
    pen, plane = close_up.pen, lane.frame(nfev).plane
    if pen.begin(nfev):
        points = lane.run.evaluated_points[:nfev]
        xy = np.pad(plane.project(points), ((0, 0), (0, 2 - len(plane.basis))))
        failed = lane.replay.failures[lane.replay.failures < nfev]
        best = None if len(failed) == nfev else int(np.nanargmin(lane.best[:nfev]))
        shown = draw_set(pen, xy, best, None, plane.distance(points) > ON_PLANE)
        pen.marks("failed", shown[failed])
        pen.title(title)
        close_up.canvas.scale_bar(pen, plane.reach)
