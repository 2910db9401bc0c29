"""What lies under the pointer, and where it or a key puts a point. Pixels are the figure's."""

import math
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np

from lfn_viz.draw import style
from lfn_viz.draw.markers import kept_in_view
from lfn_viz.draw.pen import Box
from lfn_viz.method.arrays import Matrix, Vector
from lfn_viz.method.quadratic import Quadratic
from lfn_viz.player import handle

from .captions import where_is
from .curves import CONIC, LINE, nearest_curve
from .layout import GRID, PITCH, PLANE, TILES
from .state import State

TRIAL = "trial"  # the name of its handle
_DECIMALS = 12  # in the window, so that ten small steps make exactly one large one
_GRIP = 14  # pixels, within which a press seizes a point
_PULL = 6  # pixels, within which a drag snaps
_FURTHEST = 0.93  # of the way to the window's edge, so that a drag never moves the window

# What a click on a point does, and Enter on a point, and Enter on the trial point
_WHILE_SWAPPING = ("drop", "swaps it for the trial point", "")
_WHILE_EDITING = ("remove", "removes it", " Enter adds a point there.")

_MIDDLE = np.array([PLANE.left, PLANE.top]) + PLANE.width / 2
_HALF_SIDE = np.array([1, -1]) * PLANE.width / 2  # Pixels count downwards.


def targets(state: State, *, is_editing: bool, has_tiles: bool) -> dict[str, Any]:
    """A timeline's `areas` for the pointer, and `handles` for the keys, each named by its row."""
    pixels = _pixels(np.vstack([state.points, place_of(None, state)]), state)
    *grips, trial_grip = (Box(x - _GRIP, y - _GRIP, 2 * _GRIP, 2 * _GRIP) for x, y in pixels)
    click, enter, trial_enter = _WHILE_EDITING if is_editing else _WHILE_SWAPPING

    hint = f"Drag this point, or click to {click} it"
    areas = [{"box": box, "cursor": "grab", "hint": hint, "marker": style.INK} for box in grips]
    areas.append({"box": PLANE, "cursor": "crosshair", "marker": style.STEP})
    if has_tiles:
        areas.append({"box": TILES, "cursor": "pointer", "hint": "Click to enlarge"})

    hint = f"Arrow keys move it. Enter {enter}. Ctrl+Z undoes."
    handles = [handle(str(j), box, where_is(state, j), hint) for j, box in enumerate(grips)]
    hint = f"Arrow keys place it.{trial_enter}"
    handles.append(handle(TRIAL, trial_grip, where_is(state, None), hint))
    return {"areas": areas, "handles": handles}


def place_of(row: int | None, state: State) -> Vector:
    """Where the keys take hold. With no trial point, they begin where a new set would have it."""
    if row is not None:
        return state.points[row]
    return state.usual_trial if state.trial is None else state.trial


def stepped(x: Vector, steps: Vector, state: State) -> Vector:
    """So many spaces of the grid away, kept within the window."""
    in_window = np.round(state.window.project(x) + steps / GRID, _DECIMALS)
    return _within_window(in_window, state)


def tile_at(pixel: Vector) -> int:
    """The row whose Lagrange function belongs here."""
    across, down = (pixel - (TILES.left, TILES.top)).clip(0) // PITCH
    return int(2 * down + across)


def row_at(pixel: Vector, state: State, points: Matrix) -> int | None:
    """Which of these points is here. None for an empty place, or for the trial point."""
    gaps = np.abs(_pixels(points, state) - pixel).max(axis=1)
    nearest = int(np.flatnonzero(gaps == gaps.min())[-1])  # In a tie, the last lies on top.
    if nearest < len(state.points) and gaps[nearest] <= _GRIP:
        return nearest
    return None


def place_at(pixel: Vector, state: State) -> Vector:
    """The point of the plane at this pixel, kept within the window."""
    return _within_window((pixel - _MIDDLE) / _HALF_SIDE, state)


def snapped(x: Vector, state: State, row: int | None) -> Vector:
    """x, or a place near it: another point, a grid point, or else a line or conic through others.

    row: of the point that is being dragged, if any. It does not pull on itself.
    """
    others = state.points if row is None else np.delete(state.points, row, axis=0)
    spacing = state.window.half_width / GRID
    on_grid = np.round(x / spacing) * spacing + 0.0  # The sum turns −0 into 0.
    curves = [nearest_curve(np.array(pair), LINE) for pair in combinations(others, 2)]
    if len(others) == 5:
        curves.append(nearest_curve(others, CONIC))
    on_curves = [_onto(curve, x) for curve in curves]

    pull = _PULL * 2 * state.window.half_width / PLANE.width
    for places in (others, [on_grid], on_curves):
        if near := [place for place in places if math.dist(x, place) <= pull]:
            return min(near, key=partial(math.dist, x))
    return x


def _within_window(in_window: Vector, state: State) -> Vector:
    return state.window.lift(np.clip(in_window, -_FURTHEST, _FURTHEST))


def _pixels(points: Matrix, state: State) -> Matrix:
    """Of each point, or of its arrow."""
    places, _ = kept_in_view(state.window.project(points), PLANE.width)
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
