"""Contours of Q in the close-up, and the colours of ℓ_t that replace them in a model step."""

from typing import NamedTuple

import numpy as np

from lfn_viz.draw import style
from lfn_viz.draw.colour_bands import draw_bands
from lfn_viz.draw.contours import Contours, unit_disc
from lfn_viz.draw.pen import Pen
from lfn_viz.method.arrays import Matrix, Vector

from ...camera import Ball
from ...frame import Frame
from ...ground.relief import Relief
from ...ground.slices import circle_in

OWN_LEVELS, OWN_INSIDE = 14, 6  # that Q has where F gives it none: in all, and in the trust region
SMALL_REGION = 55  # pixels of radius. A smaller trust region has thin contours.
TINT = 0.62  # the opacity of "Q < best F", which lets the edges show through
ROUNDING = 1e-9  # of the range of Q. To be tinted, Q must be lower than the best F by more.


class Levels(NamedTuple):
    """The heights of the contours of Q, above F(x*_k)."""

    solid: Vector  # those of the edges between the greys
    dotted: Vector  # those that F reaches nowhere in view, so that they can have no edge


def draw_model(pen: Pen, frame: Frame, opacity: float) -> None:
    """Contours of Q, strong inside the trust region and faint outside."""
    plane = frame.plane
    region = circle_in(plane, frame.region)
    if not opacity or not region.radius:
        return
    disc = region.centre + region.radius * unit_disc()
    heights = plane.restrict(frame.model)(disc)
    inside = Contours(heights, disc)
    levels = model_levels(frame.replay.relief(plane), frame.it.best_value, heights)

    best_height = frame.update_share * (frame.it.fun - frame.it.best_value)
    if heights.min() < best_height - ROUNDING * np.ptp(heights):
        below_best = inside.bands([-np.inf, best_height])
        pen.fill("descent", below_best, style.DESCENT, alpha=TINT * opacity)

    faint = Contours(plane.sample(frame.model, 61)).lines(levels.solid)
    pen.line("faint model", faint, "model", linewidth=1, alpha=0.3 * opacity)

    is_large = region.radius * pen.box.width / 2 > SMALL_REGION
    for name, chosen in (("model", levels.solid), ("beyond", levels.dotted)):
        lines = inside.lines(chosen)
        if np.isfinite(lines).any():  # The legend of a still names whatever has been drawn.
            pen.line(name, lines, alpha=opacity, linewidth=2.2 if is_large else 1.3)


def model_levels(relief: Relief, best_value: float, trusted: Matrix) -> Levels:
    """trusted: the heights of Q in the trust region. With no ground, Q has levels of its own."""
    shares = (np.arange(1, OWN_LEVELS + 1) / (OWN_INSIDE + 0.5)) ** 2  # evenly spaced in a bowl
    own = trusted.min() + shares * np.ptp(trusted)
    values = relief.shape
    if values is None or np.isnan(values).all():
        return Levels(solid=own, dotted=np.empty(0))
    is_beyond = (own < np.nanmin(values) - best_value) | (own > np.nanmax(values) - best_value)
    return Levels(solid=relief.levels - best_value, dotted=own[is_beyond])


def draw_model_step_colours(
    pen: Pen, frame: Frame, *, at: Vector, zoom: float = 1.0, opacity: float = 1.0
) -> None:
    """ℓ_t in the ball of (2.4), where the step finds the deepest colour. `at` is its centre."""
    it, plane = frame.it, frame.plane
    centre, radius = circle_in(plane, Ball(it.best_point, frame.model_step_radius))
    if it.dropped is None or not radius:
        return
    steps = radius * unit_disc()
    values = plane.restrict(it.lagrange(it.dropped))(centre + steps)
    draw_bands(pen, Contours(values, at + zoom * steps), frame.model_step_top, opacity)
