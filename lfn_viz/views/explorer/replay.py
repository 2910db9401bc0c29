"""A run made ready for drawing: what all of its frames share."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from lfn_viz.draw.plane import SIDE, Plane
from lfn_viz.method.arrays import Matrix, Vector, norm
from lfn_viz.solver.minimize import replay as replay_iterations
from lfn_viz.solver.problem import Problem
from lfn_viz.solver.record import Iteration, Run

from .camera import follow
from .sampling import Sampler

CLOSE_UP_SECONDS = 0.15  # for the values of F in one view
REPLAY_BYTES = 40e6


class Replay:
    """If `earlier` told of the same F, its map stays in use, so that the overview holds still."""

    def __init__(self, run: Run, earlier: "Replay | None" = None) -> None:
        if not isinstance(run, Run):
            raise TypeError(f"run must be a result of minimize; got {type(run).__name__}")
        if not run.nit:
            raise ValueError(f"The run ended before its first iteration. {run.message}")
        self.run, self.n = run, len(run.x)
        self.problem = run.objective if isinstance(run.objective, Problem) else None
        self.has_gradients = run.options.update == "broyden"
        self.cameras = follow(run.iterations)
        # Row k is the best point after k iterations.
        self.path = np.array([run.iterations[0].best_point, *(it.x for it in run.iterations)])
        self.sampler: Sampler = (
            earlier.sampler if earlier else Sampler(run.objective, run.options.args)
        )
        self.window: Matrix = self._window(earlier.window if earlier else None)
        self._replayed: dict[int, Iteration] = {}
        self._last_view: tuple[bytes, Matrix | None] = (b"", None)

    def iteration(self, k: int) -> Iteration:
        """The full record. If the run kept only scalars, a stretch of it is replayed."""
        if self.run.options.record:
            return self.run.iterations[k - 1]
        if k not in self._replayed:
            count = max(2, int(REPLAY_BYTES / (24 * self.n * (self.n + self.run.options.m))))
            first = max(1, k - count // 4)
            self._replayed = {it.k: it for it in replay_iterations(self.run, first, first + count)}
        return self._replayed[k]

    def values_on(self, plane: Plane) -> Matrix | None:
        """F on a grid over the close-up, or None if F is too slow."""
        key = np.concatenate([plane.centre, [plane.reach], *plane.basis]).tobytes()
        if key != self._last_view[0]:
            values = self.sampler.sample(plane.lift, SIDE, CLOSE_UP_SECONDS, len(plane.basis))
            self._last_view = (key, values)
        return self._last_view[1]

    @cached_property
    def failures(self) -> NDArray[np.intp]:
        """The positions in `run.evaluated_points` at which F failed."""
        rejected = [it.nfev - 1 for it in self.run.iterations if it.trial_failed]
        at_start = np.flatnonzero(self.iteration(1).failed)
        not_finite = np.flatnonzero(~np.isfinite(self.run.evaluated_values))
        return np.unique(np.concatenate([at_start, rejected, not_finite]).astype(int))

    @cached_property
    def hessian_errors(self) -> Vector | None:
        """‖∇²Q_k - ∇²F(x*_k)‖_F for each k, where both are known."""
        hessian = self.problem.hessian if self.problem else None
        if hessian is None or not self.run.options.record:
            return None
        records = self.run.iterations
        return np.array([norm(it.model.hessian - hessian(it.best_point)) for it in records])

    def _window(self, earlier: Matrix | None) -> Matrix:
        """(low, high) for each variable: the earlier window or the problem's, if the path fits."""
        visited = np.vstack([self.path, self.run.evaluated_points[: self.run.options.m]])
        low, high = visited.min(axis=0), visited.max(axis=0)
        stated = self.problem.window if self.problem else None
        for window in (np.reshape(w, (-1, 2)) for w in (stated, earlier) if w is not None):
            if (window[:, 0] <= self.path).all() and (self.path <= window[:, 1]).all():
                return window.astype(float)
        margin = 0.45 * np.maximum(high - low, self.run.iterations[0].delta)
        return np.column_stack([low - margin, high + margin])
