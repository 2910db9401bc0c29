"""What `swaps` and `swap_map` share: a user's points in the plane, checked and drawn."""

import numpy as np
from numpy.typing import ArrayLike

from lfn_viz.draw.labels import Labels
from lfn_viz.draw.markers import draw_set
from lfn_viz.draw.pen import Pen
from lfn_viz.draw.text import point_name
from lfn_viz.method.arrays import Matrix
from lfn_viz.solver.checks import finite_array
from lfn_viz.solver.points import InterpolationSet


def checked_set(points: ArrayLike) -> InterpolationSet:
    wanted = "3 to 6 rows (x, y) of finite numbers"
    rows = finite_array("points", points, 2, wanted)
    if rows.shape[1] != 2 or not 3 <= len(rows) <= 6:
        raise ValueError(f"points must be {wanted}; got shape {rows.shape}")
    return InterpolationSet(rows)


def draw_named_points(pen: Pen, xy: Matrix, labels: Labels, best: int | None = None) -> None:
    shown = draw_set(pen, xy, best, leaving=None, off_plane=np.zeros(len(xy), bool))
    labels.avoid(shown)
    for row, place in enumerate(xy):
        labels.add(point_name(row), place)
    labels.draw()
