"""Every way to make room for a new point: ℓ_t⁺ for each choice of t."""

from __future__ import annotations  # so that help() does not spell out ArrayLike

import math

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from lfn_viz.draw import style
from lfn_viz.draw.canvas import GUTTER, TITLE, Canvas
from lfn_viz.draw.colour_bands import KEY_HEIGHT, draw_colour_key, draw_signed
from lfn_viz.draw.contours import Contours
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.legend import ROW_HEIGHT, draw_legend
from lfn_viz.draw.pen import Box, Pen
from lfn_viz.draw.plane import Plane, window_round
from lfn_viz.draw.text import coordinates, indexed, number, point_name
from lfn_viz.method.arrays import Vector, norm, with_row
from lfn_viz.method.degeneracy import DegenerateSetError
from lfn_viz.solver.points import InterpolationSet
from lfn_viz.views.sandbox.arguments import checked_point, checked_points
from lfn_viz.views.sandbox.layout import COLOUR_TOP

_SIDE = 236  # pixels: the picture of one swap
_NOTES = 52  # pixels: the words under it
_CELL_WIDTH = _SIDE + 2 * GUTTER
_CELL_HEIGHT = TITLE + _SIDE + 2 + _NOTES
_LINEAR = 1e-10  # A bend that makes less than this share of the range of ℓ in view is rounding.
_LEGEND = {
    "point": "stays",
    "trial": "new point",
    "leaving": "will leave",
    "negative": "ℓ < 0",
    "zero": "ℓ = 0",
    "one": "ℓ = 1",
}


def swaps(points: ArrayLike, trial: ArrayLike) -> Figure:
    """Put the trial point in place of each 2-D point in turn, and draw each ℓ_t⁺ of (1.20).

    Under each are σ_t (2.20) and ‖∇²ℓ_t⁺‖_F, or else the condition that the swap would break.
    """
    old = InterpolationSet(checked_points(points))
    new_point = checked_point("trial", trial)
    window = window_round(np.vstack([old.points, new_point]))

    m = len(old.points)
    columns = m if m <= 4 else 3
    width = columns * _CELL_WIDTH
    bottom = math.ceil(m / columns) * _CELL_HEIGHT
    canvas = Canvas().lay_out(width, bottom + KEY_HEIGHT)
    place = coordinates(new_point, beside=window.half_width)
    sentences = [f"The new point {place} in place of each point in turn."]
    for t in range(m):
        row, column = divmod(t, columns)
        pen = canvas.square(f"t={t}", column * _CELL_WIDTH, row * _CELL_HEIGHT, _SIDE)
        notes = _draw_swap(pen, canvas.footer(pen, _NOTES), old, t, new_point, window)
        place = coordinates(old.points[t], beside=window.half_width)
        sentences.append(f"For t = {t + 1}, at {place}: {', '.join(notes)}.")
    canvas.figure.set_label(" ".join(sentences))

    draw_colour_key(canvas.pen("key", Box(GUTTER, bottom, _SIDE, KEY_HEIGHT)), COLOUR_TOP)
    legend = canvas.pen("legend", Box(_CELL_WIDTH, bottom, width - _CELL_WIDTH, ROW_HEIGHT))
    draw_legend(legend, _LEGEND)
    return canvas.figure


def _draw_swap(
    pen: Pen, footer: Pen, old: InterpolationSet, t: int, trial: Vector, window: Plane
) -> list[str]:
    """Returns the notes beneath it."""
    try:
        lagrange = old.replace(t, trial).lagrange(t)
    except DegenerateSetError as error:
        pen.title(f"t = {t + 1}")
        notes = ["σ = 0", f"Condition ({error.condition}) fails"]
    else:
        name = f"{indexed('ℓ', t + 1)}⁺"
        pen.title(f"t = {t + 1}: {name}")
        values = window.sample(lagrange)
        draw_signed(pen, values, COLOUR_TOP)
        below_zero = Contours(values).bands([-np.inf, 0])
        pen.fill("negative", below_zero, **(style.AREAS["negative"] | {"colours": "none"}))
        sigma = old.candidates(trial).sigma[t]
        bend = norm(lagrange.hessian)
        is_bent = bend * window.half_width**2 > _LINEAR * np.ptp(values)
        notes = [f"σ = {number(sigma)}", f"‖∇²{name}‖ = {number(bend) if is_bent else '0: linear'}"]

    xy = window.project(np.vstack([old.points, trial]))
    staying = with_row(xy[:-1], t, xy[-1])  # The trial point takes the name of x_t.
    pen.marks("leaving", xy[t])
    pen.marks("point", staying)
    pen.marks("trial", xy[-1])
    labels = Labels(pen)
    labels.avoid(xy)
    for row, place in enumerate(staying):
        labels.add(point_name(row), place)
    labels.draw()
    for i, note in enumerate(notes):
        footer.text(f"note {i}", 0, _NOTES - 13 - 21 * i, note, fontsize=15)
    return notes
