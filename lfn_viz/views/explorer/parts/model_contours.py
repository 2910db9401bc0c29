"""Contours of Q in the close-up, and the colours of ℓ_t that replace them in a model step."""

import numpy as np

from lfn_viz.draw import style
from lfn_viz.draw.colour_bands import draw_bands
from lfn_viz.draw.contours import Contours, unit_disc
from lfn_viz.draw.pen import Pen
from lfn_viz.method.arrays import Matrix, Vector

from ..camera import Ball
from ..frame import Frame
from ..slices import circle_in

LINES_INSIDE = 6  # the trust region
SMALL_REGION = 55  # pixels of radius. A smaller trust region has thin contours.


def draw_model(pen: Pen, frame: Frame, strength: float) -> None:
    """Contours of Q, strong inside the trust region and faint outside."""
    plane, it = frame.plane, frame.it
    # While Δ shrinks, the levels still suit the old trust region, where they stay half strong.
    is_shrinking = frame.old_region.radius > 1.001 * frame.region.radius
    widest = circle_in(plane, frame.old_region if is_shrinking else frame.region)
    if not strength or not widest.radius:
        return
    q = plane.restrict(frame.model)
    wide_disc = _disc(widest)
    levels = bowl_levels(q(wide_disc), count=14)

    faint = Contours(plane.sample(frame.model, 61)).lines(levels[1::2])
    pen.line("faint model", faint, "model", linewidth=1, alpha=0.25 * strength)
    if is_shrinking:
        wider = Contours(q(wide_disc), wide_disc).lines(levels[:LINES_INSIDE])
        pen.line("wider model", wider, "model", alpha=0.45 * strength)

    disc = _disc(circle_in(plane, frame.region))
    inside = Contours(q(disc), disc)
    best_height = frame.update_share * (it.fun - it.best_value)
    pen.fill("descent", inside.bands([-np.inf, best_height]), style.DESCENT, alpha=0.8 * strength)
    is_large = widest.radius * pen.box.width / 2 > SMALL_REGION
    strong = inside.lines(levels[:LINES_INSIDE])
    pen.line("model", strong, alpha=strength, linewidth=2.2 if is_large else 1.3)


def bowl_levels(heights: Matrix, count: int) -> Vector:
    """Levels that are evenly spaced in a bowl. The first LINES_INSIDE lie among these heights."""
    low, high = heights.min(), heights.max()
    return low + (high - low) * (np.arange(1, count + 1) / (LINES_INSIDE + 0.5)) ** 2


def draw_model_step_colours(
    pen: Pen, frame: Frame, *, at: Vector, zoom: float = 1.0, strength: float = 1.0
) -> None:
    """ℓ_t in the ball of (2.4), where the step finds the deepest colour. `at` is its centre."""
    it, plane = frame.it, frame.plane
    centre, radius = circle_in(plane, Ball(it.best_point, frame.model_step_radius))
    if it.dropped is None or not radius:
        return
    steps = radius * unit_disc()
    values = plane.restrict(it.lagrange(it.dropped))(centre + steps)
    deepest = 0.9 * np.abs(values).max() or 1.0
    draw_bands(pen, Contours(values, at + zoom * steps), deepest, strength)


def _disc(circle: Ball) -> Matrix:
    return circle.centre + circle.radius * unit_disc()
