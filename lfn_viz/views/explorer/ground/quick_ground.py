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
OUTWARDS = np.array([[-1], [1]])  # from the low sides of a box, and from its high sides


class QuickGround:
    """A box in the user's units. It begins round the run's points, and grows a side at a time."""

    def __init__(self, calls: Calls) -> None:
        self._calls = calls
        run = calls.run
        points = run.evaluated_points
        self._box = np.array([points.min(axis=0), points.max(axis=0)])
        self._is_closed = np.zeros(self._box.shape, bool)  # for each side, if F is slow beyond it
        self._middle = self._box.mean(axis=0)
        self._run_width = np.maximum(np.ptp(points, axis=0), 2 * run.options.rho_beg * run.scale)

    @cached_property
    def usual_seconds(self) -> float:
        """For a call at the best point. The first may have included set-up."""
        x = self._calls.run.x
        seconds = self._seconds_for(x)
        return seconds if seconds > LONG_SECONDS else self._seconds_for(x)

    def extend_towards(self, corners: Matrix) -> None:
        """Grow until a view with these corners is within a stride, but not onto slow ground."""
        while True:
            # Strides lengthen far from the run, so that a wide view takes few of them.
            strides = np.maximum(self._run_width, np.abs(self._box - self._middle)) / STRIDES_ACROSS
            wider = self._box + OUTWARDS * strides
            to_move = _is_beyond(wider, corners).any(axis=0) & ~self._is_closed
            if not to_move.any():
                return
            for end, variable in np.argwhere(to_move):
                self._move(end, variable, wider[end, variable], corners)

    def leaves_out(self, points: Matrix) -> Mask:
        """Which points, of shape (..., n), lie beyond a side where F grows slow?"""
        is_left_out = np.zeros(points.shape[:-1], bool)
        for end, variable in np.argwhere(self._is_closed):
            is_left_out |= _is_beyond(self._box, points)[..., end, variable]
        return is_left_out

    def _move(self, end: int, variable: int, to: float, corners: Matrix) -> None:
        """Try F at a side's new place, as near as may be to the corners that lie that way."""
        beyond = corners[_is_beyond(self._box, corners)[:, end, variable]]
        trials = beyond.clip(*self._box)
        trials[:, variable] = to
        if any(map(self._is_slow, np.unique(trials, axis=0))):
            self._is_closed[end, variable] = True
        else:
            self._box[end, variable] = to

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


def _is_beyond(box: Matrix, points: Matrix) -> Mask:
    """For each point, and each side of the box. The shape is (..., 2, n)."""
    return OUTWARDS * (points[..., None, :] - box) > 0
