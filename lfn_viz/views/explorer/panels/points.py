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
Projection = Callable[[Matrix, Vector], Matrix]  # from points and their heights to the panel


def cut_radius(frame: Frame, centre: Vector, radius: float) -> float:
    """Of the circle in which the close-up's plane cuts a ball, in the panel's units."""
    plane = frame.plane
    return math.sqrt(max(0.0, (radius / plane.reach) ** 2 - float(plane.distance(centre)) ** 2))


def draw_radii(pen: Pen, frame: Frame, labels: Labels | None = None) -> None:
    """Where the plane cuts the balls of radius Δ and ρ, and of (2.4) on a model iteration."""
    it, (centre, delta), names = frame.it, frame.region, radius_names(frame)
    radii = {"delta": delta, "rho": frame.rho}
    if it.kind == "model" and frame.phase in ("step", "choose", None):
        radii |= {"reach": frame.model_step_radius} if frame.model_step_radius > it.rho else {}
    for name, radius in radii.items():
        if size := cut_radius(frame, centre, radius):
            circle = frame.plane.project(centre) + size * CIRCLE
            pen.line(name, circle, linewidth=style.LINES[name]["linewidth"] if size > 0.08 else 1.2)
            if labels and name in names and size > 0.08:
                is_whole = frame.plane.distance(centre) < ON_PLANE
                words = names[name] if is_whole else f"cut of {names[name]}"
                labels.add(words, circle, style.LINES[name]["color"])


def radius_names(frame: Frame) -> dict[str, str]:
    new = "new " * (not math.isclose(frame.region.radius, frame.it.delta))
    if math.isclose(frame.region.radius, frame.rho):
        return {"delta": f"{new}Δ = ρ"}
    return {"delta": f"{new}Δ", "rho": "ρ", "reach": "(2.4)"}


def draw_points(
    pen: Pen,
    frame: Frame,
    labels: Labels,
    project: Projection | None = None,
    sizes: Vector | float = 1.0,
    in_words: bool = False,
) -> None:
    """The step and the points of a frame, in a panel that runs from -1 to 1.

    project: by default onto the close-up's plane, off which a point is hollow.
    in_words: the labels also say what is happening.
    """
    it, off_plane = frame.it, frame.plane.distance(frame.points) > ON_PLANE
    off_plane &= project is None
    project = project or (lambda points, heights: frame.plane.project(points))
    xy, has_joined = project(frame.points, frame.heights), frame.is_updated
    trial = _draw_step(pen, frame, labels, project) if frame.shows_step else None
    if frame.leaving is not None and trial is not None and frame.phase != "step":
        _draw_exchange(pen, frame, labels, project, trial)

    is_sliding = has_joined and frame.progress < 1  # The star is on its way to the new best point.
    leaving, dim = None if has_joined else frame.leaving, frame.share_of("step")
    best = None if is_sliding else frame.best
    shown = draw_set(pen, xy, best, leaving, off_plane, sizes, alpha=1 - 0.6 * dim)
    pen.marks("failed", shown[frame.failed])
    labels.avoid(shown)
    labels.avoid(shown[frame.best], (9, 9))
    if trial is not None and frame.phase != "update" and it.trial_value is not None:
        pen.marks("trial", trial, size=14)
        pen.marks("failed trial", trial if it.trial_failed else [], "failed", size=22)
    elif trial is not None and has_joined and it.fun == it.best_value:
        pen.marks("trial", trial, size=14)
    if is_sliding:
        height = frame.progress * (it.fun - it.best_value)
        pen.marks("best", project(frame.region.centre[None], np.array([height])))

    if in_words and trial is not None and frame.phase == "step" and frame.progress == 1:
        labels.add(_outcome(frame), trial)
    is_crowded = len(xy) > MOST_LABELS or frame.phase == "step"
    named = {frame.best, frame.row} if is_crowded else set(range(len(xy)))
    for row in (
        () if frame.replay.has_gradients else sorted(named, key=lambda j: j != frame.leaving)
    ):
        name = point_name(row)
        if in_words and row == frame.leaving:
            fate = "is too far" if frame.phase == "step" else "leaves"
            name = f"new {name}" if has_joined else f"{name} {fate}"
        labels.add(name, shown[row], style.LEAVING if row == leaving else style.INK)


def _draw_step(pen: Pen, frame: Frame, labels: Labels, project: Projection) -> Vector:
    """The step along Q, and the gap η from there to F where heights show. Says where it ends."""
    it, predicted = frame.it, float(frame.old_model(frame.tip))
    found = np.clip(3 * frame.progress - 2, 0, 1) if frame.phase == "step" else 1.0
    heights = np.array([0.0, predicted, predicted + found * (it.eta or 0.0)])
    start, tip, trial = project(np.array([it.best_point, frame.tip, frame.tip]), heights)
    alpha = 1.0 if frame.phase in ("step", None) else 0.35 + 0.65 * frame.share_of("step")
    pen.arrow("step", [start, tip], gap=8 * (tip == trial).all(), alpha=alpha)
    labels.avoid(trial, (10, 10))
    labels.avoid(np.linspace(start, tip, 6)[1:-1], (3, 3))
    if (tip != trial).any():
        pen.line("eta", [tip, trial])
        labels.avoid(np.linspace(tip, trial, 6), (2, 3))
        if np.abs(trial - tip).max() * pen.box.width > 16:
            labels.add("η", np.linspace(tip, trial, 5)[1:-1], style.ETA)
    if it.trial_value is None:
        pen.marks("trial", trial, "untried")
    return trial


def _draw_exchange(
    pen: Pen, frame: Frame, labels: Labels, project: Projection, trial: Vector
) -> None:
    """An arrow from the point that leaves to the one that takes its row. Then the point fades."""
    it, t = frame.it, [frame.leaving]
    (gone,) = project(it.points[t], it.values[t] - it.best_value)
    is_in_view = np.abs(gone).max() < 1
    if share := frame.share_of("choose"):
        start = gone / max(1.0, np.abs(gone).max() / 0.92)
        end = start + (share if frame.phase == "choose" else 1) * (trial - start)
        look = {"color": style.LEAVING, "linewidth": 2, "linestyle": (0, (2, 2)), "alpha": share}
        pen.arrow("exchange", [start, end], gap=10, **look)
    if frame.is_updated and is_in_view:
        pen.marks("left", gone, "leaving", fill="white", edge=style.LEAVING, size=13, alpha=0.7)
        pen.marks("fading", gone if share else [], "leaving", alpha=share)
        labels.avoid(gone)


def _outcome(frame: Frame) -> str:
    if frame.it.trial_value is None:
        return "too short to try"
    if frame.it.trial_failed:
        return "F fails"
    if frame.it.kind == "model" and frame.leaving is not None:
        return f"replaces {point_name(frame.leaving)}"
    if frame.it.trial_value >= frame.it.best_value:
        return "F does not fall"
    return "F falls" if rules.rule_3(frame.it.ratio) else "F falls a little"
