"""Notes and other boxes in the corners of a panel, each where it hides the least."""

import math
from collections.abc import Sequence
from itertools import product

import numpy as np
from matplotlib.path import Path
from numpy.typing import ArrayLike

from lfn_viz.method.arrays import Matrix, Vector

from .contours import SQUARE
from .font_outlines import outline
from .obstacles import Obstacles
from .pen import Pen

_LINE, _MARGIN = 18, 4  # pixels
_HINTING = 1.02  # Typeset text can be this much wider than its outline.
_BOTTOM_FIRST = np.array([(-1, -1), (1, -1), (-1, 1), (1, 1)])  # the corners
_TOP_FIRST = _BOTTOM_FIRST * (1, -1)

# How far a box may move in from its corner, across and up. The least clears an arrowhead.
_SHIFTS = 22 * np.array(list(product((0, 1, 2, 4, 6), (0, 1, 2, 3))))

# The cost of a place is the area that the box hides there, in square pixels, and these.
_COST_OF_SOLID = 30  # for each square pixel of a marker or words under it
_COST_OF_COVER = 20  # for each place that it should spare
_COST_OF_SHIFT = 3  # for each pixel by which it has left its corner


class Notes:
    """Those of one panel. Each is drawn at once, and later ones keep off it."""

    def __init__(self, pen: Pen) -> None:
        self.pen = pen
        self.obstacles = Obstacles()

    def avoid(self, xy: ArrayLike, half_size: tuple[float, float] = (8, 8)) -> None:
        """Keep off markers at these places. Their size is in pixels."""
        self.obstacles.add(self.pen.to_pixels(np.reshape(xy, (-1, 2))), half_size)

    def note(self, *lines: str, spare: ArrayLike = ()) -> None:
        """Small print on white, in a corner that is still free. Empty lines are left out.

        spare: places, such as those of a curve, that it should leave in view if it can.
        """
        self._write("note", [line for line in lines if line], 13, "normal", _BOTTOM_FIRST, spare)

    def headline(self, lines: Sequence[str], spare: ArrayLike = ()) -> None:
        """Like a note, but bold, and at the top if there is room."""
        self._write("headline", lines, 14, "bold", _TOP_FIRST, spare)

    def reserve(self, half: Vector, corners: Matrix, spare: ArrayLike = ()) -> Vector:
        """Find room for a box of this half-size in pixels, and return its centre in the panel.

        It takes the first of the corners that hides the least, and moves in to clear a marker.
        """
        middle = self.pen.size / 2
        in_corner = middle - half - 1
        shifts = np.minimum(_SHIFTS, np.maximum(in_corner, 0))
        places = (middle + (in_corner - shifts) * corners[:, None]).reshape(-1, 2)

        spared = Obstacles()
        spared.add(self.pen.to_pixels(np.reshape(spare, (-1, 2))), 0)
        weights = np.where(self.obstacles.is_solid, _COST_OF_SOLID, 1)
        costs = (
            weights @ self.obstacles.hidden(places, half)
            + _COST_OF_COVER * np.count_nonzero(spared.hidden(places, half - 1), axis=0)
            + _COST_OF_SHIFT * np.tile(shifts.sum(axis=1), len(corners))
        )
        centre = places[costs.argmin()]
        self.obstacles.add(centre, half)
        return self.pen.from_pixels(centre)

    def _write(
        self,
        name: str,
        lines: Sequence[str],
        size: float,
        weight: str,
        corners: Matrix,
        spare: ArrayLike,
    ) -> None:
        """On white paper. The letters shrink if the panel is too narrow."""
        if not lines:
            return
        pen = self.pen
        ems = _HINTING * max(outline(line, weight)[1] for line in lines)
        size = min(size, math.floor((pen.box.width - 2 * _MARGIN - 2) / ems))
        half = np.array([size * ems / 2 + _MARGIN, _LINE * len(lines) / 2 + 1])
        centre = pen.to_pixels(self.reserve(half, corners, spare))

        pen.fill("paper", [Path(pen.from_pixels(centre + half * SQUARE))], "white")
        left, top = centre + half * (-1, 1)
        for row, line in enumerate(lines):
            y = top - 1 - _LINE * (row + 0.5)
            pen.text(name, left + _MARGIN, y, line, fontsize=size, fontweight=weight)
