"""The check of a run that shows no bowl: a search for a lower point, and a verdict on it.

Suppose that a run ends at F = 20, with a date as a variable. The check looks for the steps that
change F by 1%, or 0.2. For the date that may be 0.0004, whatever its own size. Nelder-Mead starts
with such steps. If F falls to 3, the run's answer was no minimum. Lengths are the user's.
"""

from contextlib import suppress
from itertools import combinations, repeat
from typing import NamedTuple

import numpy as np

from lfn_viz.method.arrays import Vector

from .bowl import FEW
from .objective import LARGEST_VALUE, Objective
from .probes import SHORTEST_STEP, Axis, Probe, measure_axis, noise_at
from .restarts import POLISHED, search
from .status import Check, Stop

BUDGET_IN_MANY = 100  # times n + 1 values. In many variables, Nelder-Mead seldom ends by itself.
FIRST_STEP = 1e-4  # times ρ_beg
TINY = 1e-3  # times ρ_beg, for a variable
FLAT_SLACK = 0.2  # times ρ_beg. At a flat minimum, a true answer can be this far out.
BEYOND_NOISE, BEYOND_GRAIN = 4, 2.5  # A gain of so many times each is more than chance.
CLEARLY = 20  # times that gain, for the response to a step

# Shares of the size of F
ROUNDING = 1e-12
FAR_LOWER = 10  # Such a gain is no polish, however short the move.
NEGLIGIBLE = 1e-6
RESPONSE = 0.01  # the least for `Probe.response`
VANISHED = 1e-9  # of the least rise among the first points
FALLEN = 1e-6  # of the best value among them
STILL_FALLING = 1e-4  # of the method's last value, for the check's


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
    noise, is_cut_short = 0.0, most == left
    with suppress(Stop):
        noise = noise_at(F, x, np.where(x == 0, rho * rho_beg, np.abs(x)))
        F.chance = max(BEYOND_NOISE * noise, ROUNDING * abs(value))
        unclear = max(F.chance, _rounded_off(objective.values))
        F.response = max(RESPONSE * of_F.unit, CLEARLY * unclear)
        steps = np.diag(max(rho, FIRST_STEP) * rho_beg)
        axes = [measure_axis(F, x, value, step, F.response) for step in steps]
        sizes = np.array([axis.size for axis in axes])
        for a, b in combinations(np.diag(np.maximum(sizes / 3, TINY * rho_beg)), 2):
            F(x + a + b)  # A saddle may fall only between two axes.
            F(x + a - b)
        search(F, axes, np.maximum(sizes, np.abs(F.x - x)), of_F.unit)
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
        is_far_lower = value - F.fun > FAR_LOWER * abs(value)  # as in a well of atomic width
        has_moved = has_stairs or is_far_lower or bool((np.abs(F.x - x) > slack * unit).any())
    # On a crease Nelder-Mead does no better than it is asked, so its own answer must pass.
    least_share = POLISHED if any(axis.is_rough for axis in axes) else NEGLIGIBLE
    negligible = max(F.chance, _rounded_off(F.values), least_share * of_F.unit)
    check = Check(F.x.copy(), F.fun, F.nfev, has_moved and bool(value - F.fun > negligible))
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
    if not is_polished:  # The check cannot show where F is going.
        return has_fallen or of_F.last < ROUNDING * of_F.first_rise
    # A variable that settles on a tiny value of its own shows that the units are small.
    stays_tiny = (np.maximum(steps, np.abs(x) / 3) < np.abs(F.x)) & (np.abs(F.x) < TINY * rho_beg)
    return abs(F.fun) <= STILL_FALLING * of_F.last and (has_fallen or not stays_tiny.any())


def _has_left_flat(axis: Axis, move: float, rho_beg: float, slack: float) -> bool:
    """A flat minimum allows a long move. A weak variable, whose parabola foretold it, does not."""
    was_foretold = abs(move - axis.bottom) < 0.1 * abs(move)
    return bool(axis.responds and abs(move) > (slack if was_foretold else FLAT_SLACK) * rho_beg)


def _rounded_off(values: list[float]) -> float:
    """A few grains, if the lowest values lie whole grains apart, as when F is rounded. Or 0."""
    gaps = np.diff(np.unique(values)[:6])
    multiples = gaps / gaps.min(initial=np.inf)
    is_rounded = len(gaps) > 1 and np.abs(multiples - multiples.round()).max() < 1e-3
    return BEYOND_GRAIN * gaps.min() if is_rounded else 0.0
