"""An inset that turns with the scene: the axes, and the path from the start."""

import numpy as np
from matplotlib.path import Path

from lfn_viz.draw import style
from lfn_viz.draw.contours import SQUARE
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.pen import Pen
from lfn_viz.method.arrays import Matrix, distances_to

from ...frame import Frame

CORNERS = SQUARE[:4]  # the best first
LENGTH = 0.15  # of the axes and the path
HALF_WIDTH = 1.35 * LENGTH


def draw_path_inset(pen: Pen, frame: Frame, turn: Matrix, labels: Labels) -> None:
    """In a corner where it hides no marker."""
    centre = labels.reserve(np.full(2, HALF_WIDTH * pen.box.width / 2), CORNERS)
    onto_screen = turn[:2].T
    pen.fill(
        "inset", [Path(centre + HALF_WIDTH * SQUARE)], "white", edgecolors=style.FAINT, linewidths=1
    )

    letters = centre + LENGTH * onto_screen
    tips = centre + 0.75 * LENGTH * onto_screen
    pen.line("axes", [end for tip in tips for end in (centre, tip)], "guide")
    for name, (x, y) in zip("xyz", pen.to_pixels(letters), strict=True):
        pen.text(f"axis {name}", x, y, name, ha="center", color=style.F)

    whole = frame.replay.path
    middle = (whole.min(axis=0) + whole.max(axis=0)) / 2
    size = distances_to(middle, whole).max() or 1.0
    so_far = centre + LENGTH * (frame.path - middle) @ onto_screen / size
    pen.line("whole path", so_far, "path")
    pen.marks("here", so_far[-1], "best", size=12)
