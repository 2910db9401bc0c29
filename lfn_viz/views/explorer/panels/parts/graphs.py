"""For n = 1, where graphs take the place of contours."""

import numpy as np

from lfn_viz.draw.contours import unit_grid
from lfn_viz.method.arrays import Matrix, Vector


def graph_of(heights: Vector) -> Matrix:
    """These heights at even steps from -1 to 1."""
    return np.column_stack([unit_grid(len(heights), 1), heights])


def range_of(values: Vector) -> tuple[float, float]:
    """The middle of the finite values, and a little more than half their spread."""
    low, high = np.nanmin(values), np.nanmax(values)
    half = max(0.65 * (high - low), 1e-9 * abs(high))  # Rounding must not look like a slope.
    return (low + high) / 2, half or 1.0
