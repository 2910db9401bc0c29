"""Values of F for contours, from any function: slow, partial, or of one point only."""

import math
import warnings
from collections.abc import Callable
from time import perf_counter
from typing import Any

import numpy as np

from lfn_viz.draw.contours import unit_grid
from lfn_viz.method.arrays import Matrix, Vector
from lfn_viz.solver.objective import LARGEST_VALUE, one_real_number

COARSEST = 5  # points along a side


class Sampler:
    """Calls F outside the run, so drawing never adds to `nfev`."""

    def __init__(self, fun: Callable[..., Any], args: tuple[Any, ...]) -> None:
        self._fun, self._args = fun, args
        self._seconds_a_point: float | None = None
        self._takes_many = True  # until shown otherwise

    def sample(
        self, lift: Callable[[Matrix], Matrix], side: int, seconds: float, dimensions: int = 2
    ) -> Matrix | None:
        """F at `lift(unit_grid(side))`, on a coarser grid if need be, with NaN where it fails.

        None means that not even the coarsest grid fits in the time.
        """
        with warnings.catch_warnings(), np.errstate(all="ignore"):
            warnings.simplefilter("ignore")
            if self._seconds_a_point is None:
                self._seconds_a_point = self._probe(lift(unit_grid(COARSEST, dimensions)))
            deadline = perf_counter() + 2 * seconds
            while (started := perf_counter()) < deadline:
                allowed = min(seconds, deadline - started) / self._seconds_a_point
                fitting = int(
                    min(side if self._takes_many else side / 2, allowed ** (1 / dimensions))
                )
                if fitting < COARSEST:
                    break
                grid = lift(unit_grid(fitting, dimensions))
                points = grid.reshape(-1, grid.shape[-1])
                values = self._together(points) if self._takes_many else None
                if values is None:
                    values = self._one_by_one(points, started + 1.5 * seconds)
                self._seconds_a_point = (perf_counter() - started + 1e-9) / len(values)
                if len(values) == len(points):
                    values = np.where(np.abs(values) < LARGEST_VALUE, values, np.nan)
                    return _smoothed(values.reshape(grid.shape[:-1]), side)
        return None

    def _probe(self, grid: Matrix) -> float:
        """A first idea of what a value costs. The first call of all may include set-up."""
        points, seconds = grid.reshape(-1, grid.shape[-1]), math.inf
        for point in points[len(points) // 2 :][:2]:
            started = perf_counter()
            self._value(point)
            seconds = min(seconds, perf_counter() - started + 1e-9)
            if seconds > 1:
                break
        if seconds > 0.01 or self._together(points) is None:
            self._takes_many = False
            return seconds
        return seconds / len(points) / 4

    def _together(self, points: Matrix) -> Vector | None:
        """One call with shape (n, N), believed only if single calls agree with it."""
        checked = np.linspace(0, len(points) - 1, 7).astype(int)[[0, 1, 3, 4, 6]]
        try:
            values = np.asarray(self._fun(points.T.copy(), *self._args), dtype=float)
            self._takes_many = values.shape == (len(points),) and np.allclose(
                values[checked],
                [self._value(x) for x in points[checked]],
                rtol=1e-9,
                atol=1e-6 * np.ptp(np.nan_to_num(values[checked], posinf=0, neginf=0)),
                equal_nan=True,
            )
        except Exception:
            self._takes_many = False
        return values if self._takes_many else None

    def _one_by_one(self, points: Matrix, deadline: float) -> Vector:
        values = []
        for point in points:
            values.append(self._value(point))
            if perf_counter() > deadline:
                break
        return np.array(values)

    def _value(self, x: Vector) -> float:
        try:
            return one_real_number(self._fun(x.copy(), *self._args), x)
        except Exception:
            return math.nan


def _smoothed(values: Matrix, side: int) -> Matrix:
    """A spline through a coarse grid, whose contours would otherwise be polygons."""
    kinks = max(np.abs(np.diff(values, 4, axis)).max() for axis in range(values.ndim))
    if len(values) == side or not kinks < 0.3 * np.ptp(values) / len(values):
        return values  # A spline would add ripples to a gap or a jump.
    from scipy.interpolate import make_interp_spline  # slow to import, and seldom needed

    coarse, fine = np.linspace(-1, 1, len(values)), np.linspace(-1, 1, side)
    for axis in range(values.ndim):
        values = make_interp_spline(coarse, values, axis=axis)(fine)
    return values
