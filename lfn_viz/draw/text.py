"""Numbers and symbols as plain Unicode, which serves figures, captions and alt text alike."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from lfn_viz.solver.digits import DIGITS, digits_for

_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")

# Other numbers are written with a power of ten.
_LEAST_PLAIN = 1e-3
_MOST_PLAIN_DIGITS = 5  # before the point, unless more are significant


def indexed(symbol: str, index: int) -> str:
    """A symbol with a subscript, such as Q₁₂."""
    return symbol + str(index).translate(_LOWERED)


def point_name(row: int) -> str:
    """Rows count from 0, and the paper's points from 1."""
    return indexed("x", row + 1)


def coordinate_name(axis: int, n: int) -> str:
    """x, y and z, since x₁, x₂ and x₃ are points."""
    return "xyz"[axis] if n <= 3 else f"x[{axis}]"


def power_of_ten(exponent: int) -> str:
    if exponent in (0, 1):
        return str(10**exponent)
    return "10" + str(exponent).translate(_RAISED)


def number(value: float, digits: int = DIGITS) -> str:
    """A number to so many significant digits, such as −1.2×10⁻⁵."""
    if not math.isfinite(value):
        return str(value).replace("nan", "NaN")
    rounded = float(f"{value:.{digits}g}") + 0.0  # Adding 0.0 turns -0.0 into 0.0.
    plain_digits = max(digits, _MOST_PLAIN_DIGITS)
    if rounded == 0 or _LEAST_PLAIN <= abs(rounded) < 10**plain_digits:
        return f"{rounded:.{plain_digits}g}".replace("-", "−")
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    sign = "−" if value < 0 else ""
    factor = f"{abs(float(mantissa)):.{digits}g}"
    power = power_of_ten(int(exponent))
    return sign + (power if factor == "1" else f"{factor}×{power}")


def resolved(value: float, beside: float) -> str:
    return number(value, digits_for(value, beside))


def coordinates(point: ArrayLike, beside: ArrayLike) -> str:
    """Such as (0.5, −1). `beside` is one length, or a length for each coordinate."""
    return bracketed([resolved(x, length) for x, length in np.broadcast(point, beside)])


def bracketed(components: Sequence[str], most: int | None = None) -> str:
    """To at most so many components. A lone number has no brackets, since (1.5) is an equation."""
    if len(components) == 1:
        return components[0]
    shown = components[:most]
    rest = ", …" if len(shown) < len(components) else ""
    return f"({', '.join(shown)}{rest})"


def course(name: str, first: float, last: float) -> str:
    """Such as "ρ has gone from 1 to 0.1"."""
    if number(first) == number(last):
        return f"{name} is {number(last)}, as at first"
    return f"{name} has gone from {number(first)} to {number(last)}"


def round_below(value: float) -> float:
    """The greatest of 1, 2 or 5 times a power of ten that does not exceed a positive value."""
    power = 10.0 ** math.floor(math.log10(value))
    # The factor 0.5 serves a value just below a power of ten, whose logarithm rounds up to it.
    return power * max(factor for factor in (0.5, 1, 2, 5) if factor * power <= value)
