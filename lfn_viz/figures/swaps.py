"""Which point should make room for a new one: every choice of t, and a map of the method's."""

import numpy as np
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.path import Path
from numpy.typing import ArrayLike
from scipy import ndimage

from lfn_viz.draw import style
from lfn_viz.draw.canvas import FOOTER, GUTTER, TITLE, Canvas
from lfn_viz.draw.colour_bands import KEY_HEIGHT, draw_colour_key, draw_signed
from lfn_viz.draw.contours import CIRCLE, SQUARE, Contours, unit_grid
from lfn_viz.draw.figure import default_style
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.legend import ROW_HEIGHT, draw_legend
from lfn_viz.draw.markers import draw_set
from lfn_viz.draw.pen import Box, Pen
from lfn_viz.draw.plane import Plane, window_round
from lfn_viz.draw.text import indexed, number, point_name
from lfn_viz.method import choice_of_t
from lfn_viz.method.arrays import Matrix, Vector, distances_to, norm
from lfn_viz.method.degeneracy import DegenerateSetError
from lfn_viz.solver.checks import finite_array, real_number, whole_number
from lfn_viz.solver.points import InterpolationSet

SIDE, BODY = 236, 380  # pixels: each swap, and the map
TOP = 2.0  # of the colour scale, as in the sandbox
LINEAR = 1e-10  # A slope that changes by less than this share across the view is constant.
NOTES = 52  # pixels under each choice
SAMPLES = 191  # along each side of the map
_LEGEND = {"trial": "new point", "leaving": "leaves", "zero": "ℓ = 0", "one": "ℓ = 1"}


