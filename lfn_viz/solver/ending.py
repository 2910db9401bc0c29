"""What a run may claim once ρ can fall no further. The paper simply stops there."""

from dataclasses import replace

import numpy as np

from lfn_viz.method import rules
from lfn_viz.method.arrays import distances_to, norm
from lfn_viz.method.degeneracy import most_points
from lfn_viz.method.update import Fit

from .loop import loop
from .objective import Objective
from .options import checked_options
from .record import Receiver
from .safeguards import SMALL, misfits, spread
from .status import Status, Stop


def solve(objective: Objective, receive: Receiver) -> Status:
    """Iterate to the end. Success needs a model that fits F, and either (2.6) or (2.10)."""
    options = objective.options
    first, last, repairs = loop(objective, receive)
    fit, rho = last.state.fit, last.state.rho
    if any(norm(x - fit.best_point) <= 10 * rho for x in objective.failures):
        return Status.BLOCKED
    is_remote = rules.rule_1_allows_model_iteration(fit.distances.max(), rho)
    fits = np.abs(misfits(fit)).max() <= 0.1 * spread(fit)
    if (is_remote and not last.accurate) or not (fits or options.safeguards):
        return Status.UNCONFIRMED
    fall, had_trouble = first.best_value - fit.best_value, repairs & {"forget", "restart"}
    if options.safeguards and (had_trouble or _looks_badly_scaled(objective, first, fall)):
        _check(objective, rho, fall)
    return Status.CONVERGED if rho == options.rho_end else Status.ROUNDING


def _looks_badly_scaled(objective: Objective, first: Fit, fall: float) -> bool:
    """Bad scaling leaves false curvature in Q, which can hide a slope. A failure can hide both."""
    options, rho_beg = objective.options, objective.options.rho_beg
    effects = np.abs(first.model.slope) + np.abs(first.model.hessian.diagonal()) * rho_beg
    is_weak = (1e-14 * effects.max() < effects) & (effects < 1e-4 * effects.max())  # yet not idle
    if options.scale is not None or objective.failures or is_weak.any():
        return True  # Sizes from the user are only a guess, and leave narrow valleys narrow.
    # A variable that ends near 0 may be zero. It is tiny if it began so, or if F is steep there.
    x0, x, small = np.abs(options.x0), objective.best_point, 1e-2 * rho_beg
    nearby = np.array(objective.values)[distances_to(x, np.array(objective.points)) < small]
    is_tiny = (np.abs(x) < small) & ((x0 > 0) & (x0 < small) | (np.ptp(nearby) > 0.1 * fall))
    return bool(is_tiny.any() or np.abs(x).max() > 1e4 * rho_beg)


def _check(objective: Objective, rho: float, fall: float) -> None:
    """Search briefly in units of the answer itself. Stop if that shows it to be no minimiser."""
    options, x, value = objective.options, objective.best_point, objective.best_value
    n, rhos, is_cut_short = len(x), options.unscaled(np.full(len(x), rho)), False
    units, budget = np.where(x == 0, rhos, np.abs(x)), len(objective.values) + 15 * (n + 1)
    m = most_points(n) if n <= SMALL else min(options.m, 2 * n + 1)  # to see along a narrow valley
    search = checked_options(sum, x0=x, scale=units, m=m, rho_beg=0.01, rho_end=1e-4)
    objective.options = replace(search, args=options.args, max_evals=min(budget, options.max_evals))
    try:
        loop(objective, lambda iteration: None)
    except Stop as stop:
        is_cut_short = stop.status == Status.BUDGET and budget > options.max_evals

    # A true minimiser can be bettered too: within the accuracy asked for, or on the way to x_j = 0.
    better, gain = objective.best_point, value - objective.best_value
    move, slack = np.abs(better - x), 100 * rho / options.rho_beg
    has_moved = (move > slack * units) & (np.abs(better) > 0.01 * units)
    matters = (move > 100 * rhos).any() or (has_moved.any() and gain > slack**2 * fall)
    if matters and gain > 1e-12 * abs(value):
        sizes = ", ".join(f"{abs(size) or 1:.1g}" for size in better)
        raise Stop(
            Status.UNCONFIRMED,
            "The method stopped, but a check then found a lower F: it may be badly scaled, or "
            f"noisy. Start again from this x with scale=[{sizes}] and m={m}.",
        )
    if is_cut_short:
        raise Stop(Status.BUDGET)
