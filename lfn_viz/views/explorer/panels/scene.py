"""Three dimensions: the trust-region sphere, the points, the path and the cutting plane."""

import numpy as np
from matplotlib.path import Path

from lfn_viz.draw import style
from lfn_viz.draw.canvas import GUTTER, Canvas
from lfn_viz.draw.contours import CIRCLE, SQUARE
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.layout import BODY
from lfn_viz.draw.pen import Pen
from lfn_viz.method.arrays import Matrix

from ..frame import Frame
from .points import draw_points, radius_names

ROOM = 1.15  # The scene's half-width, in half-widths of the close-up.
INSET_CENTRE, INSET_REACH = np.array([-0.74, -0.74]), 0.2

_GAP = np.full((1, 3), np.nan)
_RING = np.vstack([np.column_stack([CIRCLE, np.zeros(len(CIRCLE))])[::2], _GAP])
_WIRES = np.vstack([np.roll(_RING, shift, axis=1) for shift in range(3)])


def rotation(azimuth: float, elevation: float) -> Matrix:
    """Rows that point right, up, and at a viewer who looks from these angles in degrees."""
    a, e = np.radians([azimuth, elevation])
    towards = np.array([np.cos(e) * np.cos(a), np.cos(e) * np.sin(a), np.sin(e)])
    right = np.array([-np.sin(a), np.cos(a), 0])
    return np.array([right, np.cross(towards, right), towards])


class Scene:
    """A parallel projection, so that the sphere stays round and one scale bar serves."""

    width = BODY + 2 * GUTTER

    def __init__(self, canvas: Canvas, left: int, top: int) -> None:
        self.pen = canvas.square("scene", left, top, BODY)
        self.canvas = canvas

    def draw(self, frame: Frame) -> None:
        pen, camera = self.pen, frame.camera
        if pen.begin_background():
            pen.title("The trust region in space")
        if not pen.begin(frame.key, frame.viewpoint.turn):
            return
        turn, reach = rotation(*frame.viewpoint.turn), ROOM * camera.reach

        def see(points: Matrix) -> Matrix:
            """Across, up and depth."""
            return (points - camera.centre) @ turn.T / reach

        labels = Labels(pen)
        _draw_plane(pen, see(frame.plane.lift(SQUARE))[:, :2])
        _draw_spheres(pen, frame, see(frame.points[frame.best]), turn, reach, labels)
        pen.line("path", see(frame.path)[:, :2], color=style.F, marker=".")
        feet = frame.plane.lift(frame.plane.project(frame.points))
        near = np.abs(frame.plane.project(feet)).max(axis=1) < 1
        stalks = np.stack([frame.points, feet, np.full_like(feet, np.nan)], axis=1)[near]
        pen.line("stalks", see(stalks)[..., :2], color=style.INK, linewidth=1, linestyle=":")
        _draw_whole_path(pen, frame, turn, labels)
        sizes = 1 + 0.45 * np.clip(1.5 * see(frame.points)[:, 2], -1, 1)
        draw_points(pen, frame, labels, lambda points: see(points)[:, :2], sizes)
        labels.draw()
        self.canvas.scale_bar(pen, reach, "nearer points are larger")


def _draw_plane(pen: Pen, corners: Matrix) -> None:
    pen.fill("plane", [Path(corners)], style.PLANE, edgecolors=style.FAINT, linewidths=1)
    pen.line("plane's foot", corners[:2], color=style.F, linewidth=3)  # the close-up's lower edge


def _draw_spheres(
    pen: Pen, frame: Frame, centre: Matrix, turn: Matrix, reach: float, labels: Labels
) -> None:
    outline = centre[:2] + frame.delta / reach * CIRCLE
    pen.fill("ball", [Path(outline)], style.DELTA, alpha=0.1)
    wires = _WIRES @ turn.T
    for name, side, opacity in (("far wires", -1, 0.2), ("near wires", 1, 0.8)):
        half = np.where(side * wires[:, 2:] > -0.07, wires[:, :2], np.nan)
        xy = centre[:2] + frame.delta / reach * half
        pen.line(name, xy, "delta", linewidth=1.2, alpha=opacity)
    names = radius_names(frame)
    for name, radius in (("delta", frame.delta), ("rho", frame.rho)):
        outline = centre[:2] + radius / reach * CIRCLE
        pen.line(name, outline, linewidth=2.5)
        if name in names and radius > 0.05 * reach:
            labels.add(names[name], outline, style.LINES[name]["color"])


def _draw_whole_path(pen: Pen, frame: Frame, turn: Matrix, labels: Labels) -> None:
    """An inset that turns with the scene: the axes, and the path from the start."""
    path = frame.replay.path
    middle = (path.min(axis=0) + path.max(axis=0)) / 2
    size = np.linalg.norm(path - middle, axis=1).max() or 1.0
    border = Path(INSET_CENTRE + 1.3 * INSET_REACH * SQUARE)
    pen.fill("inset", [border], "white", edgecolors=style.FAINT, linewidths=1, alpha=0.9)
    tips = INSET_CENTRE + INSET_REACH * turn[:2].T
    spokes = [end for tip in 0.75 * tips + 0.25 * INSET_CENTRE for end in (INSET_CENTRE, tip)]
    pen.line("axes", spokes, "guide")
    for name, (x, y) in zip("xyz", pen.to_pixels(tips), strict=True):
        pen.text(f"axis {name}", x, y, name, ha="center", color=style.F)
    xy = INSET_CENTRE + INSET_REACH * (frame.path - middle) @ turn[:2].T / size
    pen.line("whole path", xy, "path")
    pen.marks("here", xy[-1], "best", size=12)
    labels.avoid(INSET_CENTRE, (0.65 * INSET_REACH * BODY,) * 2)
