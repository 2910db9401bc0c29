"""A map of the method's choice (2.23): which point leaves, wherever the new one may be."""

import numpy as np
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.path import Path
from numpy.typing import ArrayLike
from scipy import ndimage

from lfn_viz.draw import style
from lfn_viz.draw.canvas import FOOTER, GUTTER, TITLE, Canvas
from lfn_viz.draw.contours import CIRCLE, SQUARE, Contours, unit_grid
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.markers import draw_named_set
from lfn_viz.draw.pen import Box, Pen
from lfn_viz.draw.plane import Plane, window_round
from lfn_viz.draw.text import coordinates, number, point_name
from lfn_viz.method import choice_of_t
from lfn_viz.method.arrays import Mask, Matrix, Vector, distances_to
from lfn_viz.method.degeneracy import require_conditions
from lfn_viz.method.matrices import matrix_A, matrix_W
from lfn_viz.solver.checks import real_number, row_number
from lfn_viz.views.sandbox.arguments import checked_points

_SIDE = 380  # pixels
_SAMPLES = 191  # along each side
_GRID = unit_grid(_SAMPLES)
_TINTS = [to_rgba(colour, alpha=0.3) for colour, _, _ in style.SERIES]
_CLEARANCE = 0.12  # of the map's half-width, between a region's name and any point
_LEAST_ROOM = 16  # pixels round a region's name


def swap_map(points: ArrayLike, best: int | None = None, delta: float | None = None) -> Figure:
    """Colour each place by the 2-D point that (2.23) would drop for a trial point there.

    best: the row of the best point, which stays, as it does unless the trial point beats it.
    delta: the radius Δ = ρ in the weights (2.22), which needs `best`. None makes them all 1.
    """
    points = checked_points(points)
    require_conditions(points)
    window = window_round(points)
    if best is not None:
        best = row_number("best", best, points)
    if delta is None:
        omega = np.ones(len(points))
    elif best is None:
        raise ValueError("delta needs best, for (2.22) measures distances from the best point")
    else:
        delta = real_number("delta", delta, 1e-20 * window.half_width, 1e20 * window.half_width)
        omega = choice_of_t.replacement_weights(distances_to(points[best], points), delta, delta)

    xy = window.project(points)
    scores = choice_of_t.replacement_scores(omega, _sigmas(xy, _GRID))
    if best is not None:
        scores[..., best] = -1.0  # below every other score

    canvas = Canvas().lay_out(_SIDE + 270, TITLE + _SIDE + FOOTER)
    pen = canvas.square("map", 0, 0, _SIDE)
    pen.title("The point that leaves, by (2.23)")
    labels = Labels(pen)
    is_clear = np.linalg.norm(_GRID[..., None, :] - xy, axis=-1).min(axis=-1) > _CLEARANCE
    for t in range(len(points)):
        _draw_region(pen, t, scores, is_clear, labels)
    if best is not None and delta is not None:
        pen.line("delta", xy[best] + delta / window.half_width * CIRCLE)
    draw_named_set(labels, xy, best)
    canvas.scale_bar(pen, window.half_width)
    _draw_key(canvas.pen("key", Box(_SIDE + 4 * GUTTER, TITLE, 230, _SIDE)), omega, best, delta)
    canvas.figure.set_label(_description(points, scores, window))
    return canvas.figure


def _description(points: Matrix, scores: Matrix, window: Plane) -> str:
    sentences = ["A map of the point that leaves (2.23), by the place of the trial point."]
    leaving = scores.argmax(axis=-1)
    for t, x in enumerate(points):
        place = coordinates(x, beside=window.half_width)
        share = np.mean(leaving == t)
        fate = f"leaves on {share:.0%} of the map" if share else "never leaves"
        column, row = np.rint((window.project(x) + 1) / 2 * (_SAMPLES - 1)).astype(int)
        near = ", which includes its own place" if leaving[row, column] == t else ""
        sentences.append(f"{point_name(t)}, at {place}, {fate}{near}.")
    return " ".join(sentences)


def _sigmas(points: Matrix, trials: Matrix) -> Matrix:
    """σ of (2.20), along a new last axis, for many trial points at once."""
    m = len(points)
    H = np.linalg.inv(matrix_W(matrix_A(points, points), points))
    ones = np.ones_like(trials[..., :1])
    v = np.concatenate([matrix_A(trials, points), ones, trials], axis=-1)  # (2.17)
    Hv = v @ H
    alpha, tau = H.diagonal()[:m], Hv[..., :m]
    beta = 0.5 * (trials**2).sum(axis=-1) ** 2 - (v * Hv).sum(axis=-1)
    return alpha * beta[..., None] + tau**2


def _draw_region(pen: Pen, t: int, scores: Matrix, is_clear: Mask, labels: Labels) -> None:
    """Where the score of t leads all the others."""
    best_rival = np.delete(scores, t, axis=-1).max(axis=-1)
    lead = scores[..., t] - best_rival
    contours = Contours(lead)
    pen.fill(f"region {t}", contours.bands([0, np.inf]), [_TINTS[t]])
    pen.line("border", contours.lines([0]), "path", linewidth=0.8)
    for place in _places_for_a_name(lead > 0, is_clear):
        x, y = pen.to_pixels(place)
        pen.text(f"name {t}", x, y, f"t = {t + 1}", ha="center")
        labels.avoid(place, (20, 8))


def _places_for_a_name(region: Mask, is_clear: Mask) -> list[Vector]:
    """In each roomy part of a region, the place furthest from its edge and from the points."""
    parts, count = ndimage.label(region)
    framed = np.pad(region & is_clear, 1)  # The edge of the map is an edge of the region too.
    depth = ndimage.distance_transform_edt(framed)[1:-1, 1:-1]  # in samples
    deepest = [ndimage.maximum_position(depth, parts, part + 1) for part in range(count)]
    return [_GRID[index] for index in deepest if depth[index] * _SIDE / _SAMPLES > _LEAST_ROOM]


def _draw_key(pen: Pen, omega: Vector, best: int | None, delta: float | None) -> None:
    """A row for each point, and then one for the circle."""
    y = pen.box.height - 14
    for t, weight in enumerate(omega):
        if t == best:
            pen.marks("best", (12, y))
            fate = "is best, and stays"
        else:
            pen.fill(f"colour {t}", [Path(10 * SQUARE + (12, y))], [_TINTS[t]])
            fate = f"leaves; ω = {number(weight)}"
        pen.text(f"row {t}", 32, y, f"{point_name(t)} {fate}", fontsize=15)
        y -= 30
    if delta is not None:
        pen.line("delta", [(2, y), (22, y)])
        pen.text("radius", 32, y, f"Δ = ρ = {number(delta)}", fontsize=15)
