"""The check of a doubtful answer: measure F beside it, then search again in units that suit F.

It can only add knowledge. Its values come from `Objective.probe`, which never raises. Lengths are
the user's.
"""

import math
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from lfn_viz.method.arrays import Function, Vector
from lfn_viz.method.degeneracy import most_points

from .doubts import Evidence, has_settled
from .loop import loop
from .objective import Objective
from .options import Options
from .probes import Axis, Steps, measure_axis, noise_near
from .safeguards import SMALL
from .status import Stop

GRAIN = 1e-14  # of |x_j|. So short a step changes a few bits of x_j, and F by its noise alone.
LEAST_STEP = 1e-12  # of |x_j|
GREATEST_STEP = 1e3  # times |x_j|, ρ_beg or 1. Further out, F may be very slow.
RESPONSE = 0.01  # of F: enough to see clearly, and too little to climb out of this basin.
CLEARLY = 5  # One amount is clearly above another at this many times its size.
ROUNDING = 1e-12  # of |F|
SLACK = 100  # ρ. In a valley, the method's answer can be this far from a minimiser.
VANISHING = 0.01  # A variable that shrinks to this share of itself is on its way to 0.
FINE_SPACING = 1 / 30  # of a size. There a smooth F is a quadratic, but a ripple still shows.
VALUES_A_VARIABLE = 15  # The search need only show that F can fall, not find how far.
COARSEST_END = 0.01  # of a size. The search needs two cuts in ρ to find its way into a valley.


@dataclass(frozen=True)
class Findings:
    """What the check has learnt. By default, nothing."""

    noise: float = 0.0
    axes: tuple[Axis, ...] = ()
    sizes: Vector | None = None  # None unless the check found a lower F
    was_cut_short: bool = False


def check(objective: Objective, run: Evidence) -> Findings:
    """Look for a point that is lower than x by more than noise or the last ρ can explain."""
    F = objective.probe
    x, value = objective.best_point, objective.best_value
    rho = _in_users_units(run.rho, run.options)
    rho_beg = _in_users_units(run.options.rho_beg, run.options)
    magnitudes = np.where(x == 0, rho, np.abs(x))

    # 1. What changes in F mean nothing?
    noise = noise_near(F, x, spacing=GRAIN * magnitudes)
    if not has_settled(run):  # A wall may have looked like noise, but only on one side of x.
        noise = min(noise, noise_near(F, x, spacing=-GRAIN * magnitudes))
    if objective.has_refused_a_probe:
        return Findings(was_cut_short=True)
    by_chance = max(CLEARLY * noise, ROUNDING * abs(value))
    by_polish = _gain_within_accuracy(run)

    # 2. How far must each variable move for a change that means something?
    height = min(abs(value), max(run.fall, run.first_spread))  # |F| may be mostly a constant.
    wanted = max(RESPONSE * height, CLEARLY * by_chance, CLEARLY * by_polish)
    axes = tuple(
        measure_axis(F, x, value, direction, _steps(magnitudes[j], rho[j], rho_beg[j]), wanted)
        for j, direction in enumerate(np.eye(len(x)))
    )
    sizes = np.array([axis.size or rho_beg[j] for j, axis in enumerate(axes)])

    # 3. In those units, does F fall?
    negligible = max(by_chance, min(by_polish, _gain_along_weakest_axis(axes, rho, wanted)))
    rho_end = _search_rho_end(negligible, wanted)
    _search(F, _search_options(run.options, objective.best_point, sizes, rho_end))
    found = Findings(noise, axes, was_cut_short=objective.has_refused_a_probe)
    better = objective.best_point
    gain = value - objective.best_value
    if gain <= negligible or not _has_moved(x, better, run) or _is_ripple(F, better, gain, sizes):
        return found
    return replace(found, sizes=sizes)


def points_for_valleys(n: int) -> int:
    """The m that sees best along a narrow valley, where it is affordable."""
    return most_points(n) if n <= SMALL else 2 * n + 1


def _in_users_units(radius: float, options: Options) -> Vector:
    return options.unscaled(np.full(len(options.x0), radius))


def _share_in_doubt(run: Evidence) -> float:
    """The relative accuracy that the two radii ask for."""
    return SLACK * run.rho / run.options.rho_beg


def _gain_within_accuracy(run: Evidence) -> float:
    """What even a true answer may gain by more digits.

    A variable that is too coarsely scaled inflates the first bound, and a bad start the second.
    """
    return min(run.last_spread, _share_in_doubt(run) ** 2 * run.fall)


def _gain_along_weakest_axis(axes: tuple[Axis, ...], rho: Vector, wanted: float) -> float:
    """A third bound, for when both are inflated: the least that F responds to a move of SLACK ρ."""
    shares = [SLACK * rho[j] / axis.size for j, axis in enumerate(axes) if axis.size]
    return float(wanted * min(shares) ** 2) if shares else math.inf


def _steps(magnitude: float, rho: float, rho_beg: float) -> Steps:
    """Begin at ρ and work outwards, so as not to leap into another basin."""
    least = LEAST_STEP * magnitude
    return Steps(least, first=max(rho, least), greatest=GREATEST_STEP * max(magnitude, rho_beg, 1))


def _search_rho_end(negligible: float, wanted: float) -> float:
    """Fine enough to see any gain that counts. In a bowl, a step of ρ sizes gives ρ² `wanted`."""
    if negligible < COARSEST_END**2 * wanted:
        return math.sqrt(negligible / wanted)
    return COARSEST_END


def _search_options(options: Options, x: Vector, sizes: Vector, rho_end: float) -> Options:
    """The paper's own method, with the run's way of solving (1.2)."""
    return replace(
        options,
        x0=x,
        start_points=None,
        scale=sizes,
        m=points_for_valleys(len(x)),
        rho_beg=1.0,
        rho_end=rho_end,
        max_evals=VALUES_A_VARIABLE * (len(x) + 1),
        args=(),
        record=False,
        rules="full",
        model_iterations=True,
        update="least-change",
    )


def _search(F: Function, options: Options) -> None:
    """However it ends, its values are in the run's log."""
    with suppress(Stop):
        loop(Objective(F, options), receive=lambda iteration: None)


def _has_moved(x: Vector, better: Vector, run: Evidence) -> bool:
    """Further than the radii allow: in ρ, or as a share of a variable that ρ is too coarse for."""
    move = np.abs(better - x)
    is_far = move > SLACK * _in_users_units(run.rho, run.options)
    is_large_share = move > _share_in_doubt(run) * np.abs(x)
    is_vanishing = np.abs(better) <= VANISHING * np.abs(x)
    return bool((is_far | (is_large_share & ~is_vanishing)).any())


def _is_ripple(F: Function, x: Vector, gain: float, sizes: Vector) -> bool:
    """Some noise is smooth from very close by. It shows on both sides of x, as a wall does not."""
    spacing = FINE_SPACING * sizes
    return all(gain <= CLEARLY * noise_near(F, x, side * spacing) for side in (1, -1))
