"""The theorem (1.11) as a right triangle, with sides and angles measured from a run."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure
from matplotlib.path import Path

from lfn_viz.draw import style
from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.pen import Box, Pen
from lfn_viz.draw.text import indexed, number
from lfn_viz.method.arrays import Matrix, Vector, norm
from lfn_viz.solver.record import Run, unwrapped
from lfn_viz.views.explorer.frame import checked_k
from lfn_viz.views.explorer.replay import Replay

RIGHT_ANGLE_TOLERANCE = 0.01  # degrees
ROUNDING = 1e-9  # of the Hessians' size: a shorter side has no direction


class Triangle(NamedTuple):
    """∇²Q_k, ∇²Q_{k+1} and ∇²F as points of a plane, as far apart as the matrices are.

    `new` is the origin, and `truth` lies to its right.
    """

    old: Vector
    new: Vector
    truth: Vector

    @property
    def change(self) -> float:
        return norm(self.old - self.new)

    @property
    def old_error(self) -> float:
        return norm(self.old - self.truth)

    @property
    def new_error(self) -> float:
        return norm(self.new - self.truth)

    @property
    def degrees_at_new(self) -> float:
        x, y = self.old
        return np.degrees(np.arctan2(y, x))

    @property
    def radians_at_truth(self) -> float:
        x, y = self.truth - self.old
        return abs(np.arctan2(y, x))

    @property
    def is_right(self) -> bool:
        has_sides = self.change > 0 and self.new_error > 0
        return has_sides and abs(self.degrees_at_new - 90) < RIGHT_ANGLE_TOLERANCE


def hessian_triangle(run: Run, k: int) -> Figure:
    """Draw ∇²Q_k, ∇²Q_{k+1} and ∇²F to scale in the Frobenius norm, beside the whole run.

    The run must be of a Problem that knows its Hessian. If F is not quadratic, ∇²F is the
    Hessian at the run's last point. The angle is measured, and is marked only if it is right.
    """
    run = unwrapped(run)
    replay = Replay(run)
    k = checked_k(replay, k)
    truth = replay.true_hessian(run.x / run.scale)
    if truth is None:
        raise ValueError("the triangle needs ∇²F: minimise a Problem that was given a hessian")
    iterations = (replay.iteration(j) for j in range(1, run.nit + 1))
    triangles = [_laid_flat(it.model.hessian, it.new_model.hessian, truth) for it in iterations]

    canvas = Canvas().lay_out(960, 400)
    margins = (8, 28, 8, 0)
    _draw_triangle(
        canvas.pen("triangle", Box(8, 28, 560, 368), margins=margins), triangles[k - 1], k
    )
    _draw_fan(canvas.pen("fan", Box(584, 28, 368, 368), margins=margins), triangles, k)
    shown = triangles[k - 1]
    canvas.figure.set_label(
        f"Iteration {k} as a triangle of Hessians: the old error is {number(shown.old_error)}, the "
        f"change {number(shown.change)}, and the new error {number(shown.new_error)}. "
        f"{_verdict(shown).removesuffix('.')}. Beside it are all {len(triangles)} iterations. "
        f"{_summary(triangles)}"
    )
    return canvas.figure


def _laid_flat(old: Matrix, new: Matrix, truth: Matrix) -> Triangle:
    shortest = ROUNDING * max(norm(old), norm(truth))
    to_truth = _unless_shorter(truth - new, shortest)
    to_old = _unless_shorter(old - new, shortest)

    rightwards = to_truth / (norm(to_truth) or 1.0)
    x = np.sum(to_old * rightwards)
    y = norm(to_old - x * rightwards)
    return Triangle(old=np.array([x, y]), new=np.zeros(2), truth=np.array([norm(to_truth), 0]))


def _unless_shorter(side: Matrix, shortest: float) -> Matrix:
    return side if norm(side) > shortest else np.zeros_like(side)


def _fan_rim(triangles: list[Triangle]) -> Matrix:
    """Each ∇²Q_k, if ∇²F is the origin and each triangle is hinged on the side that it shares."""
    errors = np.array([*(each.old_error for each in triangles), triangles[-1].new_error])
    turns = [0.0, *(each.radians_at_truth for each in triangles)]
    bearings = np.pi + np.cumsum(turns)
    return errors[:, None] * np.column_stack([np.cos(bearings), np.sin(bearings)])


def _draw_triangle(pen: Pen, triangle: Triangle, k: int) -> None:
    old, new, truth = triangle
    corners = np.array(triangle)
    pen.begin_background()
    _fit(pen, corners, room=Box(130, 34, 320, 260))

    pen.title(f"Iteration {k}, to scale")
    pen.fill("inside", [Path(corners)], style.PLANE)
    if triangle.is_right:
        _mark_right_angle(pen, corners)
    _write_below(pen, "verdict", _verdict(triangle))
    pen.line("old error", [old, truth], "path")
    pen.line("new error", [new, truth], "path")
    pen.line("change", [old, new], "model", linewidth=3)
    pen.marks("models", [old, new], "point", fill=style.MODEL)
    pen.marks("truth", truth, "minimizer")
    _label_corners(pen, corners, k)
    if triangle.old_error > 0:
        _label_sides(pen, triangle)


def _verdict(triangle: Triangle) -> str:
    if triangle.change == 0:
        return "The Hessian does not change."
    if triangle.new_error == 0:
        return "The new Hessian is exact."
    if not triangle.is_right:
        return f"Not a right angle: it is {number(triangle.degrees_at_new, 4)}°."
    squares = f"{number(triangle.new_error)}² + {number(triangle.change)}²"
    return f"A right angle: {number(triangle.old_error)}² ≈ {squares}"


def _mark_right_angle(pen: Pen, corners: Matrix) -> None:
    """A small square, and the set S of Hessians that fit the points, as a line."""
    old, new, truth = pen.to_pixels(corners)
    half_width, half_height = (old + truth) / 2 - new
    size = min(14.0, half_width, half_height)
    square = new + np.array([(0, size), (size, size), (size, 0)])
    pen.line("right angle", pen.from_pixels(square), "path", linewidth=1.0)

    x, y = truth
    pen.line("S", pen.from_pixels([new, (x + 85, y)]), "view")
    pen.text("S name", x + 91, y, "S", fontstyle="italic")


def _label_corners(pen: Pen, corners: Matrix, k: int) -> None:
    old, new, truth = pen.to_pixels(corners)
    _label(pen, "old", "∇²" + indexed("Q", k), old, offset=(0, 20), ha="center")
    _label(pen, "new", "∇²" + indexed("Q", k + 1), new, offset=(-6, -20), ha="right")
    _label(pen, "truth", "∇²F", truth, offset=(12, 14))


def _label_sides(pen: Pen, triangle: Triangle) -> None:
    old, new, truth = pen.to_pixels(np.array(triangle))
    change = f"change {number(triangle.change)}"
    _label(pen, "change", change, (old + new) / 2, offset=(-14, 0), ha="right", color=style.MODEL)
    old_error = f"old error {number(triangle.old_error)}"
    _label(pen, "old error", old_error, (old + truth) / 2, offset=(8, 14))
    # Under the middle of the base, unless that would run into the name of the corner.
    indent = max((truth[0] - new[0]) / 2 - 50, 10)
    _label(pen, "new error", f"new error {number(triangle.new_error)}", new, offset=(indent, -20))


def _draw_fan(pen: Pen, triangles: list[Triangle], k: int) -> None:
    rim = _fan_rim(triangles)
    hub = np.zeros(2)
    pen.begin_background()
    _fit(pen, np.vstack([rim, hub]), room=Box(46, 34, 276, 260))

    pen.title(f"All {len(triangles)} iterations, fanned round ∇²F")
    pen.fill("this one", [Path([hub, rim[k - 1], rim[k]])], style.PALE_MODEL)
    pen.line("errors", [(hub, end) for end in rim], "guide", linewidth=0.6)
    pen.line("changes", rim, "model", linewidth=2)
    pen.marks("ends", [rim[0], rim[-1]], "point", fill=style.MODEL)
    pen.marks("truth", hub, "minimizer")
    _label(pen, "first", "∇²Q₁", pen.to_pixels(rim[0]), offset=(-6, 16), ha="right")
    _write_below(pen, "summary", _summary(triangles))


def _summary(triangles: list[Triangle]) -> str:
    first, last = number(triangles[0].old_error), number(triangles[-1].new_error)
    return f"The error goes from {first} to {last}."


def _fit(pen: Pen, points: Matrix, room: Box) -> None:
    """One scale for both axes, at which the points just fit in this part of the panel."""
    low, high = points.min(axis=0), points.max(axis=0)
    units_a_pixel = ((high - low) / (room.width, room.height)).max() or 1.0
    middle = np.array([room.left + room.width / 2, pen.box.height - room.top - room.height / 2])
    left, bottom = (low + high) / 2 - units_a_pixel * middle
    right = left + units_a_pixel * pen.box.width
    top = bottom + units_a_pixel * pen.box.height
    pen.limits((left, right), (bottom, top))


def _label(
    pen: Pen, name: str, text: str, pixel: Vector, offset: tuple[float, float], **look: Any
) -> None:
    x, y = pixel + offset
    pen.text(f"{name} label", x, y, text, **look)


def _write_below(pen: Pen, name: str, text: str) -> None:
    pen.text(name, pen.box.width / 2, 14, text, ha="center", fontsize=style.TITLE_SIZE)
