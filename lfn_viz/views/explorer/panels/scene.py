"""Space, for n = 3: the trust region as a ball, a level surface of Q, and ℓ on the sphere.

The projection is parallel, so that a sphere stays round and one scale bar serves. Coordinates are
across, up and towards the viewer.
"""

import re

import numpy as np
from matplotlib.path import Path

from lfn_viz.draw import style
from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.colour_bands import draw_bands
from lfn_viz.draw.contours import CIRCLE, SQUARE, Contours, broken, unit_disc
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.pen import Box, Pen
from lfn_viz.draw.plane import Plane, rotation
from lfn_viz.draw.text import indexed
from lfn_viz.method.arrays import Matrix, Vector, norm

from ..frame import Frame
from .level_surface import draw_level_surface, level_surface
from .points import draw_points, radius_names

INSET_CENTRE, INSET_REACH = np.array([-0.79, -0.79]), 0.15
_RING = np.column_stack([CIRCLE, np.zeros(len(CIRCLE))])[::2]
_WIRES = broken(np.array([np.roll(_RING, shift, axis=1) for shift in range(3)]))


def draw_scene(canvas: Canvas, box: Box, frame: Frame) -> None:
    pen, it = canvas.largest_square("scene", box), frame.it
    if not pen.begin(frame.key, frame.viewpoint):
        return
    space, labels = Plane(*frame.focus, rotation(*frame.viewpoint.turn)), Labels(pen)
    centre, radius = space.project(frame.region.centre), frame.region.radius / space.reach
    _draw_plane(pen, frame, space)

    # ℓ matters where it makes the choice: of d in a model iteration, and of t in any.
    phases: list[str | None] = ["step", "choose", None] if it.kind == "model" else ["choose"]
    if frame.viewpoint.lagrange is not None:
        phases += ["model", "update"]
    colours = frame.share_of(*phases) * (not frame.replay.has_gradients)
    colours *= it.dropped is not None or frame.viewpoint.lagrange is not None
    through, title = _level_to_show(frame)
    sheets = (
        level_surface(space.restrict(frame.model), space.project(through)) if colours < 1 else []
    )
    draw_level_surface(pen, sheets, 1 - colours)
    pen.fill("ball", [Path(centre[:2] + radius * CIRCLE)], style.BALL, alpha=0.7)
    if colours:
        words = _draw_lagrange(pen, frame, space, colours)
        title = words if colours > 0.5 else title
    draw_level_surface(pen, sheets, 1 - colours, over_ball=(centre, radius))
    _draw_sphere(pen, frame, space, labels)

    _draw_whole_path(pen, frame, space.basis, labels)
    sizes = 1 + 0.45 * np.clip(1.5 * space.project(frame.points)[:, 2], -1, 1)
    draw_points(pen, frame, labels, lambda points, _: space.project(points)[:, :2], sizes)
    if frame.phase == "step" and frame.progress == 1 and it.trial_value is not None:
        words = "they touch here" if _is_on_boundary(frame) else "least Q"
        labels.add("largest |ℓ|" if it.kind == "model" else words, space.project(frame.tip)[:2])
    labels.draw()
    pen.title(title if pen.box.width > 340 else re.split(" through| round|,", title)[0])
    key = "purple +, brown −, black 0" if colours > 0.5 else "nearer points are larger"
    canvas.scale_bar(pen, space.reach, key * (pen.box.width > 300))


def _is_on_boundary(frame: Frame) -> bool:
    return frame.it.kind != "model" and norm(frame.it.step) > 0.999 * frame.it.delta


def _level_to_show(frame: Frame) -> tuple[Vector, str]:
    """A point of the level surface, and the title. At a minimiser the level is a single point."""
    name, q, (centre, delta) = frame.model_name, frame.model, frame.region
    if frame.phase in ("step", None) and _is_on_boundary(frame):
        return frame.tip, f"The level of {name} through the trial point"
    curvatures, axes = np.linalg.eigh(q.hessian)
    if curvatures[0] > 0:
        to_least = -(q.gradient(centre) @ axes) / curvatures
        if norm(to_least * np.sqrt(curvatures / curvatures[0])) < 0.6 * delta:  # too small to see
            through = centre + axes @ to_least + 0.6 * delta * axes[:, 0]
            return through, f"A level of {name} round its minimiser"
    return centre, f"The level of {name} through the best point"


