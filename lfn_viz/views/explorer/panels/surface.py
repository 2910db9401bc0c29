"""Heights, for n = 2: F as a mesh, Q as a patch over the trust region, and η as their gap."""

import numpy as np
from matplotlib.colors import to_rgb
from matplotlib.path import Path

from lfn_viz.draw import style
from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.contours import CIRCLE, SQUARE, Contours, broken, unit_disc, unit_grid
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.pen import Box, Pen
from lfn_viz.draw.plane import Plane, rotation
from lfn_viz.draw.text import number
from lfn_viz.method.arrays import Matrix, Vector

from ..captions import surface_title
from ..frame import Frame
from .close_up import units_note
from .points import draw_points, radius_names

SIZE = np.array([0.7, 0.7, 0.5])  # of the box's half-sides, in half-widths of the panel
FLOOR, CEILING = -1.25, 1.35  # in half-ranges of the heights
_DISC = np.linspace(0, 1, 9)[:, None, None] * unit_disc(1, 40)[-1]  # evenly spaced rings
_BLUES = np.linspace(to_rgb(style.MODEL), to_rgb(style.DESCENT), 24)


def draw_surface(canvas: Canvas, box: Box, frame: Frame) -> None:
    pen, it, turn = canvas.largest_square("surface", box), frame.it, rotation(*frame.viewpoint.turn)
    if not pen.begin(frame.key, frame.viewpoint.turn):
        return
    plane, ((middle,), half) = Plane(*frame.focus, np.eye(2)), frame.height_range

    def boxed(xy: Matrix, heights: Matrix | float) -> Matrix:
        """From the plane's coordinates and heights to a box that runs from -1 to 1."""
        z = np.broadcast_to((heights - middle) / half, xy.shape[:-1])
        return np.concatenate([xy, z[..., None]], axis=-1)

    def see(xy: Matrix, heights: Matrix | float) -> Matrix:
        return SIZE * boxed(xy, heights) @ turn[:2].T

    def project(points: Matrix, heights: Vector) -> Matrix:
        """A point beyond the floor is sent out of view, in the direction in which it lies."""
        xy = plane.project(points)
        is_beyond = np.abs(xy).max(axis=1, keepdims=True) > 1
        return np.where(is_beyond, 1e3 * see(xy, middle), see(xy, heights))

    labels, floor = Labels(pen), middle + FLOOR * half
    pen.fill("floor", [Path(see(SQUARE, floor))], style.PLANE)
    circle = see(
        plane.project(frame.region.centre) + frame.region.radius / plane.reach * CIRCLE, floor
    )
    pen.line("delta", circle, linewidth=2)
    labels.add(radius_names(frame)["delta"], circle, style.DELTA)
    xy = plane.project(frame.points)
    near = np.abs(xy).max(axis=1) <= 1
    stalks = np.stack([see(xy, floor), see(xy, frame.heights)], axis=1)[near]
    pen.line("stalks", broken(stalks), color=style.F, linewidth=1, linestyle=":")

    # The patch stays over the old trust region while it bends, for that holds the new point.
    centre, radius = frame.old_region
    centre, radius, q = plane.project(centre), radius / plane.reach, plane.restrict(frame.model)
    values, remark = frame.replay.sample(plane, 49)
    if values is not None:
        grid, heights = unit_grid(len(values)), values - it.best_value
        z = boxed(grid, heights)[..., 2]
        mesh = see(grid, np.where((z >= FLOOR) & (z <= CEILING), heights, np.nan))
        pen.line("F", _wires(mesh), alpha=0.8)
    disc = centre + radius * _DISC
    _draw_patch(pen, SIZE * boxed(disc, q(disc)) @ turn.T, 1 - 0.6 * frame.share_of("choose"))
    if values is not None:  # Where F is on the viewer's side of Q, its wires come in front.
        is_over = np.linalg.norm(grid - centre, axis=-1) < radius
        is_over &= (heights - q(grid)) * turn[2, 2] > 0
        pen.line("near F", _wires(np.where(is_over[..., None], mesh, np.nan)), "F")
    pen.line("rim", see(disc[-1], q(disc[-1])), "model")

    if frame.is_updated:
        old = plane.restrict(frame.old_model)
        pen.line("old model", rim := see(disc[-1], old(disc[-1])))
        labels.add("old Q", rim, style.MODEL)
    if frame.is_updated and it.dropped is not None:  # By (1.19), Q stays put where ℓ_t⁺ is zero.
        fine = centre + radius * unit_disc()
        hinge = Contours(plane.restrict(it.new_lagrange(it.dropped))(fine), fine).lines([0])
        pen.line("zero", see(hinge, q(hinge)))
    draw_points(pen, frame, labels, project)
    labels.note(remark, units_note(frame), "black: where Q does not move" * pen.shows("zero"))
    labels.draw()
    pen.title(surface_title(frame))
    footer = canvas.footer(pen)
    if footer.begin(plane.reach, half):
        size = f"floor {number(2 * plane.reach, 2)} wide; heights span {number(2 * half, 2)}"
        footer.text("size", 0, 11, size)


def _wires(mesh: Matrix) -> Matrix:
    stride = max(1, len(mesh) // 12)
    return broken(np.concatenate([mesh[::stride], mesh.transpose(1, 0, 2)[::stride]]))


def _draw_patch(pen: Pen, patch: Matrix, strength: float) -> None:
    """Facets from the furthest to the nearest, lit from the upper left. The underside is dark."""
    corners = [patch[:-1, :-1], patch[1:, :-1], patch[1:, 1:], patch[:-1, 1:]]
    facets = np.stack([*corners, corners[0]], axis=2).reshape(-1, 5, 3)
    facets = facets[np.argsort(facets[..., 2].mean(axis=1))]
    normals = np.cross(facets[:, 2] - facets[:, 0], facets[:, 3] - facets[:, 1])
    light = normals @ (-0.5, 0.7, 0.5) / np.maximum(np.linalg.norm(normals, axis=1), 1e-300)
    shades = np.where(normals[:, 2] > 0, 17 + 6 * light, 10 - 4 * light).round().astype(int)
    paths = [Path(facet) for facet in facets[..., :2]]
    pen.fill("patch", paths, 1 - strength * (1 - _BLUES[shades]), antialiased=False)
