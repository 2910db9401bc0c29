"""A run made ready for drawing: what all of its frames share."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lfn_viz.draw.plane import SIDE, Plane
from lfn_viz.method.arrays import Matrix, Vector, norm
from lfn_viz.solver.checks import one_of
from lfn_viz.solver.minimize import replay as replay_iterations
from lfn_viz.solver.problem import Problem
from lfn_viz.solver.record import Iteration, Run

from .camera import follow
from .sampling import Sample, Sampler

CLOSE_UP_SECONDS = 0.15  # for the values of F in one view
REPLAY_BYTES = 40e6
ROUNDING = 1e-13  # A change of this share of the Hessian is no change.


class Replay:
    """Lengths are the method's, but for `window`, which is in the user's units.

    If `earlier` is a run of the same F, its overview stays in use, and so holds still.
    """

    def __init__(self, run: Run, sample: bool = True, earlier: "Replay | None" = None) -> None:
        if not isinstance(run, Run):
            raise TypeError(f"run must be a result of minimize; got {type(run).__name__}")
        if not run.nit:
            raise ValueError(f"The run ended before its first iteration. {run.message}")
        one_of("sample", sample, (True, False))
        self.run, self.n, self.may_sample = run, len(run.x), sample
        self.problem = run.objective if isinstance(run.objective, Problem) else None
        self.has_gradients = run.options.update == "broyden"
        first_points = run.evaluated_points[: run.options.m] / run.scale
        self.views = follow(run.iterations, first_points if self.n <= 3 else first_points[:1])
        # Row k is the best point after k iterations.
        self.path = np.array([run.iterations[0].best_point, *(it.x for it in run.iterations)])
        if earlier and (not sample or earlier.sampler.has_changed()):
            earlier = None
        self.sampler: Sampler = earlier.sampler if earlier else Sampler(run, sample)
        self.window: Matrix = self._window(earlier)
        self._replayed: dict[int, Iteration] = {}
        self._samples: dict[bytes, Sample] = {}

    def iteration(self, k: int) -> Iteration:
        """The full record. If the run kept only scalars, a stretch of it is replayed."""
        if self.run.options.record:
            return self.run.iterations[k - 1]
        if k not in self._replayed:
            count = max(3, int(REPLAY_BYTES / (24 * self.n * (self.n + self.run.options.m))))
            first = max(1, k - count // 4)
            self._replayed = {it.k: it for it in replay_iterations(self.run, first, first + count)}
        return self._replayed[k]

    def sample(self, plane: Plane, side: int = SIDE) -> Sample:
        """F on a grid over a plane. The last few are remembered."""
        key = plane.key + bytes([side])
        if key not in self._samples:
            self._samples = dict(list(self._samples.items())[-3:])
            self._samples[key] = self.sampler.sample(
                lambda grid: self.run.scale * plane.lift(grid),
                side,
                CLOSE_UP_SECONDS,
                len(plane.basis),
            )
        return self._samples[key]

    @cached_property
    def failures(self) -> NDArray[np.intp]:
        """The positions in `run.evaluated_points` at which F failed."""
        rejected = [it.nfev - 1 for it in self.run.iterations if it.trial_failed]
        at_start = np.flatnonzero(self.iteration(1).failed)
        not_finite = np.flatnonzero(~np.isfinite(self.run.evaluated_values))
        return np.unique(np.concatenate([at_start, rejected, not_finite]).astype(int))

    @cached_property
    def hessian_changes(self) -> Vector:
        """The Frobenius change for each k: 0 if it is only rounding, NaN if nothing was updated."""
        changes = np.array([it.frobenius_change for it in self.run.iterations])
        if self.run.options.record:
            changes *= changes > [ROUNDING * norm(it.model.hessian) for it in self.run.iterations]
        return np.where([self.is_update(it) for it in self.run.iterations], changes, np.nan)

    def is_update(self, it: Iteration) -> bool:
        """Did a new value enter the model?"""
        return not it.trial_failed if self.has_gradients else it.dropped is not None

    def true_hessian(self, x: Vector) -> Matrix | None:
        """∇²F, if the Problem knows it."""
        if self.problem is None or self.problem.hessian is None:
            return None
        scale = self.run.scale
        return np.outer(scale, scale) * np.asarray(self.problem.hessian(scale * x), dtype=float)

    @cached_property
    def hessian_errors(self) -> Vector | None:
        """‖∇²Q_k - ∇²F(x*_k)‖_F for each k, where both are known."""
        if not self.run.options.record or self.true_hessian(self.path[0]) is None:
            return None
        records = self.run.iterations
        return np.array([norm(i.model.hessian - self.true_hessian(i.best_point)) for i in records])

    def _window(self, earlier: "Replay | None") -> Matrix:
        """(low, high) for each variable. One that is stated grows only where the path leaves it."""
        path, first = self.run.scale * self.path, self.run.evaluated_points[: self.run.options.m]
        low, high = np.vstack([path, first]).min(axis=0), np.vstack([path, first]).max(axis=0)
        margin = 0.45 * np.maximum(high - low, self.run.scale * self.run.iterations[0].delta)
        own = np.column_stack([low - margin, high + margin])
        stated: Any = self.problem.window if self.problem else None
        if stated is None and earlier is None:
            return own
        window = np.reshape(earlier.window if earlier and stated is None else stated, (-1, 2))
        leaves = np.column_stack([path.min(axis=0) < window[:, 0], path.max(axis=0) > window[:, 1]])
        return own if stated is None and leaves.any() else np.where(leaves, own, window)
