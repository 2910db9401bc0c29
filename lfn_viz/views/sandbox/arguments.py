"""From what a user gives the sandbox to its first State: presets, defaults and checks."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from lfn_viz.draw.plane import window_round
from lfn_viz.method.arrays import Function, Matrix, Vector
from lfn_viz.method.start import starting_points
from lfn_viz.solver.checks import finite_array, one_of, real_number
from lfn_viz.solver.objective import ONE_ARGUMENT, add_note, one_real_number

from .state import State

LARGEST = 1e20  # W holds fourth powers of lengths, and (2.23) sixth powers of their ratios.
_LARGEST_VALUE = 1e100
_STARTS = {"start 4": 4, "start 5": 5, "start 6": 6}  # the method's own first points, for this m
_SHAPES = {
    "collinear": [(-1, 0), (0, 0), (1, 0), (0, 1)],
    "four on a line": [(-1, 0), (0, 0), (0.5, 0), (1, 0), (0, 1)],
    "six on a circle": [(1.25, 0), (0.75, 1), (-0.75, 1), (-1.25, 0), (-0.75, -1), (0.75, -1)],
}
PRESETS = (*_STARTS, *_SHAPES)


def new_state(fun: Function, given: Any, trial: Any = None, delta: Any = None) -> State:
    """From rows or a preset's name. If `trial` or `delta` is None, it is chosen to suit them."""
    preset = given if isinstance(given, str) else None
    points = checked_points(given if preset is None else _preset_points(preset, fun))
    window = window_round(points)
    delta = checked_delta(window.half_width / 2 if delta is None else delta)
    state = State(fun=fun, points=points, trial=None, delta=delta, window=window, preset=preset)
    trial = state.usual_trial if trial is None else checked_point("trial", trial)
    return replace(state, trial=trial, window=window_round(np.vstack([points, trial])))


def _preset_points(name: str, fun: Function) -> Any:
    one_of("a preset", name, PRESETS)
    if name in _SHAPES:
        return _SHAPES[name]
    origin = np.zeros(2)
    points, _ = starting_points(fun, origin, fun(origin), 1.0, _STARTS[name])
    return points


def checked_points(given: Any) -> Matrix:
    wanted = "3 to 6 rows (x, y) of finite numbers"
    points = finite_array("points", given, 2, wanted)
    if points.shape[1] != 2 or not 3 <= len(points) <= 6:
        raise ValueError(f"points must be {wanted}; got shape {points.shape}")
    if np.abs(points).max() > LARGEST or 0 < np.ptp(points, axis=0).max() < 1 / LARGEST:
        raise ValueError(f"points must lie within ±{LARGEST:g} and span {1 / LARGEST:g}")
    return points


def checked_delta(given: Any) -> float:
    return real_number("delta", given, 1e-21, 1e21)


def checked_point(name: str, given: Any) -> Vector:
    point = finite_array(name, given, 1, "a point (x, y)")
    if len(point) != 2 or np.abs(point).max() > LARGEST:
        raise ValueError(f"{name} must be a point (x, y) within ±{LARGEST:g}; got {given!r}")
    return point


def remembering(fun: Callable[[Vector], Any]) -> Function:
    """F, checked, and called once for each point, so that a noisy F holds still."""

    @lru_cache(maxsize=1024)
    def value_at(*point: float) -> float:
        try:
            value = one_real_number(fun(np.array(point)), np.array(point))
        except Exception as error:
            is_called_wrongly = "required positional argument" in str(error)
            add_note(error, ONE_ARGUMENT if is_called_wrongly else f"F was called at x = {point}.")
            raise
        if not abs(value) < _LARGEST_VALUE:
            raise ValueError(f"F must be finite and below 1e100; it is {value} at x = {point}")
        return value

    return lambda x: value_at(*x.tolist())
