"""The numbered points, the step and the radii, drawn the same way wherever they appear."""

import math
from collections.abc import Callable

import numpy as np

from lfn_viz.draw import style
from lfn_viz.draw.contours import CIRCLE
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.markers import draw_set
from lfn_viz.draw.pen import Pen
from lfn_viz.draw.text import point_name
from lfn_viz.method import rules
from lfn_viz.method.arrays import Matrix, Vector

from ..frame import Frame

MOST_LABELS = 15
ON_PLANE = 1e-3  # of the half-width: less than a pixel


def draw_radii(pen: Pen, frame: Frame, labels: Labels | None = None) -> None:
    """Where the plane cuts the balls of radius Δ and ρ, and of (2.4) on a model iteration."""
    plane, best = frame.plane, frame.points[frame.best]
    radii = {"delta": frame.delta, "rho": frame.rho}
    if frame.it.kind == "model" and frame.phase in ("step", "choose", None):
        reach = rules.model_step_radius(frame.delta, frame.rho)
        radii |= {"reach": reach} if reach > frame.rho else {}
    names = radius_names(frame)
    for name, radius in radii.items():
        squared = (radius / plane.reach) ** 2 - plane.distance(best) ** 2
        if squared > 0:
            circle = plane.project(best) + math.sqrt(squared) * CIRCLE
            pen.line(name, circle)
            if labels and name in names and squared > 0.05**2:
                labels.add(names[name], circle, style.LINES[name]["color"])


def radius_names(frame: Frame) -> dict[str, str]:
    new = "new " * (frame.delta != frame.it.delta)
    if frame.delta == frame.rho:
        return {"delta": f"{new}Δ = ρ"}
    return {"delta": f"{new}Δ", "rho": "ρ", "reach": "(2.4)"}


def draw_points(
    pen: Pen,
    frame: Frame,
    labels: Labels,
    project: Callable[[Matrix], Matrix],
    sizes: Vector | float = 1.0,
) -> None:
    """The step and the points of a frame, in a panel that runs from -1 to 1."""
    it, xy = frame.it, project(frame.points)
    has_joined = frame.is_updated and it.dropped is not None
    if frame.shows_step:
        ends = project(np.array([it.best_point, it.trial_point]))
        pen.line("step", ends)
        labels.avoid(ends[1])
        labels.avoid(np.linspace(ends[0], ends[1], 6)[1:-1], (3, 3))
        if it.trial_value is None:
            pen.marks("trial", ends[1], "untried")
    if has_joined:
        gone = project(it.points[[it.dropped]])
        pen.marks("left", gone, "leaving", fill="white", edge=style.LEAVING, size=13)
        labels.avoid(gone)
    off_plane = frame.plane.distance(frame.points) > ON_PLANE
    leaving = None if has_joined else frame.leaving
    named = range(len(xy)) if len(xy) <= MOST_LABELS else {frame.best, frame.row}
    shown = draw_set(pen, xy, frame.best, leaving, off_plane, sizes)
    labels.avoid(shown)
    labels.avoid(shown[frame.best], (9, 9))
    for row in () if frame.replay.has_gradients else named:
        labels.add(point_name(row), shown[row], style.LEAVING if row == leaving else style.INK)
    pen.marks("failed", shown[frame.failed])
    is_now_best = frame.is_updated and it.fun < it.best_value
    if frame.shows_step and it.trial_value is not None and not is_now_best:
        pen.marks("trial", ends[1])
        pen.marks("failed trial", ends[1:] if it.trial_failed else [], "failed", size=20)
