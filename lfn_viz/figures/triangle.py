"""The theorem (1.11) as a right triangle, with sides and angles measured from a run."""

from typing import Any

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
_CORNER = np.array([(0, 1), (1, 1), (1, 0)])  # the mark of a right angle
_HEIGHT, _MIDDLE = 260, 204  # of the room for each drawing, in pixels from the foot of its panel


class Triangle:
    """∇²Q_k, ∇²Q_{k+1} and ∇²F as corners in a plane, as far apart as the matrices are.

    The new Hessian is the origin, and the true one lies to its right.
    """

    def __init__(self, old: Matrix, new: Matrix, truth: Matrix) -> None:
        to_old, to_truth = old - new, truth - new
        for side in (to_old, to_truth):
            if norm(side) <= ROUNDING * max(norm(old), norm(truth)):
                side.fill(0)
        self.change = norm(to_old)
        self.old_error = norm(to_truth - to_old)
        self.new_error = norm(to_truth)

        rightwards = to_truth / (self.new_error or 1.0)
        x = np.sum(to_old * rightwards)
        y = norm(to_old - x * rightwards)
        self.corners = np.array([(x, y), (0, 0), (self.new_error, 0)])
        self.degrees_at_new = np.degrees(np.arctan2(y, x))
        self.radians_at_truth = np.arctan2(y, self.new_error - x)
        is_square = abs(self.degrees_at_new - 90) < RIGHT_ANGLE_TOLERANCE
        self.is_right = is_square and self.new_error > 0


def hessian_triangle(run: Run, k: int) -> Figure:
    """Draw ∇²Q_k, ∇²Q_{k+1} and ∇²F to scale in the Frobenius norm, beside the whole run.

    The run must be of a Problem that knows its Hessian. If F is not quadratic, ∇²F is the
    Hessian where the method stopped. The angle is measured, and is marked only if it is right.
    """
    run = unwrapped(run)
    replay = Replay(run)
    k = checked_k(replay, k)
    truth = replay.true_hessian(run.iterations[-1].x)
    if truth is None:
        raise ValueError("the triangle needs ∇²F: minimise a Problem that was given a hessian")
    iterations = (replay.iteration(j) for j in range(1, run.nit + 1))
    triangles = [Triangle(it.model.hessian, it.new_model.hessian, truth) for it in iterations]

    shown = triangles[k - 1]
    canvas = Canvas().lay_out(960, 400)
    _draw_triangle(canvas.pen("triangle", Box(8, 28, 560, 368)), shown, k)
    _draw_fan(canvas.pen("fan", Box(584, 28, 368, 368)), triangles, k)
    canvas.figure.set_label(
        f"Iteration {k} as a triangle of Hessians: the old error is {number(shown.old_error)}, the "
        f"change {number(shown.change)}, and the new error {number(shown.new_error)}. "
        f"{_verdict(shown).removesuffix('.')}. Beside it are all {len(triangles)} iterations. "
        f"{_summary(triangles)}"
    )
    return canvas.figure


def _fan(triangles: list[Triangle]) -> Matrix:
    """∇²F, and then each ∇²Q_k, if each triangle is hinged on the side that it shares."""
    places, bearing = [(0.0, 0.0), (-triangles[0].old_error, 0.0)], np.pi
    for each in triangles:
        bearing += each.radians_at_truth
        places.append((each.new_error * np.cos(bearing), each.new_error * np.sin(bearing)))
    return np.array(places)


def _draw_triangle(pen: Pen, triangle: Triangle, k: int) -> None:
    old, new, truth = corners = _in_pixels(triangle.corners, middle=290, width=320)
    _write_round(pen, f"Iteration {k}, to scale", _verdict(triangle))
    pen.fill("inside", [Path(corners)], style.PLANE)
    if triangle.is_right:  # A small square, and the set S of Hessians that fit the points
        size = min(14.0, *(old + truth) / 2 - new)
        pen.line("right angle", new + size * _CORNER, "path", linewidth=1.0)
        end = np.add(truth, (85, 0))
        pen.line("S", [new, end], "view")
        _label(pen, "S", end, (6, 0), fontstyle="italic")
    pen.line("old error", [old, truth], "path")
    pen.line("new error", [new, truth], "path")
    pen.line("change", [old, new], "model", linewidth=3)
    pen.marks("models", [old, new], "point", fill=style.MODEL)
    pen.marks("truth", truth, "minimizer")

    _label(pen, indexed("∇²Q", k), old, (0, 20), ha="center")
    _label(pen, indexed("∇²Q", k + 1), new, (-6, -20), ha="right")
    _label(pen, "∇²F", truth, (12, 14))
    if triangle.old_error > 0:
        change = f"change {number(triangle.change)}"
        _label(pen, change, (old + new) / 2, (-14, 0), ha="right", color=style.MODEL)
        _label(pen, f"old error {number(triangle.old_error)}", (old + truth) / 2, (8, 14))
        # Under the middle of the base, unless that would run into the name of the corner.
        indent = max((truth[0] - new[0]) / 2 - 50, 10)
        _label(pen, f"new error {number(triangle.new_error)}", new, (indent, -20))


def _verdict(triangle: Triangle) -> str:
    if triangle.change == 0:
        return "The Hessian does not change."
    if triangle.new_error == 0:
        return "The new Hessian is exact."
    if not triangle.is_right:
        return f"Not a right angle: it is {number(triangle.degrees_at_new, 4)}°."
    squares = f"{number(triangle.new_error)}² + {number(triangle.change)}²"
    return f"A right angle: {number(triangle.old_error)}² ≈ {squares}"


def _draw_fan(pen: Pen, triangles: list[Triangle], k: int) -> None:
    hub, *rim = _in_pixels(_fan(triangles), middle=184, width=276)
    _write_round(pen, f"All {len(triangles)} iterations, fanned round ∇²F", _summary(triangles))
    pen.fill("this one", [Path([hub, rim[k - 1], rim[k]])], style.PALE_MODEL)
    pen.line("errors", [(hub, end) for end in rim], "guide", linewidth=0.6)
    pen.line("changes", rim, "model", linewidth=2)
    pen.marks("ends", [rim[0], rim[-1]], "point", fill=style.MODEL)
    pen.marks("truth", hub, "minimizer")
    _label(pen, "∇²Q₁", rim[0], (-6, 16), ha="right")


def _summary(triangles: list[Triangle]) -> str:
    first, last = number(triangles[0].old_error), number(triangles[-1].new_error)
    return f"The error goes from {first} to {last}."


def _in_pixels(points: Matrix, middle: float, width: float) -> Matrix:
    """With one scale for both axes, at which they just fit in so many pixels across."""
    low, high = points.min(axis=0), points.max(axis=0)
    units_a_pixel = ((high - low) / (width, _HEIGHT)).max() or 1.0
    return (points - (low + high) / 2) / units_a_pixel + (middle, _MIDDLE)


def _label(pen: Pen, text: str, pixel: Vector, offset: Any, **look: Any) -> None:
    x, y = pixel + offset
    pen.text("label", x, y, text, **look)


def _write_round(pen: Pen, title: str, verdict: str) -> None:
    pen.title(title)
    pen.text("verdict", pen.box.width / 2, 14, verdict, ha="center", fontsize=style.TITLE_SIZE)
