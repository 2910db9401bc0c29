"""A Lagrange function over the same view as the close-up."""

import numpy as np

from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.colour_bands import KEY_HEIGHT, draw_colour_key, draw_signed
from lfn_viz.draw.contours import unit_disc
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.pen import Box
from lfn_viz.draw.text import indexed, round_below
from lfn_viz.method.quadratic import Quadratic

from ..frame import Frame
from .points import draw_points, draw_radii


def draw_lagrange(canvas: Canvas, box: Box, frame: Frame) -> None:
    pen, plane, it = canvas.largest_square("lagrange", box, KEY_HEIGHT + 2), frame.plane, frame.it
    if not pen.begin(frame.key, frame.row):
        return
    (title, q), labels = shown_function(frame), Labels(pen)
    # The colours suit the trust region. Further out a quadratic soon outgrows any scale.
    near = plane.project(it.best_point) + 1.5 * it.delta / plane.reach * unit_disc(3, 16)
    top = round_below(1.5 * np.abs(plane.restrict(q)(near)).max() or 1.0)
    draw_signed(pen, plane.sample(q, 61), top, labels, "" if frame.replay.has_gradients else "ℓ=")
    draw_radii(pen, frame)
    draw_points(pen, frame, labels)
    labels.draw()
    pen.title(title)
    draw_colour_key(canvas.footer(pen, KEY_HEIGHT), top)


def shown_function(frame: Frame) -> tuple[str, Quadratic]:
    """The title and the function. With gradients, the change to the model stands in for ℓ."""
    it, name = frame.it, f"Lagrange function {indexed('ℓ', frame.row + 1)}"
    if not frame.replay.has_gradients:
        is_new = frame.is_updated
        return name + "⁺" * is_new, (it.new_lagrange if is_new else it.lagrange)(frame.row)
    old, new = frame.old_model, frame.new_model
    if not frame.shows_result:
        return f"{frame.model_name} − F(x*)", old
    change = Quadratic.explicit(
        old.centre, new.value, new.slope - old.slope, new.hessian - old.hessian
    )
    return f"Change {indexed('Q', it.k + 1)} − {indexed('Q', it.k)}", change
