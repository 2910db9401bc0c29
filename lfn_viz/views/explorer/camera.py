"""Where each panel looks at each iteration."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lfn_viz.draw.contours import unit_disc
from lfn_viz.method import rules
from lfn_viz.method.arrays import Mask, Matrix, Vector, distances_to
from lfn_viz.method.quadratic import Quadratic
from lfn_viz.solver.record import Iteration

LEAST_SHARE = 0.22  # The close-up holds still while Δ is at least this share of its half-width.
OLD_ROOM, NEW_ROOM = 1.4, 1.12  # It holds so many Δ round the best point, before and after.
ROOM_ROUND_FIRST_POINTS = 0.2  # in Δ
NEAR = 2.3  # The surface has room for the points within this many Δ of the best.


class Ball(NamedTuple):
    """A trust region, or what a panel has in view."""

    centre: Vector
    radius: float

    def towards(self, other: "Ball", progress: float) -> "Ball":
        """Part of the way to another, at an even rate of zoom. It holds whatever both hold."""
        if progress == 1:
            return other
        radius = self.radius * (other.radius / self.radius) ** progress
        if not np.isclose(self.radius / other.radius, 1):  # The centre keeps pace with the radius.
            progress = (radius - self.radius) / (other.radius - self.radius)
        return Ball(self.centre + progress * (other.centre - self.centre), radius)


def follow(iterations: Sequence[Iteration], first_points: Matrix) -> list[Ball]:
    """The close-up's view at each iteration. One view serves as many in a row as it can."""
    held = [Ball(x, ROOM_ROUND_FIRST_POINTS * iterations[0].delta) for x in first_points]
    least_delta, first = np.inf, 0  # of the iterations that share the latest view
    views: list[Ball] = []
    for row, it in enumerate(iterations):
        regions = _regions_of(it, old_room=OLD_ROOM, new_room=NEW_ROOM)
        held, least_delta = held + regions, min(least_delta, it.delta)
        view = _enclosing(held)
        if least_delta < LEAST_SHARE * view.radius:
            held, least_delta, first = regions, it.delta, row
            view = _enclosing(held)
        views[first:] = [view] * (row + 1 - first)
    return views


def focus_on(it: Iteration) -> Ball:
    """The closer view of the surface and the scene, which suits this iteration alone."""
    if len(it.x) != 3:
        near = [Ball(x, 0.1 * it.delta) for x in it.points[_is_near(it)]]
        return _enclosing(_regions_of(it, old_room=1.15, new_room=1.1) + near)
    room = 1.7  # for a level surface round the ball
    if it.kind == "model":  # The ball of (2.4) may be a tenth of Δ.
        radius = min(it.delta, 2 * rules.model_step_radius(it.delta, it.rho))
        return _enclosing([Ball(it.best_point, room * radius), Ball(it.x, 1.1 * radius)])
    return _enclosing(_regions_of(it, old_room=room, new_room=1.1))


def as_height(q: Quadratic, it: Iteration) -> Quadratic:
    """q - F(x*), written about x*, so that it keeps its digits late in a run."""
    x = it.best_point
    at_best = q.value - it.best_value + q.rise(x - q.centre)
    return Quadratic.explicit(x, at_best, q.gradient(x), q.hessian)


def heights_of(it: Iteration) -> Ball:
    """The range of heights above F(x*) that holds both models in the trust region, for n ≤ 2."""
    points = it.best_point + it.delta * unit_disc(4, 16)[..., : len(it.x)]
    heights = np.array([as_height(q, it)(points) for q in (it.model, it.new_model)])
    low, high = heights.min(), heights.max()

    # The range may treble to take in the points near by.
    highest_point = (it.values - it.best_value)[_is_near(it)].max()
    high = max(high, min(highest_point, high + 2 * (high - low)))
    half = (high - low) / 2 or max(abs(it.best_value), 1.0)
    return Ball(np.array([(low + high) / 2]), half)


def _regions_of(it: Iteration, *, old_room: float, new_room: float) -> list[Ball]:
    """The trust region before and after the update, each enlarged by a factor."""
    return [Ball(it.best_point, old_room * it.delta), Ball(it.x, new_room * it.new_delta)]


def _is_near(it: Iteration) -> Mask:
    return distances_to(it.best_point, it.points) < NEAR * it.delta


def _enclosing(balls: list[Ball]) -> Ball:
    """A view that holds them all: a square in the plane, and a ball in space."""
    centres = np.array([ball.centre for ball in balls])
    radii = np.array([[ball.radius] for ball in balls])
    middle = ((centres - radii).min(axis=0) + (centres + radii).max(axis=0)) / 2
    order = np.inf if len(middle) <= 2 else 2
    away = np.linalg.norm(centres - middle, ord=order, axis=1, keepdims=True)
    return Ball(middle, (away + radii).max())
