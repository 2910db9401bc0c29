"""A plot over a whole run on a logarithmic scale, with a cursor."""

import math

import numpy as np
from numpy.typing import ArrayLike

from lfn_viz.draw.canvas import FOOTER, GUTTER, TITLE, Canvas
from lfn_viz.draw.pen import Box, Pen, rectangle
from lfn_viz.draw.text import power_of_ten
from lfn_viz.method.arrays import Matrix, Vector

# In pixels
TICKS = 50  # room for their labels
LEAST_TICK_GAP = 22
EXTRA_ROW = 16
MARGIN = 7  # above the highest tick, and below the lowest

ROUNDING = 1e-14  # of F
CLEAR_FALL = 1e-3  # If F falls below this share of its first value, a log scale shows it as it is.


class LogScale:
    """A logarithmic scale for these values. Exact zeros get a row of their own.

    strip: keep a row below that, at the height `self.strip`, for what has no value at all.
    """

    def __init__(self, pen: Pen, *series: ArrayLike, strip: bool = False) -> None:
        self._pen = pen
        values = np.concatenate(series)
        low, high = _exponents_round(values)
        extra_rows = []
        if (values == 0).any():
            extra_rows.append("0")
        if strip:
            extra_rows.append("none")

        pixels = pen.box.height - 2 * MARGIN - EXTRA_ROW * len(extra_rows)
        stride = math.ceil((high - low) / max(1, pixels // LEAST_TICK_GAP))
        row = EXTRA_ROW * (high - low) / pixels  # its height in powers of ten
        self._ticks: dict[float, str] = {e: power_of_ten(e) for e in range(high, low - 1, -stride)}
        self._ticks |= {low - i * row: name for i, name in enumerate(extra_rows, 1)}
        self._zero = low - row
        self.strip = low - len(extra_rows) * row
        margin = row * MARGIN / EXTRA_ROW
        self._limits = (self.strip - margin, high + margin)

    def show(self, across: tuple[float, float]) -> None:
        self._pen.limits(across, self._limits)
        self._pen.show_ticks()
        self._pen.axes.set_yticks(list(self._ticks), list(self._ticks.values()))

    def points(self, across: ArrayLike, values: ArrayLike) -> Matrix:
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.column_stack([across, np.maximum(np.log10(values), self._zero)])


def descent(values: Vector) -> tuple[str, float]:
    """The title, and what to subtract from F so that a log scale can show its fall."""
    if 0 <= values.min() < CLEAR_FALL * values.max():
        return "Best F", 0.0
    return "Best F − final F", values.min()


def heights_above(floor: float, values: Vector) -> Vector:
    """A difference that is only rounding counts as none."""
    return np.where(values - floor < ROUNDING * abs(floor), 0, values - floor)


def plot_pen(canvas: Canvas, name: str, area: Box, footer: int = FOOTER) -> Pen:
    """A panel that fills the area, but for its title and its ticks."""
    width = area.width - TICKS - 2 * GUTTER
    height = area.height - TITLE - footer
    box = Box(area.left + TICKS, area.top + TITLE, width, height)
    return canvas.pen(name, box, margins=(TICKS, TITLE, 2 * GUTTER, footer), border=True)


def title_height(pen: Pen) -> float:
    """Where `Pen.title` writes, for a title that is in several pieces."""
    return pen.box.height + TITLE / 2


def draw_cursor(pen: Pen, *, at: float, known: float, hides_future: bool = False) -> None:
    """A vertical line, and a veil over all that lies beyond `known`."""
    (_, low), (end, high) = pen.axes.viewLim.get_points()
    veil = rectangle(known, end, low, high)
    pen.fill("veil", [veil], "white", alpha=1.0 if hides_future else 0.6)
    pen.line("cursor", [(at, low), (at, high)], "path", linewidth=1.0)


def _exponents_round(values: Vector) -> tuple[int, int]:
    """Of two different powers of ten that have the positive values between them."""
    positive = values[(values > 0) & np.isfinite(values)]
    if not positive.size:
        return 0, 1
    exponents = np.log10(positive)
    low = math.floor(exponents.min())
    return low, max(math.ceil(exponents.max()), low + 1)
