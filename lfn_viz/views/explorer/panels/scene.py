"""The overview for n = 3: the trust region as a ball, a level surface of Q, and ℓ on the sphere.

The projection is parallel, so that a sphere stays round and one scale bar serves. Coordinates are
across, up and towards the viewer.
"""

from typing import NamedTuple

import numpy as np
from matplotlib.path import Path

from lfn_viz.draw import style
from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.contours import CIRCLE, SQUARE
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.pen import Box, Pen
from lfn_viz.draw.plane import Plane, rotation
from lfn_viz.method.arrays import Matrix, Vector, norm

from ..camera import Ball
from ..frame import MOSTLY, Frame
from ..phases import WHOLE
from ..words.outcome import outcome
from .panel import Panel
from .parts.level_surface import Sheet, draw_level_surface, is_cut, level_surface, outline_of
from .parts.path_inset import draw_path_inset
from .parts.points import POINTS_LEGEND, draw_points
from .parts.radii import RADII_LEGEND
from .parts.sphere import (
    ball_in,
    draw_lagrange_on_sphere,
    draw_wires,
    fits_in_view,
    is_trial_behind,
)
from .parts.words import says_more, shape_of_model, where_things_are

LEAST_LEVEL = 0.6  # in Δ. A level surface that is shorter than this from its centre is too small.
LEAST_TOUCHING = 0.15  # The same for one that touches the sphere, which the trial point would hide.
TOUCHING = "through the trial point"  # the place of such a level


class Level(NamedTuple):
    """A level surface of Q: a point of it, and the two parts of its title."""

    through: Vector
    name: str
    place: str


def draw_scene(canvas: Canvas, box: Box, frame: Frame, has_close_up: bool) -> None:
    """Beside a close-up the scene shows its plane, and leaves it to tell the outcome."""
    pen = canvas.largest_square("scene", box)
    if not pen.begin(frame.key):
        return
    space = Plane(frame.focus.centre, frame.focus.radius, rotation(*frame.viewpoint.turn))
    ball = ball_in(space, frame)
    outline = ball.centre[:2] + ball.radius * CIRCLE
    square = _square_of_close_up(frame, space)
    lagrange_opacity = _lagrange_opacity(frame)
    level = level_to_show(frame)
    sheets = []
    if lagrange_opacity < 1:
        sheets = level_surface(space.restrict(frame.model), space.project(level.through))

    # From the back to the front
    labels = Labels(pen)
    if has_close_up:
        pen.fill("plane", [Path(square)], style.PLANE)
    draw_level_surface(pen, sheets, 1 - lagrange_opacity)
    if fits_in_view(ball):
        pen.fill("ball", [Path(outline)], style.BALL, alpha=0.7)
    if lagrange_opacity:
        draw_lagrange_on_sphere(pen, frame, space, lagrange_opacity)
    if fits_in_view(ball):
        draw_level_surface(pen, sheets, 1 - lagrange_opacity, over_ball=ball)
    if has_close_up:  # The level surface would hide the plane. The close-up's lower edge is thick.
        pen.line("plane's edge", square, "F")
        pen.line("plane's foot", square[:2], "F", linewidth=3)
        if says_more(pen, frame):
            labels.add("close-up’s plane", (square[:-1] + square[1:]) / 2, style.EDGE)
    draw_wires(pen, frame, space, labels)
    _draw_points_in_space(pen, frame, space, labels, level)

    labels.avoid(outline[::2], (2, 2))
    if sheets and lagrange_opacity < MOSTLY and says_more(pen, frame):
        part = "part of a " if is_cut(sheets) else ""
        labels.add(f"{part}level of {frame.model_name}", outline_of(sheets), style.MODEL)
    if not has_close_up:
        labels.headline(outcome(frame), spare=outline)
    if not (frame.is_plain and has_close_up):
        draw_path_inset(pen, frame, space.basis, labels)
    labels.draw()

    if lagrange_opacity > MOSTLY:
        half = "far half, seen from inside" if is_trial_behind(frame, space) else "near half"
        title, detail = f"{frame.lagrange_name} on the sphere", f", {half}"
        plain_title, key = "In space: deep colour is useful", "purple +, brown −, black 0"
    else:
        title, detail = level.name, f" {level.place}"
        plain_title, key = "In space: one level of Q", _key_to_level(ball, sheets)
    if says_more(pen, frame):
        pen.title(title + detail)
        canvas.scale_bar(pen, space.half_width, key)
    else:
        pen.title(plain_title if frame.is_plain else title)
        canvas.scale_bar(pen, space.half_width)


