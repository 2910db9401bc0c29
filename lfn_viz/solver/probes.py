"""Two measurements of F beside a point: how noisy it is, and how far each variable must move.

Everything here is in the user's units, and F gives NaN where it fails.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from lfn_viz.method.arrays import Function, Vector

NOISE_POINTS = 7  # They give four third differences, which are seldom all small by chance.
TRIFLING_POWER = -10  # A step that F cannot feel at all grows at once to 10 to this power.
JUMP = 1e4  # In a bowl, ten times the step gives 100 times the response. This much is a jump.


class Steps(NamedTuple):
    """The steps that may be tried along an axis."""

    least: float
    first: float
    greatest: float


class Axis(NamedTuple):
    """What the steps along an axis have shown."""

    size: float | None  # the step at which F responds as much as was wanted, if it ever does
    jump: float = 0.0  # the response, if it came all at once


def noise_near(F: Function, x: Vector, spacing: Vector) -> float:
    """About how far apart two values of F can be by noise alone, or 0 if F fails there.

    Third differences along a line remove a quadratic, and leave the noise. The greatest of four
    is about twice its range.
    """
    values = [F(x + i * spacing) for i in range(1, NOISE_POINTS + 1)]
    differences = np.nan_to_num(np.diff(values, 3))
    return float(np.abs(differences).max()) / 2


def measure_axis(
    F: Function, x: Vector, value: float, direction: Vector, steps: Steps, wanted: float
) -> Axis:
    """Go up and down by powers of ten, to the step at which F leaves F(x) = `value` by `wanted`."""

    @cache
    def response(power: int) -> float:
        return _response(F, x, value, 10.0**power * direction)

    least_power, power, greatest_power = (_nearest_power(step) for step in steps)
    while response(power) <= wanted:
        if power >= greatest_power:
            return Axis(size=None)
        power = min(_next_power(power, response(power), wanted), greatest_power)
    while response(power - 1) > wanted and power > least_power:
        power -= 1

    at_step, at_tenth = response(power), response(power - 1)
    share = max(math.sqrt(wanted / at_step), 0.1)  # of the step, if F is a bowl
    is_on_edge = at_tenth > wanted  # Even the least step is too long.
    is_sudden = is_on_edge or at_step > JUMP * at_tenth
    return Axis(size=share * 10.0**power, jump=at_step if is_sudden else 0.0)


def _nearest_power(step: float) -> int:
    """Of ten, within the range of floating point."""
    return round(math.log10(np.clip(step, 1e-300, 1e300)))


def _response(F: Function, x: Vector, value: float, step: Vector) -> float:
    """The greater change in F on the two sides of x. If both fail, the step is too long."""
    changes = [abs(F(x + step) - value), abs(F(x - step) - value)]
    return max((change for change in changes if not math.isnan(change)), default=math.inf)


def _next_power(power: int, response: float, wanted: float) -> int:
    """Skip the steps that would be too short even if F grew as the square of the step."""
    if response == 0:
        return max(power + 1, TRIFLING_POWER)
    shortfall = math.log10(wanted) - math.log10(response)
    return power + max(1, math.floor(shortfall / 2))
