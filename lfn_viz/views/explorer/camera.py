"""Where each panel looks at each iteration, and the plane in which the close-up cuts space."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lfn_viz.draw.contours import unit_disc
from lfn_viz.draw.plane import Plane
from lfn_viz.method import rules
from lfn_viz.method.arrays import Matrix, Vector, norm
from lfn_viz.solver.record import Iteration

LEAST_SHARE = 0.22  # The close-up holds still while Δ is at least this share of its half-width.


class Ball(NamedTuple):
    """A trust region, or what a panel has in view."""

    centre: Vector
    radius: float

    def towards(self, other: "Ball", progress: float) -> "Ball":
        """Part of the way to another, at an even rate of zoom. It holds whatever both hold."""
        if progress == 1 or other is self:
            return other
        radius = self.radius * (other.radius / self.radius) ** progress
        if not np.isclose(self.radius / other.radius, 1):
            progress = (radius - self.radius) / (other.radius - self.radius)
        return Ball(self.centre + progress * (other.centre - self.centre), radius)


def follow(iterations: Sequence[Iteration], first_points: Matrix) -> list[Ball]:
    """The close-up's view at each iteration. One view serves as many in a row as it can."""
    views: list[Ball] = []
    wanted = [Ball(x, 0.2 * iterations[0].delta) for x in first_points]
    view, count, least_delta = _round(wanted), 0, np.inf
    for it in iterations:
        own = [Ball(it.best_point, 1.4 * it.delta), Ball(it.x, 1.12 * it.new_delta)]
        wider, least_delta = _round(wanted + own), min(least_delta, it.delta)
        if least_delta < LEAST_SHARE * wider.radius:
            views += [view] * count
            wanted, wider, count, least_delta = [], _round(own), 0, it.delta
        wanted, view, count = wanted + own, wider, count + 1
    return views + [view] * count


def focus_on(it: Iteration) -> Ball:
    """The closer view of the surface and the scene, which suits this iteration alone."""
    if len(it.x) == 3 and it.kind == "model":  # The ball of (2.4) may be a tenth of Δ.
        radius = min(it.delta, 2 * rules.model_step_radius(it.delta, it.rho))
        return Ball(it.best_point, 1.7 * radius)
    own = [Ball(it.best_point, 1.7 * it.delta), Ball(it.x, 1.1 * it.new_delta)]
    if len(it.x) == 3:
        return _round(own)
    own[0] = Ball(it.best_point, 1.15 * it.delta)
    return _round(own + [Ball(x, 0.1 * it.delta) for x in it.points[_is_near(it)]])


def heights_of(it: Iteration) -> Ball:
    """The range of heights above F(x*) that holds both models in the trust region, for n ≤ 2."""
    steps = it.delta * unit_disc(4, 16).reshape(-1, 2)[:, : len(it.x)]
    old, new, moved = it.model, it.new_model, it.new_model.centre - it.best_point
    heights = np.append(old.rise(steps), new.value - it.best_value + new.rise(steps - moved))
    low, high = heights.min(), heights.max()
    near = (it.values - it.best_value)[_is_near(it)].max()
    high = max(high, min(near, high + 2 * (high - low)))
    return Ball(np.array([(low + high) / 2]), (high - low) / 2 or max(abs(it.best_value), 1.0))


def _is_near(it: Iteration) -> Matrix:
    return np.linalg.norm((it.points - it.best_point) / it.delta, axis=1) < 2.3


def _round(balls: list[Ball]) -> Ball:
    """A view that holds them all: a square in the plane, and a ball in space."""
    origin, unit = balls[-1]
    offsets = np.array([ball.centre - origin for ball in balls]) / unit
    radii = np.array([[ball.radius] for ball in balls]) / unit
    middle = ((offsets - radii).min(axis=0) + (offsets + radii).max(axis=0)) / 2
    away = np.linalg.norm(offsets - middle, np.inf if len(origin) <= 2 else 2, 1, keepdims=True)
    return Ball(origin + unit * middle, unit * float((away + radii).max()))


def cut(view: Ball, region: Ball, basis: Matrix, offset: float) -> Plane:
    """The plane through the trust region's centre. For n = 3 it moves `offset` radii from it."""
    if len(view.centre) <= 2:
        return Plane(*view, basis)
    through = region.centre
    if offset:
        normal = np.cross(*basis)
        is_along_axes = np.count_nonzero(basis) == 2 and basis.min() == 0
        through = through + offset * region.radius * (np.abs(normal) if is_along_axes else normal)
    return Plane(through + (view.centre - through) @ basis.T @ basis, view.radius, basis)


def basis_of(it: Iteration, axes: tuple[int, int] | None) -> Matrix:
    """Two axes, or else along the step and towards the dropped point or any other."""
    identity = np.eye(len(it.x))
    if len(it.x) <= 2 or axes is not None:
        return identity if axes is None else identity[list(axes)]
    leaving = [] if it.dropped is None else [it.points[it.dropped] - it.best_point]
    return orthonormal_pair([it.step, *leaving, *(it.points - it.best_point), *identity])


def orthonormal_pair(directions: Sequence[Vector]) -> Matrix:
    """From the first two of these directions that are independent."""
    basis: list[Vector] = []
    for direction in directions:
        across = direction - sum((direction @ unit) * unit for unit in basis)
        if norm(across) > 1e-6 * norm(direction):
            basis.append(across / norm(across))
        if len(basis) == 2:
            break
    return np.array(basis)
