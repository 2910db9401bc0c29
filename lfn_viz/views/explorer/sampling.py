"""Values of F for pictures, from any function: slow, partial, noisy, or with side effects."""

import logging
import math
import random
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from dataclasses import dataclass
from io import StringIO
from time import perf_counter
from typing import Any

import numpy as np

from lfn_viz.draw.contours import unit_grid
from lfn_viz.method.arrays import Mask, Matrix, Vector
from lfn_viz.solver.objective import LARGEST_VALUE, one_real_number
from lfn_viz.solver.problem import Problem
from lfn_viz.solver.record import Run

COARSEST, COARSE = 5, 33  # points along a side
Lift = Callable[[Matrix], Matrix]  # from `unit_grid` to points in the user's units


@dataclass(frozen=True, eq=False)
class Sample:
    """F on a grid. The note says why there is none, or what is odd in it, a remark to a line.

    A value is NaN where F fails, and also where it was not called, which `unsampled` marks.
    """

    values: Matrix | None
    note: str = ""
    unsampled: Mask | None = None

    def __iter__(self) -> Iterator[Any]:
        return iter((self.values, self.note))


class Sampler:
    """Calls F outside the run, so drawing never adds to `nfev`."""

    def __init__(self, run: Run, may_call: bool = True) -> None:
        self._fun, self._args = run.objective, run.options.args
        self._may_call = may_call and run.objective is not None
        self._takes_many = isinstance(run.objective, Problem) and run.objective.vectorized
        sound = np.flatnonzero(np.abs(run.evaluated_values) < LARGEST_VALUE)
        rows = [sound[run.evaluated_values[sound].argmin()], sound[0]]
        self._logged = [(run.evaluated_points[i], run.evaluated_values[i]) for i in rows]
        self._seconds_a_point: float | None = None

    def sample(self, lift: Lift, side: int, seconds: float, dimensions: int = 2) -> Sample:
        """F at `lift(unit_grid(side))`, or on the finest grid that fits in about these seconds."""
        if not self._may_call:
            return Sample(None, "F is not sampled")
        deadline, best = perf_counter() + 2 * seconds, Sample(None, "F is too slow to draw")
        wanted, done = side if self._takes_many else min(side, COARSE), COARSEST - 1
        with _leaving_no_trace():
            while (count := min(wanted, self._fitting(seconds, deadline, dimensions))) > done:
                if best.values is None and self.has_changed():
                    return Sample(None, "F has changed since the run")
                values = self._values(lift(unit_grid(count, dimensions)), 1.5 * seconds)
                if values is None:
                    continue  # F was slower than expected, which the next count allows for.
                if count < side and _is_smooth(values):
                    return Sample(_spline(values, side))
                if self._is_noisy(values, lift):
                    stride = slice(None, None, max(1, count // 25) if count == side else 1)
                    return Sample(values[(stride,) * dimensions], "F is noisy here")
                best, wanted, done = Sample(values), side, count
        return best

    def has_changed(self) -> bool:
        """Does F now differ from the logged values, by more than any noise of its own?"""
        with _leaving_no_trace():
            for x, logged in self._logged if self._may_call else ():
                if not math.isclose(self._value(x), logged, rel_tol=1e-9):
                    again = np.array([self._value(x) for _ in range(8)])
                    again = again[np.isfinite(again)]
                    if not again.size or abs(again.mean() - logged) > 5 * np.ptp(again):
                        return True
        return False

    def _fitting(self, seconds: float, deadline: float, dimensions: int) -> int:
        """How many points along a side there is time for."""
        if self._seconds_a_point is None:
            x = self._logged[0][0]
            for _ in range(2):  # The first call of all may include set-up.
                self._values(np.tile(x, (100 if self._takes_many else 1, 1)), math.inf)
                if self._seconds_a_point and self._seconds_a_point > 1:
                    break
        allowed = max(0.0, min(seconds, deadline - perf_counter()))
        return int((allowed / (self._seconds_a_point or 1e-9)) ** (1 / dimensions))

    def _values(self, grid: Matrix, seconds: float) -> Matrix | None:
        """F at points of shape (..., n), or None if the time runs out."""
        points, started = grid.reshape(-1, grid.shape[-1]), perf_counter()
        values: list[float] | Vector = []
        if self._takes_many:
            with suppress(Exception):  # It may fail at some of them, so then try each.
                together = self._fun(points.T.copy(), *self._args)
                values = np.asarray(together, dtype=float).reshape(len(points))
        if not len(values):
            values = []
            for x in points:
                values.append(self._value(x))
                if perf_counter() > started + seconds:
                    break
        self._seconds_a_point = (perf_counter() - started) / len(values)
        if len(values) < len(points):
            return None
        return np.where(np.abs(values) < LARGEST_VALUE, values, np.nan).reshape(grid.shape[:-1])

    def _value(self, x: Vector) -> float:
        try:
            return one_real_number(self._fun(x.copy(), *self._args), x)
        except Exception:
            return math.nan

    def _is_noisy(self, values: Matrix, lift: Lift) -> bool:
        """Ripples are rough on a grid too, but noise is just as rough within one pixel."""
        finite = values[np.isfinite(values)][::7]
        limit = 0.1 * np.ptp(np.quantile(finite, (0.1, 0.9))) if finite.size else np.inf
        if not _roughness(values) > limit:
            return False
        line = np.linspace(0.1, 0.11, 12)[:, None] * np.ones(values.ndim)
        close = self._values(lift(line), math.inf)
        return close is not None and _roughness(close) > limit / 2


@contextmanager
def _leaving_no_trace() -> Iterator[None]:
    """F prints, logs and warns of nothing, and the global random states are put back."""
    states = random.getstate(), np.random.get_state()  # noqa: NPY002
    log_level = logging.root.manager.disable
    logging.disable()
    try:
        with (
            redirect_stdout(StringIO()),
            redirect_stderr(StringIO()),
            warnings.catch_warnings(action="ignore"),
            np.errstate(all="ignore"),
        ):
            yield
    finally:
        logging.disable(log_level)
        random.setstate(states[0])
        np.random.set_state(states[1])  # noqa: NPY002


def _roughness(values: Matrix) -> float:
    bends = np.abs(np.diff(np.atleast_2d(values)[::4], 2))
    return float(np.median(bends[np.isfinite(bends)])) if np.isfinite(bends).any() else 0.0


def _is_smooth(values: Matrix) -> bool:
    """Would a spline be true in the low ground too? It would add ripples to a gap or a jump."""
    kinks = max(np.abs(np.diff(values, 4, axis)).max() for axis in range(values.ndim))
    return bool(kinks <= 0.05 * (np.quantile(values, 0.25) - values.min()))


def _spline(values: Matrix, side: int) -> Matrix:
    from scipy.interpolate import make_interp_spline  # slow to import, and not always needed

    coarse, fine = np.linspace(-1, 1, len(values)), np.linspace(-1, 1, side)
    lowest, values = values.min(), values - values.min()
    for axis in range(values.ndim):
        values = make_interp_spline(coarse, values, axis=axis)(fine)
    return lowest + values