@default_style()
def swaps(points: ArrayLike, trial: ArrayLike) -> Figure:
    """Put the trial point in place of each 2-D point in turn, and draw each ℓ_t⁺ of (1.20).

    Under each are σ_t (2.20) and ‖∇²ℓ_t⁺‖_F, or else the condition that the swap would break.
    """
    old = _plane_set(points)
    new_point = finite_array("trial", trial, 1, "a point (x, y)")
    if new_point.shape != (2,):
        raise ValueError(f"trial must be a point (x, y); got {trial!r}")
    m, window = len(old.points), window_round(np.vstack([old.points, new_point]))
    columns, pitch = m if m <= 4 else 3, (SIDE + 2 * GUTTER, TITLE + SIDE + 2 + NOTES)
    width, bottom = columns * pitch[0], -(-m // columns) * pitch[1]
    canvas = Canvas().lay_out(width, bottom + KEY_HEIGHT)
    for t in range(m):
        pen = canvas.square(f"t={t}", t % columns * pitch[0], t // columns * pitch[1], SIDE)
        _draw_swap(pen, canvas.footer(pen, NOTES), old, t, new_point, window)
    draw_colour_key(canvas.pen("key", Box(GUTTER, bottom, SIDE, KEY_HEIGHT)), TOP)
    draw_legend(canvas.pen("legend", Box(pitch[0], bottom, width - pitch[0], ROW_HEIGHT)), _LEGEND)
    return canvas.figure


@default_style()
def swap_map(points: ArrayLike, best: int | None = None, delta: float | None = None) -> Figure:
    """Colour each place by the 2-D point that (2.23) would drop for a trial point there.

    best: the row of the best point, which stays, as it does unless the trial point beats it.
    delta: the radius Δ = ρ in the weights (2.22), which needs `best`. None makes them all 1.
    """
    points = _plane_set(points).points
    m, window = len(points), window_round(points)
    xy, omega = window.project(points), np.ones(m)
    if best is not None:
        best = whole_number("best", best, 0, m - 1, " (rows count from 0)")
    if delta is not None:
        if best is None:
            raise ValueError("delta needs best, for (2.22) measures distances from the best point")
        delta = real_number("delta", delta, 1e-20 * window.reach, 1e20 * window.reach)
        omega = choice_of_t.replacement_weights(distances_to(points[best], points), delta, delta)
    scores = choice_of_t.replacement_scores(omega, _sigmas(xy, unit_grid(SAMPLES)))
    if best is not None:
        scores[..., best] = -1.0

    canvas = Canvas().lay_out(BODY + 270, TITLE + BODY + FOOTER)
    pen = canvas.square("map", 0, 0, BODY)
    pen.title("The point that leaves, by (2.23)")
    labels = Labels(pen)
    for t in range(m):
        _draw_region(pen, t, scores[..., t] - np.delete(scores, t, -1).max(axis=-1), xy, labels)
    if best is not None and delta is not None:
        pen.line("delta", xy[best] + delta / window.reach * CIRCLE)
    _draw_named_points(pen, xy, best, labels)
    canvas.scale_bar(pen, window.reach)
    key = canvas.pen("key", Box(BODY + 4 * GUTTER, TITLE, 230, BODY))
    _draw_map_key(key, omega, best, delta)
    return canvas.figure


def _plane_set(points: ArrayLike) -> InterpolationSet:
    wanted = "3 to 6 rows (x, y) of finite numbers"
    rows = finite_array("points", points, 2, wanted)
    if rows.shape[1] != 2 or not 3 <= len(rows) <= 6:
        raise ValueError(f"points must be {wanted}; got shape {rows.shape}")
    return InterpolationSet(rows)


def _draw_swap(
    pen: Pen, footer: Pen, old: InterpolationSet, t: int, trial: Vector, window: Plane
) -> None:
    labels, name = Labels(pen), f"{indexed('ℓ', t + 1)}⁺"
    try:
        lagrange = old.replace(t, trial).lagrange(t)
    except DegenerateSetError as error:
        pen.title(f"t = {t + 1}")
        notes = ["σ = 0", f"Condition ({error.condition}) fails"]
    else:
        pen.title(f"t = {t + 1}: {name}")
        draw_signed(pen, window.sample(lagrange), TOP, Labels(pen))
        bend = norm(lagrange.hessian)
        bend *= bend * window.reach > LINEAR * norm(lagrange.gradient(window.centre))
        sigma = old.candidates(trial).sigma[t]
        notes = [f"σ = {number(sigma)}", f"‖∇²{name}‖ = {number(bend)}" + ": linear" * (bend == 0)]
    for i, note in enumerate(notes):
        footer.text(f"note {i}", 0, NOTES - 13 - 21 * i, note, fontsize=15)
    xy = window.project(old.points)
    pen.marks("leaving", xy[t])
    labels.avoid(xy[t])
    xy[t] = window.project(trial)
    _draw_named_points(pen, xy, None, labels)
    pen.marks("trial", xy[t])


def _draw_named_points(pen: Pen, xy: Matrix, best: int | None, labels: Labels) -> None:
    labels.avoid(draw_set(pen, xy, best, None, np.zeros(len(xy), bool)))
    for row, place in enumerate(xy):
        labels.add(point_name(row), place)
    labels.draw()


def _sigmas(points: Matrix, trials: Matrix) -> Matrix:
    """σ of (2.20), along a new last axis, for many trial points at once."""
    m, H = len(points), InterpolationSet(points, (0, 0)).H
    ones = np.ones_like(trials[..., :1])
    v = np.concatenate([0.5 * (trials @ points.T) ** 2, ones, trials], axis=-1)  # (2.17)
    Hv = v @ H
    beta = 0.5 * (trials**2).sum(axis=-1) ** 2 - (v * Hv).sum(axis=-1)
    return H.diagonal()[:m] * beta[..., None] + Hv[..., :m] ** 2


def _tint(t: int) -> tuple[float, float, float, float]:
    return to_rgba(style.SERIES[t][0], 0.3)


def _draw_region(pen: Pen, t: int, lead: Matrix, xy: Matrix, labels: Labels) -> None:
    """Where t's score leads all others. Each roomy part is named, away from edges and points."""
    contours, grid = Contours(lead), unit_grid(SAMPLES)
    pen.fill(f"region {t}", contours.bands([0, np.inf]), [_tint(t)])
    pen.line("border", contours.lines([0]), "path", linewidth=0.8)
    is_clear = np.linalg.norm(grid[..., None, :] - xy, axis=-1).min(axis=-1) > 0.12
    depth = ndimage.distance_transform_edt(np.pad((lead > 0) & is_clear, 1))[1:-1, 1:-1]
    parts, count = ndimage.label(lead > 0)
    for deepest in ndimage.maximum_position(depth, parts, range(1, count + 1)) if count else ():
        if depth[deepest] * BODY / SAMPLES > 16:
            x, y = pen.to_pixels(grid[deepest])
            pen.text(f"name {t}", x, y, f"t = {t + 1}", ha="center")
            labels.avoid(grid[deepest], (20, 8))


def _draw_map_key(pen: Pen, omega: Vector, best: int | None, delta: float | None) -> None:
    *heights, last = pen.box.height - 14 - 30 * np.arange(len(omega) + 1)
    if delta is not None:
        pen.line("delta", [(2, last), (22, last)])
        pen.text("radius", 32, last, f"Δ = ρ = {number(delta)}", fontsize=15)
    for t, (weight, y) in enumerate(zip(omega, heights, strict=True)):
        if t == best:
            pen.marks("best", (12, y))
        else:
            pen.fill(f"colour {t}", [Path(10 * SQUARE + (12, y))], [_tint(t)])
        fate = "is best, and stays" if t == best else f"leaves; ω = {number(weight)}"
        pen.text(f"row {t}", 32, y, f"{point_name(t)} {fate}", fontsize=15)
