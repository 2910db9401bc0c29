"""The trust region in space: a ball, its wires, and the colours of ℓ on it.

`space` has the coordinates across, up and towards the viewer.
"""

import numpy as np

from lfn_viz.draw.colour_bands import draw_bands
from lfn_viz.draw.contours import CIRCLE, Contours, broken, unit_disc
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.pen import Pen
from lfn_viz.draw.plane import Plane

from ...camera import Ball
from ...frame import Frame
from .radii import draw_circle, radii

_EQUATOR = np.column_stack([CIRCLE, np.zeros(len(CIRCLE))])[::2]
_WIRES = broken(np.array([np.roll(_EQUATOR, shift, axis=1) for shift in range(3)]))
_JUST_BEHIND = 0.1  # A trial point this little beyond the outline still counts as near.


def ball_in(space: Plane, frame: Frame) -> Ball:
    return Ball(space.project(frame.region.centre), frame.region.radius / space.half_width)


def fits_in_view(ball: Ball) -> bool:
    """Round a model step the view may lie inside the trust region, which would be a mere wash."""
    return ball.radius < 1


def draw_wires(pen: Pen, frame: Frame, space: Plane, labels: Labels) -> None:
    """Three great circles, and the outlines of the balls of radius Δ and ρ, and of (2.4)."""
    ball = ball_in(space, frame)
    middle = ball.centre[:2]
    if fits_in_view(ball):
        wires = _WIRES @ space.basis.T
        on_screen = middle + ball.radius * wires[:, :2]
        near_half = np.where(wires[:, 2:] > 0, on_screen, np.nan)
        pen.line("wires", on_screen, "delta", linewidth=1, alpha=0.15)
        pen.line("near wires", near_half, "delta", linewidth=1, alpha=0.5)

    for name, (_, radius), label in radii(frame):
        circle = Ball(middle, radius / space.half_width)
        if fits_in_view(circle):
            draw_circle(pen, name, circle, label, labels, Ball(middle, ball.radius))


def is_trial_behind(frame: Frame, space: Plane) -> bool:
    depth = frame.it.step @ space.basis[2]
    return frame.shows_step and bool(depth < -_JUST_BEHIND * frame.step_length)


def draw_lagrange_on_sphere(pen: Pen, frame: Frame, space: Plane, strength: float) -> None:
    """On the half that holds the trial point. In a model step the sphere is that of (2.4)."""
    centre, radius = ball_in(space, frame)
    if frame.is_model_iteration and frame.shows_trial:
        radius = frame.model_step_radius / space.half_width
    q = space.restrict(frame.lagrange)
    disc = unit_disc()
    depth = np.sqrt(np.maximum(0, 1 - (disc**2).sum(axis=-1)))
    near = q(centre + radius * np.dstack([disc, depth]))
    far = q(centre + radius * np.dstack([disc, -depth]))

    grid = centre[:2] + radius * disc
    coloured = far if is_trial_behind(frame, space) else near
    draw_bands(pen, Contours(coloured, grid), frame.lagrange_top, strength)
    pen.line("zero", Contours(near, grid).lines([0]), alpha=strength, linewidth=2)
    pen.line("far zero", Contours(far, grid).lines([0]), "zero", alpha=strength, linestyle=":")
