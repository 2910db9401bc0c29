"""How smooth are values on a grid, and may a spline stand in for a finer grid?"""

import numpy as np

from lfn_viz.method.arrays import Matrix

LOW_GROUND = 0.25  # the share of the values, from the lowest up, in which a picture has most detail
SPLINE_ERROR = 0.05  # allowed, as a share of the height of that ground


def roughness(values: Matrix) -> float:
    """The usual size of a second difference. Every fourth row is enough to tell."""
    rows = np.atleast_2d(values)[::4]
    bends = np.abs(np.diff(rows, 2))
    bends = bends[np.isfinite(bends)]
    return float(np.median(bends)) if bends.size else 0.0


def spread(values: Matrix) -> float:
    """The range of the values without their highest and lowest tenths, judged by a few."""
    some = values[np.isfinite(values)][::7]
    return float(np.ptp(np.quantile(some, (0.1, 0.9)))) if some.size else np.inf


def suits_spline(values: Matrix, degree: int) -> bool:
    """Would a spline be true in the low ground too? It would add ripples to a gap or a jump."""
    order = degree + 1  # of the first differences that the spline's pieces cannot follow
    if len(values) <= order:
        return False
    error = max(np.abs(np.diff(values, order, axis)).max() for axis in range(values.ndim))
    height = np.quantile(values, LOW_GROUND) - values.min()
    return bool(error <= SPLINE_ERROR * height)


def spline(values: Matrix, degree: int, side: int) -> Matrix:
    """The values on a finer grid, with `side` points along each side."""
    from scipy.interpolate import make_interp_spline  # slow to import, and not always needed

    coarse = np.linspace(-1, 1, len(values))
    fine = np.linspace(-1, 1, side)
    lowest = values.min()
    heights = values - lowest
    for axis in range(values.ndim):
        heights = make_interp_spline(coarse, heights, k=degree, axis=axis)(fine)
    return lowest + heights
