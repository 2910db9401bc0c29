"""The circles of radius Δ and ρ, of the bound in (2.4), and of the trust region as it was."""

import math
from typing import NamedTuple

from lfn_viz.draw import style
from lfn_viz.draw.contours import CIRCLE
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.pen import Pen
from lfn_viz.method.arrays import Matrix, distances_to

from ...camera import Ball
from ...frame import Frame
from ...ground.slices import circle_in, is_off

SMALL_CIRCLE = 0.08  # of the panel's half-width. A smaller one is thin, and has no label.
LABEL_ROOM = 0.25  # of the same
THIN = 1.2
RADII_LEGEND = ("delta", "rho", "bound")


class Radius(NamedTuple):
    name: str  # in style.py
    ball: Ball
    label: str


def radii(frame: Frame) -> list[Radius]:
    """The trust region first. Where Δ = ρ it is the only one."""
    it, (centre, delta) = frame.it, frame.region
    name = "Δ" if math.isclose(delta, it.delta) else "new Δ"
    is_cut = frame.rho < it.rho
    if not frame.rho or (frame.is_plain and not is_cut):
        return [Radius("delta", frame.region, name)]
    if math.isclose(delta, frame.rho):
        return [Radius("delta", frame.region, f"{name} = ρ")]
    shown = [
        Radius("delta", frame.region, name),
        Radius("rho", Ball(centre, frame.rho), "new ρ" if is_cut else "ρ"),
    ]
    if frame.is_model_iteration and frame.shows_trial and frame.model_step_radius > it.rho:
        shown.append(Radius("bound", Ball(centre, frame.model_step_radius), "(2.4)"))
    return shown


def old_and_new_radii(frame: Frame) -> list[Radius]:
    """With the old trust region, if the update has moved it or changed its size."""
    it = frame.it
    has_changed = it.fun < it.best_value or not math.isclose(it.new_delta, it.delta)
    if frame.phase == "update" and has_changed:
        return [Radius("old delta", frame.old_region, "old Δ"), *radii(frame)]
    return radii(frame)


def draw_radii(pen: Pen, frame: Frame, shown: list[Radius], labels: Labels | None = None) -> None:
    """Where the plane of the close-up cuts each ball."""
    region = circle_in(frame.plane, frame.region)
    for name, ball, label in shown:
        circle = circle_in(frame.plane, ball)
        words = f"cut of {label}" if is_off(frame.plane, ball.centre) else label
        if circle.radius:
            draw_circle(pen, name, circle, words, labels, region)


def draw_circle(
    pen: Pen, name: str, circle: Ball, label: str, labels: Labels | None, region: Ball
) -> None:
    """In the panel's coordinates. A label keeps clear of the trust region, if its circle can."""
    outline, look = circle.centre + circle.radius * CIRCLE, style.LINES[name]
    is_large = circle.radius > SMALL_CIRCLE
    pen.line(name, outline, linewidth=look["linewidth"] if is_large else THIN)
    if labels and is_large:
        is_clear = distances_to(region.centre, outline) > region.radius + LABEL_ROOM
        labels.add(label, outline[is_clear] if is_clear.any() else outline, look["color"])


def outline_of_region(frame: Frame) -> Matrix:
    """In the close-up."""
    middle, size = circle_in(frame.plane, frame.region)
    return middle + size * CIRCLE
