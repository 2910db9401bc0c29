"""One frame of a run: the state that it shows, and what it may reveal."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from lfn_viz.draw.contours import unit_disc
from lfn_viz.draw.plane import Plane
from lfn_viz.draw.text import coordinates, indexed, resolved, round_below
from lfn_viz.method import choice_of_t, rules
from lfn_viz.method.arrays import Matrix, Vector, distances_to, norm, with_row
from lfn_viz.method.quadratic import Quadratic
from lfn_viz.solver.checks import whole_number
from lfn_viz.solver.record import Iteration

from .camera import Ball, as_height, focus_on, heights_of
from .ground.slices import basis_of, cut, orthonormal_pair
from .phases import WHOLE, stress_in
from .replay import Replay, value_taken_in
from .viewpoint import TURN, Viewpoint

COLOURED_RADIUS = 1.5  # The colours suit this many Δ. Further out a quadratic outgrows any scale.
ROOM_ABOVE = 1.5  # The top of their scale is a round number below this many times the largest.
DEEPEST = 0.9  # of |ℓ_t| at the end of a model step. The deepest colour begins here.
MOSTLY = 0.5  # While one thing fades into another, the words are for the one above this opacity.


def checked_k(replay: Replay, k: Any) -> int:
    """Iterations count from 1, and back from the end as -1, -2 and so on."""
    nit = replay.run.nit
    if isinstance(k, int | np.integer) and -nit <= k < 0:
        k += nit + 1
    return whole_number("k", k, 1, nit, " (iterations count from 1, and -1 is the last)")


class Frame:
    """Iteration k in one of the PHASES, or as a WHOLE.

    A phase shows nothing that a later one decides, so a class can be asked to predict it.
    In a smooth film, `progress` runs from 0 to 1 on the way from the phase before.
    Heights are measured from F(x*_k), since late in a run the values agree to many digits.
    """

    def __init__(
        self,
        replay: Replay,
        k: int,
        phase: str,
        viewpoint: Viewpoint | None = None,
        progress: float = 1.0,
    ) -> None:
        self.replay, self.run, self.n = replay, replay.run, replay.n
        self.k = k = checked_k(replay, k)
        self.phase, self.progress = phase, progress
        self.viewpoint = viewpoint = viewpoint or Viewpoint()
        self.is_plain = viewpoint.plain and not viewpoint.predicts  # A question needs it all.
        self.stress = stress_in(phase, progress)
        # A panel need not be drawn again for a frame with the same key.
        self.key = (replay, k, phase, progress, viewpoint)
        # This one spares a slow panel that neither turns nor shows an ℓ_j of the viewer's choice.
        self.plane_key = (*self.key[:-1], replace(viewpoint, lagrange=None, turn=TURN))

        # The iteration
        self.it = it = replay.iteration(k)
        self.is_model_iteration = it.kind == "model"
        self.distances = distances_to(it.best_point, it.points)
        self.step_length = norm(it.step)
        self.model_step_radius = rules.model_step_radius(it.delta, it.rho)

        # How much of the step, and of the update, has played
        self.step_share = progress if phase == "step" else 1.0
        self.update_share = progress if phase == "update" else 0.0
        is_gliding = phase == "model" and progress < 1 and k > 1  # from the iteration before
        self._gliding_from = replay.iteration(k - 1) if is_gliding else None

        # What the phase reveals
        self.shows_step = phase != "model"
        self.shows_trial = phase in ("step", "choose", WHOLE)  # before it is one of the points
        self.shows_error = phase in ("step", WHOLE) and self.step_share == 1  # η is the news.
        self.shows_result = phase in ("update", WHOLE)
        self.shows_ending = self.shows_result and k == replay.run.nit
        # Has the new point come in, so that the points and Q are those of iteration k + 1?
        self.is_updated = phase == "update" and replay.is_update(it)

        # The row that the new point takes, once known. A model iteration knows it before d.
        knows_t = self.is_model_iteration if phase == "step" else self.shows_step
        self.t = it.dropped if knows_t else None
        self.leaving = None if self.is_updated else self.t

        # The points
        self.points, self.values, self.failed = it.points, it.values, it.failed
        if self.is_updated and replay.has_gradients:  # There is only the best.
            self.points, self.values = it.x[None], np.array([it.fun])
        elif self.is_updated and self.t is not None:
            self.points = with_row(it.points, self.t, it.trial_point)
            self.values = with_row(it.values, self.t, value_taken_in(it))
            self.failed = with_row(it.failed, self.t, it.trial_failed)
        self.heights = self.values - it.best_value

        # The trust region, which moves during the update
        before, after = Ball(it.best_point, it.delta), Ball(it.x, it.new_delta)
        self.region = before.towards(after, self.update_share)
        self.rho = it.rho + self.update_share * (it.new_rho - it.rho)
        self.model_name = indexed("Q", k + 1 if self.is_updated else k)

    # The points and the step

    @property
    def trial_marks(self) -> tuple[str, ...]:
        """The looks of the marks at the trial point, from the lowest."""
        it = self.it
        if not self.shows_step:
            return ()
        if it.trial_value is None:
            return ("untried",)
        if self.shows_trial:
            return ("trial", "failed") if it.trial_failed else ("trial",)
        has_no_star = self.is_updated and it.fun == it.best_value
        return ("trial",) if has_no_star else ()

    @property
    def best(self) -> int:
        """The row of the best point."""
        it = self.it
        if self.is_updated and it.dropped is not None and it.fun < it.best_value:
            return it.dropped
        return it.best

    @property
    def furthest(self) -> int:
        """The row that a model iteration sets out to replace (2.3)."""
        return choice_of_t.furthest_point(self.distances)

    @property
    def row(self) -> int:
        """Whose Lagrange function is shown: the viewer's choice, x_t, or else the best point."""
        choices = (self.viewpoint.lagrange, self.t, self.best)
        return next(row for row in choices if row is not None)

    @cached_property
    def lagrange(self) -> Quadratic:
        """The Lagrange function of that row."""
        return self.it.new_lagrange(self.row) if self.is_updated else self.it.lagrange(self.row)

    @property
    def lagrange_name(self) -> str:
        name = indexed("ℓ", self.row + 1)
        return f"{name}⁺" if self.is_updated else name

    @property
    def tip(self) -> Vector:
        """The end of the step, which grows in the first two thirds of its phase."""
        grown = min(1.0, 1.5 * self.step_share)
        return self.it.best_point + grown * self.it.step

    @property
    def steps_to_edge(self) -> bool:
        """Is this a trust-region step whose length is Δ, but for rounding?"""
        return not self.is_model_iteration and self.step_length > 0.999 * self.it.delta

    @property
    def fall(self) -> float | None:
        """Of F along the step. It is None if F was not called there, or failed."""
        it = self.it
        if it.trial_value is None or it.trial_failed:
            return None
        return it.best_value - it.trial_value

    @property
    def path(self) -> Matrix:
        """The best points so far."""
        before = self.replay.path[: self.k]
        if not self.shows_result:
            return before
        return np.vstack([before, self.it.x if self.phase == WHOLE else self.region.centre])

    @property
    def failures(self) -> Matrix:
        """The points at which F has failed so far, in the user's units."""
        spent = self.it.nfev
        if self.it.trial_value is not None and not self.shows_result:
            spent -= 1
        failures = self.replay.failures
        return self.run.evaluated_points[failures[failures < spent]]

    def place_of(self, x: Vector) -> str:
        """For n ≤ 3: in the user's units, with the digits that tell places within Δ apart."""
        scale = self.run.scale
        return coordinates(scale * x, beside=scale * self.it.delta)

    def value_of_f(self, value: float) -> str:
        """With the digits in which F moves at this iteration, short of those that are a nicety."""
        fall = self.run.iterations[0].best_value - value
        nicety = min(fall / 1e3, abs(value) / 1e4)
        return resolved(value, beside=max(abs(self.it.predicted), nicety) or np.inf)

    # The colours of ℓ

    @property
    def lagrange_opacity(self) -> float:
        """A model iteration's step is chosen by ℓ_t, so its colours take the place of Q."""
        if self.is_model_iteration and self.it.dropped is not None:
            return self.stress.model_step
        return 0.0

    @cached_property
    def lagrange_top(self) -> float:
        """The top of the scale of colours for `lagrange`, in every panel that shows it."""
        if self.is_model_iteration and self.row == self.leaving:
            return self.model_step_top
        return self.top_for(self.lagrange)

    @property
    def model_step_top(self) -> float:
        """For ℓ_t in a model iteration: two digits, so that d ends in the deepest colour."""
        it = self.it
        assert it.dropped is not None
        reached = abs(it.tau[it.dropped])  # τ_t is ℓ_t at the trial point.
        return float(f"{DEEPEST * reached:.2g}") or 1.0

    def top_for(self, q: Quadratic) -> float:
        """A round number near the largest |q| about the trust region, in the close-up's plane."""
        it = self.it
        radii = 1 if self.n == 3 else COLOURED_RADIUS  # The scene colours the sphere itself.
        disc = unit_disc(3, 16)[..., : self.n] @ self.plane.basis
        largest = np.abs(q(it.best_point + radii * it.delta * disc)).max()
        return round_below(ROOM_ABOVE * largest or 1.0)

    # The model

    @cached_property
    def old_model(self) -> Quadratic:
        """The height of Q_k."""
        return as_height(self.it.model, self.it)

    @cached_property
    def new_model(self) -> Quadratic:
        """The height of Q_{k+1}."""
        return as_height(self.it.new_model, self.it)

    @cached_property
    def model(self) -> Quadratic:
        """The height of Q_k + s η ℓ_t⁺, which is Q_{k+1} by (1.19) when the update is complete."""
        s = self.update_share
        return (1 - s) * self.old_model + s * self.new_model

    @property
    def is_refitted(self) -> bool:
        """Is the new model fitted afresh, and not by (1.19)?"""
        return self.run.options.update == "least-norm" or "forget" in self.it.repairs

    @property
    def keeps_hessian(self) -> bool:
        """Was there an update that left ∇²Q as it was, to within rounding?"""
        return bool(self.replay.hessian_changes[self.k - 1] == 0)

    # What is in view

    @cached_property
    def old_region(self) -> Ball:
        """The trust region before the update."""
        return self._gliding(lambda it: Ball(it.best_point, it.delta))

    @cached_property
    def view(self) -> Ball:
        """Of the close-up."""
        return self._gliding(lambda it: self.replay.views[it.k - 1])

    @cached_property
    def focus(self) -> Ball:
        """Of the surface and the scene."""
        return self._gliding(focus_on)

    @cached_property
    def height_range(self) -> Ball:
        def range_of(it: Iteration) -> Ball:
            middle, half = heights_of(it)
            return Ball(middle + (it.best_value - self.it.best_value), half)

        return self._gliding(range_of)

    @cached_property
    def plane(self) -> Plane:
        """What the close-up shows."""
        basis = basis_of(self.it, self.viewpoint.plane)
        if self._gliding_from and self.n > 2:
            last = basis_of(self._gliding_from, self.viewpoint.plane)
            between = last + self.progress * (basis - last)
            basis = orthonormal_pair([*between, *basis])
        return cut(self.view, self.old_region, basis, self.viewpoint.offset)

    def _gliding(self, ball_of: Callable[[Iteration], Ball]) -> Ball:
        """This iteration's ball, or one on the way from the last iteration's."""
        ball = ball_of(self.it)
        if self._gliding_from is None:
            return ball
        return ball_of(self._gliding_from).towards(ball, self.progress)
