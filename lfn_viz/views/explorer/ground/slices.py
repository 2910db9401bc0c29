"""The plane in which the close-up cuts space."""

import math
from collections.abc import Sequence

import numpy as np

from lfn_viz.draw.plane import Plane
from lfn_viz.method.arrays import Mask, Matrix, Vector, norm
from lfn_viz.solver.record import Iteration

from ..camera import Ball

ON_PLANE = 1e-3  # of the half-width: less than a pixel
LEAST_SINE = 1e-6  # of the angle between two directions that count as independent


def cut(view: Ball, region: Ball, basis: Matrix, offset: float) -> Plane:
    """The plane through the trust region's centre. For n = 3 it moves `offset` radii from it."""
    if len(view.centre) <= 2:
        return Plane(view.centre, view.radius, basis)
    through = region.centre
    if offset:
        through = through + offset * region.radius * _normal(basis)
    centre = through + (view.centre - through) @ basis.T @ basis
    return Plane(centre, view.radius, basis)


def basis_of(it: Iteration, axes: tuple[int, int] | None) -> Matrix:
    """Two axes, or else along the step and towards the dropped point or any other."""
    identity = np.eye(len(it.x))
    if axes is not None:
        return identity[list(axes)]
    if len(it.x) <= 2:
        return identity
    offsets = it.points - it.best_point
    leaving = [] if it.dropped is None else [offsets[it.dropped]]
    return orthonormal_pair([it.step, *leaving, *offsets, *identity])


def orthonormal_pair(directions: Sequence[Vector]) -> Matrix:
    """From the first two of these directions that are independent."""
    basis: list[Vector] = []
    for direction in directions:
        across = direction - sum((direction @ unit) * unit for unit in basis)
        if norm(across) > LEAST_SINE * norm(direction):
            basis.append(across / norm(across))
        if len(basis) == 2:
            break
    return np.array(basis)


def is_off(plane: Plane, points: Matrix) -> Mask:
    return plane.distance(points) > ON_PLANE


def circle_in(plane: Plane, ball: Ball) -> Ball:
    """Where the plane cuts a ball, in the plane's coordinates. The radius is 0 if it misses."""
    radius = ball.radius / plane.half_width
    distance = float(plane.distance(ball.centre))
    return Ball(plane.project(ball.centre), math.sqrt(max(0.0, radius**2 - distance**2)))


def _normal(basis: Matrix) -> Vector:
    """The normal of a plane of two axes points along the third, and not against it."""
    normal = np.cross(*basis)
    return np.abs(normal) if np.count_nonzero(normal) == 1 else normal
