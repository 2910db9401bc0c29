"""The check of a run that shows no bowl: SciPy's Nelder-Mead, which needs no smoothness.

Suppose that a run ends at F = 20, with a date as a variable. The check looks for the steps that
change F by 1%, or 0.2. For the date that may be 0.0004, whatever its own size. Nelder-Mead starts
with such steps. If F falls to 3, the run's answer was no minimum. Lengths are the user's.
"""

from contextlib import suppress
from itertools import combinations, count, repeat
from typing import NamedTuple

import numpy as np

from lfn_viz.method.arrays import Vector

from .bowl import FEW
from .objective import LARGEST_VALUE, Objective
from .probes import SHORTEST_STEP, Axis, Probe, measure_axis, noise_at
from .status import Check, Stop

BUDGET_IN_MANY = 100  # times n + 1 values. In many variables, Nelder-Mead seldom ends by itself.
FIRST_STEP = 1e-4  # times ρ_beg
TINY = 1e-3  # times ρ_beg, for a variable
FLAT_SLACK = 0.2  # times ρ_beg. At a flat minimum, a true answer can be this far out.
BEYOND_NOISE, BEYOND_GRAIN = 5, 2.5  # A gain of so many times each is more than chance.
CLEARLY = 20  # times that gain, for the response to a step

# Shares of the size of F
ROUNDING = 1e-12
NEGLIGIBLE = 1e-6
POLISHED = 3e-5  # Nelder-Mead need not find F more closely.
RESPONSE = 0.01  # enough to see clearly, and too little to climb out of this basin
VANISHED = 1e-9  # of the least rise among the first points
FALLEN = 1e-6  # of the best value among them


class Findings(NamedTuple):
    check: Check
    axes: list[Axis]
    noise: float  # or 0, if it is only rounding
    errors: list[str]
    is_cut_short: bool  # by max_evals


class Sizes(NamedTuple):
    """Of F, as the run saw it."""

    last: float
    first_best: float
    first_rise: float  # the least among the first points
    unit: float  # by which a change is judged


def second_opinion(objective: Objective, rho: float, slack: float) -> Findings:
    """Look for a point that is lower by more than chance, or an error of `slack`, can explain.

    `rho` and `slack` are shares of ρ_beg.
    """
    options, x, value = objective.options, objective.best_point, objective.best_value
    rho_beg = options.unscaled(np.full(len(x), options.rho_beg))
    of_F = _sizes_of_F([each for each in objective.values if each < LARGEST_VALUE], options.m)
    left = options.max_evals - len(objective.values)
    most = left if len(x) <= FEW else min(left, BUDGET_IN_MANY * (len(x) + 1))

    F, axes = Probe(objective, most), []
    noise, chance, is_cut_short = 0.0, np.inf, most == left
    with suppress(Stop):
        noise = noise_at(F, x, np.where(x == 0, rho * rho_beg, np.abs(x)))
        chance = max(BEYOND_NOISE * noise, ROUNDING * abs(value))
        rounded_off = BEYOND_GRAIN * _grain(objective.values)
        wanted = max(RESPONSE * of_F.unit, CLEARLY * chance, CLEARLY * rounded_off)
        steps = np.diag(max(rho, FIRST_STEP) * rho_beg)
        axes = [measure_axis(F, x, value, step, wanted) for step in steps]
        sizes = np.array([axis.size for axis in axes])
        for a, b in combinations(np.diag(np.maximum(sizes / 3, TINY * rho_beg)), 2):
            F(x + a + b)  # A saddle may fall only between two axes.
            F(x + a - b)
        _search(F, axes, np.maximum(sizes, np.abs(F.x - x)), of_F.unit, chance)
        if F(x) == np.inf:  # F has stopped answering, so its failures showed nothing.
            axes = [Axis(axis.size) for axis in axes]
        is_cut_short = False

    is_polished = len(x) <= FEW and not is_cut_short
    if axes and _is_heading_for_zero(F, x, sizes, of_F, rho_beg, is_polished):
        axes = [axis._replace(stairs=False) for axis in axes]  # Those are the last bits of F.
        has_moved = any(map(_has_left_flat, axes, F.x - x, rho_beg, repeat(slack)))
    else:
        # A small variable is judged by its own size, unless it is on its way to 0.
        unit = np.where(np.abs(F.x) > np.abs(x) / 100, np.minimum(np.abs(x), rho_beg), rho_beg)
        has_stairs = any(axis.stairs for axis in axes)  # A lower tread may be very near.
        has_moved = has_stairs or bool((np.abs(F.x - x) > slack * unit).any())
    # On a crease Nelder-Mead does no better than it is asked, so its own answer must pass.
    least_share = POLISHED if any(axis.is_rough for axis in axes) else NEGLIGIBLE
    rounded_off = BEYOND_GRAIN * _grain(objective.values + F.values)
    negligible = max(chance, rounded_off, least_share * of_F.unit)
    check = Check(F.x.copy(), F.fun, len(F.values), has_moved and bool(value - F.fun > negligible))
    is_noisy = noise > ROUNDING * max(abs(value), of_F.first_rise)
    return Findings(check, axes, noise if is_noisy else 0.0, F.errors, is_cut_short)


