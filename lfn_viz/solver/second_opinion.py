"""The check of a run that shows no bowl: SciPy's Nelder-Mead, which needs no smoothness.

Suppose that a run ends at F = 20, with a date as a variable. The check looks for the steps that
change F by 1%, or 0.2. For the date that may be 0.0004, whatever its own size. Nelder-Mead starts
with such steps. If F falls to 3, the run's answer was no minimum. Lengths are the user's.
"""

from contextlib import suppress
from itertools import combinations, count
from typing import NamedTuple

import numpy as np

from lfn_viz.method.arrays import Vector

from .bowl import FEW
from .objective import LARGEST_VALUE, Objective
from .probes import Axis, Probe, measure_axis, noise_at
from .status import Check, Stop

BUDGET_IN_MANY = 100  # times n + 1 values. In many variables, Nelder-Mead seldom ends by itself.
FIRST_STEP = 1e-4  # times ρ_beg
FLAT_SLACK = 0.2  # times ρ_beg. At a flat minimum, a true answer can be this far out.

# Shares of the size of F
ROUNDING = 1e-12
NEGLIGIBLE = 1e-6
POLISHED = 2e-5  # Nelder-Mead need not find F more closely.
RESPONSE = 0.01  # enough to see clearly, and too little to climb out of this basin


class Findings(NamedTuple):
    check: Check
    axes: list[Axis]
    noise: float  # or 0, if it is only rounding
    errors: list[str]
    is_cut_short: bool  # by max_evals


def second_opinion(objective: Objective, rho: float, slack: float) -> Findings:
    """Look for a point that is lower by more than chance, or an error of `slack`, can explain.

    `rho` and `slack` are shares of ρ_beg.
    """
    options, x, value = objective.options, objective.best_point, objective.best_value
    n = len(x)
    rho_beg = options.unscaled(np.full(n, options.rho_beg))
    values = [each for each in objective.values if each < LARGEST_VALUE]
    first_best = min(values[: options.m])
    rises = np.array(values[: options.m]) - first_best
    first_rise = min(rises[rises > ROUNDING * np.median(rises)], default=1.0)
    # If F is mostly a constant, only the range that the run saw tells its size.
    size = min(abs(value) or first_rise / 1000, max(np.median(values) - value, first_rise))
    left = options.max_evals - len(objective.values)
    most = left if n <= FEW else min(left, BUDGET_IN_MANY * (n + 1))

    F, axes = Probe(objective, most), []
    noise, chance, is_cut_short = 0.0, np.inf, most == left
    with suppress(Stop):
        noise = noise_at(F, x, np.where(x == 0, rho * rho_beg, np.abs(x)))
        chance = max(5 * noise, ROUNDING * abs(value))
        wanted = max(RESPONSE * size, 20 * chance, 50 * _grain(values))
        steps = np.diag(max(rho, FIRST_STEP) * rho_beg)
        axes = [measure_axis(F, x, value, step, wanted) for step in steps]
        sizes = np.array([axis.size for axis in axes])
        # A saddle may fall only between two axes.
        for a, b in combinations(np.diag(np.maximum(sizes / 3, 10 * FIRST_STEP * rho_beg)), 2):
            F(x + a + b)
            F(x + a - b)
        is_rough = any(axis.stairs or axis.crease for axis in axes)
        _search(F, np.maximum(sizes, np.abs(F.x - x)), size, chance, is_rough)
        if F(x) == np.inf:  # F has stopped answering, so its failures showed nothing.
            axes = [axis._replace(responds=False) for axis in axes]
        is_cut_short = False

    move = np.abs(F.x - x)
    if axes and _is_heading_for_zero(F, x, value, first_best, first_rise, sizes, rho_beg):
        axes = [axis._replace(stairs=False) for axis in axes]  # Those are the last bits of F.
        is_far = (move > FLAT_SLACK * rho_beg) & [axis.responds for axis in axes]
    else:
        # A small variable is judged by its own size, unless it is on its way to 0.
        unit = np.where(np.abs(F.x) > np.abs(x) / 100, np.minimum(np.abs(x), rho_beg), rho_beg)
        is_far = move > slack * unit
    has_moved = is_far.any() or any(axis.stairs for axis in axes)  # A tread may be very near.
    negligible = max(chance, 2.5 * _grain(values + F.values), NEGLIGIBLE * size)
    refutes = bool(has_moved and value - F.fun > negligible)
    if noise <= ROUNDING * max(abs(value), first_rise):
        noise = 0.0
    return Findings(Check(F.x.copy(), F.fun, F.nfev, refutes), axes, noise, F.errors, is_cut_short)


def _is_heading_for_zero(
    F: Probe,
    x: Vector,
    value: float,
    first_best: float,
    first_rise: float,
    sizes: Vector,
    rho_beg: Vector,
) -> bool:
    """Then any share of F may be gained by polish. But F may also be tiny by its units alone."""
    if max(abs(value), abs(F.fun)) > 1e-9 * first_rise:
        return False
    has_fallen = abs(value) < 1e-6 * abs(first_best)
    if len(x) > FEW:
        return has_fallen or abs(value) < 1e-12 * first_rise
    stays_tiny = (np.maximum(sizes, np.abs(x) / 3) < np.abs(F.x)) & (np.abs(F.x) < 1e-3 * rho_beg)
    return abs(F.fun) <= abs(value) / 100 and (has_fallen or not stays_tiny.any())


def _grain(values: list[float]) -> float:
    """If F is rounded, its lowest values lie a whole number of grains apart. Otherwise 0."""
    gaps = np.diff(np.unique(values)[:6])
    if len(gaps) < 2:
        return 0.0
    multiples = gaps / gaps.min()
    return gaps.min() if np.abs(multiples - multiples.round()).max() < 1e-3 else 0.0


def _search(F: Probe, sizes: Vector, size_of_F: float, chance: float, is_rough: bool) -> None:
    """Restart Nelder-Mead from the lowest point, with ever other simplices, while it gains."""
    from scipy.optimize import minimize  # It is slow to import, and most runs never need it.

    def in_simplex(u: Vector, x: Vector, edges: Vector) -> float:
        return min(F(x + u @ edges), LARGEST_VALUE)

    # The failures in a row that end the search, after no gain, after one, and after more
    patience = (3 if is_rough else 2, 1, 2)
    n = len(sizes)
    random, gains, failures = np.random.default_rng(0), 0, 0
    for turn in count():
        x, value = F.x, F.fun
        tolerance = max(chance / 5, POLISHED * np.clip(abs(value), size_of_F / 1000, size_of_F))
        turned = np.eye(n) if turn < 2 else np.linalg.qr(random.normal(size=(n, n))).Q
        simplex = np.eye(n + 1, n, k=-1)
        if turn % 2:  # A simplex with x as a corner can shrink to x on a crease. This has x inside.
            simplex = -3 * (simplex - simplex.mean(axis=0))
        limits = {"xatol": 0.01, "fatol": tolerance, "maxfev": 300 * n}
        settings = limits | {"initial_simplex": simplex, "adaptive": n > FEW}
        minimize(in_simplex, simplex[0], (x, turned * sizes), "Nelder-Mead", options=settings)
        if value - F.fun > 3 * tolerance:
            gains, failures = gains + 1, 0
        else:
            failures += 1
        if failures == patience[min(gains, 2)]:
            return
