"""F on as fine a grid as there is time for, from any function: slow, partial or noisy.

A pace is the seconds that F takes for one point. The latest pace decides how fine a grid is tried.
"""

import math
from collections.abc import Callable
from functools import cached_property, partial
from time import perf_counter
from typing import NamedTuple

import numpy as np

from lfn_viz.draw.contours import unit_grid
from lfn_viz.method.arrays import Mask, Matrix
from lfn_viz.solver.objective import LARGEST_VALUE
from lfn_viz.solver.record import Run

from .calls import Calls
from .quick_ground import QuickGround
from .smoothness import roughness, smoothed, spread

# Points along a side of a grid.
COARSEST = 5  # Fewer are not worth drawing.
FIRST_TRY = 33  # If F is smooth on this grid, a spline saves the calls of a finer one.
NOISY = 25  # On a finer grid, noise is slow to draw and shows nothing more.

# Shares of the seconds that a picture is given.
ONE_GRID = 1.5  # A grid that takes longer is given up.
ALL_GRIDS = 2.0  # After this, no grid is begun.

ONE_TICK = 1e-9  # seconds, for calls that are too quick for the clock
NOISE = 0.1  # Values are rough if they bend by this share of their spread from point to point.
Lift = Callable[[Matrix], Matrix]  # from `unit_grid` to points in the user's units


def lift_onto(limits: Matrix) -> Lift:
    """For a window with (low, high) in each row."""
    return lambda grid: limits.mean(axis=1) + np.ptp(limits, axis=1) / 2 * grid


class Sample(NamedTuple):
    """F on a grid. The note says why there is none, or what is odd in it, a remark to a line.

    A value is NaN where F fails, and also where it was not called, which `unsampled` marks.
    """

    values: Matrix | None
    note: str = ""
    unsampled: Mask = np.array(False)


TOO_SLOW = Sample(None, "F is too slow to draw")


class Sampler:
    """What it learns of F's speed serves from one picture to the next."""

    def __init__(self, run: Run) -> None:
        self.calls = Calls(run)
        self._ground = QuickGround(self.calls)
        self._pace = math.inf
        self._dimensions = min(len(run.x), 2)
        self._grid = partial(unit_grid, dimensions=self._dimensions)

    def passes_to(self, run: Run) -> bool:
        """Serve a later run, unless F has changed since this one."""
        earlier = self.calls.run
        self.calls.run = run
        with self.calls.quietly():
            return not self.calls.has_changed(since=earlier)

    def sample(self, lift: Lift, side: int, seconds: float) -> Sample:
        """F at `lift(unit_grid(side))`, or on the finest grid that fits in about these seconds."""
        with self.calls.quietly():
            if self._side_that_fits(seconds) < COARSEST:
                self._pace = self._pace_at_best_point  # F may be slow only in the last view.
            if self._side_that_fits(seconds) < COARSEST:
                return TOO_SLOW
            if self.calls.has_changed(since=self.calls.run):
                return Sample(None, "F has changed since the run")
            if not self.calls.takes_many:  # Arithmetic on whole arrays is as quick anywhere.
                corners = self._grid(2).reshape(-1, self._dimensions)
                self._ground.extend_towards(lift(corners))
            values, note, _ = self._finest_sample(lift, side, seconds)

        if values is None:
            return TOO_SLOW
        unsampled = self._ground.leaves_out(lift(self._grid(len(values))))
        if unsampled.any():
            note = f"{note}\nF is not sampled where slow".strip()
        return Sample(values, note, unsampled)

    def _finest_sample(self, lift: Lift, side: int, seconds: float) -> Sample:
        """Try finer and finer grids, until one is good enough or there is no time for the next."""
        deadline = perf_counter() + ALL_GRIDS * seconds
        wanted = side if self.calls.takes_many else min(side, FIRST_TRY)
        finest = np.empty(0)
        while True:
            seconds_left = min(seconds, deadline - perf_counter())
            count = min(wanted, self._side_that_fits(seconds_left))
            if count < COARSEST or count <= len(finest):
                break
            values = self._values(lift(self._grid(count)), ONE_GRID * seconds)
            if values is None:
                continue  # F was slower than expected, so the new pace gives a coarser grid.
            if count < side and (spline := smoothed(values, side)) is not None:
                return Sample(spline)
            if self._is_noisy(values, lift):
                if count > FIRST_TRY:
                    values = self._values(lift(self._grid(NOISY)))
                return Sample(values, "F is noisy here")
            finest, wanted = values, side

        if not finest.size:
            return TOO_SLOW
        if len(finest) < side / 2:  # On such a grid, a narrow valley breaks into false minima.
            return Sample(finest, f"F is on a coarse grid of {' × '.join(map(str, finest.shape))}")
        return Sample(finest)

    def _is_noisy(self, values: Matrix, lift: Lift) -> bool:
        """Ripples are rough on a grid too, but noise is just as rough within one pixel."""
        limit = NOISE * spread(values)
        if not roughness(values) > limit:
            return False
        short_line = np.linspace(0.1, 0.11, 12)[:, None] * np.ones(values.ndim)
        close_values = self._values(lift(short_line))
        return close_values is not None and roughness(close_values) > limit / 2

    @cached_property
    def _pace_at_best_point(self) -> float:
        if self.calls.takes_many:  # The cost of a call is shared among its points.
            self._values(np.tile(self.calls.run.x, (100, 1)))
            return self._pace
        return self._ground.usual_seconds

    def _side_that_fits(self, seconds: float) -> int:
        """How many points along a side there is time for, at the latest pace."""
        calls = max(0.0, seconds) / (self._pace or ONE_TICK)
        return int(calls ** (1 / self._dimensions))

    def _values(self, grid: Matrix, seconds: float = math.inf) -> Matrix | None:
        """F at points of shape (..., n), or None if the time runs out. It renews the pace."""
        points = grid.reshape(-1, grid.shape[-1])
        started = perf_counter()
        values = self.calls.values_together(points)
        if values is None:
            in_turn = []
            for x, is_left_out in zip(points, self._ground.leaves_out(points), strict=True):
                in_turn.append(math.nan if is_left_out else self.calls.value(x))
                if perf_counter() > started + seconds:
                    break
            values = np.array(in_turn)
        self._pace = (perf_counter() - started) / len(values)
        if len(values) < len(points):
            return None
        return np.where(np.abs(values) < LARGEST_VALUE, values, np.nan).reshape(grid.shape[:-1])
