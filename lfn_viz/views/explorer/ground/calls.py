"""Calls of F for a picture. They are outside the run, and should leave no trace."""

import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import numpy as np

from lfn_viz.draw.threads import leaving_no_trace
from lfn_viz.method.arrays import Matrix, Vector
from lfn_viz.solver.objective import LARGEST_VALUE, one_real_number
from lfn_viz.solver.problem import Problem
from lfn_viz.solver.record import Run

WAY_OUT = "F was being called only to draw it. Pass sample=False to draw without calling F."

MOST_WITNESSES = 16  # logged values that F must give again
REPEATS = 8  # of one that has come out differently, to find the range of F's noise
CHANGE = 5  # F has changed if it is further than this many such ranges from the logged value.


class Calls:
    """The F of one run. Call it only within `quietly`."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.takes_many = isinstance(run.objective, Problem) and run.objective.vectorized
        self._latest: object = None  # the point, or the points, of the latest call

    @contextmanager
    def quietly(self) -> Iterator[None]:
        """Hide the side effects of F. It is called last at run.x, in case it stores its x."""
        try:
            with np.errstate(all="ignore"), leaving_no_trace():
                try:
                    yield
                finally:
                    if self._latest is not self.run.x:
                        self.value(self.run.x)
        except KeyboardInterrupt as interrupt:
            interrupt.add_note(WAY_OUT)
            raise

    def value(self, x: Vector) -> float:
        """NaN if F raises."""
        self._latest = x
        try:
            return one_real_number(self.run.objective(x.copy(), *self.run.options.args), x)
        except Exception:
            return math.nan

    def values_together(self, points: Matrix) -> Vector | None:
        """None if F takes one point, or if the call fails, as it may for just one of them."""
        if self.takes_many:
            self._latest = points
            with suppress(Exception):
                values = self.run.objective(points.T.copy(), *self.run.options.args)
                return np.asarray(values, dtype=float).reshape(len(points))
        return None

    def has_changed(self, since: Run) -> bool:
        """Does F differ from the values that a run logged, by more than any noise of its own?"""
        points, logged = _witnesses(since)
        now = np.array([self.value(x) for x in points])
        misses = np.where(np.isclose(now, logged, rtol=1e-9, atol=0), 0, np.abs(now - logged))
        if not misses.any():
            return False
        worst = np.argmax(misses)  # It is the first NaN, if there is one.
        again = np.array([self.value(points[worst]) for _ in range(REPEATS)])
        again = again[np.isfinite(again)]
        return not again.size or abs(again.mean() - logged[worst]) > CHANGE * np.ptp(again)


def _witnesses(run: Run) -> tuple[Matrix, Vector]:
    """Logged points and values: from all through the run, and at both ends of each variable."""
    is_sound = np.abs(run.evaluated_values) < LARGEST_VALUE
    points, values = run.evaluated_points[is_sound], run.evaluated_values[is_sound]
    spread = np.geomspace(1, len(points), 6, dtype=int) - 1  # The early ones lie furthest apart.
    rows = dict.fromkeys([*spread, *points.argmax(axis=0), *points.argmin(axis=0)])
    chosen = list(rows)[:MOST_WITNESSES]
    return points[chosen], values[chosen]
