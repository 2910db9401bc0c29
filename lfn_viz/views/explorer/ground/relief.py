"""F over a panel, with the heights at which its greys change."""

from typing import NamedTuple

import numpy as np

from lfn_viz.draw.contours import unit_grid
from lfn_viz.draw.ground import LAST_BITS, ground_levels, span_in_floats
from lfn_viz.draw.plane import Plane
from lfn_viz.method.arrays import Mask, Matrix, Vector, distances_to

from ..camera import LEAST_SHARE
from .sampling import Sample

REGIONS_WEIGHT = 0.75  # the share of the edges that goes to the trust regions
MOST_REGIONS = 16  # that are weighed for one view
FEW_BITS = 1000  # steps from one float to the next. Over so few, the edges are ragged.
FEW_VALUES = 24  # If F has no more in a view, its steps can be seen.
NARROWEST_STEP = 4  # samples. A coarse grid has few values, whatever F is.


class Relief(NamedTuple):
    sample: Sample
    levels: Vector  # of the edges between the greys, and of the contours of Q
    notes: tuple[str, ...] = ()
    may_mislead: bool = False  # Without its notes, rounding would pass for the shape of F.
    is_only_rounding: bool = False
    is_from_the_run: bool = False  # It joins the run's own values, and is blank beyond them.

    @property
    def shape(self) -> Matrix | None:
        """The values of F, unless all that they show is rounding."""
        return None if self.is_only_rounding else self.sample.values

    @property
    def gaps(self) -> dict[str, Mask]:
        """Where F is "undefined", and where it is "unsampled", if anywhere."""
        values, _, unsampled = self.sample
        if values is None or self.is_from_the_run:
            return {}
        areas = {"undefined": np.isnan(values) & ~unsampled, "unsampled": unsampled}
        return {name: area for name, area in areas.items() if area.any()}


def relief_of(sample: Sample, logged: Vector, weights: Matrix | None = None) -> Relief:
    """logged: the run's own values in the same area, which may show what the grid has missed."""
    values = sample.values
    notes, no_levels = tuple(sample.note.splitlines()), np.empty(0)
    if values is None:
        return Relief(sample, no_levels, notes)
    is_level = np.ptp(values) == 0
    span = span_in_floats(np.append(values, logged) if is_level else values)
    if 0 < span <= LAST_BITS:  # The sampler may have taken this for noise.
        notes = ("F varies only by rounding here",)
        return Relief(sample, no_levels, notes, may_mislead=True, is_only_rounding=True)
    if not is_level:
        is_ragged = 0 < span <= FEW_BITS
        notes = ("rounding roughens F here",) if is_ragged else (*notes, *_steps(values))
        return Relief(sample, ground_levels(values, weights), notes, may_mislead=is_ragged)

    plateau = values.flat[0]
    if (logged == plateau).all():
        notes = ("F is flat here", "to its last digit", *notes)
        return Relief(sample, no_levels, notes, may_mislead=True)
    # A level under the plateau makes it dark, as the highest ground always is.
    levels = logged.min(keepdims=True) if logged.min() < plateau else no_levels
    return Relief(sample, levels, (*notes, "F varies between the samples"))


def _steps(values: Matrix) -> list[str]:
    """A remark, if F has so few values that rounding may have made its terraces."""
    count = len(np.unique(values[np.isfinite(values)]))
    is_stepped = 1 < count <= min(FEW_VALUES, len(values) // NARROWEST_STEP)
    return [f"F takes only {count} values here"] if is_stepped else []


def weights_for(plane: Plane, side: int, centres: Matrix, deltas: Vector) -> Matrix:
    """On `unit_grid`. Each trust region that a close-up over this plane can show has the same
    weight, so that a small one gets its edges too."""
    middles, sizes = plane.project(centres), deltas / plane.half_width
    is_whole = np.abs(middles).max(axis=1) + sizes <= 1
    is_through_centre = plane.distance(centres) < sizes / 4
    rows = np.flatnonzero(is_whole & is_through_centre & (sizes >= 0.99 * LEAST_SHARE))
    rows = rows[:: 1 + len(rows) // MOST_REGIONS]

    points = unit_grid(side).reshape(-1, 2)
    weights = np.full(len(points), (1 - REGIONS_WEIGHT) / len(points))
    for row in rows:
        is_inside = distances_to(middles[row], points) < sizes[row]
        weights[is_inside] += REGIONS_WEIGHT / len(rows) / max(1, is_inside.sum())
    return weights.reshape(side, side)
