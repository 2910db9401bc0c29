"""How smooth are values on a grid, and may a spline stand in for a finer grid?"""

import numpy as np

from lfn_viz.method.arrays import Matrix

LOW_GROUND = 0.25  # the share of the values, from the lowest up, in which a picture has most detail
SPLINE_ERROR = 0.05  # allowed, as a share of the height of that ground
CUBIC, QUINTIC = 3, 5


def roughness(values: Matrix) -> float:
    """The usual size of a second difference."""
    bends = np.abs(np.diff(values, 2))
    bends = bends[np.isfinite(bends)]
    return float(np.median(bends)) if bends.size else 0.0


def spread(values: Matrix) -> float:
    """The range of the values without their highest and lowest tenths."""
    known = values[np.isfinite(values)]
    return float(np.ptp(np.quantile(known, (0.1, 0.9)))) if known.size else np.inf


def smoothed(values: Matrix, side: int) -> Matrix | None:
    """A spline through the values, on a finer grid with `side` points along each side.

    None unless it would be true in the low ground too. It would add ripples to a gap or a jump.
    """
    degree = QUINTIC if len(values) > QUINTIC + 1 else CUBIC
    lowest, axes = values.min(), range(values.ndim)
    heights = values - lowest
    error = max(np.abs(np.diff(heights, degree + 1, axis)).max() for axis in axes)
    if not error <= SPLINE_ERROR * np.quantile(heights, LOW_GROUND):
        return None

    from scipy.interpolate import make_interp_spline  # slow to import, and not always needed

    coarse, fine = np.linspace(-1, 1, len(values)), np.linspace(-1, 1, side)
    for axis in axes:
        heights = make_interp_spline(coarse, heights, k=degree, axis=axis)(fine)
    return lowest + heights
