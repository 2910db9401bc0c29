"""One frame of a run: which one it is, how it is looked at, and what it may reveal."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from lfn_viz.draw.plane import Plane
from lfn_viz.draw.text import indexed
from lfn_viz.method import rules
from lfn_viz.method.arrays import Mask, Matrix, Vector
from lfn_viz.method.quadratic import Quadratic
from lfn_viz.solver.checks import one_of, real_number, whole_number
from lfn_viz.solver.record import Iteration

from .camera import Ball, basis_of, cut, focus_on, heights_of, orthonormal_pair
from .replay import Replay

PHASES = ("model", "step", "choose", "update")
TURN = (-60.0, 22.0)


@dataclass(frozen=True)
class Viewpoint:
    """The viewer's choices. `plot_iteration` describes them."""

    lagrange: int | None = None
    plane: tuple[int, int] | None = None
    offset: float = 0.0
    turn: tuple[float, float] = TURN
    hides_future: bool = False


def checked_viewpoint(
    replay: Replay, lagrange: Any, plane: Any, offset: Any, turn: Any
) -> Viewpoint:
    """A Viewpoint from a user's arguments, or an error that names the one at fault."""
    if lagrange is not None:
        last = len(replay.iteration(1).points) - 1
        lagrange = whole_number("lagrange", lagrange, 0, last, " (rows count from 0)")
    if plane is not None:
        if not isinstance(plane, tuple | list) or len(plane) != 2 or plane[0] == plane[1]:
            raise ValueError(f"plane must be None or two different axes, as (0, 2); got {plane!r}")
        plane = tuple(whole_number("each axis of plane", i, 0, replay.n - 1) for i in plane)
    offset = real_number("offset", offset, -2, 2, " (in units of Δ)")
    if (plane and replay.n < 3) or (offset and replay.n != 3):
        raise ValueError(f"plane needs n ≥ 3 and offset needs n = 3; this run has n = {replay.n}")
    if not isinstance(turn, tuple | list) or len(turn) != 2:
        raise ValueError(f"turn must be (azimuth, elevation) in degrees; got {turn!r}")
    azimuth = real_number("the azimuth of turn", turn[0], -360, 360)
    elevation = real_number("the elevation of turn", turn[1], -90, 90)
    return Viewpoint(lagrange, plane, offset, (azimuth, elevation))


def checked_k(replay: Replay, k: Any) -> int:
    """Iterations count from 1, and back from the end as -1, -2 and so on."""
    nit = replay.run.nit
    if isinstance(k, int | np.integer) and -nit <= k < 0:
        k += nit + 1
    return whole_number("k", k, 1, nit, " (iterations count from 1, and -1 is the last)")


