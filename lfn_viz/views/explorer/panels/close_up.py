"""The model in its trust region, on a ground of F."""

import numpy as np

from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.ground import draw_ground
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.pen import Box
from lfn_viz.draw.text import indexed

from ..frame import Frame
from ..legend import usual_words
from ..panel import Panel, at_least
from ..parts.lens import draw_lens
from ..parts.model_contours import draw_model, draw_model_step_colours
from ..parts.points import POINTS_LEGEND, draw_points
from ..parts.radii import draw_old_region, draw_radii
from ..parts.words import phase_title, plane_note, units_note, zoom_note


def draw_close_up(canvas: Canvas, box: Box, frame: Frame, title: str = "") -> None:
    """A `title` replaces the usual one and the other words, so that a small panel fits."""
    pen = canvas.largest_square("close-up", box)
    plane = frame.plane
    has_words = not title

    # The ground is drawn again only when the view moves, and the rest for each new frame.
    values, _ = frame.replay.sample(plane)
    if pen.begin_background(frame.replay, plane.key) and values is not None:
        draw_ground(pen, values)
    if not pen.begin(frame.key, title):
        return

    colours = _strength_of_colours(frame)
    draw_model(pen, frame, strength=frame.stress.contours * (1 - colours))
    if colours:
        draw_model_step_colours(pen, frame, at=plane.project(frame.it.best_point), strength=colours)

    labels = Labels(pen)
    draw_old_region(pen, frame)
    draw_radii(pen, frame, labels)
    if has_words:
        draw_lens(pen, frame, labels)
    draw_points(pen, frame, labels, in_words=has_words)
    if has_words:
        labels.note(_ground_note(frame), units_note(frame), plane_note(frame), _colour_note(frame))
    labels.draw()

    pen.title(title or phase_title(frame))
    canvas.scale_bar(pen, plane.reach, zoom_note(frame) if has_words else "")


def _strength_of_colours(frame: Frame) -> float:
    """A model iteration's step is chosen by ℓ_t, so its colours take the place of Q."""
    if frame.it.kind == "model" and frame.it.dropped is not None:
        return frame.stress.model_step
    return 0.0


def _colour_note(frame: Frame) -> str:
    t = frame.it.dropped
    if t is None or _strength_of_colours(frame) <= 0.5:
        return ""
    return f"deep colour: large |{indexed('ℓ', t + 1)}|"


def _ground_note(frame: Frame) -> str:
    values, remark = frame.replay.sample(frame.plane)
    if values is not None and np.isfinite(values).all() and not np.ptp(values):
        return "F is flat here"
    return remark


PANEL = Panel(
    name="close-up",
    draw=draw_close_up,
    serves=at_least(2),
    is_default=True,
    legend=POINTS_LEGEND
    | usual_words("ground", "undefined", "model", "descent", "delta", "rho", "off plane"),
    width=396,
    is_map=True,
    leads_slide=True,
)
