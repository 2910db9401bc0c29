"""A run made ready for drawing: what all of its frames share."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from lfn_viz.draw.contours import unit_grid
from lfn_viz.draw.plane import SIDE, Plane
from lfn_viz.method.arrays import Mask, Matrix, Vector, norm
from lfn_viz.solver.checks import one_of
from lfn_viz.solver.minimize import replay as replay_iterations
from lfn_viz.solver.options import iteration_bytes
from lfn_viz.solver.problem import Problem
from lfn_viz.solver.record import Iteration, Run, unwrapped

from .camera import follow
from .ground.relief import Relief, relief_of, weights_for
from .ground.sampling import Lift, Sample, Sampler

CLOSE_UP_SECONDS, OVERVIEW_SECONDS = 0.15, 1.5  # for the values of F in one view
OLD_SAMPLES = 3  # that are kept beside the newest
REPLAY_BYTES = 22e6
MARGIN = 0.45  # round the path in the overview, as a share of its extent
ROUNDING = 1e-13  # A change of this share of the Hessian is no change.


class Replay:
    """Lengths are the method's, but for `window`, which is in the user's units.

    If `earlier` is a run of the same F, its overview stays in use, and so holds still.
    """

    def __init__(self, run: Run, sample: bool = True, earlier: "Replay | None" = None) -> None:
        run = unwrapped(run)
        if not isinstance(run, Run):
            raise TypeError(f"run must be a result of minimize; got {type(run).__name__}")
        if not run.nit:
            raise ValueError(f"The run ended before its first iteration. {run.message}")
        one_of("sample", sample, (True, False))
        self.run = run
        self.n = len(run.x)
        self.may_sample = sample and run.objective is not None
        self.problem = run.objective if isinstance(run.objective, Problem) else None
        self.has_gradients = run.options.update == "broyden"
        # Row k is the best point after k iterations.
        first = run.iterations[0]
        self.path = np.array([first.best_point, *(it.x for it in run.iterations)])
        self.best_values = np.array([first.best_value, *(it.fun for it in run.iterations)])
        self.deltas = np.array([it.delta for it in run.iterations])

        first_points = run.evaluated_points[: run.options.m] / run.scale
        self.views = follow(run.iterations, first_points if self.n <= 3 else first_points[:1])
        if earlier and not (sample and earlier.sampler.passes_to(run)):
            earlier = None
        self.sampler: Sampler = earlier.sampler if earlier else Sampler(run)
        self.window: Matrix = self._window(earlier, first_points)
        self._replayed: dict[int, Iteration] = {}
        self._samples: dict[tuple[bytes, int], Sample] = {}
        self._reliefs: dict[int, tuple[bytes, Relief]] = {}  # the latest of each fineness

    def iteration(self, k: int) -> Iteration:
        """The full record. If the run kept only scalars, a stretch of it is replayed."""
        if self.run.options.record:
            return self.run.iterations[k - 1]
        if k not in self._replayed:
            count = max(3, int(REPLAY_BYTES / iteration_bytes(self.run.options.m, self.n)))
            first = max(1, k - count // 4)  # A viewer goes forwards more often than back.
            self._replayed = {it.k: it for it in replay_iterations(self.run, first, first + count)}
        return self._replayed[k]

    def sample(self, lift: Lift, side: int, seconds: float = OVERVIEW_SECONDS) -> Sample:
        """F on a grid over a window in the user's units. The last few are kept: F may be slow."""
        if not self.may_sample:
            return Sample(None, "F is not sampled")
        key = (lift(unit_grid(2, min(self.n, 2))).tobytes(), side)
        if key not in self._samples:
            self._samples = dict(list(self._samples.items())[-OLD_SAMPLES:])
            self._samples[key] = self.sampler.sample(lift, side, seconds)
        return self._samples[key]

    def relief(self, plane: Plane, seconds: float = CLOSE_UP_SECONDS, side: int = SIDE) -> Relief:
        """F in a close view. It depends on the plane alone, so it holds still with it."""
        key, relief = self._reliefs.get(side, (None, None))
        if relief is None or key != plane.key:
            sample = self.sample(lambda grid: self.run.scale * plane.lift(grid), side, seconds)
            weights = None
            if sample.values is not None and self.n > 1:
                weights = weights_for(plane, len(sample.values), self.path[:-1], self.deltas)
            points, values = self.logged
            is_in_view = np.abs(plane.project(points / self.run.scale)).max(axis=1) <= 1
            relief = relief_of(sample, values[is_in_view], weights)
            self._reliefs[side] = (plane.key, relief)
        return relief

    @cached_property
    def failures(self) -> NDArray[np.intp]:
        """The positions in `run.evaluated_points` at which F failed."""
        has_failed = ~np.isfinite(self.run.evaluated_values)
        has_failed[np.flatnonzero(self.iteration(1).failed)] = True
        has_failed[[it.nfev - 1 for it in self.run.iterations if it.trial_failed]] = True
        return np.flatnonzero(has_failed)

    @cached_property
    def logged(self) -> tuple[Matrix, Vector]:
        """The points, in the user's units, at which F did not fail, and its values there."""
        run, rows = self.run, self.failures
        return np.delete(run.evaluated_points, rows, axis=0), np.delete(run.evaluated_values, rows)

    @cached_property
    def hessian_changes(self) -> Vector:
        """The Frobenius change for each k: 0 if it is only rounding, NaN if nothing was updated."""
        return np.array([self._hessian_change(it) for it in self.run.iterations])

    def is_update(self, it: Iteration) -> bool:
        """Did a new value enter the model?"""
        if self.has_gradients:
            return not it.trial_failed
        return it.dropped is not None

    def true_hessian(self, x: Vector) -> Matrix | None:
        """∇²F, if the Problem knows it."""
        if self.problem is None or self.problem.hessian is None:
            return None
        scale = self.run.scale
        return np.outer(scale, scale) * self.problem.hessian(scale * x)

    @cached_property
    def hessian_errors(self) -> Vector | None:
        """‖∇²Q_k - ∇²F(x*_k)‖_F for each k, where both are known."""
        if not self.run.options.record or self.true_hessian(self.path[0]) is None:
            return None
        pairs = ((it.model.hessian, self.true_hessian(it.best_point)) for it in self.run.iterations)
        return np.array([np.nan if true is None else norm(ours - true) for ours, true in pairs])

    def _hessian_change(self, it: Iteration) -> float:
        if not self.is_update(it):
            return np.nan
        if self.run.options.record and it.frobenius_change <= ROUNDING * norm(it.model.hessian):
            return 0.0
        return it.frobenius_change

    def _window(self, earlier: "Replay | None", first_points: Matrix) -> Matrix:
        """(low, high) for each variable. A stated one changes only where the path leaves it."""
        scale = self.run.scale
        path = scale * self.path
        covered = _extent(np.vstack([path, scale * first_points]))
        widths = np.maximum(np.ptp(covered, axis=1), scale * self.deltas[0])
        own = covered + np.outer(widths, (-MARGIN, MARGIN))
        if self.problem and self.problem.window is not None:
            stated = np.reshape(self.problem.window, (-1, 2))
            return np.where(_leaves(path, stated), own, stated)
        if earlier and not _leaves(path, earlier.window).any():
            return earlier.window
        return own


def value_taken_in(it: Iteration) -> float | None:
    """F at the trial point, or where F failed, the stand-in that the model fits (2.9)."""
    if it.trial_failed and it.eta is not None:
        return it.best_value - it.predicted + it.eta
    return it.trial_value


def _extent(points: Matrix) -> Matrix:
    return np.column_stack([points.min(axis=0), points.max(axis=0)])


def _leaves(path: Matrix, window: Matrix) -> Mask:
    """For each side of a window, whether the path goes beyond it."""
    return _extent(np.vstack([path, window.T])) != window
