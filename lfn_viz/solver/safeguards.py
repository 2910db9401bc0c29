"""Defences against rounding errors. The paper leaves these open; docs/method.md explains ours."""

import math
from typing import NamedTuple

import numpy as np

from lfn_viz.method.arrays import Vector, norm
from lfn_viz.method.interpolation import PointSet
from lfn_viz.method.update import Fit, Trial, fit_values, new_fit

from .options import Options

SMALL = 10  # Up to this many variables, O(m³) operations cost next to nothing.
REMOTE_ORIGIN = 1e-3  # ‖d‖² over ‖x* - x₀‖², as in NEWUOA
TOLERATED_DRIFT = 1e-8
HOPELESS_DRIFT = 1e-2
TOLERATED_MISFIT = 1e-10  # of the spread of the values
MOST_CORRECTIONS = 3  # of the misfits, after one update
FALSE_CURVATURE = 1e7  # times the curvature that the spread of the values suggests


class Update(NamedTuple):
    """An update that has passed the safeguards."""

    fit: Fit
    frobenius_change: float = 0.0
    drift: float | None = None
    repairs: tuple[str, ...] = ()


def review(old: Fit, trial: Trial, t: int, fit: Fit, nfev: int, options: Options) -> Update | None:
    """Check the update from `old` to `fit`, and mend it. None means that W is singular."""
    m, n = fit.set.points.shape
    is_due = nfev % math.ceil(n * n / (2 * m)) == 0  # Checks cost O(mn²), so O(m²) on average.
    drift = _drift(fit.set, t) if is_due else None
    repairs: tuple[str, ...] = ()

    if options.safeguards and needs_new_origin(old, trial, t, drift):
        fresh = fit.set.of(fit.set.points, origin=fit.best_point)
        if _exceeds(drift_at(fresh, t), HOPELESS_DRIFT):
            return None
        fit = new_fit(old, trial, t, fresh)
        repairs += ("origin",)

    is_refitted = options.update == "least-norm"
    if is_refitted:
        fit = _refitted(fit)
    if options.safeguards and is_due:
        fit = polished(fit)
        if has_false_memory(fit):
            fit = polished(_refitted(fit))
            is_refitted = True
            repairs += ("forget",)

    if not np.isfinite(fit.model.slope).all() or not np.isfinite(fit.model.weights).all():
        return None
    return Update(fit, _frobenius_change(old, fit, trial, t, is_refitted), drift, repairs)


def _exceeds(amount: float, limit: float) -> bool:
    """NaN exceeds every limit."""
    return not amount <= limit


def _refitted(fit: Fit) -> Fit:
    """The model (2.1) of the present points, with no memory of the earlier ones."""
    return fit_values(fit.set, fit.values, fit.best)


def _frobenius_change(old: Fit, new: Fit, trial: Trial, t: int, is_refitted: bool) -> float:
    if len(new.best_point) <= SMALL or is_refitted:
        return norm(new.model.hessian - old.model.hessian)
    # After (1.19), ‖∇²ℓ_t⁺‖²_F = 2 H⁺_tt, which spares forming the Hessians.
    return abs(trial.eta) * math.sqrt(2 * abs(new.set.inverse[t][t])) / new.set.unit**2


def _drift(points: PointSet, t: int) -> float:
    """At every point if that is cheap, or else at the new one."""
    return worst_drift(points) if len(points.origin) <= SMALL else drift_at(points, t)


def drift_at(points: PointSet, i: int) -> float:
    """How far H is from giving the Lagrange conditions (2.12) at point i."""
    values = (points.inverse @ points.v(points.Y[i]))[: len(points.Y)]
    values[i] -= 1.0
    return float(np.abs(values).max())


def worst_drift(points: PointSet) -> float:
    """The same at the worst point, in O(m³) operations."""
    m = len(points.Y)
    return float(np.abs(points.scaled_H[:m] @ points.scaled_W[:, :m] - np.eye(m)).max())


def needs_new_origin(old: Fit, trial: Trial, t: int, drift: float | None) -> bool:
    """Should x₀ move to the best point, and H be formed anew?"""
    step = trial.point - old.best_point
    offset = old.best_point - old.set.origin
    origin_is_remote = norm(step) ** 2 < REMOTE_ORIGIN * norm(offset) ** 2
    has_drifted = drift is not None and _exceeds(drift, TOLERATED_DRIFT)
    sigma_is_positive = trial.candidates.sigma[t] > 0  # as it is in exact arithmetic (2.20)
    return origin_is_remote or has_drifted or not sigma_is_positive


def misfits(fit: Fit) -> Vector:
    """F(x_i) - Q(x_i), which is zero in exact arithmetic."""
    return fit.values - fit.best_value - fit.model.rise(fit.set.points - fit.best_point)


def spread(fit: Fit) -> float:
    return fit.values.max() - fit.best_value


def polished(fit: Fit) -> Fit:
    """Add to Q the least change that removes its misfits. In exact arithmetic, do nothing."""
    fit = fit._replace(model=fit.model.expanded())
    for _ in range(MOST_CORRECTIONS):
        errors = misfits(fit)
        if np.abs(errors).max() <= TOLERATED_MISFIT * spread(fit):
            break
        model = fit.model + fit.set.interpolate(errors)
        fit = fit._replace(model=model.about(fit.best_point, fit.best_value).expanded())
    return fit


def has_false_memory(fit: Fit) -> bool:
    """Does Q keep curvature, from huge values now gone, that dwarfs all the present values?"""
    typical_distance = np.sort(fit.distances)[len(fit.values) // 2]
    return _exceeds(norm(fit.model.hessian) * typical_distance**2, FALSE_CURVATURE * spread(fit))
