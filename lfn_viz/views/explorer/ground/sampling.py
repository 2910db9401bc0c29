"""Values of F for pictures, from any function: slow, partial, noisy, or with side effects.

A pace is the seconds that F takes for one point. The latest pace decides how fine a grid is tried.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from time import perf_counter

import numpy as np

from lfn_viz.draw.contours import unit_grid
from lfn_viz.method.arrays import Mask, Matrix, Vector
from lfn_viz.solver.objective import LARGEST_VALUE, one_real_number
from lfn_viz.solver.problem import Problem
from lfn_viz.solver.record import Run

from .quick_ground import QuickGround
from .quiet import quietly
from .smoothness import roughness, spline, spread, suits_spline

# Points along a side of a grid.
COARSEST = 5  # Fewer are not worth drawing.
FIRST_TRY = 33  # If F is smooth on this grid, a spline saves the calls of a finer one.
NOISY = 25  # On a finer grid, noise is slow to draw and shows nothing more.

# Shares of the seconds that a picture is given.
ONE_GRID = 1.5  # A grid that takes longer is given up.
ALL_GRIDS = 2.0  # After this, no grid is begun.

SLOWER = 10  # A call is slow if it takes this many times as long as one at the best point,
SLOW_SECONDS = 0.02  # and also this long.
LONG_SECONDS = 1.0  # A call that takes this long is not repeated just to time it.
ONE_TICK = 1e-9  # seconds, for calls that are too quick for the clock

NOISE = 0.1  # Values are rough if they bend by this share of their spread from point to point.
REPEATS = 8  # of a logged value that has come out differently, to find the range of F's noise
CHANGE = 5  # F has changed if it is further than this many such ranges from the logged value.

CUBIC, QUINTIC = 3, 5
Lift = Callable[[Matrix], Matrix]  # from `unit_grid` to points in the user's units


@dataclass(frozen=True, eq=False)
class Sample:
    """F on a grid. The note says why there is none, or what is odd in it, a remark to a line.

    A value is NaN where F fails, and also where it was not called, which `unsampled` marks.
    """

    values: Matrix | None
    note: str = ""
    unsampled: Mask | None = None


class Sampler:
    """Calls F outside the run, so drawing never adds to `nfev`."""

    def __init__(self, run: Run, may_call: bool = True) -> None:
        self._fun, self._args = run.objective, run.options.args
        self._may_call = may_call and run.objective is not None
        self._takes_many = isinstance(run.objective, Problem) and run.objective.vectorized

        points, values = run.evaluated_points, run.evaluated_values
        sound = np.flatnonzero(np.abs(values) < LARGEST_VALUE)
        best, first = sound[values[sound].argmin()], sound[0]
        self._logged = [(points[row], values[row]) for row in (best, first)]
        self._best_point = points[best]
        self._ground = QuickGround(points, least_width=2 * run.options.rho_beg * run.scale)
        self._pace: float | None = None  # the latest, which is kept from one picture to the next

    def sample(self, lift: Lift, side: int, seconds: float, dimensions: int = 2) -> Sample:
        """F at `lift(unit_grid(side))`, or on the finest grid that fits in about these seconds."""
        if not self._may_call:
            return Sample(None, "F is not sampled")
        with quietly():
            self._pace = self._pace_to_expect(seconds, dimensions)
            if _side_that_fits(seconds, self._pace, dimensions) < COARSEST:
                return Sample(None, "F is too slow to draw")
            if self.has_changed():
                return Sample(None, "F has changed since the run")
            if not self._takes_many:  # Arithmetic on whole arrays is as quick anywhere.
                corners = lift(unit_grid(2, dimensions)).reshape(2**dimensions, -1)
                self._ground.extend_towards(corners, self._is_slow)
            return self._finest_sample(lift, side, seconds, dimensions)

    def has_changed(self) -> bool:
        """Does F differ from the logged values, by more than any noise of its own?"""
        if not self._may_call:
            return False
        with quietly():
            return any(self._differs(x, logged) for x, logged in self._logged)

    def _differs(self, x: Vector, logged: float) -> bool:
        if math.isclose(self._value(x), logged, rel_tol=1e-9):
            return False
        again = np.array([self._value(x) for _ in range(REPEATS)])
        again = again[np.isfinite(again)]
        return not again.size or abs(again.mean() - logged) > CHANGE * np.ptp(again)

    # ---- Grids

    def _finest_sample(self, lift: Lift, side: int, seconds: float, dimensions: int) -> Sample:
        """Try finer and finer grids, until one is good enough or there is no time for the next."""
        assert self._pace is not None
        deadline = perf_counter() + ALL_GRIDS * seconds
        wanted = side if self._takes_many else min(side, FIRST_TRY)
        finest: Matrix | None = None
        while True:
            seconds_left = min(seconds, deadline - perf_counter())
            count = min(wanted, _side_that_fits(seconds_left, self._pace, dimensions))
            if count < COARSEST or (finest is not None and count <= len(finest)):
                break
            grid = lift(unit_grid(count, dimensions))
            values, self._pace = self._values_and_pace(grid, ONE_GRID * seconds)
            if values is None:
                continue  # F was slower than expected, so the new pace gives a coarser grid.
            if count < side and suits_spline(values, CUBIC):
                return Sample(spline(values, CUBIC, side))
            if self._is_noisy(values, lift):
                stride = max(1, count // NOISY) if count == side else 1
                return self._noted(values, lift, "F is noisy here", stride)
            finest, wanted = values, side

        if finest is None:
            return Sample(None, "F is too slow to draw")
        if len(finest) < side and suits_spline(finest, QUINTIC):
            return Sample(spline(finest, QUINTIC, side))
        if len(finest) < side / 2:  # On such a grid, a narrow valley breaks into false minima.
            size = " × ".join([str(len(finest))] * dimensions)
            return self._noted(finest, lift, f"F is on a coarse grid of {size}")
        return self._noted(finest, lift)

    def _noted(self, values: Matrix, lift: Lift, note: str = "", stride: int = 1) -> Sample:
        """The values at every stride-th point, with any ground that was left out marked."""
        kept = (slice(None, None, stride),) * values.ndim
        if not self._ground.has_slow_side:
            return Sample(values[kept], note)
        unsampled = self._ground.leaves_out(lift(unit_grid(len(values), values.ndim)))[kept]
        if not unsampled.any():
            return Sample(values[kept], note)
        return Sample(values[kept], f"{note}\nF is not sampled where slow".strip(), unsampled)

    def _is_noisy(self, values: Matrix, lift: Lift) -> bool:
        """Ripples are rough on a grid too, but noise is just as rough within one pixel."""
        limit = NOISE * spread(values)
        if not roughness(values) > limit:
            return False
        short_line = np.linspace(0.1, 0.11, 12)[:, None] * np.ones(values.ndim)
        close_values, self._pace = self._values_and_pace(lift(short_line))
        return close_values is not None and roughness(close_values) > limit / 2

    # ---- Time

    def _pace_to_expect(self, seconds: float, dimensions: int) -> float:
        """The latest pace, unless it rules out any grid: F may be slow only in the last view."""
        if self._pace is None or _side_that_fits(seconds, self._pace, dimensions) < COARSEST:
            return self._pace_at_best_point
        return self._pace

    @cached_property
    def _pace_at_best_point(self) -> float:
        """It is measured for the first picture."""
        points = np.tile(self._best_point, (100 if self._takes_many else 1, 1))
        _, pace = self._values_and_pace(points)
        if pace <= LONG_SECONDS:
            _, pace = self._values_and_pace(points)  # The first call may have included set-up.
        return pace

    def _is_slow(self, x: Vector) -> bool:
        """A busy machine can hold up any call, so one that seems slow is compared afresh."""
        seconds = self._seconds_for(x)
        if seconds <= max(SLOW_SECONDS, SLOWER * self._pace_at_best_point):
            return False
        if seconds <= LONG_SECONDS:
            seconds = self._seconds_for(x)
        return seconds > max(SLOW_SECONDS, SLOWER * self._seconds_for(self._best_point))

    def _seconds_for(self, x: Vector) -> float:
        started = perf_counter()
        self._value(x)
        return perf_counter() - started

    # ---- Calls

    def _values_and_pace(
        self, grid: Matrix, seconds: float = math.inf
    ) -> tuple[Matrix | None, float]:
        """F at points of shape (..., n), or None if the time runs out, and the pace either way."""
        points = grid.reshape(-1, grid.shape[-1])
        started = perf_counter()
        values = self._values_together(points) if self._takes_many else None
        if values is None:
            values = self._values_in_turn(points, deadline=started + seconds)
        pace = (perf_counter() - started) / len(values)
        if len(values) < len(points):
            return None, pace
        values = np.where(np.abs(values) < LARGEST_VALUE, values, np.nan)
        return values.reshape(grid.shape[:-1]), pace

    def _values_together(self, points: Matrix) -> Vector | None:
        """None if the call fails, as it may for the sake of just one of the points."""
        with suppress(Exception):
            values = self._fun(points.T.copy(), *self._args)
            return np.asarray(values, dtype=float).reshape(len(points))
        return None

    def _values_in_turn(self, points: Matrix, deadline: float) -> Vector:
        """As many as there is time for."""
        values = []
        left_out = self._ground.leaves_out(points).tolist()
        for x, is_left_out in zip(points, left_out, strict=True):
            values.append(math.nan if is_left_out else self._value(x))
            if perf_counter() > deadline:
                break
        return np.array(values)

    def _value(self, x: Vector) -> float:
        try:
            return one_real_number(self._fun(x.copy(), *self._args), x)
        except Exception:
            return math.nan


def _side_that_fits(seconds: float, pace: float, dimensions: int) -> int:
    """How many points along a side there is time for."""
    calls = max(0.0, seconds) / (pace or ONE_TICK)
    return int(calls ** (1 / dimensions))