def _sizes_of_F(values: list[float], m: int) -> Sizes:
    last, first_best = min(values), min(values[:m])
    rises = np.subtract(values[:m], first_best)
    first_rise = min(rises[rises > ROUNDING * np.median(rises)], default=1.0)
    # If F is mostly a constant, only the range that the run saw tells its size.
    unit = min(abs(last) or first_rise / 1000, max(np.median(values) - last, first_rise))
    return Sizes(abs(last), abs(first_best), first_rise, unit)


def _is_heading_for_zero(
    F: Probe, x: Vector, steps: Vector, of_F: Sizes, rho_beg: Vector, is_polished: bool
) -> bool:
    """Then polish may gain any share of F. But F may also be tiny by its units alone."""
    if max(of_F.last, abs(F.fun)) > VANISHED * of_F.first_rise:
        return False
    is_rounding_of_x = bool((steps < SHORTEST_STEP * np.abs(x)).any())
    has_fallen = is_rounding_of_x or of_F.last < FALLEN * of_F.first_best
    if not is_polished:
        return has_fallen or of_F.last < ROUNDING * of_F.first_rise
    stays_tiny = (np.maximum(steps, np.abs(x) / 3) < np.abs(F.x)) & (np.abs(F.x) < TINY * rho_beg)
    return abs(F.fun) <= of_F.last / 100 and (has_fallen or not stays_tiny.any())


def _has_left_flat(axis: Axis, move: float, rho_beg: float, slack: float) -> bool:
    """A flat minimum allows a long move. A weak variable, whose parabola foretold it, does not."""
    was_foretold = abs(move - axis.bottom) < 0.1 * abs(move)
    return bool(axis.responds and abs(move) > (slack if was_foretold else FLAT_SLACK) * rho_beg)


def _grain(values: list[float]) -> float:
    """If F is rounded, its lowest values lie a whole number of grains apart. Otherwise 0."""
    gaps = np.diff(np.unique(values)[:6])
    multiples = gaps / gaps.min(initial=np.inf)
    is_rounded = len(gaps) > 1 and np.abs(multiples - multiples.round()).max() < 1e-3
    return gaps.min() if is_rounded else 0.0


def _search(F: Probe, axes: list[Axis], sizes: Vector, size_of_F: float, chance: float) -> None:
    """Restart Nelder-Mead from the lowest point, with ever other simplices, while it gains."""
    from scipy.optimize import minimize  # It is slow to import, and most runs never need it.

    def in_simplex(u: Vector, x: Vector, edges: Vector) -> float:
        return min(F(x + u @ edges), LARGEST_VALUE)

    has_stairs = any(axis.stairs for axis in axes)
    # The failures in a row that end the search, after no gain, after one, and after more
    patience = (3 if any(axis.is_rough for axis in axes) else 2, 1, 2)
    if has_stairs:
        patience = (3, 2, 2)
    n = len(sizes)
    random, gains, failures = np.random.default_rng(0), 0, 0
    for turn in count():
        x, value = F.x, F.fun
        tolerance = max(chance / 5, POLISHED * np.clip(abs(value), size_of_F / 1000, size_of_F))
        turned = np.eye(n) if turn < 2 else np.linalg.qr(random.normal(size=(n, n))).Q
        simplex = np.eye(n + 1, n, k=-1)
        if turn % 2:  # A simplex with x as a corner can shrink to x on a crease. This has x inside.
            simplex = -3 * (simplex - simplex.mean(axis=0))
        if (
            has_stairs and failures
        ):  # Only a wide one sees the slope of a valley with a level floor.
            simplex *= 5
        limits = {"xatol": 0.01, "fatol": tolerance, "maxfev": 300 * n}
        settings = limits | {"initial_simplex": simplex, "adaptive": n > FEW}
        minimize(in_simplex, simplex[0], (x, turned * sizes), "Nelder-Mead", options=settings)
        if value - F.fun > 3 * tolerance:
            gains, failures = gains + 1, 0
        else:
            failures += 1
        if failures == patience[min(gains, 2)]:
            return
