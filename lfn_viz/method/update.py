"""Bring a new point in: H by (2.19), then Q by (1.19)."""

import math
from typing import NamedTuple

import numpy as np

from lfn_viz.solver import safeguards
from lfn_viz.solver.options import Options

from .arrays import norm, read_only
from .fit import Fit
from .trial import Trial


class Update(NamedTuple):
    fit: Fit
    dropped: int
    frobenius_change: float
    drift: float | None
    repairs: tuple[str, ...]


def replace_point(fit: Fit, t: int, trial: Trial, options: Options) -> Update | None:
    """Put the trial point in row t. None means that the new points are degenerate."""
    best = t if trial.improves else fit.best
    inspect = safeguards.is_inspection_due(trial)
    points = fit.set._exchange(t, trial.candidates)  # (1.18), (2.19)
    drift = safeguards.drift_of(points, t) if inspect else None
    old_model = fit.model.with_term_written_out(t)
    repairs: tuple[str, ...] = ()
    if options.safeguards and safeguards.needs_new_origin(fit, trial, t, drift):
        points = points._unchecked(points.points, points.points[best])
        old_model, repairs = fit.model.expanded(), ("origin",)
        if safeguards.is_degenerate(points, t):
            return None

    values, failed = fit.values.copy(), fit.failed.copy()
    values[t], failed[t] = trial.value, trial.failed
    column = points._H.row(t)
    change = points._quadratic(trial.eta * column)  # η ℓ_t⁺
    centre = trial.point if trial.improves else fit.best_point
    model = old_model.plus(change, centre, float(values[best]))  # (1.19)
    distances = fit.distances_after(t, trial.point, centre)
    new = Fit(points, read_only(values), read_only(failed), best, distances, model)

    if options.update == "least-norm":
        new = new.refitted()
    if options.safeguards and inspect:
        new = safeguards.polished(new)
        if safeguards.has_false_memory(new):
            new, repairs = safeguards.polished(new.refitted()), (*repairs, "forget")
    if not np.isfinite(new.model.slope).all() or not np.isfinite(new.model.weights).all():
        return None

    if len(centre) <= safeguards.SMALL or options.update == "least-norm" or "forget" in repairs:
        frobenius_change = norm(new.model.hessian - fit.model.hessian)
    else:  # ‖∇²ℓ_t⁺‖²_F = 2 H⁺_tt, which spares forming the Hessians.
        frobenius_change = abs(trial.eta) * math.sqrt(2 * abs(column[t])) / points._unit**2
    return Update(new, t, frobenius_change, drift, repairs)