def _key_to_level(ball: Ball, sheets: list[Sheet]) -> str:
    """What most needs saying."""
    if not fits_in_view(ball):
        return "zoomed in: Δ is beyond this view"
    return "at the dashes, the level goes on" if is_cut(sheets) else "nearer points are larger"


def level_to_show(frame: Frame) -> Level:
    """The level through the trial point or the best point, or a higher one if that is tiny."""
    if frame.phase in ("step", WHOLE) and frame.steps_to_edge:
        through, point, place = frame.tip, frame.it.trial_point, TOUCHING
        least_radius = LEAST_TOUCHING
    else:
        through = point = frame.region.centre
        place, least_radius = "through the best point", LEAST_LEVEL

    delta = frame.region.radius
    curvatures, axes = np.linalg.eigh(frame.model.hessian)
    if curvatures[0] > 0:  # The levels are ellipsoids, longest along the first axis.
        to_least = -(frame.model.gradient(point) @ axes) / curvatures
        longest_radius = norm(to_least * np.sqrt(curvatures / curvatures[0]))
        if longest_radius < least_radius * delta:
            through = point + axes @ to_least + LEAST_LEVEL * delta * axes[:, 0]
            return Level(through, f"A level of {frame.model_name}", "round its minimiser")
    return Level(through, f"The level of {frame.model_name}", place)


def _lagrange_opacity(frame: Frame) -> float:
    """ℓ replaces Q where it makes the choice: of d in a model iteration, and of t in any."""
    if frame.replay.has_gradients:
        return 0.0
    if frame.viewpoint.lagrange is not None:
        return 1.0 if frame.is_model_iteration else frame.stress.chosen_lagrange
    if frame.is_model_iteration or frame.is_plain or frame.it.dropped is None:
        return frame.lagrange_opacity
    return frame.stress.exchange


def _square_of_close_up(frame: Frame, space: Plane) -> Matrix:
    """On the screen: the corners of a square of its plane, in the middle of the scene."""
    cut = frame.plane
    corners = cut.lift(cut.project(space.centre)) + 0.75 * space.half_width * SQUARE @ cut.basis
    return space.project(corners)[:, :2]


def _draw_points_in_space(
    pen: Pen, frame: Frame, space: Plane, labels: Labels, level: Level
) -> None:
    nearness = np.clip(1.5 * space.project(frame.points)[:, 2], -1, 1)
    draw_points(
        pen,
        frame,
        labels,
        project=lambda points, heights: space.project(points)[:, :2],
        sizes=1 + 0.45 * nearness,
    )
    if frame.phase == "step" and frame.shows_error and frame.it.trial_value is not None:
        labels.add(_aim_of_step(frame, level), space.project(frame.tip)[:2])


def _aim_of_step(frame: Frame, level: Level) -> str:
    if frame.is_model_iteration:
        return "most useful" if frame.is_plain else "largest |ℓ|"
    return "they touch here" if level.place == TOUCHING and not frame.is_plain else "least Q"


def describe_scene(frame: Frame) -> str:
    if _lagrange_opacity(frame) > MOSTLY:
        shown = f"{frame.lagrange_name} colours the sphere"
    else:
        level = level_to_show(frame)
        shown = f"{shape_of_model(frame)}. {level.name} {level.place} is drawn"
    return f"Scene: {shown}. {where_things_are(frame)}."


PANEL = Panel(
    name="overview",
    draw=draw_scene,
    describe=describe_scene,
    serves={3},
    is_default=True,
    legend=(*POINTS_LEGEND, *RADII_LEGEND, "level", "plane"),
    pointer="turn",
    width=396,
    is_square=True,
    heeds_close_up=True,
)