class Frame:
    """Iteration k in one of the PHASES, or as a whole if `phase` is None.

    A phase shows nothing that a later one decides, so a class can be asked to predict it.
    In a smooth film, `progress` runs from 0 to 1 on the way from the phase before.
    Heights are measured from F(x*_k), since late in a run the values agree to many digits.
    """

    def __init__(
        self,
        replay: Replay,
        k: int,
        phase: str | None,
        viewpoint: Viewpoint = Viewpoint(),
        progress: float = 1.0,
    ) -> None:
        one_of("phase", phase, (*PHASES, None))
        self.replay, self.k, self.phase = replay, checked_k(replay, k), phase
        self.viewpoint, self.progress = viewpoint, progress
        self.key = replay, self.k, phase, progress, viewpoint.plane, viewpoint.offset
        self.it = it = replay.iteration(self.k)
        self.shows_step = phase != "model"
        self.shows_result = phase in ("update", None)
        self.is_updated = phase == "update" and replay.is_update(it)
        # A model iteration knows t before d.
        knows_t = self.shows_step and (phase != "step" or it.kind == "model")
        self.leaving = it.dropped if knows_t else None
        self.trial_height = (it.eta or 0.0) - it.predicted

        self.points: Matrix = it.points
        self.heights: Vector = it.values - it.best_value
        self.failed: Mask = it.failed
        self.best = it.best
        if self.is_updated and it.dropped is not None:
            t, self.points, self.failed = it.dropped, it.points.copy(), it.failed.copy()
            self.points[t], self.heights[t] = it.trial_point, self.trial_height
            self.failed[t], self.best = it.trial_failed, t if it.fun < it.best_value else it.best
        elif self.is_updated:
            self.points, self.heights = it.x[None], np.array([it.fun - it.best_value])

        self.update_share = share = progress * (phase == "update")
        self.region = Ball(it.best_point, it.delta).towards(Ball(it.x, it.new_delta), share)
        self.rho = it.rho + share * (it.new_rho - it.rho)

    def share_of(self, *phases: str | None) -> float:
        """1 in these phases and 0 in the others, passing from one to the other on the way."""
        before = self.phase and PHASES[PHASES.index(self.phase) - 1]
        return self.progress * (self.phase in phases) + (1 - self.progress) * (before in phases)

    @property
    def tip(self) -> Vector:
        """The end of the step, as far as it has grown."""
        grown = min(1.0, 1.5 * self.progress) if self.phase == "step" else 1.0
        return self.it.best_point + grown * self.it.step

    @property
    def path(self) -> Matrix:
        """The start and the best points so far."""
        moved = [self.it.x if self.phase is None else self.region.centre] * self.shows_result
        return np.vstack([self.replay.path[: self.k], *moved])

    @cached_property
    def old_model(self) -> Quadratic:
        """The height of Q_k."""
        return self._height(self.it.model)

    @cached_property
    def new_model(self) -> Quadratic:
        return self._height(self.it.new_model)

    @cached_property
    def model(self) -> Quadratic:
        """The height of Q_k + s η ℓ_t⁺, which is Q_{k+1} by (1.19) when the update is complete."""
        old, new, s = self.old_model, self.new_model, self.update_share
        slope, hessian = (1 - s) * old.slope + s * new.slope, (1 - s) * old.hessian
        return Quadratic.explicit(old.centre, s * new.value, slope, hessian + s * new.hessian)

    @property
    def model_name(self) -> str:
        return indexed("Q", self.k + self.is_updated)

    @property
    def row(self) -> int:
        """Whose Lagrange function is shown: the viewer's choice, x_t, or else the best point."""
        choices = (self.viewpoint.lagrange, self.leaving, self.best)
        return next(row for row in choices if row is not None)

    @property
    def model_step_radius(self) -> float:
        return rules.model_step_radius(self.it.delta, self.it.rho)

    @property
    def keeps_hessian(self) -> bool:
        """Was there an update that left ∇²Q as it was, to within rounding?"""
        return bool(self.replay.hessian_changes[self.k - 1] == 0)

    @cached_property
    def old_region(self) -> Ball:
        """The trust region before the update."""
        return self._gliding(lambda it: Ball(it.best_point, it.delta))

    @cached_property
    def view(self) -> Ball:
        return self._gliding(lambda it: self.replay.views[it.k - 1])

    @cached_property
    def focus(self) -> Ball:
        return self._gliding(focus_on)

    @cached_property
    def height_range(self) -> Ball:
        def of(it: Iteration) -> Ball:
            middle, half = heights_of(it)
            return Ball(middle + (it.best_value - self.it.best_value), half)

        return self._gliding(of)

    @cached_property
    def plane(self) -> Plane:
        """What the close-up shows."""
        basis = basis_of(self.it, self.viewpoint.plane)
        if self._last is not self.it and self.replay.n > 2:
            last = basis_of(self._last, self.viewpoint.plane)
            basis = orthonormal_pair([*(last + self.progress * (basis - last)), *basis])
        return cut(self.view, self.old_region, basis, self.viewpoint.offset)

    def _gliding(self, ball_of: Callable[[Iteration], Ball]) -> Ball:
        """This iteration's ball, or one on the way from the last iteration's."""
        ball = ball_of(self.it)
        return ball if self._last is self.it else ball_of(self._last).towards(ball, self.progress)

    @cached_property
    def _last(self) -> Iteration:
        is_gliding = self.phase == "model" and self.progress < 1 and self.k > 1
        return self.replay.iteration(self.k - 1) if is_gliding else self.it

    def _height(self, q: Quadratic) -> Quadratic:
        x = self.it.best_point
        at_best = q.value - self.it.best_value + float(q.rise(x - q.centre))
        return Quadratic.explicit(x, at_best, q.gradient(x), q.hessian)
