"""The circles of radius Δ and ρ, and of the bound in (2.4)."""

import math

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


def draw_radii(pen: Pen, frame: Frame, labels: Labels | None = None) -> None:
    """Where the plane of the close-up cuts each ball."""
    centre = frame.region.centre
    names = radius_names(frame)
    for name, radius in shown_radii(frame).items():
        middle, size = circle_in(frame.plane, Ball(centre, radius))
        if not size:
            continue
        circle = middle + size * CIRCLE
        look = style.LINES[name]
        is_large = size > SMALL_CIRCLE
        pen.line(name, circle, linewidth=look["linewidth"] if is_large else THIN)
        if labels and is_large:
            words = f"cut of {names[name]}" if is_off(frame.plane, centre) else names[name]
            labels.add(words, circle, look["color"])


def shows_old_region(frame: Frame) -> bool:
    """In the update, if the trust region has moved or changed its size."""
    it = frame.it
    is_resized = not math.isclose(it.new_delta, it.delta)
    return frame.phase == "update" and (is_resized or it.fun < it.best_value)


def draw_old_region(pen: Pen, frame: Frame, labels: Labels, is_named: bool) -> None:
    if not shows_old_region(frame):
        return
    middle, size = circle_in(frame.plane, frame.old_region)
    if size:
        circle = middle + size * CIRCLE
        pen.line("old delta", circle)
        if is_named:
            labels.add("old Δ", _clear_of_region(circle, frame), style.DELTA)


def _clear_of_region(circle: Matrix, frame: Frame) -> Matrix:
    """The part of a circle where a label cannot be taken for the new trust region's, if any."""
    middle, size = circle_in(frame.plane, frame.region)
    is_clear = distances_to(middle, circle) > size + LABEL_ROOM
    return circle[is_clear] if is_clear.any() else circle


def outline_of_region(frame: Frame) -> Matrix:
    """In the close-up."""
    middle, size = circle_in(frame.plane, frame.region)
    return middle + size * CIRCLE


def radius_names(frame: Frame) -> dict[str, str]:
    """The label of each circle, by its name in style.py."""
    delta = frame.region.radius
    name = "Δ" if math.isclose(delta, frame.it.delta) else "new Δ"
    if math.isclose(delta, frame.rho):
        return {"delta": f"{name} = ρ"}
    return {"delta": name, "rho": "new ρ" if _is_rho_cut(frame) else "ρ", "bound": "(2.4)"}


def rho_note(frame: Frame) -> str:
    """For a close-up in which the circle is too small for a label."""
    is_tiny = frame.rho <= SMALL_CIRCLE * frame.plane.half_width
    return "the star may hide the tiny new ρ" if is_tiny and _is_rho_cut(frame) else ""


def _is_rho_cut(frame: Frame) -> bool:
    return frame.rho < frame.it.rho


def shown_radii(frame: Frame) -> dict[str, float]:
    """By their names in style.py. Where Δ = ρ there is one circle, that of the trust region."""
    delta = frame.region.radius
    radii = {"delta": delta}
    if frame.rho and not math.isclose(delta, frame.rho):
        radii["rho"] = frame.rho
    is_model_step = frame.it.kind == "model" and frame.shows_trial
    if is_model_step and frame.model_step_radius > frame.it.rho:
        radii["bound"] = frame.model_step_radius
    return radii
