"""A Lagrange function for n = 1, as a graph over the same view as the close-up."""

import numpy as np

from lfn_viz.draw import style
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.pen import Pen
from lfn_viz.method.arrays import Matrix, Vector
from lfn_viz.method.quadratic import Quadratic

from ...frame import Frame
from .graphs import graph_of, range_of
from .points import draw_points

LOWEST, HIGHEST = -3, 4  # Beyond these the curve may leave the panel, so that 0 and 1 stay apart.


def draw_graph(pen: Pen, frame: Frame, labels: Labels, q: Quadratic) -> None:
    values = frame.plane.sample(q)
    middle, half = range_of(np.append(np.clip(values, LOWEST, HIGHEST), (0, 1)))

    def onto_curve(points: Matrix, heights: Vector) -> Matrix:
        return np.column_stack([frame.plane.project(points), (q(points) - middle) / half])

    for name, level in (("zero", 0), ("one", 1)):
        line = graph_of(np.full(9, (level - middle) / half))
        pen.line(name, line, linewidth=1)
        labels.add(str(level), line)
    pen.line("function", graph_of((values - middle) / half), color=style.POSITIVE, linewidth=3)
    draw_points(pen, frame, labels, onto_curve)
