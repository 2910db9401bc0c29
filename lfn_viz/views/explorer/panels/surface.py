"""Heights, for n = 2: F as a mesh, Q as a patch over the trust region, and η as their gap."""

import numpy as np
from matplotlib.colors import to_rgb
from matplotlib.path import Path

from lfn_viz.draw import style
from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.contours import CIRCLE, SQUARE, Contours, broken, unit_disc, unit_grid
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.pen import Box, Pen
from lfn_viz.draw.text import number
from lfn_viz.method.arrays import Mask, Matrix

from ..camera import Ball
from ..frame import Frame
from ..words.outcome import outcome
from .panel import Panel
from .parts.points import POINTS_LEGEND, draw_points
from .parts.radii import radii
from .parts.stage import Stage
from .parts.step import name_heights, step_in
from .parts.words import remarks_on, says_more, shape_of_model, units_note, where_things_are

SAMPLES, WIRES = 49, 12  # along each side of the mesh
TICK = 0.09  # half the length of the tick at the best F, in half-widths of the panel
ROUNDING = 1e-14  # of the values of F. A smaller η is no error of the model.
_DISC = np.linspace(0, 1, 9)[:, None, None] * unit_disc(1, 40)[-1]  # evenly spaced rings
_BLUES = np.linspace(to_rgb(style.MODEL), to_rgb(style.DESCENT), 24)
_LAMP = (-0.5, 0.7, 0.5)  # at the upper left


def draw_surface(canvas: Canvas, box: Box, frame: Frame, has_close_up: bool) -> None:
    """Beside a close-up, the surface leaves it to tell the outcome."""
    pen = canvas.largest_square("surface", box)
    if not pen.begin(frame.plane_key, frame.viewpoint.turn):
        return
    stage = Stage(frame)
    labels = Labels(pen)
    relief = frame.replay.relief(stage.plane, side=SAMPLES)
    heights = None if relief.shape is None else relief.shape - frame.it.best_value

    # From the back to the front
    ring = _draw_floor(pen, frame, stage)[::6]  # enough places for its label
    if heights is not None:
        pen.line("F", _wires(stage, heights, stage.holds(heights)), alpha=0.8)
    patch = _draw_patch(pen, frame, stage)
    labels.add(radii(frame)[0].label, ring[~patch.contains_points(ring)], style.DELTA)
    if heights is not None:
        pen.line("near F", _wires(stage, heights, _is_before_patch(frame, stage, heights)), "F")
    _draw_rims(pen, frame, stage, labels)
    if not (frame.is_plain and has_close_up):
        _draw_hinge(pen, frame, stage)
    _draw_best_f(pen, frame, stage, labels)
    draw_points(pen, frame, labels, stage.project)
    name_heights(pen, frame, labels, step_in(frame, stage.project))

    if not has_close_up:
        labels.headline(outcome(frame))
    hinge_note = "black curve: where Q does not move" if pen.shows("zero") else ""
    labels.note(*relief.notes, units_note(frame), hinge_note)
    labels.draw()
    pen.title(_title(frame) if says_more(pen, frame) else "Heights: F grey, Q blue")

    sizes = "" if frame.is_plain else f"floor {number(2 * stage.plane.half_width, 2)} wide"
    if says_more(pen, frame):
        sizes += f"; heights span {number(2 * stage.half_range, 2)}"
    footer = canvas.footer(pen)
    if footer.begin(sizes):
        footer.text("size", 0, 11, sizes)


def _title(frame: Frame) -> str:
    """In a model iteration it keeps back η, which Predict first asks for before the update."""
    it, name = frame.it, frame.model_name
    tells_error = frame.shows_error and not frame.is_model_iteration
    if it.eta is None or not (tells_error or frame.is_updated):
        return f"Heights: F, and {name} where it is trusted"
    is_exact = abs(it.eta) <= ROUNDING * (abs(it.best_value) + abs(it.predicted))
    if frame.is_updated:
        how = "only tilts to meet" if frame.keeps_hessian else "bends to meet"
        return f"Heights: Q {'already meets' if is_exact else how} the new value"
    if is_exact:
        return f"Heights: F equals {name} at the trial point"
    return f"Heights: F is {'above' if it.eta > 0 else 'below'} {name} by {number(abs(it.eta))}"


def _draw_floor(pen: Pen, frame: Frame, stage: Stage) -> Matrix:
    """With a stalk up to each point, and the ring of the trust region, which is returned."""
    pen.fill("floor", [Path(stage.on_screen(SQUARE, stage.floor))], style.PLANE)
    if frame.is_updated:  # The patch is still over this one.
        pen.line("old delta", stage.on_screen(_under_patch(frame, stage, CIRCLE), stage.floor))
    centre, radius = _on_floor(stage, frame.region)
    circle = stage.on_screen(centre + radius * CIRCLE, stage.floor)
    pen.line("delta", circle, linewidth=2)

    xy = stage.plane.project(frame.points)
    feet, heads = stage.on_screen(xy, stage.floor), stage.on_screen(xy, frame.heights)
    is_over_floor = np.abs(xy).max(axis=1) <= 1
    pen.line("stalks", broken(np.stack([feet, heads], axis=1)[is_over_floor]), "F", linestyle=":")
    return circle


def _on_floor(stage: Stage, ball: Ball) -> Ball:
    return Ball(stage.plane.project(ball.centre), ball.radius / stage.plane.half_width)


