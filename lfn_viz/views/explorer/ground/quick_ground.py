"""Where F may be called for a picture: outwards from the run, for as long as calls stay quick.

A call cannot be taken back, and one call far from the run can take hours, as where a differential
equation turns stiff. But such ground is mostly reached through ground that is only slow.
"""

from functools import cached_property
from time import perf_counter

import numpy as np

from lfn_viz.method.arrays import Mask, Matrix, Vector

from .calls import Calls

STRIDES_ACROSS = 16  # the ground that the run has covered
SLOWER = 10  # A call is slow if it takes this many times as long as one at the best point,
SLOW_SECONDS = 0.02  # and also this long.
LONG_SECONDS = 1.0  # A call that takes this long is not repeated just to time it.


class QuickGround:
    """A box in the user's units. It begins round the run's points, and grows a side at a time."""

    def __init__(self, calls: Calls) -> None:
        self._calls = calls
        points, least_width = (
            calls.run.evaluated_points,
            2 * calls.run.options.rho_beg * calls.run.scale,
        )
        self._sides = {-1: points.min(axis=0), +1: points.max(axis=0)}  # by outward direction
        self._middle = (self._sides[-1] + self._sides[+1]) / 2
        self._run_width = np.maximum(np.ptp(points, axis=0), least_width)
        self._closed: set[tuple[int, int]] = set()  # (variable, direction), if F is slow beyond

    @cached_property
    def usual_seconds(self) -> float:
        """For a call at the best point. The first may have included set-up."""
        x = self._calls.run.x
        seconds = self._seconds_for(x)
        return seconds if seconds > LONG_SECONDS else self._seconds_for(x)

    @property
    def has_slow_side(self) -> bool:
        return bool(self._closed)

    def extend_towards(self, corners: Matrix) -> None:
        """Grow until a view with these corners is within a stride, but not onto slow ground."""
        while sides := self._sides_to_move(corners):
            for variable, direction in sides:
                self._move(variable, direction, corners)

    def leaves_out(self, points: Matrix) -> Mask:
        """Which points, of shape (..., n), lie beyond a side where F grows slow?"""
        is_beyond = np.zeros(points.shape[:-1], bool)
        for variable, direction in self._closed:
            is_beyond |= self._excess(points, direction)[..., variable] > 0
        return is_beyond

    def _strides(self, direction: int) -> Vector:
        """They lengthen far from the run, so that a wide view takes few of them."""
        distances = np.abs(self._sides[direction] - self._middle)
        return np.maximum(self._run_width, distances) / STRIDES_ACROSS

    def _excess(self, points: Matrix, direction: int) -> Matrix:
        """How far each coordinate lies beyond the side of this direction."""
        return direction * (points - self._sides[direction])

    def _sides_to_move(self, corners: Matrix) -> list[tuple[int, int]]:
        sides = []
        for direction in self._sides:
            is_far = self._excess(corners, direction).max(axis=0) > self._strides(direction)
            sides += [(int(variable), direction) for variable in np.flatnonzero(is_far)]
        return [side for side in sides if side not in self._closed]

    def _move(self, variable: int, direction: int, corners: Matrix) -> None:
        """Try F a stride beyond one side, as near as may be to the corners that lie that way."""
        side = self._sides[direction]
        moved = side[variable] + direction * self._strides(direction)[variable]
        if moved == side[variable]:  # The stride is lost to rounding.
            moved = np.nextafter(moved, direction * np.inf)
        beyond = corners[self._excess(corners, direction)[:, variable] > 0]
        trials = np.clip(beyond, self._sides[-1], self._sides[+1])
        trials[:, variable] = moved
        if any(map(self._is_slow, np.unique(trials, axis=0))):
            self._closed.add((variable, direction))
        else:
            side[variable] = moved

    def _is_slow(self, x: Vector) -> bool:
        """A busy machine can hold up any call, so one that seems slow is compared afresh."""
        seconds = self._seconds_for(x)
        if seconds <= max(SLOW_SECONDS, SLOWER * self.usual_seconds):
            return False
        if seconds <= LONG_SECONDS:
            seconds = self._seconds_for(x)
        return seconds > max(SLOW_SECONDS, SLOWER * self._seconds_for(self._calls.run.x))

    def _seconds_for(self, x: Vector) -> float:
        started = perf_counter()
        self._calls.value(x)
        return perf_counter() - started
