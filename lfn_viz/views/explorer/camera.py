"""Where the close-up looks at each iteration, and the plane in which it cuts space."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lfn_viz.draw.plane import Plane
from lfn_viz.method.arrays import Matrix, Vector, norm
from lfn_viz.solver.record import Iteration

# Δ as a share of the half-width: just after a zoom, and the range that needs no zoom.
FRESH_SHARE, LEAST_SHARE, GREATEST_SHARE = 0.42, 0.2, 0.62


@dataclass(frozen=True, eq=False)
class Camera:
    centre: Vector
    reach: float  # half the width of the view


def follow(iterations: Sequence[Iteration]) -> list[Camera]:
    """A camera for each iteration. It moves only to keep the trust region whole and legible."""
    cameras: list[Camera] = []
    for it in iterations:
        camera = cameras[-1] if cameras else Camera(it.best_point, it.delta / FRESH_SHARE)
        offset = it.best_point - camera.centre
        away = np.abs(offset).max() if len(offset) <= 2 else norm(offset)
        if not LEAST_SHARE <= it.delta / camera.reach <= GREATEST_SHARE:
            camera = Camera(it.best_point, it.delta / FRESH_SHARE)
        elif away + it.delta > 0.92 * camera.reach:
            camera = Camera(it.best_point, camera.reach)
        cameras.append(camera)
    return cameras


def cut(it: Iteration, camera: Camera, axes: tuple[int, int] | None, offset: float) -> Plane:
    """The plane through the best point along two axes, or else through the step.

    For n = 3 it is moved by `offset` times Δ along its normal.
    """
    n = len(it.best_point)
    if n <= 2:
        return Plane(camera.centre, camera.reach, np.eye(n))
    basis = _step_basis(it) if axes is None else np.eye(n)[list(axes)]
    through = it.best_point
    if n == 3:
        normal = np.cross(*basis)
        through = through + offset * it.delta * (normal if axes is None else np.abs(normal))
    return Plane(through + (camera.centre - through) @ basis.T @ basis, camera.reach, basis)


def _step_basis(it: Iteration) -> Matrix:
    """Along the step, then towards the dropped point or whatever else gives a direction."""
    leaving = [] if it.dropped is None else [it.points[it.dropped] - it.best_point]
    basis: list[Vector] = []
    for direction in (it.step, *leaving, *(it.points - it.best_point), *np.eye(len(it.step))):
        across = direction - sum((direction @ unit) * unit for unit in basis)
        if norm(across) > 1e-6 * norm(direction):
            basis.append(across / norm(across))
        if len(basis) == 2:
            break
    return np.array(basis)
