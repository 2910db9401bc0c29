"""A map of the method's choice (2.23): which point leaves, wherever the new one may be."""

from __future__ import annotations  # so that help() does not spell out ArrayLike

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike
from scipy import ndimage

from lfn_viz.draw import style
from lfn_viz.draw.canvas import FOOTER, GUTTER, TITLE, Canvas
from lfn_viz.draw.contours import CIRCLE, Contours, unit_grid
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.markers import draw_set
from lfn_viz.draw.plane import window_round
from lfn_viz.draw.text import coordinates, number, point_name
from lfn_viz.method import choice_of_t
from lfn_viz.method.arrays import Mask, Matrix, distances_to
from lfn_viz.method.matrices import matrix_A
from lfn_viz.solver.checks import row_number
from lfn_viz.solver.points import InterpolationSet
from lfn_viz.views.sandbox.arguments import checked_delta, checked_points

_SIDE = 380  # pixels
_GRID = unit_grid(191)
_CLEARANCE = 0.12  # of the map's half-width, between a region's name and any point
_LEAST_ROOM = 8  # spaces of the grid, round a region's name


def swap_map(points: ArrayLike, best: int | None = None, delta: float | None = None) -> Figure:
    """Colour each place by the 2-D point that (2.23) would drop for a trial point there.

    best: the row of the best point, which stays, as it does unless the trial point beats it.
    delta: the radius Δ = ρ in the weights (2.22), which needs `best`. None makes them all 1.
    """
    points = checked_points(points)
    window = window_round(points)
    if best is not None:
        best = row_number("best", best, points)
    if delta is None:
        omega = np.ones(len(points))
    elif best is None:
        raise ValueError("delta needs best, for (2.22) measures distances from the best point")
    else:
        delta = checked_delta(delta)
        omega = choice_of_t.replacement_weights(distances_to(points[best], points), delta, delta)

    xy = window.project(points)
    scores = choice_of_t.replacement_scores(omega, _sigmas(xy, _GRID))
    if best is not None:
        scores[..., best] = -1.0  # below every other score

    canvas = Canvas().lay_out(_SIDE + 2 * GUTTER, TITLE + _SIDE + FOOTER)
    pen = canvas.square("map", 0, 0, _SIDE)
    pen.title("The point that leaves, by (2.23)")
    labels = Labels(pen)
    is_clear = np.linalg.norm(_GRID[..., None, :] - xy, axis=-1).min(axis=-1) > _CLEARANCE
    sentences = ["A map of the point that leaves (2.23), by the place of the trial point."]
    for t, x in enumerate(points):
        lead = scores[..., t] - np.delete(scores, t, axis=-1).max(axis=-1)
        _draw_region(labels, t, lead, is_clear)
        if t == best:
            note, fate = " stays", "never leaves"
        else:  # As the trial point nears x_t, σ_t tends to 1 and every other σ to 0.
            note = f", ω = {number(omega[t])}" if omega[t] > 1 else ""
            fate = f"leaves on {np.mean(lead > 0):.0%} of the map, which includes its own place"
        labels.add(point_name(t) + note, xy[t])
        sentences.append(f"{point_name(t)}, at {coordinates(x, window.half_width)}, {fate}.")

    radii = ""
    if delta:
        pen.line("delta", xy[best] + delta / window.half_width * CIRCLE)
        radii = f"Δ = ρ = {number(delta)}; ω = 1 unless shown"
    labels.avoid(draw_set(pen, xy, best))
    labels.draw()
    canvas.scale_bar(pen, window.half_width, radii)
    canvas.figure.set_label(" ".join(sentences))
    return canvas.figure


def _sigmas(points: Matrix, trials: Matrix) -> Matrix:
    """σ of (2.20), along a new last axis, for many trial points at once."""
    m = len(points)
    H = InterpolationSet(points, origin=(0, 0)).H
    ones = np.ones_like(trials[..., :1])
    v = np.concatenate([matrix_A(trials, points), ones, trials], axis=-1)  # (2.17)
    Hv = v @ H
    alpha, tau = H.diagonal()[:m], Hv[..., :m]
    beta = 0.5 * (trials**2).sum(axis=-1) ** 2 - (v * Hv).sum(axis=-1)
    return alpha * beta[..., None] + tau**2


def _draw_region(labels: Labels, t: int, lead: Matrix, is_clear: Mask) -> None:
    """Where the score of t leads all the others. Each roomy part is named, at its deepest place."""
    pen, contours = labels.pen, Contours(lead)
    colour, _, _ = style.SERIES[t]
    pen.fill(f"region {t}", contours.bands([0, np.inf]), colour, alpha=0.3)
    pen.line("border", contours.lines([0]), "path", linewidth=0.8)

    parts, count = ndimage.label(lead > 0)
    framed = np.pad((lead > 0) & is_clear, 1)  # The map's edge is an edge of the region too.
    depth = ndimage.distance_transform_edt(framed)[1:-1, 1:-1]
    for deepest in ndimage.maximum_position(depth, parts, range(1, count + 1)):
        if depth[deepest] > _LEAST_ROOM:
            x, y = pen.to_pixels(_GRID[deepest])
            pen.text(f"name {t}", x, y, f"t = {t + 1}", ha="center")
            labels.avoid(_GRID[deepest], (20, 8))
