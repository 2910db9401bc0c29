"""The close-up for n = 1: the graphs of F and Q, with walls at the ends of the trust region."""

from functools import partial

import numpy as np

from lfn_viz.draw import style
from lfn_viz.draw.contours import broken, unit_grid
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.pen import Pen
from lfn_viz.draw.text import number
from lfn_viz.method.arrays import Matrix, Vector

from ...frame import Frame
from .graphs import graph_of
from .points import draw_points
from .radii import old_and_new_radii

FILL = 0.65  # the share of the panel's height that the range of its heights takes
FAR = 9  # a height well outside the panel, which runs from -1 to 1


def draw_graphs(pen: Pen, frame: Frame, labels: Labels, has_words: bool) -> None:
    values = frame.replay.relief(frame.plane).shape
    if values is not None:
        curve = graph_of(np.clip(_up(frame, values - frame.it.best_value), -FAR, FAR))
        pen.line("F", curve, linewidth=2)
        labels.add("F", curve, style.F)
    _draw_model(pen, frame, labels)
    _draw_walls(pen, frame, labels)
    draw_points(pen, frame, labels, partial(_project, frame), in_words=has_words)


def height_note(frame: Frame) -> str:
    return f"height {number(2 * frame.height_range.radius / FILL, 2)}"


def _up(frame: Frame, heights: Vector) -> Vector:
    """How far up the panel these heights are."""
    (middle,), half = frame.height_range
    return FILL * (heights - middle) / half


def _project(frame: Frame, points: Matrix, heights: Vector) -> Matrix:
    return np.column_stack([frame.plane.project(points), _up(frame, heights)])


def _draw_model(pen: Pen, frame: Frame, labels: Labels) -> None:
    """Q, strong inside the trust region and faint outside."""
    everywhere = frame.plane.lift(unit_grid(101, 1))
    if frame.is_updated:
        pen.line("old model", _project(frame, everywhere, frame.old_model(everywhere)))
    faint = _project(frame, everywhere, frame.model(everywhere))
    pen.line("faint model", faint, "model", alpha=0.35)

    trusted = frame.region.centre + frame.region.radius * unit_grid(41, 1)
    strong = _project(frame, trusted, frame.model(trusted))
    pen.line("model", strong, linewidth=4, alpha=frame.stress.heights)
    labels.avoid(strong, (2, 2))
    labels.add(frame.model_name, strong, style.MODEL)


def _draw_walls(pen: Pen, frame: Frame, labels: Labels) -> None:
    """Upright lines at Δ and at ρ from the best point, and where the trust region was."""
    for name, (centre, radius), label in old_and_new_radii(frame):
        left, right = frame.plane.project(centre + radius * unit_grid(2, 1))[:, 0]
        walls = np.linspace([(left, -1), (right, -1)], [(left, 1), (right, 1)], 25, axis=1)
        pen.line(name, broken(walls), linewidth=2)
        labels.avoid(walls, (1, 8))
        labels.add(label, walls[:, (2, -3)], style.LINES[name]["color"])
