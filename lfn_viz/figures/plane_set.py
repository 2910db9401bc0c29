"""What `swaps` and `swap_map` share: a user's points in the plane, with their names."""

from lfn_viz.draw.labels import Labels
from lfn_viz.draw.markers import draw_set
from lfn_viz.draw.pen import Pen
from lfn_viz.draw.text import point_name
from lfn_viz.method.arrays import Matrix


def draw_named_points(pen: Pen, xy: Matrix, labels: Labels, best: int | None = None) -> None:
    shown = draw_set(pen, xy, best)
    labels.avoid(shown)
    for row, place in enumerate(xy):
        labels.add(point_name(row), place)
    labels.draw()
