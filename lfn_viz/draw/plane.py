"""The square of a plane that a panel shows."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from lfn_viz.method.arrays import Matrix, Vector
from lfn_viz.method.quadratic import Quadratic

SIDE = 101  # points along each side of a contour grid


@dataclass(frozen=True, eq=False)
class Plane:
    """The square `centre + reach (s u + t v)`, for |s|, |t| ≤ 1 and the rows u, v of `basis`.

    Panels draw in (s, t), so that a view 1e-12 wide is as sharp as any other. With one row the
    square is an interval, and with three a cube.
    """

    centre: Vector
    reach: float
    basis: Matrix

    @property
    def key(self) -> bytes:
        return np.concatenate([self.centre, [self.reach], *self.basis]).tobytes()

    def project(self, points: ArrayLike) -> Matrix:
        return (np.asarray(points) - self.centre) @ self.basis.T / self.reach

    def lift(self, local: ArrayLike) -> Matrix:
        return self.centre + self.reach * np.asarray(local) @ self.basis

    def distance(self, points: ArrayLike) -> Vector:
        """From the plane, in units of `reach`."""
        offsets = (np.asarray(points) - self.centre) / self.reach
        return np.linalg.norm(offsets - offsets @ self.basis.T @ self.basis, axis=-1)

    def restrict(self, q: Quadratic) -> Quadratic:
        """q as a function of the plane's own coordinates."""
        steps = self.reach * self.basis
        slope, bend = steps @ q.gradient(self.centre), steps @ q.hessian @ steps.T
        return Quadratic.explicit(np.zeros(len(steps)), float(q(self.centre)), slope, bend)

    def sample(self, q: Quadratic, side: int = SIDE) -> Matrix:
        """q on `unit_grid`."""
        local, s = self.restrict(q), np.linspace(-1, 1, side)
        along = s * (local.slope[:, None] + 0.5 * local.hessian.diagonal()[:, None] * s)
        if len(along) == 1:
            return local.value + along[0]
        return local.value + along[0] + along[1][:, None] + local.hessian[0, 1] * np.outer(s, s)


def rotation(azimuth: float, elevation: float) -> Matrix:
    """Rows that point right, up, and at a viewer who looks from these angles in degrees."""
    a, e = np.radians([azimuth, elevation])
    towards = np.array([np.cos(e) * np.cos(a), np.cos(e) * np.sin(a), np.sin(e)])
    right = np.array([-np.sin(a), np.cos(a), 0])
    return np.array([right, np.cross(towards, right), towards])


def window_round(points: Matrix) -> Plane:
    """A square whose half-width is a power of two, so that its grid points are exact."""
    low, high = points.min(axis=0), points.max(axis=0)
    reach = 2.0 ** math.ceil(math.log2(0.7 * (high - low).max() or 2.0))
    return Plane(np.round((low + high) / reach) * reach / 2 + 0.0, reach, np.eye(2))
