"""The least Frobenius norm update of Section 1: a new value of F comes in, and Q changes."""

from typing import NamedTuple

import numpy as np

from .arrays import Function, Matrix, Vector, distances_to, norm, read_only, with_row
from .interpolation import Candidates, PointSet
from .quadratic import Quadratic


class Fit(NamedTuple):
    """The points, their values, and the model with Q(x_i) = F(x_i) at every one (1.17)."""

    set: PointSet
    values: Vector
    best: int  # the row of x*
    distances: Vector  # ‖x_i - x*‖
    model: Quadratic  # Q, written about x*

    @property
    def best_point(self) -> Vector:
        return self.model.centre

    @property
    def best_value(self) -> float:
        return self.model.value


class Trial(NamedTuple):
    """One new value of F, set against what the model predicted."""

    point: Vector  # x* + d
    value: float
    predicted: float  # Q(x*) - Q(x* + d)
    actual: float  # F(x*) - F(x* + d)
    candidates: Candidates  # (2.20)

    @property
    def improves(self) -> bool:
        """(1.3): any decrease makes a new best point."""
        return self.actual > 0

    @property
    def eta(self) -> float:
        """(2.9): η = F(x* + d) - Q(x* + d). The terms at x* cancel, as Q(x*) = F(x*)."""
        return self.predicted - self.actual


def fit_values(points: PointSet, values: Vector, best: int) -> Fit:
    """(2.1): the model of least ‖∇²Q‖_F through the values."""
    x = points.points[best].copy()
    value = float(values[best])
    model = points.interpolate(values - value).about(x, value).expanded()
    return Fit(points, read_only(values), best, distances_to(x, points.points), model)


def try_step(F: Function, fit: Fit, d: Vector) -> Trial:
    """Evaluate F(x* + d)."""
    x = fit.best_point + d
    value = F(x)
    predicted = -float(fit.model.rise(x - fit.best_point))
    return Trial(x, value, predicted, fit.best_value - value, fit.set.candidates(x, fit.best))


def new_model(Q: Quadratic, eta: float, new_lagrange_t: Quadratic) -> Quadratic:
    """(1.19): Q_{k+1} = Q_k + {F(x_t⁺) - Q_k(x_t⁺)} ℓ_t⁺."""
    return Q + eta * new_lagrange_t


def new_fit(fit: Fit, trial: Trial, t: int, new_set: PointSet) -> Fit:
    """The fit (1.16) on the new points (1.18), which have the trial point in row t."""
    model = new_model(fit.model, trial.eta, new_set.lagrange(t))
    values = with_row(fit.values, t, trial.value)
    if trial.improves:
        distances = distances_to(trial.point, new_set.points)
        return Fit(new_set, values, t, distances, model.about(trial.point, trial.value))
    distances = with_row(fit.distances, t, norm(trial.point - fit.best_point))
    return Fit(new_set, values, fit.best, distances, model.about(fit.best_point, fit.best_value))


def symmetric_broyden_update(B: Matrix, d: Vector, gradient_change: Vector) -> Matrix:
    """With gradients: the symmetric matrix nearest to B in the norm (1.8) that satisfies (1.7)."""
    direction = d / norm(d)
    error = (gradient_change - B @ d) / norm(d)
    product = np.outer(error, direction)
    return B + (product + product.T) - (error @ direction) * np.outer(direction, direction)
