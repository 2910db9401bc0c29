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

from ..frame import Frame
from ..words.outcome import outcome
from .panel import Panel
from .parts.log_plot import ROUNDING
from .parts.points import POINTS_LEGEND, draw_points
from .parts.stage import Stage
from .parts.step import Step, step_in
from .parts.words import remarks_on, says_more, shape_of_model, units_note, where_things_are

SAMPLES, WIRES = 49, 12  # along each side of the mesh
TICK = 0.09  # half the length of the tick at the best F, in half-widths of the panel
_DISC = unit_disc(9, 40)  # the corners of the facets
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
    _draw_floor(pen, frame, stage)
    if heights is not None:
        pen.line("F", _wires(stage, heights, stage.holds(heights)), alpha=0.8)
    _draw_patch(pen, frame, stage)
    if heights is not None:
        pen.line("near F", _wires(stage, heights, _is_before_patch(stage, heights)), "F")
    _draw_rims(pen, frame, stage, labels)
    if not (frame.is_plain and has_close_up):
        _draw_hinge(pen, frame, stage)
    step = step_in(frame, stage.project)
    is_measured = frame.shows_error and frame.fall is not None
    if is_measured:
        _draw_best_f(pen, frame, stage, labels, step)
    draw_points(pen, frame, labels, stage.project)
    if frame.shows_error:
        labels.add("predicted", step.predicted, style.MODEL)
    if is_measured:
        pen.marks("predicted", step.predicted)
        labels.avoid(step.predicted, (4, 4))
        labels.add("actual", step.trial)

    if not has_close_up:
        labels.headline(outcome(frame))
    hinge_note = "black curve: where Q does not move" if pen.shows("zero") else ""
    labels.note(*relief.notes, units_note(frame), hinge_note)
    labels.draw()
    pen.title(_title(frame) if says_more(pen, frame) else "Heights: F grey, Q blue")

    sizes = f"heights span {number(2 * stage.half_range, 2)}"  # It changes with each iteration.
    if says_more(pen, frame):
        sizes = f"floor {number(2 * stage.plane.half_width, 2)} wide; {sizes}"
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


def _draw_floor(pen: Pen, frame: Frame, stage: Stage) -> None:
    """With the ring of the trust region, and a stalk up to each point."""
    pen.fill("floor", [Path(stage.on_screen(SQUARE, stage.floor))], style.PLANE)
    if frame.is_updated:  # The patch is still over this one.
        pen.line("old delta", stage.on_screen(_under_patch(stage, CIRCLE), stage.floor))
    centre, radius = stage.on_floor(frame.region)
    pen.line("delta", stage.on_screen(centre + radius * CIRCLE, stage.floor), linewidth=2)

    xy = stage.plane.project(frame.points)
    feet, heads = stage.on_screen(xy, stage.floor), stage.on_screen(xy, frame.heights)
    is_over_floor = np.abs(xy).max(axis=1) <= 1
    pen.line("stalks", broken(np.stack([feet, heads], axis=1)[is_over_floor]), "F", linestyle=":")


def _under_patch(stage: Stage, disc: Matrix) -> Matrix:
    return stage.patch.centre + stage.patch.radius * disc


def _wires(stage: Stage, heights: Matrix, is_shown: Mask) -> Matrix:
    """Some rows and columns of the mesh of F."""
    mesh = stage.on_screen(unit_grid(len(heights)), np.where(is_shown, heights, np.nan))
    stride = max(1, len(mesh) // WIRES)
    return broken(np.concatenate([mesh[::stride], mesh.transpose(1, 0, 2)[::stride]]))


def _is_before_patch(stage: Stage, heights: Matrix) -> Mask:
    """Where F is on the viewer's side of Q, so that its wires come in front."""
    grid = unit_grid(len(heights))
    is_inside = np.linalg.norm(grid - stage.patch.centre, axis=-1) < stage.patch.radius
    above = heights - stage.model(grid)
    viewer_above = stage.turn[2, 2]
    return stage.holds(heights) & is_inside & (above * viewer_above > 0)


def _draw_patch(pen: Pen, frame: Frame, stage: Stage) -> None:
    disc = _under_patch(stage, _DISC)
    facets = _facets_of(stage.with_depth(disc, stage.model(disc)))
    paled = 1 - frame.stress.heights * (1 - _lit_blues(facets))
    pen.fill("patch", [Path(facet) for facet in facets[..., :2]], paled, antialiased=False)


def _facets_of(patch: Matrix) -> Matrix:
    """The corners of each cell of a grid in space, from the furthest to the nearest."""
    corners = [patch[:-1, :-1], patch[1:, :-1], patch[1:, 1:], patch[:-1, 1:]]
    facets = np.stack(corners, axis=2).reshape(-1, 4, 3)
    return facets[np.argsort(facets[..., 2].mean(axis=1))]


def _lit_blues(facets: Matrix) -> Matrix:
    """The upper side of the patch is light, and the underside is dark."""
    normals = np.cross(facets[:, 2] - facets[:, 0], facets[:, 3] - facets[:, 1])
    light = normals @ _LAMP / np.linalg.norm(normals, axis=1)
    shades = np.where(normals[:, 2] > 0, 17 + 6 * light, 10 - 4 * light)
    return _BLUES[shades.round().astype(int)]


def _draw_rims(pen: Pen, frame: Frame, stage: Stage, labels: Labels) -> None:
    """The edge of the patch, and after the update that of the old Q too."""
    edge = _under_patch(stage, _DISC[-1])
    rim = stage.on_screen(edge, stage.model(edge))
    pen.line("rim", rim, "model")
    if frame.is_updated:
        old_rim = stage.on_screen(edge, stage.plane.restrict(frame.old_model)(edge))
        pen.line("old model", old_rim)
        labels.avoid(rim, (5, 5))
        labels.add("old Q", old_rim, style.MODEL)


def _draw_hinge(pen: Pen, frame: Frame, stage: Stage) -> None:
    """By (1.19), the update leaves Q as it was where ℓ_t⁺ is zero."""
    t = frame.it.dropped
    if not frame.is_updated or t is None:
        return
    disc = _under_patch(stage, unit_disc())
    lagrange = stage.plane.restrict(frame.it.new_lagrange(t))
    hinge = Contours(lagrange(disc), disc).lines([0])
    pen.line("zero", stage.on_screen(hinge, stage.model(hinge)))


def _draw_best_f(pen: Pen, frame: Frame, stage: Stage, labels: Labels, step: Step) -> None:
    """A tick at the height to beat, straight above or below the trial point.

    A level line joins it to the star, which is higher on the screen if it is further away.
    """
    (tick,) = stage.project(frame.tip[None], np.zeros(1))
    ends = tick + np.array([(-TICK, 0), (TICK, 0)])
    pen.line("to best F", [step.start, tick, step.trial], "path", linestyle=":")
    pen.line("best F", ends, "path", linewidth=2.5)
    labels.avoid(np.vstack([tick, ends]), (8, 8))
    labels.add("best F", ends)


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
