"""A Lagrange function for n = 1, as a graph over the same view as the close-up."""

from dataclasses import replace

import numpy as np

from lfn_viz.draw import style
from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.pen import Box
from lfn_viz.method.arrays import Matrix, Vector

from ..frame import Frame
from . import lagrange
from .parts.graphs import graph_of, range_of
from .parts.points import POINTS_LEGEND, draw_points

LOWEST, HIGHEST = -3, 4  # Beyond these the curve may leave the panel, so that 0 and 1 stay apart.


def draw_lagrange_graph(canvas: Canvas, box: Box, frame: Frame) -> None:
    pen = canvas.largest_square("lagrange", box)
    if not pen.begin(frame.plane_key, frame.row):
        return
    title, q = lagrange.shown_function(frame)
    values = frame.plane.sample(q)
    middle, half = range_of(np.append(np.clip(values, LOWEST, HIGHEST), (0, 1)))

    def onto_curve(points: Matrix, heights: Vector) -> Matrix:
        return np.column_stack([frame.plane.project(points), (q(points) - middle) / half])

    labels = Labels(pen)
    for name, level in (("zero", 0), ("one", 1)):
        line = graph_of(np.full(9, (level - middle) / half))
        pen.line(name, line, linewidth=1)
        labels.add(str(level), line)
    pen.line("function", graph_of((values - middle) / half), color=style.POSITIVE, linewidth=3)
    draw_points(pen, frame, labels, onto_curve)
    labels.note(*lagrange.why_this_function(frame))
    labels.draw()
    pen.title(title)


PANEL = replace(lagrange.PANEL, draw=draw_lagrange_graph, serves={1}, legend=POINTS_LEGEND)
