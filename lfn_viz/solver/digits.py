"""How many digits a number needs, and a run's numbers in plain ASCII."""

import math

import numpy as np

from lfn_viz.method.arrays import Vector

DIGITS = 3  # that are significant, unless more are needed
ANSWER_DIGITS = 6  # the same, in a printed run
MOST_DIGITS = 15


def digits_for(value: float, beside: float) -> int:
    """The usual digits, and one more for each power of ten by which it exceeds a length."""
    extra = math.log10(abs(value) / beside) if abs(value) > beside else 0
    return DIGITS + int(min(extra, MOST_DIGITS - DIGITS))


def as_found(value: float, tried: Vector) -> str:
    """A run's answer, with the digits of its usual distance from the values that the run tried."""
    distances = np.abs(tried[np.isfinite(tried)] - value)
    usual = np.median(distances) if distances.size else 0
    digits = digits_for(value, beside=usual or math.inf)
    return f"{value:.{max(digits, ANSWER_DIGITS)}g}"
