"""What the sandbox is given: presets, the objective, and checks on the points."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lfn_viz.draw.plane import window_round
from lfn_viz.method.arrays import Matrix, Vector, read_only
from lfn_viz.method.start import axis_points, corner_points
from lfn_viz.solver.checks import finite_array, one_of, real_number
from lfn_viz.solver.objective import one_real_number

from .arrangement import Arrangement
from .board import Board

FEWEST, MOST = 3, 6
LARGEST = 1e20  # W holds fourth powers of lengths, and (2.23) sixth powers of their ratios.
_SETS: dict[str, ArrayLike] = {
    "collinear": [(-1, 0), (0, 0), (1, 0), (0, 1)],
    "four on a line": [(-1, 0), (0, 0), (0.5, 0), (1, 0), (0, 1)],
    "six on a circle": [(1.25, 0), (0.75, 1), (-0.75, 1), (-1.25, 0), (-0.75, -1), (0.75, -1)],
}
PRESETS = ("start 4", "start 5", "start 6", *_SETS)


def default_function(x: Vector) -> float:
    """Least at the origin, and not quadratic, so that even six points leave an error."""
    return x[0] ** 2 + x[0] * x[1] + 2 * x[1] ** 2 + x[0] ** 4


def remembering(fun: Callable[[Vector], Any]) -> Callable[[Vector], float]:
    """F, checked, and called once for each point, so that a noisy F holds still."""

    @lru_cache(maxsize=1024)
    def value_at(*point: float) -> float:
        value = one_real_number(fun(np.array(point)), np.array(point))
        if not abs(value) < 1e100:
            raise ValueError(f"F must be finite and below 1e100; it is {value} at x = {point}")
        return value

    return lambda x: value_at(*x.tolist())


def all_points(arrangement: Arrangement) -> Matrix:
    """The trial point, if any, comes last."""
    trial = arrangement.trial
    return arrangement.points if trial is None else np.vstack([arrangement.points, trial])


def checked_point(name: str, given: ArrayLike) -> Vector:
    point = finite_array(name, given, 1, "a point (x, y)")
    if len(point) != 2 or np.abs(point).max() > LARGEST:
        raise ValueError(f"{name} must be a point (x, y) within ±{LARGEST:g}; got {given!r}")
    return point


def require_size(points: Matrix) -> None:
    if np.abs(points).max() > LARGEST or 0 < np.ptp(points, axis=0).max() < 1 / LARGEST:
        raise ValueError(f"points must lie within ±{LARGEST:g} and span at least {1 / LARGEST:g}")


def _preset_points(name: str, fun: Callable[[Vector], float]) -> ArrayLike:
    one_of("a preset", name, PRESETS)
    if name in _SETS:
        return _SETS[name]
    m, origin = int(name[-1]), np.zeros(2)
    axes = axis_points(origin, 1.0, m)
    return np.vstack([axes, corner_points(origin, 1.0, m, np.array([fun(x) for x in axes]))])


def new_board(
    fun: Callable[[Vector], float], given: Any, trial: Any = None, delta: Any = None
) -> Board:
    wanted = f"a preset's name, or {FEWEST} to {MOST} rows (x, y) of finite numbers"
    rows = _preset_points(given, fun) if isinstance(given, str) else given
    points = finite_array("points", rows, 2, wanted)
    if points.shape[1] != 2 or not FEWEST <= len(points) <= MOST:
        raise ValueError(f"points must be {wanted}; got shape {points.shape}")
    require_size(points)
    delta = window_round(points).reach / 2 if delta is None else delta
    draft = Arrangement(fun, points, None, real_number("delta", delta, 0.1 / LARGEST, 10 * LARGEST))
    best = points[draft.best]
    inwards = np.where(best > window_round(points).centre, -0.5, 0.5)
    trial = best + draft.delta * inwards if trial is None else checked_point("trial", trial)
    now = replace(draft, trial=read_only(trial))
    return Board(
        now, window_round(all_points(now)), preset=given if isinstance(given, str) else None
    )
