"""What lies under the pointer, and where a dragged point lands. Pixels are the figure's."""

from itertools import combinations
from typing import Any

import numpy as np

from lfn_viz.draw import style
from lfn_viz.draw.markers import kept_in_view
from lfn_viz.method.arrays import Matrix, Vector, distances_to
from lfn_viz.method.quadratic import Quadratic

from .curves import nearest_conic, nearest_line
from .layout import GRID, PITCH, PLANE, TILES
from .state import State

_GRIP = 14  # pixels, within which a press seizes a point
_PULL = 6  # pixels, within which a drag snaps
_FURTHEST = 0.93  # of the way to the window's edge, so that a drag never moves the window

_MIDDLE = np.array([PLANE.left, PLANE.top]) + PLANE.width / 2
_HALF_SIDE = np.array([1, -1]) * PLANE.width / 2  # Pixels count downwards.


def areas(state: State, *, click: str, has_tiles: bool) -> list[dict[str, Any]]:
    """Where the browser reports the pointer, and how it looks there. `click` is a verb."""
    hint = f"Drag this point, or click to {click} it"
    found: list[dict[str, Any]] = []
    for x, y in _pixels(state)[: len(state.points)]:
        box = [x - _GRIP, y - _GRIP, 2 * _GRIP, 2 * _GRIP]
        found.append({"box": box, "cursor": "grab", "hint": hint, "marker": style.INK})
    found.append({"box": PLANE, "cursor": "crosshair", "marker": style.STEP})
    if has_tiles:
        found.append({"box": TILES, "cursor": "pointer", "hint": "Click to enlarge"})
    return found


def is_over_tiles(pixel: Vector) -> bool:
    return pixel[0] >= TILES.left - 1  # The browser may round to the pixel before.


def tile_at(pixel: Vector, state: State) -> int | None:
    """The row whose Lagrange function is drawn here, if any is."""
    across, down = (pixel - (TILES.left, TILES.top)) // PITCH
    row = int(2 * down + across)
    return row if 0 <= row < len(state.points) else None


def row_at(pixel: Vector, state: State) -> int | None:
    """The row of the point here. None for an empty place, or for the trial point."""
    gaps = np.abs(_pixels(state) - pixel).max(axis=1)
    nearest = int(np.flatnonzero(gaps == gaps.min())[-1])  # In a tie, the last lies on top.
    if nearest < len(state.points) and gaps[nearest] <= _GRIP:
        return nearest
    return None


def place_at(pixel: Vector, state: State) -> Vector:
    """The point of the plane at this pixel, kept within the window."""
    in_window = (pixel - _MIDDLE) / _HALF_SIDE
    return state.window.lift(np.clip(in_window, -_FURTHEST, _FURTHEST))


def snapped(x: Vector, state: State, row: int | None) -> Vector:
    """x, or a place near it: another point, a grid point, or else a line or conic through others.

    row: of the point that is being dragged, if any. It does not pull on itself.
    """
    others = state.points if row is None else np.delete(state.points, row, axis=0)
    spacing = state.window.half_width / GRID
    on_grid = np.round(x / spacing) * spacing + 0.0  # The sum turns −0 into 0.
    curves = [nearest_line(np.array(pair)) for pair in combinations(others, 2)]
    if len(others) == 5:
        curves.append(nearest_conic(others))
    on_curves = [_onto(curve, x) for curve in curves]

    pull = _PULL * 2 * state.window.half_width / PLANE.width
    for places in (others, np.array([on_grid]), np.array(on_curves)):
        distances = np.nan_to_num(distances_to(x, places), nan=np.inf)
        if distances.min() <= pull:
            return places[distances.argmin()]
    return x


def _pixels(state: State) -> Matrix:
    """Of each point or its arrow, and last of any trial point."""
    places, _ = kept_in_view(state.window.project(state.all_points), PLANE.width)
    return _MIDDLE + _HALF_SIDE * places


def _onto(curve: Quadratic, x: Vector) -> Vector:
    """A nearby zero of the quadratic: the nearer one on the line of steepest ascent, or NaN."""
    # At x − s·slope the quadratic is value − rise·s + ½ bend·s². Take the root of least |s|.
    value = curve(x)
    slope = curve.gradient(x)
    rise = slope @ slope
    bend = slope @ curve.hessian @ slope
    with np.errstate(all="ignore"):
        s = 2 * value / (rise + np.sqrt(rise**2 - 2 * value * bend))
        return x - s * slope
