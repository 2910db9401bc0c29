"""Contours of values on a grid, as arrays that a Pen can draw."""

from collections.abc import Iterable
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np
from contourpy import FillType, LineType, SerialContourGenerator, ZInterp
from matplotlib.path import Path

from lfn_viz.method.arrays import Matrix, read_only

SQUARE = read_only(np.array([[-1.0, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]]))

_SETTINGS: dict[str, Any] = {
    "line_type": LineType.ChunkCombinedNan,
    "fill_type": FillType.ChunkCombinedCode,
    "corner_mask": True,
    "quad_as_tri": False,
    "z_interp": ZInterp.Linear,
}
_GAP = read_only(np.full((1, 2), np.nan))


@cache
def unit_grid(side: int, dimensions: int = 2) -> Matrix:
    """Points that cover [-1, 1] in each direction, of shape (side, side, 2) or (side, 1)."""
    axes = [np.linspace(-1, 1, side)] * dimensions
    return read_only(np.stack(np.meshgrid(*axes), axis=-1))


@cache
def unit_disc(rings: int = 20, spokes: int = 96) -> Matrix:
    """Points that cover the unit disc, of shape (rings + 1, spokes + 1, 2), from the centre out."""
    angles = np.linspace(0, 2 * np.pi, spokes + 1)
    radii = np.sin(np.linspace(0, np.pi / 2, rings + 1))  # evenly spaced on a hemisphere
    return read_only(radii[:, None, None] * np.column_stack([np.cos(angles), np.sin(angles)]))


CIRCLE = unit_disc()[-1]


def broken(lines: Matrix) -> Matrix:
    """Lines of shape (count, points, …) as one, with a row of NaN after each."""
    count, _, coordinates = lines.shape
    gaps = np.full((count, 1, coordinates), np.nan)
    return np.concatenate([lines, gaps], axis=1).reshape(-1, coordinates)


class Contours:
    """Of values at the points of a grid, by default `unit_grid`. They have gaps at NaN."""

    def __init__(self, values: Matrix, grid: Matrix | None = None) -> None:
        if grid is None:
            grid = unit_grid(len(values))
        across, up = grid[..., 0], grid[..., 1]
        gaps = ~np.isfinite(values)
        mask: Any = gaps if gaps.any() else None
        # The usual `contour_generator` makes a masked array, which adds 5% to a frame in 3-D.
        self._generator: Any = SerialContourGenerator(across, up, values, mask, **_SETTINGS)

    def lines(self, levels: Iterable[float]) -> Matrix:
        """Rows of points, with a row of NaN between one curve and the next."""
        parts = [_GAP]
        for level in levels:
            ((points,),) = self._generator.lines(level)  # of the grid's one chunk
            if points is not None:
                parts += [points, _GAP]
        return np.vstack(parts)

    def bands(self, levels: Iterable[float]) -> list[Path]:
        """The regions between one level and the next."""
        regions = []
        for low, high in pairwise(levels):
            (points,), (codes,) = self._generator.filled(low, high)
            regions.append(Path(np.empty((0, 2)) if points is None else points, codes))
        return regions
