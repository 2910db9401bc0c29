"""A level surface of a quadratic in three variables, whatever its Hessian.

Along each line of sight the quadratic is a parabola, so the line meets the surface at most twice.
That gives two sheets, which are clipped to the ball of radius 1.
"""

from typing import NamedTuple

import numpy as np

from lfn_viz.draw import style
from lfn_viz.draw.contours import Contours
from lfn_viz.draw.pen import Pen
from lfn_viz.method.arrays import Matrix, Vector
from lfn_viz.method.quadratic import Quadratic

RINGS = np.arange(0.15, 2, 0.22)  # distances from the point that the surface passes through


class Sheet(NamedTuple):
    """Each array has an entry for each line of sight."""

    grid: Matrix  # where the line crosses the screen
    depth: Matrix
    margin: Matrix  # positive where the sheet exists, and zero on its outline
    facing: Matrix  # the squared cosine between its normal and the line of sight
    distance: Matrix


def level_surface(q: Quadratic, through: Vector) -> list[Sheet]:
    """Where q has the value that it has at this point."""
    size = max(np.abs(q.slope).max(), np.abs(q.hessian).max())
    if not 0 < size < np.inf:
        return []
    q = Quadratic.explicit(q.centre, 0.0, q.slope / size, q.hessian / size)
    grid = _lines_of_sight(q, q(through))
    feet = np.dstack([grid, 0 * grid[..., 0]])
    slopes, sheets = q.gradient(feet), []
    a, b, c = q.hessian[2, 2] / 2, slopes[..., 2], q(feet) - q(through)  # a z² + b z + c = 0
    discriminant = b * b - 4 * a * c
    for sign in (1, -1) if a < 0 else (-1, 1):  # the far sheet first
        root = sign * np.sqrt(np.maximum(discriminant, 0))
        with np.errstate(all="ignore"):  # Each form of the root is used where it does not cancel.
            depth = np.where(b * root > 0, -2 * c / (b + root), (root - b) / (2 * a))
            depth = np.clip(np.nan_to_num(depth, nan=2), -2, 2)
            normals = slopes + depth[..., None] * q.hessian[2]
            facing = np.clip(np.nan_to_num(discriminant / (normals**2).sum(axis=-1)), -1, 1)
        points = np.dstack([grid, depth])
        margin = np.minimum(facing, 0.98 - np.linalg.norm(points, axis=-1))
        sheets.append(Sheet(grid, depth, margin, facing, np.linalg.norm(points - through, axis=-1)))
    return [sheet for sheet in sheets if sheet.margin.max() > 0]


def _lines_of_sight(q: Quadratic, level: float) -> Matrix:
    """A grid on the screen that narrows to the surface, which may be as thin as a needle."""
    a, b, B = q.hessian[2, 2], q.hessian[2, :2], q.hessian[:2, :2]
    # The discriminant is a quadratic on the screen. Write it along its principal axes s and t.
    (bend_s, bend_t), axes = np.linalg.eigh(np.outer(b, b) - a * B)
    slope_s, slope_t = (q.slope[2] * b - a * q.slope[:2]) @ axes
    s = t = np.linspace(-1, 1, 71)
    if bend_s < -1e-12:
        middle, along = -slope_s / bend_s, t * (2 * slope_t + bend_t * t)
        greatest = q.slope[2] ** 2 + 2 * a * level + slope_s * middle + along.max()
        half = 1.1 * np.sqrt(max(greatest, 0) / -bend_s)
        s = np.linspace(max(-1, middle - half), min(1, middle + half), 71)
    return np.stack(np.meshgrid(s, t), axis=-1) @ axes.T


def draw_level_surface(
    pen: Pen, sheets: list[Sheet], strength: float, over_ball: tuple[Vector, float] | None = None
) -> None:
    """Like tinted glass, darker where it is seen edge on. Rings behind another sheet are faint.

    over_ball: the centre and radius of a ball. Only what lies in it or before it is drawn.
    """
    name = "near level" if over_ball else "level"
    for sheet in sheets:
        shown = np.ones_like(sheet.margin)
        if over_ball:
            centre, radius = over_ball
            away = np.linalg.norm(sheet.grid - centre[:2], axis=-1)
            back = centre[2] - np.sqrt(np.maximum(0, radius**2 - away**2))
            shown = np.minimum(radius - away, sheet.depth - back - 0.01)
        margin = np.minimum(sheet.margin, shown)
        layers = [np.minimum(margin, limit - sheet.facing) for limit in (2, 0.55, 0.2)]
        paths = [
            path for layer in layers for path in Contours(layer, sheet.grid).bands([0, np.inf])
        ]
        pen.fill(name, paths, style.PALE_MODEL, alpha=0.2 * strength)
        is_hidden = (sheet is not sheets[-1]) & (sheets[-1].margin > 0)
        for part, chosen, alpha in (("rings", ~is_hidden, 0.8), ("far rings", is_hidden, 0.2)):
            rings = Contours(
                np.where(chosen & (margin > 0), sheet.distance, np.nan), sheet.grid
            ).lines(RINGS)
            pen.line(f"{name} {part}", rings, "model", linewidth=1.1, alpha=alpha * strength)
        outline = Contours(np.where(shown > 0, sheet.margin, np.nan), sheet.grid).lines([0])
        pen.line(f"{name} outline", outline, "model", linewidth=1.6, alpha=strength)
