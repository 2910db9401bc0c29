"""A function with a sign, such as ℓ, in bands of colour, and the key to them."""

from itertools import pairwise

import numpy as np

from lfn_viz.method.arrays import Matrix

from . import style
from .contours import Contours
from .labels import Labels
from .pen import Pen, rectangle
from .text import number

KEY_HEIGHT = 30
_BANDS = 10  # The first and the last hold all that lies beyond the ends of the scale.
BAND_EDGES = np.linspace(-1, 1, _BANDS - 1)
BAND_COLOURS = style.SIGNED(np.linspace(0, 1, _BANDS))
_WHITE = (1.0, 1.0, 1.0, 1.0)
_HALF_A_LETTER = 4.5  # pixels


def signed_colours(shares: Matrix) -> Matrix:
    """The colour of the band for each share of the top of the scale. Zero is white."""
    colours = BAND_COLOURS[np.searchsorted(BAND_EDGES, shares)]
    colours[shares == 0] = _WHITE
    return colours


def draw_bands(pen: Pen, contours: Contours, top: float, alpha: float | None = None) -> None:
    """Bands of colour from -top to top."""
    bands = contours.bands([-np.inf, *(top * BAND_EDGES), np.inf])
    pen.fill("bands", bands, BAND_COLOURS, antialiased=False, alpha=alpha)


def draw_signed(
    pen: Pen,
    values: Matrix,
    top: float,
    labels: Labels | None = None,
    symbol: str = "ℓ=",
    grid: Matrix | None = None,
) -> None:
    """Bands of colour, with the levels 0 and 1 marked."""
    contours = Contours(values, grid)
    draw_bands(pen, contours, top)
    for name, level in (("zero", 0), ("one", 1)):
        curve = contours.lines([level])
        pen.line(name, curve)
        if labels:
            labels.add(f"{symbol}{level}", curve)


def draw_colour_key(pen: Pen, top: float) -> None:
    """The colours of `draw_bands`, in a strip at least 28 pixels high."""
    if not pen.begin(top):
        return
    width, height = pen.size
    edges = np.linspace(0, width, _BANDS + 1)
    cells = [rectangle(left, right, height - 11, height - 2) for left, right in pairwise(edges)]
    pen.fill("colours", cells, BAND_COLOURS)
    # Each number stands under the end of the scale, unless it would stick out there.
    inset = max(edges[1], _HALF_A_LETTER * len(number(-top)))
    for name, value, x in (
        ("low", -top, inset),
        ("zero", 0, width / 2),
        ("high", top, width - inset),
    ):
        pen.text(name, x, height - 20, number(value), ha="center")
