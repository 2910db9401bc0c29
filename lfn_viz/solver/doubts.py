"""What a finished run shows of its own answer, at no cost in values of F.

Any one doubt is a reason to check the answer. None is a verdict. Lengths are the method's.
"""

from dataclasses import dataclass

import numpy as np

from lfn_viz.method.arrays import Matrix, Vector, distances_to
from lfn_viz.method.update import Fit

from .options import Options
from .safeguards import spread

NEAR = 10  # ρ. The last points lie within 2ρ (2.6), and those of the ρ before within about this.
SETTLED = 0.1  # of the first spread. A smooth minimiser leaves far less, and so does a crease.
SHARPENING = 10  # F may bend this many times more sharply at its minimiser than at the start.
WEAK = 1e-3  # of another variable's effect on F. In Table 1 the least share is 3e-3.
IDLE = 1e-14  # of another variable's effect: only rounding is left.
LITTLE_FALL = 1e-3  # of the first spread. Along Rosenbrock's valley it is 1e-2.
HUGE, TINY = 1e4, 1e-2  # times ρ_beg, for a variable that does not suit ρ_beg


@dataclass(frozen=True)
class Evidence:
    """A run that has come to its last ρ, with every point at which it called F."""

    options: Options
    first: Fit
    last: Fit
    rho: float
    points: Matrix
    values: Vector
    had_failures: bool

    @property
    def x(self) -> Vector:
        return self.last.best_point

    @property
    def fall(self) -> float:
        """From the best of the first points to x."""
        return self.first.best_value - self.last.best_value

    @property
    def first_spread(self) -> float:
        return spread(self.first)

    @property
    def last_spread(self) -> float:
        return self.spread_within(NEAR * self.rho)

    def spread_within(self, radius: float) -> float:
        """The greatest F less the least, over the points this close to x."""
        is_close = distances_to(self.x, self.points) <= radius
        return float(np.ptp(self.values[is_close]))


def is_doubtful(run: Evidence) -> bool:
    """Bad scaling leaves false curvature in Q, which can hide a slope. So can noise, or a wall."""
    return (
        not has_settled(run)
        or never_varied(run)
        or run.options.scale is not None  # Sizes are a guess, and leave narrow valleys narrow.
        or run.had_failures  # A stand-in bends Q in a way that F does not.
        or has_weak_variable(run)
        or began_too_wide(run)
        or has_huge_variable(run)
        or has_tiny_variable(run)
    )


def has_settled(run: Evidence) -> bool:
    """At a smooth minimiser the spread of F near x shrinks as ρ², which takes some cuts in ρ."""
    if_smooth = SHARPENING * (NEAR * run.rho / run.options.rho_beg) ** 2
    return run.last_spread <= max(SETTLED, if_smooth) * run.first_spread


def never_varied(run: Evidence) -> bool:
    """Then nothing has been learnt. x may be on a plateau, or at a saddle."""
    return bool((run.values == run.values[0]).all())


def has_weak_variable(run: Evidence) -> bool:
    """One that barely moves Q₁. If it has no effect at all, it must have shown one later."""
    model = run.first.model
    effects = np.abs(model.slope) + np.abs(model.hessian.diagonal()) * run.options.rho_beg
    is_weak = effects < WEAK * effects.max()
    is_idle = effects <= IDLE * effects.max()
    has_travelled = np.abs(run.x - run.points[0]) > run.options.rho_beg
    return bool((is_weak & ~(is_idle & has_travelled)).any())


def began_too_wide(run: Evidence) -> bool:
    """F was so high at the first points that all of its fall is small beside that."""
    has_closed_in = run.rho < TINY * run.options.rho_beg
    return has_closed_in and run.fall < LITTLE_FALL * run.first_spread


def has_huge_variable(run: Evidence) -> bool:
    return bool(np.abs(run.x).max() > HUGE * run.options.rho_beg)


def has_tiny_variable(run: Evidence) -> bool:
    """One that ends near 0 may just be 0. It is tiny if it began so, or if F is steep there."""
    tiny = TINY * run.options.rho_beg
    x0 = run.points[0]
    ends_tiny = np.abs(run.x) < tiny
    began_tiny = (np.abs(x0) < tiny) & (x0 != 0)
    if (ends_tiny & began_tiny).any():
        return True
    return bool(ends_tiny.any()) and run.spread_within(tiny) > SETTLED * run.fall
