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

    Panels draw in (s, t), so that a view 1e-12 wide is as sharp as any other. For n = 1 the
    square is an interval.
    """

    centre: Vector
    reach: float
    basis: Matrix

    def project(self, points: ArrayLike) -> Matrix:
        return (np.asarray(points) - self.centre) @ self.basis.T / self.reach

    def lift(self, local: ArrayLike) -> Matrix:
        return self.centre + self.reach * np.asarray(local) @ self.basis

    def distance(self, points: ArrayLike) -> Vector:
        """From the plane, in units of `reach`."""
        offsets = (np.asarray(points) - self.centre) / self.reach
        return np.linalg.norm(offsets - offsets @ self.basis.T @ self.basis, axis=-1)

    def sample(self, q: Quadratic, level: float = 0.0, side: int = SIDE) -> Matrix:
        """q - level on a grid, from the restriction of q to the plane."""
        steps, s = self.reach * self.basis, np.linspace(-1, 1, side)
        slope, bend = steps @ q.gradient(self.centre), q.hessian_times(steps) @ steps.T
        at_centre = q.value - level + q.rise(self.centre - q.centre)
        along = [s * (slope[i] + 0.5 * bend[i, i] * s) for i in range(len(steps))]
        if len(steps) == 1:
            return at_centre + along[0]
        return at_centre + along[0] + along[1][:, None] + bend[0, 1] * np.outer(s, s)


def window_round(points: Matrix) -> Plane:
    """A square whose half-width is a power of two, so that its grid points are exact."""
    low, high = points.min(axis=0), points.max(axis=0)
    reach = 2.0 ** math.ceil(math.log2(0.7 * (high - low).max() or 2.0))
    return Plane(np.round((low + high) / reach) * reach / 2 + 0.0, reach, np.eye(2))
