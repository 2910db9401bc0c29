"""A Lagrange function over the same view as the close-up, with this phase's numbers below."""

import numpy as np

from lfn_viz.draw.canvas import GUTTER, TITLE, Canvas
from lfn_viz.draw.contours import unit_grid
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.layout import HEIGHT
from lfn_viz.draw.pen import Box
from lfn_viz.draw.signed import KEY_HEIGHT, draw_colour_key, draw_signed
from lfn_viz.draw.text import indexed, round_below
from lfn_viz.method.arrays import Matrix

from ..frame import Frame
from .detail import Detail
from .points import draw_points, draw_radii

SIDE = 236


class Lagrange:
    width = SIDE + 2 * GUTTER

    def __init__(self, canvas: Canvas, left: int, top: int) -> None:
        self.pen = canvas.square("lagrange", left, top, SIDE)
        self.footer = canvas.footer(self.pen, KEY_HEIGHT)
        used = TITLE + SIDE + 2 + KEY_HEIGHT
        self.detail = Detail(canvas, Box(left + GUTTER, top + used, SIDE, HEIGHT - used))

    def draw(self, frame: Frame) -> None:
        self.detail.draw(frame)
        if self.pen.begin(frame.key, frame.row):
            title, values = shown_function(frame)
            self._draw_function(frame, values)
            self.pen.title(title)

    def _draw_function(self, frame: Frame, values: Matrix) -> None:
        labels = Labels(self.pen)
        # The colours suit the trust region. Further out a quadratic soon outgrows any scale.
        offsets = unit_grid(len(values))[::4, ::4] - frame.plane.project(frame.it.best_point)
        near = 1.5 * frame.it.delta / frame.plane.reach > np.hypot(*offsets.T).T
        top = round_below(1.5 * np.abs(values[::4, ::4][near]).max() or 1.0)
        draw_signed(self.pen, values, top, labels, "" if frame.replay.has_gradients else "ℓ=")
        draw_radii(self.pen, frame)
        draw_points(self.pen, frame, labels, frame.plane.project)
        labels.draw()
        draw_colour_key(self.footer, top)


def shown_function(frame: Frame) -> tuple[str, Matrix]:
    """The title and the values. With gradients, the change to the model stands in for ℓ."""
    it, plane, row = frame.it, frame.plane, frame.row
    if frame.replay.has_gradients:
        new, old = (plane.sample(q, it.best_value) for q in (it.new_model, it.model))
        if frame.shows_result:
            return f"Change {indexed('Q', it.k + 1)} − {indexed('Q', it.k)}", new - old
        return f"{frame.model_name} − F(x*)", old
    name = indexed("ℓ", row + 1)
    if frame.is_updated and it.dropped is not None:
        return f"Lagrange function {name}⁺", plane.sample(it.new_lagrange(row))
    return f"Lagrange function {name}", plane.sample(it.lagrange(row))
