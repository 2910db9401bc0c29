"""The square of a plane that a panel shows."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from lfn_viz.method.arrays import Matrix, Vector
from lfn_viz.method.quadratic import Quadratic

from .contours import unit_grid

SIDE = 101  # points along each side of a contour grid
ROOM = 1.4  # A window is at least this many times as wide as its points.


@dataclass(frozen=True, eq=False)
class Plane:
    """The square `centre + half_width (s u + t v)`, for |s|, |t| ≤ 1 and the rows u, v of `basis`.

    Panels draw in (s, t), so that a view 1e-12 wide is as sharp as any other. With one row the
    square is an interval, and with three a cube.
    """

    centre: Vector
    half_width: float
    basis: Matrix

    @property
    def key(self) -> bytes:
        """Equal for equal planes."""
        return np.concatenate([self.centre, [self.half_width], *self.basis]).tobytes()

    def project(self, points: ArrayLike) -> Matrix:
        """The plane's own coordinates of points, or of their shadows on it."""
        return (np.asarray(points) - self.centre) @ self.basis.T / self.half_width

    def lift(self, local: ArrayLike) -> Matrix:
        """The points that have these coordinates on the plane."""
        return self.centre + self.half_width * np.asarray(local) @ self.basis

    def distance(self, points: ArrayLike) -> Vector:
        """From the plane, in units of `half_width`."""
        offsets = (np.asarray(points) - self.centre) / self.half_width
        shadows = offsets @ self.basis.T @ self.basis
        return np.linalg.norm(offsets - shadows, axis=-1)

    def restrict(self, q: Quadratic) -> Quadratic:
        """q as a function of the plane's own coordinates."""
        steps = self.half_width * self.basis
        slope = steps @ q.gradient(self.centre)
        hessian = steps @ q.hessian @ steps.T
        return Quadratic.explicit(np.zeros(len(steps)), float(q(self.centre)), slope, hessian)

    def sample(self, q: Quadratic, side: int = SIDE) -> Matrix:
        """q on `unit_grid`."""
        return self.restrict(q)(unit_grid(side, len(self.basis)))


def rotation(azimuth: float, elevation: float) -> Matrix:
    """Rows that point right, up, and at a viewer who looks from these angles in degrees."""
    a, e = np.radians([azimuth, elevation])
    towards = np.array([np.cos(e) * np.cos(a), np.cos(e) * np.sin(a), np.sin(e)])
    right = np.array([-np.sin(a), np.cos(a), 0])
    return np.array([right, np.cross(towards, right), towards])


def window_round(points: Matrix) -> Plane:
    """A square whose half-width is a power of two, so that its grid points are exact."""
    low, high = points.min(axis=0), points.max(axis=0)
    width = (high - low).max() or 2.0  # for a single point
    half_width = 2.0 ** math.ceil(math.log2(ROOM * width / 2))
    middle, spacing = (low + high) / 2, half_width / 2
    centre = np.round(middle / spacing) * spacing + 0.0  # Adding 0.0 turns -0.0 into 0.0.
    return Plane(centre, half_width, np.eye(2))
