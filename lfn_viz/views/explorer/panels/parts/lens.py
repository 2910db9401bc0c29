"""A lens in a corner of the close-up, which enlarges a step that is too short to see."""

import numpy as np
from matplotlib.path import Path

from lfn_viz.draw import style
from lfn_viz.draw.contours import CIRCLE, SQUARE
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.markers import kept_in_view
from lfn_viz.draw.pen import Pen
from lfn_viz.draw.text import number
from lfn_viz.method.arrays import distances_to, norm

from ...frame import Frame
from ...ground.slices import is_off
from .model_contours import draw_model_step_colours
from .radii import outline_of_region

LEAST_STEP = 22  # pixels. A shorter step is also shown in the lens.

# In the panel's coordinates, which run from -1 to 1
RADIUS = 0.25
STEP_IN_LENS = 0.8 * RADIUS
CORNERS = SQUARE[1:5]  # The lower left comes last, for it suits the small print.


def draw_lens(pen: Pen, frame: Frame, labels: Labels) -> None:
    it, plane = frame.it, frame.plane
    length = norm(it.step @ plane.basis.T / plane.half_width)
    if not frame.shows_trial or not 0 < length < 2 * LEAST_STEP / pen.box.width:
        return
    star = plane.project(it.best_point)
    markers, _ = kept_in_view(plane.project(frame.points), pen.box.width)
    labels.avoid(markers)  # which are yet to be drawn, over the lens's leader
    half = np.full(2, RADIUS * pen.box.width / 2 + 2)
    middle = labels.reserve(half, CORNERS, spare=outline_of_region(frame))
    zoom = STEP_IN_LENS / length

    rim = middle + RADIUS * CIRCLE
    pen.line("lens leader", [star, middle], "view", linewidth=0.8)
    pen.fill("lens", [Path(rim)], "white", edgecolors=style.INK, linewidths=1.2)
    if it.kind == "model" and zoom * frame.model_step_radius < RADIUS * plane.half_width:
        draw_model_step_colours(pen, frame, at=middle, zoom=zoom)

    on_plane = it.points[~is_off(plane, it.points)]
    points = middle + zoom * (plane.project(on_plane) - star)
    pen.marks("lens points", points[distances_to(middle, points) < RADIUS], "point")
    end = middle + zoom * (frame.tip - it.best_point) @ plane.basis.T / plane.half_width
    pen.line("lens step", [middle, end], "step")
    pen.marks("lens best", middle, "best")
    pen.marks("lens trial", end, "untried" if it.trial_value is None else "trial")

    labels.add(f"×{number(zoom, 2)}", rim)
