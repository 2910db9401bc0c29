"""Numbers in plain ASCII, with the digits that a run has found."""

import math

import numpy as np

from lfn_viz.method.arrays import Vector

MOST_DIGITS = 15


def written(value: float, resolution: float, fewest: int = 6) -> str:
    """With enough digits to show a change of `resolution`."""
    digits = fewest
    if 0 < resolution < abs(value) < math.inf:
        needed = math.ceil(math.log10(abs(value)) - math.log10(resolution))
        digits = min(max(needed, fewest), MOST_DIGITS)
    return f"{value:.{digits}g}"


def as_found(value: float, tried: Vector) -> str:
    """A run's answer, to a hundredth of its usual distance from the values that the run tried."""
    distances = np.abs(tried[np.isfinite(tried)] - value)
    return written(value, np.median(distances) / 100 if distances.size else math.inf)
