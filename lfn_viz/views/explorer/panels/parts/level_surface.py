"""A level surface of a quadratic in three variables, whatever its Hessian.

Along each line of sight the quadratic is a parabola, so the line meets the surface at most twice.
That gives two sheets, which are clipped to a ball that fills the view. The edge of that cut is
dashed, since a solid one would make a mere patch look like a closed lens.
"""

from typing import NamedTuple

import numpy as np

from lfn_viz.draw import style
from lfn_viz.draw.contours import Contours
from lfn_viz.draw.pen import Pen
from lfn_viz.method.arrays import Mask, Matrix, Vector
from lfn_viz.method.quadratic import Quadratic

from ...camera import Ball

RINGS = np.arange(0.15, 2, 0.22)  # distances from the point that the surface passes through
CLIP = 0.98  # the radius of that ball
BEYOND = 2  # a depth outside it
LINES_OF_SIGHT = 71  # along each side of their grid
GLAZES = (2, 0.55, 0.2)  # Each tints where `facing` is below it, so the first tints everywhere.


class Sheet(NamedTuple):
    """Each array has an entry for each line of sight."""

    grid: Matrix  # where the line crosses the screen
    depth: Matrix
    room: Matrix  # positive inside the ball that clips it
    facing: Matrix  # the squared cosine between its normal and the line, or negative if they miss
    distance: Matrix

    @property
    def margin(self) -> Matrix:
        """Positive where the sheet exists, and zero on its outline."""
        return np.minimum(self.facing, self.room)


def level_surface(q: Quadratic, through: Vector) -> list[Sheet]:
    """Where q has the value that it has at this point."""
    size = max(np.abs(q.slope).max(), np.abs(q.hessian).max())
    if not 0 < size < np.inf:
        return []
    q = Quadratic.explicit(q.centre, 0.0, q.slope / size, q.hessian / size)
    level = q(through)
    grid = _lines_of_sight(q, level)
    on_screen = np.dstack([grid, np.zeros(grid.shape[:-1])])
    slopes = q.gradient(on_screen)

    # At depth z on each line, q - level is a z² + b z + c.
    a = q.hessian[2, 2] / 2
    b = slopes[..., 2]
    c = q(on_screen) - level
    discriminant = b * b - 4 * a * c
    far_then_near = (1, -1) if a < 0 else (-1, 1)
    sheets = []
    for sign in far_then_near:
        root = sign * np.sqrt(np.maximum(discriminant, 0))
        with np.errstate(all="ignore"):  # Each form of the root is used where it does not cancel.
            depth = np.where(b * root > 0, -2 * c / (b + root), (root - b) / (2 * a))
            depth = np.clip(np.nan_to_num(depth, nan=BEYOND), -BEYOND, BEYOND)
            normals = slopes + depth[..., None] * q.hessian[2]
            facing = np.clip(np.nan_to_num(discriminant / (normals**2).sum(axis=-1)), -1, 1)
        points = np.dstack([grid, depth])
        room = CLIP - np.linalg.norm(points, axis=-1)
        sheet = Sheet(grid, depth, room, facing, np.linalg.norm(points - through, axis=-1))
        if sheet.margin.max() > 0:
            sheets.append(sheet)
    return sheets


def _lines_of_sight(q: Quadratic, level: float) -> Matrix:
    """A grid on the screen that narrows to the surface, which may be as thin as a needle."""
    in_depth = q.hessian[2, 2]
    mixed = q.hessian[2, :2]
    on_screen = q.hessian[:2, :2]
    # The discriminant is a quadratic on the screen. Write it along its principal axes s and t.
    (bend_s, bend_t), axes = np.linalg.eigh(np.outer(mixed, mixed) - in_depth * on_screen)
    slope_s, slope_t = (q.slope[2] * mixed - in_depth * q.slope[:2]) @ axes
    s = t = np.linspace(-1, 1, LINES_OF_SIGHT)
    if bend_s < -1e-12:  # Then it is positive only in a strip of s.
        middle = -slope_s / bend_s
        along_t = t * (2 * slope_t + bend_t * t)
        greatest = q.slope[2] ** 2 + 2 * in_depth * level + slope_s * middle + along_t.max()
        half = 1.1 * np.sqrt(max(greatest, 0) / -bend_s)
        s = np.linspace(max(-1, middle - half), min(1, middle + half), LINES_OF_SIGHT)
    return np.stack(np.meshgrid(s, t), axis=-1) @ axes.T


def draw_level_surface(
    pen: Pen, sheets: list[Sheet], strength: float, over_ball: Ball | None = None
) -> None:
    """Like tinted glass, darker where it is seen edge on. A sheet hides the rings behind it.

    over_ball: draw only what lies in this ball or before it.
    """
    name = "near level" if over_ball else "level"
    for sheet in sheets:
        shown = _margin_over(over_ball, sheet) if over_ball else np.inf
        margin = np.minimum(sheet.margin, shown)
        glazes = []
        for top in GLAZES:
            glaze = Contours(np.minimum(margin, top - sheet.facing), sheet.grid)
            glazes += glaze.bands([0, np.inf])
        pen.fill(name, glazes, style.PALE_MODEL, alpha=0.2 * strength)

        is_hidden = (sheet is not sheets[-1]) & (sheets[-1].margin > 0)
        rings = _contours(sheet.distance, sheet, where=~is_hidden & (margin > 0)).lines(RINGS)
        pen.line(f"{name} rings", rings, "model", linewidth=1.1, alpha=0.8 * strength)
        outline = _contours(sheet.facing, sheet, where=(shown > 0) & (sheet.room > 0)).lines([0])
        pen.line(f"{name} outline", outline, "model", linewidth=1.6, alpha=strength)
        if is_cut([sheet]):
            cut = _contours(sheet.room, sheet, where=(shown > 0) & (sheet.facing > 0)).lines([0])
            pen.line(f"{name} cut", cut, "cut", alpha=strength)


def is_cut(sheets: list[Sheet]) -> bool:
    """Does the surface go on beyond what is drawn?"""
    return any(((sheet.facing > 0) & (sheet.room < 0)).any() for sheet in sheets)


def outline_of(sheets: list[Sheet]) -> Matrix:
    """Places on the screen at the edge of the surface."""
    return np.vstack([Contours(sheet.margin, sheet.grid).lines([0]) for sheet in sheets])


def _margin_over(ball: Ball, sheet: Sheet) -> Matrix:
    """Positive where the sheet is within the ball's outline, and before the ball's back."""
    away = np.linalg.norm(sheet.grid - ball.centre[:2], axis=-1)
    back = ball.centre[2] - np.sqrt(np.maximum(0, ball.radius**2 - away**2))
    return np.minimum(ball.radius - away, sheet.depth - back - 0.01)


def _contours(values: Matrix, sheet: Sheet, where: Mask) -> Contours:
    return Contours(np.where(where, values, np.nan), sheet.grid)
