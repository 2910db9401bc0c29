"""The public InterpolationSet: the method's set of points, with every argument checked."""

from __future__ import annotations  # so that help() does not spell out ArrayLike

from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from lfn_viz.method.arrays import Matrix, Vector, read_only
from lfn_viz.method.interpolation import Candidates, PointSet
from lfn_viz.method.quadratic import Quadratic

from .checks import finite_array, row_number
from .fitted import LAST_DIGITS, fitted
from .options import require_usable_points
from .safeguards import worst_drift

ACCURATE = 1e-10  # the greatest error in (2.12) with which the H of (2.19) is kept


class InterpolationSet:
    """m points in n variables, n+1 ≤ m ≤ (n+1)(n+2)/2, that meet conditions (1) and (2).

    `origin` is the x₀ of (2.14), by default the first point. A set never changes.
    """

    def __init__(self, points: ArrayLike, origin: ArrayLike | None = None) -> None:
        self.points = finite_array("points", points, 2, "finite numbers of shape (m, n)")
        require_usable_points(self.points)
        self.origin = self.points[0] if origin is None else self._point("origin", origin)
        self._set = PointSet.of(self.points, self.origin)

    @property
    def W(self) -> Matrix:
        """The matrix of (2.16), of order m + n + 1."""
        return read_only(self._set.scaled_W * self._set.units)

    @property
    def H(self) -> Matrix:
        """The inverse of W. Column j holds the coefficients of the j-th Lagrange function."""
        return read_only(self._set.scaled_H / self._set.units)

    def lagrange(self, j: int) -> Quadratic:
        """The quadratic of least ‖∇²ℓ‖_F that is 1 at point j and 0 at the others (2.12)."""
        return fitted(self._set.lagrange(row_number("j", j, self.points)), self.points)

    def interpolate(self, values: ArrayLike) -> Quadratic:
        """The quadratic of least ‖∇²Q‖_F that takes these values at the points (2.1)."""
        m = len(self.points)
        right_side = np.asarray(values, dtype=float)
        if right_side.shape != (m,):
            raise ValueError(f"values must have shape ({m},); got {right_side.shape}")
        rounding = m * LAST_DIGITS * np.abs(right_side).max()
        return fitted(self._set.interpolate(right_side), self.points, rounding)

    def candidates(self, x: ArrayLike) -> Candidates:
        """α, β, τ and σ of (2.20) for the new point x."""
        return self._set.candidates(self._point("x", x))

    def replace(self, t: int, x: ArrayLike) -> Self:
        """A new set with x in row t (1.18). Its H comes from (2.19), unless that loses accuracy."""
        with np.errstate(all="ignore"):
            updated = self._set.replaced(row_number("t", t, self.points), self.candidates(x))
            new = type(self)(updated.points, self.origin)
            if worst_drift(updated) <= ACCURATE:
                new._set = updated
        return new

    def _point(self, name: str, given: ArrayLike) -> Vector:
        wanted = f"a point of {self.points.shape[1]} finite numbers"
        point = finite_array(name, given, 1, wanted)
        if point.shape != self.points.shape[1:]:
            raise ValueError(f"{name} must be {wanted}; got shape {point.shape}")
        return point

    def __repr__(self) -> str:
        m, n = self.points.shape
        return f"<InterpolationSet of {m} points in {n} variables>"
