"""F, the radii and the Hessian's changes over the whole run, with a cursor at this iteration."""

import math

import numpy as np
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from lfn_viz.draw import style
from lfn_viz.draw.canvas import FOOTER, GUTTER, TITLE, Canvas
from lfn_viz.draw.contours import SQUARE
from lfn_viz.draw.layout import BODY
from lfn_viz.draw.pen import Box, Pen
from lfn_viz.draw.text import power_of_ten
from lfn_viz.method.arrays import Vector

from ..frame import Frame
from ..replay import Replay

TICKS = 50  # room for their labels


class LogScale:
    """Gives a pen a logarithmic scale for these values. Exact zeros get a row of their own."""

    def __init__(self, pen: Pen, across: tuple[float, float], *series: ArrayLike) -> None:
        values = np.concatenate([np.ravel(each) for each in series])
        positive = values[(values > 0) & np.isfinite(values)]
        exponents = np.log10(positive) if positive.size else np.zeros(1)
        low, high = math.floor(exponents.min()), math.ceil(exponents.max())
        high = max(high, low + 1)
        stride = math.ceil((high - low) / max(1, pen.box.height // 27))
        ticks: dict[float, str] = {e: power_of_ten(e) for e in range(high, low - 1, -stride)}
        row = (high - low) * 17 / (pen.box.height - 30)
        self._zero = low - row
        if (values == 0).any():
            ticks[self._zero] = "0"
        pen.limits(across, (min(low, *ticks) - 0.4 * row, high + 0.4 * row))
        pen.show_ticks()
        pen.axes.set_yticks(list(ticks), list(ticks.values()))

    def points(self, across: ArrayLike, values: ArrayLike) -> Vector:
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.column_stack([across, np.maximum(np.log10(values), self._zero)])


def progress(values: Vector) -> tuple[str, Vector]:
    """F itself if a log scale can show its fall, and otherwise its height above the last value."""
    if values.min() >= 0 and values.min() < 1e-3 * values.max():
        return "Best F", values
    return "Best F − final F", values - values.min()


class History:
    width = 260

    def __init__(self, canvas: Canvas, left: int, top: int) -> None:
        height = (BODY - 2 * TITLE - 8) // 3
        self.pens = []
        for i, name in enumerate(("values", "radii", "changes")):
            upper = top + TITLE + i * (height + TITLE + 4)
            box = Box(left + TICKS, upper, self.width - TICKS - 2 * GUTTER, height)
            margins = (TICKS, TITLE, 2 * GUTTER, FOOTER if name == "changes" else 4)
            self.pens.append(canvas.pen(name, box, margins=margins, border=True))

    def draw(self, frame: Frame) -> None:
        replay, k, is_hidden = frame.replay, frame.k, frame.viewpoint.hides_future
        for pen, draw_run in zip(self.pens, (_values, _radii, _changes), strict=True):
            if pen.begin_background(replay):
                draw_run(pen, replay, np.arange(replay.run.nit, dtype=float) + 1)
            if pen.begin(k, frame.shows_result, is_hidden):
                known = k + (0.5 if frame.shows_result or draw_run is _radii else -0.5)
                draw_cursor(pen, k, known, is_hidden)


def draw_cursor(pen: Pen, at: float, known: float, hides_future: bool = False) -> None:
    """A vertical line, and a veil over all that lies beyond `known`."""
    (_, low), (end, high) = pen.axes.viewLim.get_points()
    veil = Path((SQUARE + 1) / 2 * (end - known, high - low) + (known, low))
    pen.fill("veil", [veil], "white", alpha=1.0 if hides_future else 0.6)
    pen.line("cursor", [(at, low), (at, high)], "path", linewidth=1.0)


def _scale(pen: Pen, ks: Vector, *series: ArrayLike) -> LogScale:
    scale = LogScale(pen, (0.5 - 0.02 * len(ks), 0.5 + 1.02 * len(ks)), *series)
    pen.axes.set_xticks([])
    return scale


def _values(pen: Pen, replay: Replay, ks: Vector) -> None:
    title, values = progress(np.array([it.fun for it in replay.run.iterations]))
    xy = _scale(pen, ks, values).points(ks, values)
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
    changes = np.array([it.frobenius_change for it in replay.run.iterations])
    errors, top = replay.hessian_errors, pen.box.height + 13
    scale = _scale(pen, ks, changes, [] if errors is None else errors)
    if errors is not None:
        pen.line("error", scale.points(ks, errors), color=style.INK, linewidth=1.2)
        pen.text("error name", pen.box.width + 12, top, "─ error", ha="right")
    size = 7 if len(ks) < 60 else 4
    look = {"linestyle": "none", "marker": ".", "markersize": size, "color": style.MODEL}
    pen.line("change", scale.points(ks, changes), None, **look)
    pen.text("title", 6 - TICKS, top, "‖Hessian‖", fontsize=style.TITLE_SIZE)
    pen.text("change name", 50, top, "• change", color=style.MODEL)
    pen.axes.xaxis.set_major_locator(MaxNLocator(3, integer=True, min_n_ticks=1))
    pen.text("k", -26, -13, "k", fontstyle="italic")
