"""A function with a sign, such as ℓ, in bands of colour, and the key to them."""

import numpy as np
from matplotlib.path import Path

from lfn_viz.method.arrays import Matrix

from . import style
from .contours import Contours
from .labels import Labels
from .pen import Pen
from .text import number

KEY_HEIGHT = 30

_EDGES = np.linspace(-1, 1, 9)


_COLOURS = style.SIGNED(np.linspace(0, 1, 10))


def draw_signed(pen: Pen, values: Matrix, top: float, labels: Labels, symbol: str = "ℓ=") -> None:
    """Bands of colour from -top to top over the whole panel, with the levels 0 and 1 marked."""
    (left, bottom), (right, upper) = pen.axes.viewLim.get_points()
    middle = ((left + right) / 2, (bottom + upper) / 2)
    contours = Contours(values, middle, (right - middle[0], upper - middle[1]))
    pen.fill("bands", contours.bands([-np.inf, *(top * _EDGES), np.inf]), _COLOURS, antialiased=0)
    for name, level in (("zero", 0), ("one", 1)):
        curve = contours.lines([level])
        pen.line(name, curve)
        labels.add(f"{symbol}{level}", curve)


def draw_colour_key(pen: Pen, top: float) -> None:
    """The colours of `draw_signed`, in a strip at least 28 pixels high."""
    width, height = pen.box[2:]
    if pen.begin_background():
        cell = Path.unit_rectangle().vertices * np.array([width / 10, 9])
        cells = [Path(cell + np.array([i * width / 10, height - 11])) for i in range(10)]
        pen.fill("colours", cells, _COLOURS)
        pen.text("zero", width / 2, height - 20, "0", ha="center")
    if pen.begin(top):
        is_short = len(number(top)) <= 4
        pen.text("low", is_short * width / 10, height - 20, number(-top), ha=_ALIGN[is_short][0])
        right = width - is_short * width / 10
        pen.text("high", right, height - 20, number(top), ha=_ALIGN[is_short][1])


_ALIGN = {True: ("center", "center"), False: ("left", "right")}