def _under_patch(frame: Frame, stage: Stage, disc: Matrix) -> Matrix:
    """The patch stays over the old trust region while it bends, for that holds the new point."""
    centre, radius = _on_floor(stage, frame.old_region)
    return centre + radius * disc


def _wires(stage: Stage, heights: Matrix, is_shown: Mask) -> Matrix:
    """Some rows and columns of the mesh of F."""
    mesh = stage.on_screen(unit_grid(len(heights)), np.where(is_shown, heights, np.nan))
    stride = max(1, len(mesh) // WIRES)
    return broken(np.concatenate([mesh[::stride], mesh.transpose(1, 0, 2)[::stride]]))


def _is_before_patch(frame: Frame, stage: Stage, heights: Matrix) -> Mask:
    """Where F is on the viewer's side of Q, so that its wires come in front."""
    grid = unit_grid(len(heights))
    centre, radius = _on_floor(stage, frame.old_region)
    is_inside = np.linalg.norm(grid - centre, axis=-1) < radius
    above = heights - stage.plane.restrict(frame.model)(grid)
    viewer_above = stage.turn[2, 2]
    return stage.holds(heights) & is_inside & (above * viewer_above > 0)


def _draw_patch(pen: Pen, frame: Frame, stage: Stage) -> Path:
    """Returns what it covers."""
    disc = _under_patch(frame, stage, _DISC)
    facets = facets_of(stage.with_depth(disc, stage.plane.restrict(frame.model)(disc)))
    paled = 1 - frame.stress.heights * (1 - _lit_blues(facets))
    pen.fill("patch", [Path(facet) for facet in facets[..., :2]], paled, antialiased=False)
    return Path.make_compound_path_from_polys(facets[:, :4, :2])


def facets_of(patch: Matrix) -> Matrix:
    """The closed outline of each cell of a grid in space, from the furthest to the nearest."""
    corners = [patch[:-1, :-1], patch[1:, :-1], patch[1:, 1:], patch[:-1, 1:]]
    facets = np.stack([*corners, corners[0]], axis=2).reshape(-1, 5, 3)
    return facets[np.argsort(facets[..., 2].mean(axis=1))]


def _lit_blues(facets: Matrix) -> Matrix:
    """The upper side of the patch is light, and the underside is dark."""
    normals = np.cross(facets[:, 2] - facets[:, 0], facets[:, 3] - facets[:, 1])
    light = normals @ _LAMP / np.maximum(np.linalg.norm(normals, axis=1), 1e-300)
    shades = np.where(normals[:, 2] > 0, 17 + 6 * light, 10 - 4 * light)
    return _BLUES[shades.round().astype(int)]


def _draw_rims(pen: Pen, frame: Frame, stage: Stage, labels: Labels) -> None:
    """The edge of the patch, and after the update that of the old Q too."""
    edge = _under_patch(frame, stage, _DISC[-1])
    rim = stage.on_screen(edge, stage.plane.restrict(frame.model)(edge))
    pen.line("rim", rim, "model")
    if frame.is_updated:
        old_rim = stage.on_screen(edge, stage.plane.restrict(frame.old_model)(edge))
        pen.line("old model", old_rim)
        labels.avoid(rim, (5, 5))
        is_high = old_rim[:, 1] > np.median(old_rim[:, 1])  # The floor has a dashed ring too.
        labels.add("old Q", old_rim[is_high], style.MODEL)


def _draw_hinge(pen: Pen, frame: Frame, stage: Stage) -> None:
    """By (1.19), the update leaves Q as it was where ℓ_t⁺ is zero."""
    t = frame.it.dropped
    if not frame.is_updated or t is None:
        return
    disc = _under_patch(frame, stage, unit_disc())
    lagrange = stage.plane.restrict(frame.it.new_lagrange(t))
    hinge = Contours(lagrange(disc), disc).lines([0])
    pen.line("zero", stage.on_screen(hinge, stage.plane.restrict(frame.model)(hinge)))


def _draw_best_f(pen: Pen, frame: Frame, stage: Stage, labels: Labels) -> None:
    """A tick at the height to beat, straight above or below the trial point.

    A level line joins it to the star, which is higher on the screen if it is further away.
    """
    it = frame.it
    is_wanted = frame.shows_error if frame.is_plain else frame.shows_step and frame.step_share == 1
    if frame.fall is None or not is_wanted:
        return
    star, tick = stage.project(np.array([it.best_point, frame.tip]), np.zeros(2))
    ends = tick + np.array([(-TICK, 0), (TICK, 0)])
    pen.line("to best F", [star, tick, step_in(frame, stage.project).trial], "path", linestyle=":")
    pen.line("best F", ends, "path", linewidth=2.5)
    labels.avoid(np.vstack([tick, ends]), (6, 2))
    is_beaten = frame.phase == "update" and it.fun < it.best_value
    end_away_from_star = ends[0] if tick[0] < star[0] else ends[1]
    labels.add("old best F" if is_beaten else "best F", end_away_from_star)


def describe_surface(frame: Frame) -> str:
    remarks = remarks_on(frame.replay.relief(Stage(frame).plane, side=SAMPLES))
    return f"{_title(frame)}. {shape_of_model(frame)}. {where_things_are(frame)}.{remarks}"


PANEL = Panel(
    name="surface",
    draw=draw_surface,
    describe=describe_surface,
    serves={2},
    legend=(*POINTS_LEGEND, "F", "patch", "old model", "eta", "delta", "old delta"),
    pointer="turn",
    width=396,
    is_square=True,
    heeds_close_up=True,
)
