"""A small picture, or tile, of every Lagrange function.

All the tiles are one contour plot with gaps, which is six times less to draw.
"""

import numpy as np
from matplotlib.path import Path

from lfn_viz.draw.colour_bands import draw_signed
from lfn_viz.draw.contours import SQUARE
from lfn_viz.draw.pen import Pen
from lfn_viz.draw.text import indexed
from lfn_viz.method.arrays import Matrix
from lfn_viz.views.sandbox.layout import COLOUR_TOP, SAMPLES, STEP, TILE, TILE_CORNERS, TILES
from lfn_viz.views.sandbox.state import State

from .plane import circle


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
    draw_signed(pen, _values_of_all(state, corners), COLOUR_TOP)
    pen.line("delta", _in_tiles(circle(state, state.delta), corners), linewidth=1.5)
    pen.line("frames", _in_tiles(SQUARE, corners), "guide")
    pen.line("chosen", _in_tiles(0.98 * SQUARE, corners)[row], "path", linewidth=2.5)

    m = len(corners)
    places = _in_tiles(state.xy, corners)
    pen.line("points", places[:, :m], "path", linestyle="none", marker="o", markersize=5)
    pen.marks("trial", places[:, m:-1], size=6)
    _draw_names(pen, corners)


def _values_of_all(state: State, corners: Matrix) -> Matrix:
    """One grid over the whole panel, with each ℓ_j in its tile and NaN between the tiles."""
    values = np.full((3 * (SAMPLES + 1) - 1, 2 * (SAMPLES + 1) - 1), np.nan)
    for lagrange, (left, bottom) in zip(state.lagranges, corners // STEP, strict=True):
        tile = state.window.sample(lagrange, side=SAMPLES)
        values[bottom : bottom + SAMPLES, left : left + SAMPLES] = tile
    return values


def _in_tiles(xy: Matrix, corners: Matrix) -> Matrix:
    """A line of the window, copied to each tile. NaN hides what is outside, and ends each copy."""
    is_inside = np.abs(xy).max(axis=1, keepdims=True) <= 1
    line = np.vstack([np.where(is_inside, xy, np.nan), [np.nan, np.nan]])
    return corners[:, None] + TILE / 2 * (line + 1)


def _draw_names(pen: Pen, corners: Matrix) -> None:
    """On a white tag at the top left of each tile."""
    tag = SQUARE * (12, 10) + (15, TILE - 13)
    pen.fill("tags", [Path(corner + tag) for corner in corners], "white")
    for j, (x, y) in enumerate(corners):
        pen.text(f"name {j}", x + 15, y + TILE - 11, indexed("ℓ", j + 1), ha="center")
