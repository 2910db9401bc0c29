"""A small picture, or tile, of every Lagrange function.

All the tiles are one contour plot with gaps, which is six times less to draw.
"""

import numpy as np

from lfn_viz.draw.colour_bands import draw_signed
from lfn_viz.draw.contours import SQUARE
from lfn_viz.draw.pen import Pen
from lfn_viz.draw.text import indexed
from lfn_viz.method.arrays import Matrix
from lfn_viz.views.sandbox.layout import COLOUR_TOP, PITCH, SAMPLES, STEP, TILE, TILE_CORNERS, TILES
from lfn_viz.views.sandbox.state import State

from .plane import circle

_GRID = np.dstack(np.meshgrid(range(0, 2 * PITCH, STEP), range(0, 3 * PITCH, STEP)))
_NAME_AT = (14, TILE - 14)  # in each tile


def draw_tiles(pen: Pen, state: State, row: int) -> None:
    """The tile of this row has a heavy frame."""
    if pen.begin_background():
        pen.title("Every Lagrange function")
    if not pen.begin(state, row):
        return
    if state.degeneracy:
        pen.text("none", TILES.width / 2, TILES.height / 2, "None is defined.", ha="center")
        return

    corners = TILE_CORNERS[: len(state.points)]
    draw_signed(pen, _values_of_all(state, corners), COLOUR_TOP, grid=_GRID)
    pen.line("delta", _in_tiles(circle(state, state.delta), corners), linewidth=1.5)
    pen.line("frames", _in_tiles(SQUARE, corners), "guide")
    pen.line("chosen", _in_tiles(0.98 * SQUARE, corners)[row], "path", linewidth=2.5)

    m = len(corners)
    places = _in_tiles(state.xy, corners)
    pen.line("points", places[:, :m], "path", linestyle="none", marker="o", markersize=5)
    pen.marks("trial", places[:, m:-1], size=6)

    pen.marks("tags", corners + _NAME_AT, "tag", size=22)
    for j, (x, y) in enumerate(corners + _NAME_AT):
        pen.text("name", x, y + 2, indexed("ℓ", j + 1), ha="center")


def _values_of_all(state: State, corners: Matrix) -> Matrix:
    """One grid over the whole panel, with each ℓ_j in its tile and NaN between the tiles."""
    values = np.full(_GRID.shape[:2], np.nan)
    for lagrange, (left, bottom) in zip(state.lagranges, corners // STEP, strict=True):
        tile = state.window.sample(lagrange, side=SAMPLES)
        values[bottom : bottom + SAMPLES, left : left + SAMPLES] = tile
    return values


def _in_tiles(xy: Matrix, corners: Matrix) -> Matrix:
    """A line of the window, copied to each tile. NaN hides what is outside, and ends each copy."""
    is_inside = np.abs(xy).max(axis=1, keepdims=True) <= 1
    line = np.vstack([np.where(is_inside, xy, np.nan), [np.nan, np.nan]])
    return corners[:, None] + TILE / 2 * (line + 1)
