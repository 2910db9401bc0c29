"""Contours of values on a square grid, as arrays that a Pen can draw."""

from collections.abc import Iterable
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np
from contourpy import contour_generator
from matplotlib.path import Path

from lfn_viz.method.arrays import Matrix, Vector, read_only

SQUARE = read_only(np.array([[-1.0, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]]))
_ANGLES = np.linspace(0, 2 * np.pi, 97)
CIRCLE = read_only(np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)]))


@cache
def unit_grid(side: int, dimensions: int = 2) -> Matrix:
    """Points that cover [-1, 1] in each direction, of shape (side, side, 2) or (side, 1)."""
    axes = [np.linspace(-1, 1, side)] * dimensions
    return read_only(np.stack(np.meshgrid(*axes), axis=-1))


def spread_levels(values: Matrix, count: int) -> Vector:
    """Levels whose contours are about evenly spaced on the page, however steep the function."""
    ordered = np.sort(values[np.isfinite(values)])
    if not ordered.size or ordered[0] == ordered[-1]:
        return np.empty(0)
    shares = np.linspace(0.14, 0.96, count) ** 1.7
    return np.unique(ordered[(shares * (ordered.size - 1)).astype(int)])


def is_rough(values: Matrix) -> bool:
    """Is this mostly noise, whose contours would be slow to draw and would cover the panel?"""
    sample = values[::4]
    bends, sample = np.abs(np.diff(sample, 2)), sample[np.isfinite(sample)]
    bends = bends[np.isfinite(bends)]
    return bool(bends.size and np.median(bends) > 0.1 * np.ptp(np.quantile(sample, (0.1, 0.9))))


class Contours:
    """Of values at `unit_grid`, with gaps at NaN. The square is drawn at `centre` ± `reach`."""

    def __init__(self, values: Matrix, centre: Any = (0, 0), reach: Any = (1, 1)) -> None:
        counts = values.shape[::-1]
        across, up = (centre[i] + reach[i] * np.linspace(-1, 1, counts[i]) for i in (0, 1))
        self._generator: Any = contour_generator(
            across, up, values, line_type="ChunkCombinedNan", fill_type="ChunkCombinedCode"
        )

    def lines(self, levels: Iterable[float]) -> Matrix:
        """Rows of points, with a row of NaN between one curve and the next."""
        found = (self._generator.lines(level)[0][0] for level in levels)
        gap = np.full((1, 2), np.nan)
        return np.vstack([gap, *(part for xy in found if xy is not None for part in (xy, gap))])

    def bands(self, levels: Iterable[float]) -> list[Path]:
        """The regions between one level and the next."""
        found = (self._generator.filled(low, high) for low, high in pairwise(levels))
        return [Path(np.empty((0, 2)) if xy is None else xy, codes) for (xy,), (codes,) in found]
