"""What the check measures beside a point: the noise in F, and its shape along each axis.

Everything here is in the user's units.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from lfn_viz.method.arrays import Function, Vector, with_row

from .objective import LARGEST_VALUE, Objective
from .status import Status, Stop

LAST_BITS = 1e-14  # of |x_j|. So short a step changes F by its noise alone.
SHORTEST_STEP = 1e-12  # of |x_j|
LONGEST_STEP = 100  # times |x_j| or 1. Further out, F may be very slow.
HIGHEST_STAIR = 1e4  # times the wanted change of F. A higher level is a penalty.


class Probe:
    """F for the check, where nothing may spoil the run. A value that fails counts as infinite."""

    # Two changes of F, once they are measured
    chance = math.inf  # Noise or rounding may explain a smaller one.
    response = math.inf  # This one is clear, and yet too small to climb out of the basin.

    def __init__(self, objective: Objective, budget: int) -> None:
        self._objective = objective
        self._budget = budget
        self.x, self.fun = objective.best_point, objective.best_value  # the lowest so far
        self.points = objective.points.copy()  # The check's own follow the run's.
        self.values = objective.values.copy()
        self.nfev = 0
        self.errors: list[str] = []  # the name of each exception

    def __call__(self, x: Vector) -> float:
        value = self._value(x) if np.isfinite(x).all() else math.inf
        if value >= self.fun:
            return value
        # 3N + 400/N is lower beyond its pole at 0, which says nothing against its minimum.
        for j in np.flatnonzero(np.sign(x) * np.sign(self.x) < 0).tolist():
            on_the_way = self.x + (x - self.x) * self.x[j] / (self.x[j] - x[j])
            if self._value(with_row(on_the_way, j, 0)) > self._objective.best_value:
                return math.inf
        self.x, self.fun = x, value
        return value

    def _value(self, x: Vector) -> float:
        if self.nfev == self._budget:
            raise Stop(Status.BUDGET)
        self.nfev += 1
        try:
            value = self._objective.evaluate(x)
        except Exception as error:  # An interrupt is no Exception, and passes.
            self.errors.append(type(error).__name__)
            value = math.inf
        self.points.append(x)
        self.values.append(value if abs(value) < LARGEST_VALUE else math.inf)
        return self.values[-1]


class Axis(NamedTuple):
    """What steps along one axis show."""

    size: float  # a step to which F responds on both sides
    responds: bool = False  # False if there is none
    bottom: float = math.inf  # the way to the lowest point of a parabola through those values
    wall: bool = False  # On one side F fails, jumps, or at once rises far more steeply.
    stairs: bool = False  # F is level where it should be rising.
    is_rough: bool = False  # F bends more sharply over a shorter step.
    crease: bool = False  # It does so as if its slope jumped.


def noise_at(F: Function, x: Vector, magnitudes: Vector) -> float:
    """Third differences along a line remove a quadratic. A wall shows on one side only."""
    step = LAST_BITS * magnitudes
    sides = [np.diff([F(x + side * i * step) for i in range(1, 7)], 3) for side in (1, -1)]
    return min((np.abs(side).max() / 2 for side in sides if np.isfinite(side).all()), default=0.0)


def measure_axis(F: Function, x: Vector, value: float, step: Vector, wanted: float) -> Axis:
    """Take `step` times powers of ten, until F leaves `value` by `wanted` on both sides."""
    length, magnitude = step.max(), abs(x[step.argmax()])

    @cache
    def rises(power: float) -> Vector:
        return np.array([F(x + side * 10**power * step) for side in (1, -1)]) - value

    def sides(power: float) -> int:
        """On which F responds."""
        return sum(abs(rises(power)) > wanted)

    power = np.float64(0)
    edge = None  # the first power at which F responds on just one side
    while sides(power) < 2:
        if sides(power) == 1 and edge is None:
            edge = power
        power += 1
        if 10**power * length > LONGEST_STEP * max(magnitude, 1):
            if edge is not None:  # x is on a plateau, which may end in a fall before the rise.
                side = (1, -1)[np.abs(rises(edge)).argmax()]
                _seek_edge(F, x, side * 10**edge * step, value, wanted)
            return Axis(max(magnitude, 1))
    while sides(power - 1) == 2 and 10**power * length > (SHORTEST_STEP * magnitude or 1e-30):
        power -= 1

    wall = False
    if edge is not None:  # One side responded first.
        low, high = np.sort(rises(edge))
        is_steep = edge <= 1 and 0 < 100 * low < high  # at once, and far beyond the other side
        # Past a jump, twice the step adds little. On a slope, it would double the rise.
        wall = high > wanted and (is_steep or rises(edge + 0.3).max() <= 1.5 * high)
    short = min(power - 1, 0)
    if sides(power - 0.5) == 2:  # A third of the step may do.
        power -= 0.5
    size = 10**power * length
    ahead, behind = rises(power)

    # Ten times the step gives 100 times the second difference in a bowl, but 10 times at a crease.
    narrow, wide = rises(short).sum(), rises(short + 1).sum()
    is_tiny = magnitude < size < length  # The step passes 0, and perhaps a pole.
    is_rough = narrow > 1e-6 * wanted and wide < 30 * narrow and not is_tiny
    crease = is_rough and wide > 5 * narrow

    # On a stair, a step that is a few millionths longer gives the very same value.
    stairs = False
    if not wall and 1e-6 * size > LAST_BITS * magnitude:
        is_level = rises(power + 1e-6) == rises(power)
        stairs = (rises(power)[is_level] < HIGHEST_STAIR * wanted).any()
    bottom = size / 2 * (behind - ahead) / (behind + ahead)
    return Axis(size, min(ahead, behind) < math.inf, bottom, wall, stairs, is_rough, crease)


def _seek_edge(F: Function, x: Vector, step: Vector, value: float, wanted: float) -> None:
    """Halve the way from x, where F is `value`, to x + step, where it has changed by `wanted`."""
    for _ in range(20):
        step = step / 2
        if abs(F(x + step) - value) <= wanted:
            x = x + step
