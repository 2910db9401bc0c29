"""The model in its trust region, on a ground of F. For n = 1 both are graphs."""

from dataclasses import replace

from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.ground import draw_gaps, draw_ground
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.pen import Box, Pen
from lfn_viz.draw.text import indexed

from ..frame import MOSTLY, Frame
from ..words.outcome import outcome
from .panel import Panel, at_least
from .parts.close_up_graph import draw_graphs, height_note
from .parts.lens import draw_lens
from .parts.model_contours import draw_model, draw_model_step_colours
from .parts.points import POINTS_LEGEND, draw_points
from .parts.radii import RADII_LEGEND, draw_radii, old_and_new_radii, outline_of_region
from .parts.words import (
    phase_title,
    plane_note,
    remarks_on,
    shape_of_model,
    units_note,
    where_things_are,
    zoom_note,
)

GROUND_LEGEND = ("ground", "undefined", "unsampled")
MODEL_LEGEND = ("model", "beyond", "descent")


def draw_close_up(
    canvas: Canvas, box: Box, frame: Frame, title: str = "", has_words: bool = True
) -> None:
    """A `title` replaces that of the phase. A small panel has no room for other words."""
    pen = canvas.largest_square("close-up", box)
    plane, is_graph = frame.plane, frame.n == 1

    # The ground is drawn again only when the view moves, and the rest for each new frame.
    relief = frame.replay.relief(plane)
    values = relief.sample.values
    if not is_graph and pen.begin_background(frame.replay, plane.key) and values is not None:
        draw_gaps(pen, relief.gaps)
        draw_ground(pen, values, relief.levels)
    if not pen.begin(frame.plane_key, title, has_words):
        return

    labels = Labels(pen)
    draw_contents = draw_graphs if is_graph else _draw_contours
    draw_contents(pen, frame, labels, has_words)
    if has_words:  # The outcome in one corner and the small print in another
        region = () if is_graph else outline_of_region(frame)
        labels.headline(outcome(frame), spare=region)
        of_view = (units_note(frame), plane_note(frame), _reading_note(pen, frame))
        labels.note(*relief.notes, *of_view, spare=region)
    elif relief.may_mislead:
        labels.note(*relief.notes)
    labels.draw()

    pen.title(title or phase_title(frame))
    of_scale = zoom_note(frame) or (height_note(frame) if is_graph else "")
    canvas.scale_bar(pen, plane.half_width, of_scale if has_words else "")


def _draw_contours(pen: Pen, frame: Frame, labels: Labels, has_words: bool) -> None:
    """Those of Q fade out as the colours of ℓ_t fade in."""
    lagrange_opacity = frame.lagrange_opacity
    draw_model(pen, frame, opacity=frame.stress.contours * (1 - lagrange_opacity))
    if lagrange_opacity > 0:
        star = frame.plane.project(frame.it.best_point)
        draw_model_step_colours(pen, frame, at=star, opacity=lagrange_opacity)
    draw_radii(pen, frame, old_and_new_radii(frame), labels)
    if has_words:
        draw_lens(pen, frame, labels)
    draw_points(pen, frame, labels, in_words=has_words)


def _reading_note(pen: Pen, frame: Frame) -> str:
    """How to read the colours of ℓ_t, or the contours of Q."""
    if frame.n > 1 and frame.lagrange_opacity > MOSTLY:
        meaning = (
            "a useful place" if frame.is_plain else f"large |{indexed('ℓ', frame.furthest + 1)}|"
        )
        return f"deep colour: {meaning}"
    if frame.phase == "model" and not frame.is_plain and pen.shows("edges") and pen.shows("model"):
        return "where Q is right, blue lines lie on grey edges"
    return ""


def describe_close_up(frame: Frame) -> str:
    remarks = remarks_on(frame.replay.relief(frame.plane))
    return f"Close-up: {shape_of_model(frame)}. {where_things_are(frame)}.{remarks}"


PANEL = Panel(
    name="close-up",
    draw=draw_close_up,
    describe=describe_close_up,
    serves=at_least(2),
    is_default=True,
    legend=(*GROUND_LEGEND, *MODEL_LEGEND, *POINTS_LEGEND, *RADII_LEGEND, "old delta", "off plane"),
    width=396,
    is_square=True,
    leads_slide=True,
)
GRAPH = replace(
    PANEL,
    serves={1},
    legend=(*POINTS_LEGEND, *RADII_LEGEND, "F", "model", "old model", "eta", "old delta"),
)