def _draw_plane(pen: Pen, frame: Frame, space: Plane) -> None:
    """The close-up's plane, with a stalk to it from each point. Its lower edge is thick."""
    cut = frame.plane
    plane = Plane(cut.lift(cut.project(space.centre)), 0.75 * space.reach, cut.basis)
    corners = space.project(plane.lift(SQUARE))[:, :2]
    pen.fill("plane", [Path(corners)], style.PLANE, edgecolors=style.FAINT, linewidths=1)
    pen.line("plane's foot", corners[:2], color=style.F, linewidth=3)
    feet = plane.project(frame.points)
    stalks = np.stack([frame.points, plane.lift(feet)], axis=1)[np.abs(feet).max(axis=1) < 1]
    pen.line("stalks", space.project(broken(stalks))[:, :2], "F", linestyle=":")


def _draw_sphere(pen: Pen, frame: Frame, space: Plane, labels: Labels) -> None:
    centre, radius = space.project(frame.region.centre)[:2], frame.region.radius / space.reach
    wires, names = _WIRES @ space.basis.T, radius_names(frame)
    for name, side, opacity in (("far wires", -1, 0.15), ("near wires", 1, 0.6)):
        half = np.where(side * wires[:, 2:] > -0.07, wires[:, :2], np.nan)
        pen.line(name, centre + radius * half, "delta", linewidth=1, alpha=opacity)
    for name, size in (("delta", radius), ("rho", frame.rho / space.reach)):
        pen.line(name, centre + size * CIRCLE, linewidth=2.5)
        if name in names and size > 0.08:
            labels.add(names[name], centre + size * CIRCLE, style.LINES[name]["color"])


def _draw_lagrange(pen: Pen, frame: Frame, space: Plane, strength: float) -> str:
    """ℓ on the half of the sphere that holds the trial point. Returns the title."""
    it, row, disc = frame.it, frame.row, unit_disc()
    is_mending = it.kind == "model" and frame.phase in ("step", "choose", None)
    radius = (frame.model_step_radius if is_mending else frame.region.radius) / space.reach
    centre = space.project(frame.region.centre)
    q = space.restrict(it.new_lagrange(row) if frame.is_updated else it.lagrange(row))
    depth = np.sqrt(np.maximum(0, 1 - (disc**2).sum(axis=-1, keepdims=True)))
    near, far = (q(centre + radius * np.dstack([disc, side * depth])) for side in (1, -1))
    grid, top = centre[:2] + radius * disc, 0.9 * np.abs([near, far]).max() or 1.0
    is_behind = frame.shows_step and bool(it.step @ space.basis[2] < -0.1 * norm(it.step))
    draw_bands(pen, Contours(far if is_behind else near, grid), top, strength)
    pen.line("zero", Contours(near, grid).lines([0]), alpha=strength, linewidth=2)
    pen.line("far zero", Contours(far, grid).lines([0]), "zero", alpha=strength, linestyle=":")
    name = indexed("ℓ", row + 1) + "⁺" * frame.is_updated
    half = "far half, seen from inside" if is_behind else "near half"
    return f"{name} on the sphere, {half}"


def _draw_whole_path(pen: Pen, frame: Frame, turn: Matrix, labels: Labels) -> None:
    """An inset that turns with the scene: the axes, and the path from the start."""
    path = frame.replay.path
    middle: Vector = (path.min(axis=0) + path.max(axis=0)) / 2
    size = np.linalg.norm(path - middle, axis=1).max() or 1.0
    border = Path(INSET_CENTRE + 1.35 * INSET_REACH * SQUARE)
    pen.fill("inset", [border], "white", edgecolors=style.FAINT, linewidths=1)
    tips = INSET_CENTRE + INSET_REACH * turn[:2].T
    spokes = [end for tip in 0.75 * tips + 0.25 * INSET_CENTRE for end in (INSET_CENTRE, tip)]
    pen.line("axes", spokes, "guide")
    for name, (x, y) in zip("xyz", pen.to_pixels(tips), strict=True):
        pen.text(f"axis {name}", x, y, name, ha="center", color=style.F)
    xy = INSET_CENTRE + INSET_REACH * (frame.path - middle) @ turn[:2].T / size
    pen.line("whole path", xy, "path")
    pen.marks("here", xy[-1], "best", size=12)
    labels.avoid(INSET_CENTRE, (0.68 * INSET_REACH * pen.box.width,) * 2)
