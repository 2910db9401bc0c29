"""F as a quiet, filled ground: darker where it is higher, and hatched where it is undefined."""

from collections.abc import Mapping

import numpy as np
from matplotlib.colors import to_rgb

from lfn_viz.method.arrays import Mask, Matrix, Vector

from . import style
from .contours import Contours
from .pen import Pen

EDGES = 8  # between the greys
TANGLE = 0.4  # Edges with more corners each than this share of the grid, as in noise, get no line.
LAST_BITS = 8  # steps from one float to the next. So few show nothing of the shape of F.
PLATEAU = 1e-3  # Values within this share of the range from the highest are all one top grey.


def ground_levels(values: Matrix, weights: Matrix | None = None) -> Vector:
    """The heights of the edges, about evenly spaced on the page however steep F is.

    weights: how much each value matters. The edges crowd where the weight is.
    """
    if span_in_floats(values) <= LAST_BITS:
        return np.empty(0)
    known = values[np.isfinite(values)]
    highest = known.max()
    is_slope = values < highest - PLATEAU * np.ptp(known)

    order = np.argsort(values[is_slope])
    slope_weights = np.ones(len(order)) if weights is None else weights[is_slope][order]
    share_below = np.cumsum(slope_weights) / slope_weights.sum()
    shares = np.linspace(0.14, 0.94, EDGES) ** 1.25  # In a bowl, the low rings have the least area.
    heights = values[is_slope][order]
    chosen = np.unique(heights[np.searchsorted(share_below, shares)])
    # Halfway to the next value up, so that no edge runs through a point of the grid.
    above = np.append(heights, highest)[np.searchsorted(heights, chosen, side="right")]
    # Between neighbouring floats that is one of them, so two levels can be equal.
    return np.unique(chosen + (above - chosen) / 2)


def span_in_floats(values: Matrix) -> float:
    """Their range, in steps from one float to the next, of the precision that they show."""
    known = values[np.isfinite(values)]
    if not known.size or not np.ptp(known):
        return 0.0
    with np.errstate(over="ignore"):
        singles = known.astype(np.float32)
    step = np.spacing(np.abs(known).max())
    if (singles == known).all():
        single_step = np.spacing(np.abs(singles).max())
        if np.diff(np.unique(known)).min() <= single_step:  # Whole numbers are further apart.
            step = single_step
    return float(np.ptp(known)) / float(step)


def greys(count: int) -> Matrix:
    """For so many bands, from the lowest."""
    lightest, darkest = style.GROUND
    return np.linspace(to_rgb(lightest), to_rgb(darkest), count)


def draw_ground(pen: Pen, values: Matrix, levels: Vector, grid: Matrix | None = None) -> None:
    """A grey between each level and the next, with a line on each edge. NaN is left blank."""
    if np.isnan(values).all():
        return
    contours = Contours(values, grid)
    bands = contours.bands([-np.inf, *levels, np.inf])
    pen.fill("ground", bands, greys(len(bands)), antialiased=False)
    edges = contours.lines(levels)
    if len(edges) < TANGLE * len(levels) * values.size:
        pen.line("edges", edges)


def draw_gaps(pen: Pen, gaps: Mapping[str, Mask], grid: Matrix | None = None) -> None:
    """Hatching or dots, by the name of each area with no values. The ground goes on top."""
    for name, is_gap in gaps.items():
        region = Contours(is_gap.astype(float), grid).bands([1e-9, np.inf])
        pen.fill(name, region, **style.AREAS[name])
