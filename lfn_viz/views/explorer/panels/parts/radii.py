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
    for name, ball, label in shown:
        middle, size = circle_in(frame.plane, ball)
        if not size:
            continue
        circle = middle + size * CIRCLE
        look = style.LINES[name]
        is_large = size > SMALL_CIRCLE
        pen.line(name, circle, linewidth=look["linewidth"] if is_large else THIN)
        if labels and is_large:
            words = f"cut of {label}" if is_off(frame.plane, ball.centre) else label
            places = _clear_of_region(circle, frame) if name == "old delta" else circle
            labels.add(words, places, look["color"])


def _clear_of_region(circle: Matrix, frame: Frame) -> Matrix:
    """The part of a circle where a label cannot be taken for the new trust region's, if any."""
    middle, size = circle_in(frame.plane, frame.region)
    is_clear = distances_to(middle, circle) > size + LABEL_ROOM
    return circle[is_clear] if is_clear.any() else circle


def outline_of_region(frame: Frame) -> Matrix:
    """In the close-up."""
    middle, size = circle_in(frame.plane, frame.region)
    return middle + size * CIRCLE


def rho_note(frame: Frame) -> str:
    """For a close-up in which the circle is too small for a label."""
    is_tiny = frame.rho <= SMALL_CIRCLE * frame.plane.half_width
    return "the star may hide the tiny new ρ" if is_tiny and frame.rho < frame.it.rho else ""
