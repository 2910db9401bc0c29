"""Defences against rounding errors. The paper leaves these open; docs/method.md explains ours."""

import math

import numpy as np

from lfn_viz.method.arrays import norm
from lfn_viz.method.fit import Fit
from lfn_viz.method.interpolation import InterpolationSet
from lfn_viz.method.trial import Trial

from .options import resolution
from .status import Status, Stop

SMALL = 10  # Up to this many variables, O(m³) operations cost next to nothing.
REMOTE_ORIGIN = 1e-3  # ‖d‖² over ‖x* - x₀‖², as in NEWUOA
TOLERATED_DRIFT = 1e-8
HOPELESS_DRIFT = 1e-2
TOLERATED_MISFIT = 1e-10  # of the spread of the values
FALSE_CURVATURE = 1e7  # times the curvature that the spread of the values suggests


def drift_of(points: InterpolationSet, t: int) -> float:
    """The error in the Lagrange conditions: at all points if that is cheap, else at the new one."""
    return points._worst_drift() if points.points.shape[1] <= SMALL else points._drift(t)


def needs_new_origin(fit: Fit, trial: Trial, t: int, drift: float | None) -> bool:
    """Should x₀ move to the best point, and H be formed anew?"""
    step, offset = trial.point - fit.best_point, fit.best_point - fit.set.origin
    origin_is_remote = norm(step) ** 2 < REMOTE_ORIGIN * norm(offset) ** 2
    has_drifted = drift is not None and not drift <= TOLERATED_DRIFT
    return origin_is_remote or has_drifted or not trial.candidates.sigma[t] > 0


def is_degenerate(points: InterpolationSet, t: int) -> bool:
    """Does even a fresh H fail to give the Lagrange conditions?"""
    return not points._drift(t) <= HOPELESS_DRIFT


def is_inspection_due(trial: Trial) -> bool:
    """Checking Q at all its points costs O(mn²). Every n²/2m values, that averages O(m²)."""
    m, n = len(trial.candidates.tau), len(trial.point)
    return trial.number % math.ceil(n * n / (2 * m)) == 0


def polished(fit: Fit) -> Fit:
    """Remove what rounding has left of F - Q at the points. In exact arithmetic, do nothing."""
    fit = fit._replace(model=fit.model.expanded())
    tolerance = TOLERATED_MISFIT * fit.spread
    for _ in range(3):
        residuals = fit.residuals()
        if np.abs(residuals).max() <= tolerance:
            break
        fit = fit.corrected(residuals)
    return fit


def has_false_memory(fit: Fit) -> bool:
    """Does Q keep curvature, from huge values now gone, that dwarfs all the present values?"""
    typical_distance = np.sort(fit.distances)[len(fit.values) // 2]
    return not norm(fit.model.hessian) * typical_distance**2 <= FALSE_CURVATURE * fit.spread


def require_room(fit: Fit, rho: float) -> None:
    """Stop once x has grown so large that a step of length ρ is lost in it."""
    if 8 * rho < resolution(fit.best_point):
        raise Stop(Status.DIVERGED)
