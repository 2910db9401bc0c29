"""The model in its trust region, on a ground of F."""

import numpy as np
from matplotlib.path import Path

from lfn_viz.draw import style
from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.colour_bands import draw_bands
from lfn_viz.draw.contours import CIRCLE, SQUARE, Contours, unit_disc
from lfn_viz.draw.ground import draw_ground
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.pen import Box, Pen
from lfn_viz.draw.text import coordinate_name, indexed, number
from lfn_viz.method.arrays import Vector, norm

from ..captions import phase_title
from ..frame import Frame
from .points import ON_PLANE, cut_radius, draw_points, draw_radii

LEAST_STEP = 22  # pixels. A shorter step is also shown in a lens.
LENS = 0.25  # its radius


def draw_close_up(canvas: Canvas, box: Box, frame: Frame, title: str = "") -> None:
    """A `title` replaces the usual one and the other words, so that a small panel fits."""
    pen, plane, it = canvas.largest_square("close-up", box), frame.plane, frame.it
    values, remark = frame.replay.sample(plane)
    if pen.begin_background(frame.replay, plane.key) and values is not None:
        draw_ground(pen, values)
    if not pen.begin(frame.key, title):
        return
    # A model iteration's step is chosen by ℓ_t, so that takes the place of Q.
    is_mending = it.kind == "model" and it.dropped is not None
    lagrange_share = is_mending * frame.share_of("step", "choose", None)
    _draw_model(pen, frame, (1 - 0.75 * frame.share_of("choose")) * (1 - lagrange_share))
    if lagrange_share:
        _draw_lagrange(pen, frame, plane.project(it.best_point), 1.0, lagrange_share)
    if frame.phase == "update" and (it.new_delta != it.delta or it.fun < it.best_value):
        size = cut_radius(frame, it.best_point, it.delta)
        circle = plane.project(it.best_point) + size * CIRCLE
        pen.line("old delta", circle, "delta", linewidth=1.2, linestyle=(0, (4, 3)))

    labels = Labels(pen)
    draw_radii(pen, frame, labels)
    if not title:
        _draw_lens(pen, frame, labels)
    draw_points(pen, frame, labels, in_words=not title)
    if not title:
        if values is not None and np.isfinite(values).all() and not np.ptp(values):
            remark = "F is flat here"
        colours = f"deep colour: large |{indexed('ℓ', (it.dropped or 0) + 1)}|"
        labels.note(remark, units_note(frame), _plane_note(frame), colours * (lagrange_share > 0.5))
    labels.draw()
    pen.title(title or phase_title(frame))
    canvas.scale_bar(pen, plane.reach, "" if title else zoom_note(frame))


def _draw_model(pen: Pen, frame: Frame, strength: float) -> None:
    """Contours of Q, strong inside the trust region and faint outside."""
    plane, (centre, delta), it = frame.plane, frame.region, frame.it
    # While Δ shrinks, the levels still suit the old trust region, where they stay half strong.
    wide = frame.old_region if frame.old_region.radius > 1.001 * delta else frame.region
    q = plane.restrict(frame.model)
    sizes = [cut_radius(frame, *ball) for ball in (wide, frame.region)]
    if not strength or not sizes[0]:
        return
    old = plane.project(wide.centre) + sizes[0] * unit_disc()
    disc = plane.project(centre) + sizes[1] * unit_disc()
    low, high = q(old).min(), q(old).max()
    levels = low + (high - low) * (np.arange(1, 15) / 6.5) ** 2  # evenly spaced in a bowl
    faint = Contours(plane.sample(frame.model, 61)).lines(levels[1::2])
    pen.line("faint model", faint, "model", linewidth=1, alpha=0.25 * strength)
    if wide is not frame.region:
        pen.line(
            "wider model", Contours(q(old), old).lines(levels[:6]), "model", alpha=0.45 * strength
        )
    inside, least = Contours(q(disc), disc), frame.update_share * (it.fun - it.best_value)
    pen.fill("descent", inside.bands([-np.inf, least]), style.DESCENT, alpha=0.8 * strength)
    width = 2.2 if sizes[0] * pen.box.width > 110 else 1.3
    pen.line("model", inside.lines(levels[:6]), alpha=strength, linewidth=width)


