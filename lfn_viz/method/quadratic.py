"""Quadratic polynomials: the models Q and the Lagrange functions."""

from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Matrix, Vector, read_only


@dataclass(frozen=True, eq=False, repr=False)
class Quadratic:
    """q(centre + d) = value + slope·d + ½ dᵀ(∇²q)d, as in (2.14).

    The Hessian is `matrix + Σ weights[s] y_s y_sᵀ` over the rows y_s of `directions`. The sum
    is (2.11). Left unexpanded, it keeps the work of an update to O(mn).

    Quadratics add and subtract, with each other and with numbers, and numbers multiply them.
    """

    centre: Vector
    value: float
    slope: Vector
    matrix: Matrix | None  # None stands for zero, as in a Lagrange function.
    weights: Vector
    directions: Matrix

    @classmethod
    def explicit(cls, centre: Vector, value: float, slope: Vector, hessian: Matrix) -> "Quadratic":
        no_weights, no_directions = slope[:0], hessian[:0]
        return cls(read_only(centre), value, read_only(slope), hessian, no_weights, no_directions)

    def __call__(self, x: ArrayLike) -> Any:
        """The values at x of shape (..., n)."""
        return self.value + self.rise(self._offset(x))

    def gradient(self, x: ArrayLike) -> Vector:
        """The gradients at x of shape (..., n)."""
        return self.slope + self.hessian_times(self._offset(x))

    @cached_property
    def hessian(self) -> Matrix:
        """The n by n matrix of second derivatives."""
        if self.matrix is not None and not self.weights.size:
            return read_only(self.matrix)
        total = _plus_terms(self.matrix, self.weights, self.directions)
        return read_only(0.5 * (total + total.T))

    def hessian_times(self, d: Matrix) -> Matrix:
        if self.matrix is not None and not self.weights.size:
            return d @ self.matrix
        product = ((d @ self.directions.T) * self.weights) @ self.directions
        return product if self.matrix is None else product + d @ self.matrix

    def rise(self, d: Matrix) -> Any:
        """q(centre + d) - q(centre), free of the cancellation in that difference."""
        return (d * (self.slope + 0.5 * self.hessian_times(d))).sum(axis=-1)

    def expanded(self) -> "Quadratic":
        """The same polynomial with the sum (2.11) written out."""
        if not self.weights.size:
            return self
        return Quadratic.explicit(self.centre, self.value, self.slope, self.hessian)

    def about(self, centre: Vector, value: float) -> "Quadratic":
        """The same polynomial, written about a centre where it is known to take this value."""
        slope = read_only(self.slope if centre is self.centre else self.gradient(centre))
        return Quadratic(
            read_only(centre), value, slope, self.matrix, self.weights, self.directions
        )

    def __mul__(self, factor: float) -> "Quadratic":
        if not isinstance(factor, Real):
            return NotImplemented
        matrix = None if self.matrix is None else factor * self.matrix
        value = factor * self.value
        slope = factor * self.slope
        weights = factor * self.weights
        return Quadratic(self.centre, value, slope, matrix, weights, self.directions)

    def __add__(self, other: "Quadratic | float") -> "Quadratic":
        if isinstance(other, Quadratic):
            return self._plus(other)
        if isinstance(other, Real):  # `sum` begins with 0.
            return replace(self, value=self.value + other)
        return NotImplemented

    def __rmul__(self, factor: float) -> "Quadratic":
        return self.__mul__(factor)

    def __radd__(self, other: float) -> "Quadratic":
        return self.__add__(other)

    def __neg__(self) -> "Quadratic":
        return -1.0 * self

    def __sub__(self, other: "Quadratic | float") -> "Quadratic":
        return self + -other

    def __rsub__(self, other: float) -> "Quadratic":
        return -self + other

    def __truediv__(self, divisor: float) -> "Quadratic":
        return self * (1 / divisor)

    def _plus(self, other: "Quadratic") -> "Quadratic":
        """The sum, about this centre. Terms (2.11) that the two share stay unexpanded."""
        if len(self.centre) != len(other.centre):
            raise ValueError(f"{self} and {other} cannot be added or subtracted")
        matrix, weights = self.matrix, other.weights
        if self.weights.size:
            if self.directions.shape != other.directions.shape:
                return self.expanded() + other
            moved = (self.directions != other.directions).any(axis=1)  # usually row t alone
            matrix = _plus_terms(matrix, self.weights[moved], self.directions[moved])
            weights = weights + np.where(moved, 0.0, self.weights)
        if other.matrix is not None:
            matrix = other.matrix if matrix is None else matrix + other.matrix
        d = self.centre - other.centre
        gradient = other.slope + other.hessian_times(d)
        value = self.value + other.value + 0.5 * float(d @ (other.slope + gradient))
        slope = self.slope + gradient
        return Quadratic(self.centre, value, slope, matrix, weights, other.directions)

    def _offset(self, x: ArrayLike) -> Matrix:
        points = np.asarray(x, dtype=float)
        if points.shape[-1:] != self.centre.shape:
            raise ValueError(f"x must have shape (..., {len(self.centre)}); got {points.shape}")
        return points - self.centre

    def __repr__(self) -> str:
        return f"<Quadratic in {len(self.centre)} variables>"


def _plus_terms(matrix: Matrix | None, weights: Vector, directions: Matrix) -> Matrix:
    """The matrix plus the sum (2.11)."""
    total = np.dot(directions.T * weights, directions)
    if matrix is not None:
        total += matrix
    return total
