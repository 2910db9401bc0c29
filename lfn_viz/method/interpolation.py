"""A set of interpolation points, with its matrix H and its Lagrange functions.

The algebra is in matrices.py. This file keeps it within the range of floating point: W mixes
fourth powers of lengths with ones, so lengths are held in a unit near the size of the set.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from . import matrices
from .arrays import Matrix, Vector, distances_to, read_only, with_row
from .deferred import AnyMatrix, written_out
from .quadratic import Quadratic

LARGE_SET = 100  # points


@dataclass(frozen=True, eq=False)
class Candidates:
    """The numbers (2.20) for a new point, with one entry for each point that it might replace."""

    alpha: Vector
    beta: float
    tau: Vector
    sigma: Vector
    _point: Vector
    _in_units: matrices.Parameters


@dataclass(frozen=True, eq=False)
class PointSet:
    """m points in n variables. It never changes, and it checks nothing."""

    points: Matrix
    origin: Vector  # x₀ of (2.14)
    unit: float  # a power of two, which makes the change of unit exact
    Y: Matrix  # (points - origin) / unit
    inverse: AnyMatrix  # of the W of Y

    matrix_A = staticmethod(matrices.matrix_A)

    @classmethod
    def of(cls, points: Matrix, origin: Vector) -> Self:
        """Form H by inverting W. If W is singular, H is all NaN."""
        unit = 2.0 ** math.frexp(np.abs(points - origin).max())[1]
        Y = read_only((points - origin) / unit)
        W = matrices.matrix_W(cls.matrix_A(Y, Y), Y)
        return cls(points, origin, unit, Y, _inverse(W, Y))

    def lagrange(self, j: int) -> Quadratic:
        """ℓ_j, the quadratic of least ‖∇²ℓ‖_F that is 1 at point j and 0 at the others (2.12)."""
        return self._quadratic(self.inverse[j])

    def interpolate(self, values: Vector) -> Quadratic:
        """Σ values[j] ℓ_j, the quadratic of least ‖∇²Q‖_F that takes these values (2.1)."""
        return self._quadratic(self.inverse @ np.append(values, np.zeros(len(self.origin) + 1)))

    def candidates(self, x: Vector, near: int | None = None) -> Candidates:
        """(2.20) for the new point x. It is most accurate if point number `near` is close to x."""
        j = int(np.argmin(distances_to(x, self.points))) if near is None else near
        y = (x - self.origin) / self.unit
        Hv, vHv = matrices.products(self.inverse, self.v(y), j, self.v(self.Y[j]))
        p = matrices.parameters(self.inverse, len(self.Y), Hv, vHv, float(self.matrix_A(y, y)))
        fourth = np.float64(self.unit) ** 4
        alpha = read_only(p.alpha / fourth)
        beta = float(p.beta * fourth)
        return Candidates(alpha, beta, read_only(p.tau), read_only(p.sigma), x, p)

    def replaced(self, t: int, candidates: Candidates) -> Self:
        """The set with the new point in row t (1.18), in O(m²) operations."""
        x = candidates._point
        points = with_row(self.points, t, x)
        Y = with_row(self.Y, t, (x - self.origin) / self.unit)
        H = matrices.new_H(self.inverse, t, candidates._in_units)
        return type(self)(points, self.origin, self.unit, Y, H)

    def v(self, y: Vector) -> Vector:
        return matrices.vector_v(self.matrix_A(self.Y, y), y)

    @property
    def scaled_W(self) -> Matrix:
        return matrices.matrix_W(self.matrix_A(self.Y, self.Y), self.Y)

    @property
    def scaled_H(self) -> Matrix:
        return written_out(self.inverse)

    @property
    def units(self) -> Matrix:
        """W is `scaled_W` times these, element by element, and H is `scaled_H` over them."""
        m, n = self.points.shape
        scales = np.repeat([self.unit**2, self.unit**-2, 1 / self.unit], [m, 1, n])
        return np.outer(scales, scales)

    def _quadratic(self, solution: Vector) -> Quadratic:
        """(2.14) and (2.11), from a solution of (2.16)."""
        m, unit = len(self.points), self.unit
        weights, c, g = solution[:m], solution.item(m), solution[m + 1 :]
        return Quadratic(self.origin, c, g / unit, None, weights / unit / unit, self.Y)


class DiagonalSet(PointSet):
    """The same algebra for quadratics with diagonal Hessians, from the start of Section 2."""

    @staticmethod
    def matrix_A(Y: Matrix, Z: Matrix) -> Matrix:
        return 0.5 * Y**2 @ (Z**2).T

    def _quadratic(self, solution: Vector) -> Quadratic:
        full = super()._quadratic(solution)
        diagonal = np.diag(full.weights @ self.Y**2)
        return Quadratic.explicit(full.centre, full.value, full.slope, diagonal)


def _inverse(W: Matrix, Y: Matrix) -> Matrix:
    """In a large set (2.10) leaves remote points among close ones, so W is evened out first.

    Row and column i of A grow as ‖y_i‖², so they are divided by that. For any diagonal D, the
    inverse of W is D (D W D)⁻¹ D, so this changes nothing in exact arithmetic.
    """
    m, n = Y.shape
    scales = np.ones(len(W))
    if m > LARGE_SET:  # A small set would only lose accuracy at its remote points.
        lengths = np.linalg.norm(Y, axis=1)
        least = max(np.partition(lengths, 1)[1], 1e-30)  # The very least is often 0.
        scales = np.concatenate([np.maximum(lengths, least) ** -2, [least**2], np.full(n, least)])
    balance = np.outer(scales, scales)
    try:
        inverse = balance * np.linalg.inv(balance * W)
    except np.linalg.LinAlgError:
        return np.full_like(W, np.nan)
    return 0.5 * (inverse + inverse.T)
