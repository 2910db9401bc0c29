"""The close-up for n = 1: the graphs of F and Q, with walls at the ends of the trust region."""

from dataclasses import replace
from functools import partial

import numpy as np
from matplotlib.path import Path

from lfn_viz.draw import style
from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.contours import broken, unit_grid
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.pen import Box, Pen
from lfn_viz.draw.text import number
from lfn_viz.method.arrays import Matrix, Vector

from ..frame import Frame
from ..words.outcome import outcome
from . import close_up
from .parts.graphs import FILL, graph_of
from .parts.points import POINTS_LEGEND, draw_points
from .parts.radii import RADII_LEGEND, old_and_new_radii
from .parts.words import phase_title, units_note, zoom_note

FAR = 9  # a height well outside the panel, which runs from -1 to 1


def draw_close_up_graph(
    canvas: Canvas, box: Box, frame: Frame, title: str = "", has_words: bool = True
) -> None:
    """A `title` replaces that of the phase. A small panel has no room for other words."""
    pen = canvas.largest_square("close-up", box)
    if not pen.begin(frame.plane_key, title, has_words):
        return
    labels = Labels(pen)
    relief = frame.replay.relief(frame.plane)

    if relief.shape is not None:
        _draw_f(pen, frame, labels, relief.shape)
    _draw_model(pen, frame, labels)
    _draw_walls(pen, frame, labels)
    draw_points(pen, frame, labels, partial(_project, frame), in_words=has_words)
    if has_words:
        labels.headline(outcome(frame))
        labels.note(*relief.notes, units_note(frame))
    elif relief.may_mislead:
        labels.note(*relief.notes)
    labels.draw()

    pen.title(title or phase_title(frame))
    note = zoom_note(frame) or f"height {number(2 * frame.height_range.radius / FILL, 2)}"
    canvas.scale_bar(pen, frame.plane.half_width, note if has_words else "")


def _up(frame: Frame, heights: Vector) -> Vector:
    """How far up the panel these heights are."""
    (middle,), half = frame.height_range
    return FILL * (heights - middle) / half


def _project(frame: Frame, points: Matrix, heights: Vector) -> Matrix:
    return np.column_stack([frame.plane.project(points), _up(frame, heights)])


def _draw_f(pen: Pen, frame: Frame, labels: Labels, values: Vector) -> None:
    curve = graph_of(np.clip(_up(frame, values - frame.it.best_value), -FAR, FAR))
    under = np.vstack([(-1, -FAR), np.nan_to_num(curve, nan=-FAR), (1, -FAR)])
    pen.fill("ground", [Path(under)], style.PLANE)
    pen.line("F", curve, linewidth=2)
    labels.add("F", curve[np.abs(curve[:, 1]) < 1], style.F)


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
        ends = frame.plane.project(centre + radius * unit_grid(2, 1))[:, 0]
        walls = np.array([[(x, -1), (x, 1)] for x in ends])
        pen.line(name, broken(walls), linewidth=2)
        labels.avoid(np.linspace(walls[:, 0], walls[:, 1], 25), (1, 8))
        up = 0.7 if name == "old delta" else 0.9
        places = [(x, y) for x in ends[::-1] for y in (-up, up)]
        labels.add(label, places, style.LINES[name]["color"])


PANEL = replace(
    close_up.PANEL,
    draw=draw_close_up_graph,
    serves={1},
    legend=(*POINTS_LEGEND, *RADII_LEGEND, "F", "model", "old model", "eta", "old delta"),
)
