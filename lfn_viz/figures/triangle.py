"""The theorem (1.11) as a right triangle, with sides and angles measured from a run."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.path import Path

from lfn_viz.draw import style
from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.figure import default_style
from lfn_viz.draw.pen import Box, Pen
from lfn_viz.draw.text import indexed, number
from lfn_viz.method.arrays import Matrix, norm
from lfn_viz.solver.record import Run, unwrapped
from lfn_viz.views.explorer.frame import checked_k
from lfn_viz.views.explorer.replay import Replay

RIGHT_ANGLE_TOLERANCE = 0.01  # degrees
ROUNDING = 1e-9  # of the Hessians' size: a shorter side has no direction


@default_style()
def hessian_triangle(run: Run, k: int) -> Figure:
    """Draw ∇²Q_k, ∇²Q_{k+1} and ∇²F to scale in the Frobenius norm, beside the whole run.

    The run must be of a Problem that knows its Hessian. If F is not quadratic, ∇²F is the
    Hessian at the run's last point. The angle is measured, and is marked only if it is right.
    """
    run = unwrapped(run)
    replay = Replay(run)
    k = checked_k(replay, k)
    if (truth := replay.true_hessian(run.x / run.scale)) is None:
        raise ValueError("the triangle needs ∇²F: minimise a Problem that was given a hessian")
    triangles = []
    for j in range(1, run.nit + 1):
        it = replay.iteration(j)
        triangles.append(_laid_flat(it.model.hessian, it.new_model.hessian, truth))

    canvas = Canvas().lay_out(960, 400)
    pens = [
        canvas.pen(name, Box(left, 28, width, 368), margins=(8, 28, 8, 0))
        for name, left, width in (("triangle", 8, 560), ("fan", 584, 368))
    ]
    for pen in pens:
        pen.begin_background()
    _draw_triangle(pens[0], triangles[k - 1], k)
    _draw_fan(pens[1], triangles, k)
    return canvas.figure


def _laid_flat(old: Matrix, new: Matrix, truth: Matrix) -> Matrix:
    """Three points of a plane, as far apart as these matrices. `new` is at the origin."""
    least = ROUNDING * max(norm(old), norm(truth))
    error, back = (side * (norm(side) > least) for side in (truth - new, old - new))
    direction = error / (norm(error) or 1.0)
    along = np.sum(back * direction)
    return np.array([(along, norm(back - along * direction)), (0, 0), (norm(error), 0)])


def _fit(pen: Pen, points: Matrix, room: Box) -> None:
    """One scale for both axes, at which the points just fit in this part of the panel."""
    low, high = points.min(axis=0), points.max(axis=0)
    unit = ((high - low) / room[2:]).max() or 1.0
    middle = room.left + room.width / 2, pen.box.height - room.top - room.height / 2
    corner = (low + high) / 2 - unit * np.array(middle)
    pen.limits(*np.column_stack([corner, corner + unit * np.array(pen.box[2:])]))


def _draw_triangle(pen: Pen, corners: Matrix, k: int) -> None:
    _fit(pen, corners, Box(130, 34, 320, 260))
    old, new, truth = corners
    change, after, before = norm(old), norm(truth), norm(old - truth)
    at_old, at_new, at_truth = pen.to_pixels(corners)
    pen.title(f"Iteration {k}, to scale")
    pen.fill("inside", [Path(corners)], style.PLANE)

    angle = np.degrees(np.arctan2(old[1], old[0]))
    if not change or not after:
        verdict = "The Hessian does not change." if not change else "The new Hessian is exact."
    elif abs(angle - 90) < RIGHT_ANGLE_TOLERANCE:
        verdict = f"A right angle: {number(before)}² ≈ {number(after)}² + {number(change)}²"
        size = min(14.0, *((at_old + at_truth) / 2 - at_new))
        square = np.array([(0, size), (size, size), (size, 0)])
        pen.line("right angle", pen.from_pixels(at_new + square), "path", linewidth=1.0)
        pen.line("S", pen.from_pixels([at_new, at_truth + np.array([85, 0])]), "view")
        pen.text("S name", at_truth[0] + 91, at_truth[1], "S", fontstyle="italic")
    else:
        verdict = f"Not a right angle: it is {number(angle, 4)}°."
    pen.text("verdict", pen.box.width / 2, 14, verdict, ha="center", fontsize=style.TITLE_SIZE)

    pen.line("old error", [old, truth], "path")
    pen.line("new error", [new, truth], "path")
    pen.line("change", [old, new], "model", linewidth=3)
    pen.marks("models", [old, new], "point", fill=style.MODEL)
    pen.marks("truth", truth, "minimizer")
    under = max((at_new[0] + at_truth[0]) / 2 - 50, at_new[0] + 10), at_new[1] - 20
    labels = {
        "old": (at_old + np.array([0, 20]), "∇²" + indexed("Q", k), "center"),
        "new": (at_new - (6, 20), "∇²" + indexed("Q", k + 1), "right"),
        "truth": (at_truth + np.array([12, 14]), "∇²F", "left"),
    }
    if before:
        labels |= {
            "change": ((at_old + at_new) / 2 - (14, 0), f"change {number(change)}", "right"),
            "old error": ((at_old + at_truth) / 2 + (8, 14), f"old error {number(before)}", "left"),
            "new error": (under, f"new error {number(after)}", "left"),
        }
    for name, ((x, y), text, side) in labels.items():
        colour = style.MODEL if name == "change" else style.INK
        pen.text(f"{name} label", x, y, text, ha=side, color=colour)


def _draw_fan(pen: Pen, triangles: list[Matrix], k: int) -> None:
    """Each triangle is hinged to the one before along the error that they share."""
    spokes = np.array([(corners[:2] - corners[2]) @ (1, 1j) for corners in triangles])
    turns = np.abs(np.angle(spokes[:, 1] * spokes[:, 0].conj()))
    bearings = np.pi + np.append(0, np.cumsum(turns))
    radii = np.abs(np.append(spokes[:, 0], spokes[-1, 1]))
    rim = radii[:, None] * np.column_stack([np.cos(bearings), np.sin(bearings)])
    _fit(pen, np.vstack([rim, (0, 0)]), Box(46, 34, 276, 260))

    pen.title(f"All {len(triangles)} triangles, fanned round ∇²F")
    pen.fill("this one", [Path([(0, 0), *rim[k - 1 : k + 1]])], style.PALE_MODEL)
    pen.line("errors", np.stack([0 * rim, rim], axis=1), "guide", linewidth=0.6)
    pen.line("changes", rim, "model", linewidth=2)
    pen.marks("ends", rim[[0, -1]], "point", fill=style.MODEL)
    pen.marks("truth", (0, 0), "minimizer")
    x, y = pen.to_pixels(rim[0])
    pen.text("first label", x - 6, y + 16, "∇²Q₁", ha="right")
    summary = f"The error goes from {number(radii[0])} to {number(radii[-1])}."
    pen.text("summary", pen.box.width / 2, 14, summary, ha="center", fontsize=style.TITLE_SIZE)