def _draw_lagrange(pen: Pen, frame: Frame, at: Vector, zoom: float, strength: float) -> None:
    """ℓ_t in the ball of (2.4), where the step finds the deepest colour."""
    it, plane = frame.it, frame.plane
    if size := cut_radius(frame, it.best_point, frame.model_step_radius):
        steps = size * unit_disc()
        values = plane.restrict(it.lagrange(it.dropped or 0))(plane.project(it.best_point) + steps)
        draw_bands(
            pen, Contours(values, at + zoom * steps), 0.9 * np.abs(values).max() or 1.0, strength
        )


def _draw_lens(pen: Pen, frame: Frame, labels: Labels) -> None:
    """The step enlarged, in the corner that has most room, if it is too short to see."""
    it, plane = frame.it, frame.plane
    step = it.step @ plane.basis.T / plane.reach
    if (
        frame.phase not in ("step", "choose", None)
        or not 0 < norm(step) < 2 * LEAST_STEP / pen.box.width
    ):
        return
    star, corners = plane.project(it.best_point), (0.98 - LENS) * SQUARE[1:4]
    points = np.clip(plane.project(it.points), -1, 1)
    hidden = (np.linalg.norm(corners[:, None] - points, axis=-1) < 1.2 * LENS).sum(axis=1)
    room = np.linalg.norm(corners - star, axis=1) - LENS - it.delta / plane.reach
    middle = corners[np.argmax(room - 0.3 * hidden - 9 * (room < 0))]
    zoom, away = 0.8 * LENS / norm(step), (star - middle) / norm(star - middle)
    pen.line("lens leader", [star - 0.07 * away, middle + LENS * away], "view", linewidth=0.8)
    pen.fill("lens", [Path(middle + LENS * CIRCLE)], "white", edgecolors=style.INK, linewidths=1.2)
    if (
        it.kind == "model"
        and it.dropped is not None
        and zoom * frame.model_step_radius < LENS * plane.reach
    ):
        _draw_lagrange(pen, frame, middle, zoom, 1.0)
    others = middle + zoom * (plane.project(it.points[plane.distance(it.points) < ON_PLANE]) - star)
    pen.marks("lens points", others[np.linalg.norm(others - middle, axis=1) < LENS], "point")
    end = middle + zoom * (frame.tip - it.best_point) @ plane.basis.T / plane.reach
    pen.line("lens step", [middle, end], "step")
    pen.marks("lens best", middle, "best")
    pen.marks("lens trial", end, "untried" if it.trial_value is None else "trial")
    labels.avoid(middle, (LENS * pen.box.width / 2,) * 2)
    labels.add(f"×{number(zoom, 2)}", middle + LENS * CIRCLE)


def zoom_note(frame: Frame) -> str:
    """How this view differs from that of the iteration before."""
    before, now = frame.replay.views[max(0, frame.k - 2)], frame.replay.views[frame.k - 1]
    factor = max(before.radius / now.radius, now.radius / before.radius)
    if factor > 1.05:
        return f"zoomed {'in' if now.radius < before.radius else 'out'} ×{number(factor, 2)}"
    return "" if before is now else "moved to follow the best point"


def units_note(frame: Frame) -> str:
    return "in scaled variables" * bool((frame.replay.run.scale != 1).any())


def _plane_note(frame: Frame) -> str:
    n, axes, offset = frame.replay.n, frame.viewpoint.plane, frame.viewpoint.offset
    which = ", ".join(coordinate_name(i, n) for i in axes or ()) or "step’s"
    return (f"on the {which} plane" + f", moved {number(offset)}Δ" * bool(offset)) * (n >= 3)
