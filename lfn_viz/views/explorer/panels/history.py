"""F, the radii and the Hessian's changes over the whole run, with a cursor at this iteration."""

import math

import numpy as np
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from lfn_viz.draw import style
from lfn_viz.draw.canvas import FOOTER, GUTTER, TITLE, Canvas
from lfn_viz.draw.pen import Box, Pen, rectangle
from lfn_viz.draw.text import power_of_ten
from lfn_viz.method.arrays import Vector

from ..frame import Frame
from ..replay import Replay

TICKS = 50  # room for their labels


class LogScale:
    """A logarithmic scale for these values. Exact zeros get a row of their own.

    strip: keep a row below that, at the height `self.strip`, for what has no value at all.
    """

    def __init__(self, pen: Pen, *series: ArrayLike, strip: bool = False) -> None:
        values = np.concatenate([np.ravel(each) for each in series])
        positive = values[(values > 0) & np.isfinite(values)]
        exponents = np.log10(positive) if positive.size else np.zeros(1)
        low, high = math.floor(exponents.min()), math.ceil(exponents.max())
        high, rows = max(high, low + 1), ["0"] * bool((values == 0).any()) + ["none"] * strip
        room = pen.box.height - 14 - 16 * len(rows)
        stride, row = math.ceil((high - low) / max(1, room // 22)), 16 * (high - low) / room
        self._ticks: dict[float, str] = {e: power_of_ten(e) for e in range(high, low - 1, -stride)}
        self._ticks |= {low - i * row: name for i, name in enumerate(rows, 1)}
        self._pen, self._zero, self.strip = pen, low - row, low - len(rows) * row
        self._limits = self.strip - 0.44 * row, high + 0.44 * row

    def show(self, across: tuple[float, float]) -> None:
        self._pen.limits(across, self._limits)
        self._pen.show_ticks()
        self._pen.axes.set_yticks(list(self._ticks), list(self._ticks.values()))

    def points(self, across: ArrayLike, values: ArrayLike) -> Vector:
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.column_stack([across, np.maximum(np.log10(values), self._zero)])


def descent(values: Vector) -> tuple[str, float]:
    """The title, and what to subtract from F so that a log scale can show its fall."""
    if values.min() >= 0 and values.min() < 1e-3 * values.max():
        return "Best F", 0.0
    return "Best F − final F", values.min()


def draw_history(canvas: Canvas, box: Box, frame: Frame) -> None:
    replay, k, is_hidden = frame.replay, frame.k, frame.viewpoint.hides_future
    pitch = (box.height - FOOTER + 4) // 3
    plots = {"values": _values, "radii": _radii, "changes": _changes}
    for i, (name, draw_run) in enumerate(plots.items()):
        footer = FOOTER if name == "changes" else 4
        area = Box(box.left, box.top + i * pitch, box.width, pitch - 4 + footer)
        pen = plot_pen(canvas, name, area, footer)
        if pen.begin_background(replay):
            draw_run(pen, replay, np.arange(replay.run.nit, dtype=float) + 1)
        if pen.begin(k, frame.shows_result, is_hidden):
            known = k + (0.5 if frame.shows_result or name == "radii" else -0.5)
            draw_cursor(pen, k, known, is_hidden)


def plot_pen(canvas: Canvas, name: str, area: Box, footer: int = FOOTER) -> Pen:
    """A panel that fills the area, but for its title and its ticks."""
    size = area.width - TICKS - 2 * GUTTER, area.height - TITLE - footer
    box = Box(area.left + TICKS, area.top + TITLE, *size)
    return canvas.pen(name, box, margins=(TICKS, TITLE, 2 * GUTTER, footer), border=True)


def draw_cursor(pen: Pen, at: float, known: float, hides_future: bool = False) -> None:
    """A vertical line, and a veil over all that lies beyond `known`."""
    (_, low), (end, high) = pen.axes.viewLim.get_points()
    veil = rectangle(known, end, low, high)
    pen.fill("veil", [veil], "white", alpha=1.0 if hides_future else 0.6)
    pen.line("cursor", [(at, low), (at, high)], "path", linewidth=1.0)


def _scale(pen: Pen, ks: Vector, *series: ArrayLike, strip: bool = False) -> LogScale:
    scale = LogScale(pen, *series, strip=strip)
    scale.show((0.5 - 0.02 * len(ks), 0.5 + 1.02 * len(ks)))
    pen.axes.set_xticks([])
    return scale


def _values(pen: Pen, replay: Replay, ks: Vector) -> None:
    title, floor = descent(values := np.array([it.fun for it in replay.run.iterations]))
    xy = _scale(pen, ks, values - floor).points(ks, values - floor)
    pen.line("F", xy, color=style.F, linewidth=2.5, marker="." if len(ks) < 20 else "")
    pen.title(title)


def _radii(pen: Pen, replay: Replay, ks: Vector) -> None:
    deltas, rhos = np.array([(it.delta, it.rho) for it in replay.run.iterations]).T
    scale = _scale(pen, ks, deltas, rhos[rhos > 0])
    edges = np.repeat(ks, 2) + np.tile([-0.5, 0.5], len(ks))
    pen.line("delta", scale.points(edges, np.repeat(deltas, 2)), linewidth=2)
    pen.title("Radius")
    pen.text("delta name", 62, pen.box.height + 13, "━ Δ", color=style.DELTA, fontsize=16)
    if rhos.any():
        pen.line("rho", scale.points(edges, np.repeat(rhos, 2)), linewidth=2)
        pen.text("rho name", 104, pen.box.height + 13, "╍ ρ", color=style.RHO, fontsize=16)


def _changes(pen: Pen, replay: Replay, ks: Vector) -> None:
    changes = replay.hessian_changes
    errors, top = replay.hessian_errors, pen.box.height + 13
    skipped = ks[np.isnan(changes)]
    scale = _scale(pen, ks, changes, [] if errors is None else errors, strip=bool(skipped.size))
    strip = np.column_stack([skipped, np.full_like(skipped, scale.strip)])
    pen.marks("no update", strip)
    if errors is not None:
        pen.line("error", scale.points(ks, errors), color=style.INK, linewidth=1.2)
        pen.text("error name", pen.box.width + 12, top, "─ error", ha="right")
    pen.marks("zero", scale.points(ks, changes)[changes == 0], "start", edge=style.MODEL)
    size = 7 if len(ks) < 60 else 4
    look = {"linestyle": "none", "marker": ".", "markersize": size, "color": style.MODEL}
    pen.line("change", scale.points(ks, changes), None, **look)
    pen.text("title", 6 - TICKS, top, "‖Hessian‖", fontsize=style.TITLE_SIZE)
    pen.text("change name", 50, top, "• change", color=style.MODEL)
    pen.axes.xaxis.set_major_locator(MaxNLocator(3, integer=True, min_n_ticks=1))
    pen.text("k", -26, -13, "k", fontstyle="italic")
