"""The interpolation points, the matrices W and H, and the Lagrange functions: (2.11)-(2.20)."""

import math
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from lfn_viz.solver.checks import finite_array, whole_number

from .arrays import Matrix, Vector, distances_to, read_only
from .deferred import DeferredSum
from .degeneracy import require_conditions
from .quadratic import Quadratic


@dataclass(frozen=True, eq=False)
class Candidates:
    """The numbers (2.20) for a new point, with one entry for each point that it might replace."""

    alpha: Vector
    beta: float
    tau: Vector
    sigma: Vector
    _point: Vector
    _Hv: Vector
    _scaled_beta: float


class InterpolationSet:
    """m points in n variables, n+1 ≤ m ≤ (n+1)(n+2)/2, that meet conditions (1) and (2).

    `origin` is the x₀ of (2.14), by default the first point. A set never changes.
    """

    points: Matrix
    origin: Vector

    def __init__(self, points: ArrayLike, origin: ArrayLike | None = None) -> None:
        rows = finite_array("points", points, 2, "an array of finite numbers of shape (m, n)")
        require_conditions(rows)
        self._invert(rows, rows[0] if origin is None else _point("origin", origin, rows))

    @classmethod
    def _unchecked(cls, points: Matrix, origin: Vector) -> Self:
        """For the solver, which judges a set by the accuracy of H instead."""
        new = cls.__new__(cls)
        new._invert(points, origin)
        return new

    def _invert(self, points: Matrix, origin: Vector) -> None:
        # W mixes fourth powers of lengths with ones, so lengths are kept in a unit near the
        # size of the set. A power of two makes that change of unit exact.
        self.points, self.origin = points, origin
        self._unit = 2.0 ** math.frexp(np.abs(points - origin).max())[1]
        self._offsets = read_only((points - origin) / self._unit)
        system, balance = self._scaled_W(), self._balance()
        try:
            inverse = balance * np.linalg.inv(balance * system)
        except np.linalg.LinAlgError:
            inverse = np.full_like(system, np.nan)
        self._H = DeferredSum.of(0.5 * (inverse + inverse.T))

    @property
    def W(self) -> Matrix:
        """The matrix of (2.16), of order m + n + 1."""
        return read_only(self._scaled_W() * self._units())

    @property
    def H(self) -> Matrix:
        """The inverse of W. Column j holds the coefficients of the j-th Lagrange function."""
        return read_only(self._H.full() / self._units())

    def lagrange(self, j: int) -> Quadratic:
        """The quadratic of least ‖∇²ℓ‖_F that is 1 at point j and 0 at the others (2.12)."""
        return self._quadratic(self._H.row(self._row("j", j)))

    def interpolate(self, values: ArrayLike) -> Quadratic:
        """The quadratic of least ‖∇²Q‖_F that takes these values at the points (2.1)."""
        (m, n), right_side = self.points.shape, np.asarray(values, dtype=float)
        if right_side.shape != (m,):
            raise ValueError(f"values must have shape ({m},); got {right_side.shape}")
        return self._quadratic(self._H.times(np.append(right_side, np.zeros(n + 1))))

    def candidates(self, x: ArrayLike) -> Candidates:
        """α, β, τ and σ of (2.20) for the new point x."""
        point = _point("x", x, self.points)
        return self._candidates(point, int(np.argmin(distances_to(point, self.points))))

    def replace(self, t: int, x: ArrayLike) -> Self:
        """A new set with x in row t (1.18), whose H comes from (2.19)."""
        t, candidates = self._row("t", t), self.candidates(x)
        points = read_only(_with_row(self.points, t, candidates._point))
        require_conditions(points)
        with np.errstate(all="ignore"):
            new = self._exchange(t, candidates)
            is_accurate = new._worst_drift() <= 1e-10
        return new if is_accurate else self._unchecked(points, self.origin)

    def _candidates(self, x: Vector, near: int) -> Candidates:
        # H v(x_near) = e_near, so only the difference w = v(x) - v(x_near) has to pass through H.
        # That spares β most of the cancellation in (2.20).
        m = len(self.points)
        pair = np.array([(x - self.origin) / self._unit, self._offsets[near]])
        A = self._products(pair, self._offsets)
        w = np.concatenate([A[0] - A[1], [0.0], pair[0] - pair[1]])  # (2.17)
        Hv = self._H.times(w)
        corner = self._products(pair, pair)
        beta = float(corner[0, 0] - 2 * corner[0, 1] + corner[1, 1] - w @ Hv)
        Hv[near] += 1.0
        alpha, tau = self._H.diagonal()[:m], read_only(Hv[:m].copy())
        sigma = read_only(alpha * beta + tau**2)
        fourth = np.float64(self._unit) ** 4
        return Candidates(read_only(alpha / fourth), float(beta * fourth), tau, sigma, x, Hv, beta)

    def _exchange(self, t: int, candidates: Candidates) -> Self:
        """The rank-two update (2.19), in O(m²) operations."""
        column, error = self._H.row(t), -candidates._Hv
        error[t] += 1.0
        pair = np.array([error, column])  # e_t - Hv and H e_t
        alpha, beta = column[t], candidates._scaled_beta
        tau, sigma = candidates.tau[t], candidates.sigma[t]
        new = type(self).__new__(type(self))
        new._H = self._H.plus(pair, np.array([[alpha, tau], [tau, -beta]]) / sigma @ pair)
        new.origin, new._unit = self.origin, self._unit
        new.points = read_only(_with_row(self.points, t, candidates._point))
        offset = (candidates._point - self.origin) / self._unit
        new._offsets = read_only(_with_row(self._offsets, t, offset))
        return new

    def _drift(self, i: int) -> float:
        """How far H is from giving the Lagrange conditions (2.12) at point i."""
        values = self._H.times(self._v(self._offsets[i]))[: len(self.points)]
        values[i] -= 1.0
        return float(np.abs(values).max())

    def _worst_drift(self) -> float:
        """The greatest `_drift` of all the points, in O(m³) operations."""
        m = len(self.points)
        return float(np.abs(self._H.full()[:m] @ self._scaled_W()[:, :m] - np.eye(m)).max())

    def _v(self, offset: Vector) -> Vector:
        """(2.17), whose constant component is number m+1: the paper misprints the index."""
        return np.concatenate([self._products(self._offsets, offset), [1.0], offset])

    def _scaled_W(self) -> Matrix:
        m, n = self.points.shape
        W = np.zeros((m + n + 1, m + n + 1))
        W[:m, :m] = self._products(self._offsets, self._offsets)
        W[:m, m] = W[m, :m] = 1.0
        W[:m, m + 1 :], W[m + 1 :, :m] = self._offsets, self._offsets.T
        return W

    def _balance(self) -> Matrix | float:
        """Factors that even out W. In a large set, (2.10) leaves remote points among close ones."""
        if len(self.points) <= 100:
            return 1.0  # A small set would only lose accuracy at its remote points.
        lengths = distances_to(0 * self.origin, self._offsets)
        least = max(np.partition(lengths, 1)[1], 1e-30)  # The very least is often 0.
        lengths = np.maximum(lengths, least)
        scales = np.concatenate([lengths**-2, [least**2], np.full(len(self.origin), least)])
        return np.outer(scales, scales)

    def _units(self) -> Matrix:
        m, n = self.points.shape
        scales = np.repeat([self._unit**2, self._unit**-2, 1 / self._unit], [m, 1, n])
        return np.outer(scales, scales)

    @staticmethod
    def _products(rows: Matrix, others: Matrix) -> Matrix:
        """The elements of the block A in (2.16)."""
        return 0.5 * (rows @ others.T) ** 2

    def _quadratic(self, coefficients: Vector) -> Quadratic:
        """(2.14) and (2.11), from a solution of (2.16)."""
        m = len(self.points)
        weights, constant, slope = coefficients[:m], coefficients.item(m), coefficients[m + 1 :]
        slope, weights = slope / self._unit, weights / self._unit / self._unit
        return Quadratic(self.origin, constant, slope, None, weights, self._offsets)

    def _row(self, name: str, given: Any) -> int:
        return whole_number(name, given, 0, len(self.points) - 1, " (rows count from 0)")

    def __repr__(self) -> str:
        return "<InterpolationSet of {} points in {} variables>".format(*self.points.shape)


class DiagonalSet(InterpolationSet):
    """The same algebra for quadratics with diagonal Hessians, from the start of Section 2."""

    @staticmethod
    def _products(rows: Matrix, others: Matrix) -> Matrix:
        return 0.5 * rows**2 @ (others**2).T

    def _quadratic(self, coefficients: Vector) -> Quadratic:
        full = super()._quadratic(coefficients)
        diagonal = np.diag(full.weights @ self._offsets**2)
        return Quadratic.explicit(full.centre, full.value, full.slope, diagonal)


def _point(name: str, given: ArrayLike, points: Matrix) -> Vector:
    wanted = f"a point of {points.shape[1]} finite numbers"
    point = finite_array(name, given, 1, wanted)
    if point.shape != points.shape[1:]:
        raise ValueError(f"{name} must be {wanted}; got shape {point.shape}")
    return point


def _with_row(rows: Matrix, t: int, row: Vector) -> Matrix:
    changed = rows.copy()
    changed[t] = row
    return changed
