"""The model over F, round the trust region."""

import numpy as np

from lfn_viz.draw import style
from lfn_viz.draw.canvas import GUTTER, Canvas
from lfn_viz.draw.contours import SQUARE, Contours, is_rough, spread_levels
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.layout import BODY
from lfn_viz.draw.pen import Pen
from lfn_viz.draw.text import coordinate_name, indexed, number
from lfn_viz.method.arrays import Matrix, Vector

from ..frame import Frame
from .points import draw_points, draw_radii


class CloseUp:
    width = BODY + 2 * GUTTER

    def __init__(self, canvas: Canvas, left: int, top: int, side: int = BODY) -> None:
        self.pen = canvas.square("close-up", left, top, side)
        self.canvas = canvas

    def draw(self, frame: Frame, title: str = "") -> None:
        """A `title` replaces the usual one and the note on zooming, so that a small panel fits."""
        pen, plane, it = self.pen, frame.plane, frame.it
        if not pen.begin(frame.key, title):
            return
        # Heights are measured from F(x*), since late in a run they agree to many digits.
        sampled = frame.replay.values_on(plane)
        truth = None if sampled is None else sampled - it.best_value
        old = plane.sample(it.model, it.best_value)
        new = plane.sample(it.new_model, it.best_value) if frame.is_updated else old
        levels, model = shared_levels(truth, old), Contours(new)
        least = it.fun - it.best_value if frame.is_updated else 0.0
        if new.min() < least:
            pen.fill("descent", model.bands([-np.inf, least]), style.DESCENT)
        if truth is not None and is_rough(truth):
            pen.line("F", Contours(truth[::4, ::4]).lines(levels[::2]), linewidth=1)
        elif truth is not None:
            pen.line("F", Contours(truth).lines(levels))
        if frame.is_updated:
            pen.line("old model", Contours(old).lines(levels))
        pen.line("model", model.lines(levels))

        labels = Labels(pen)
        _draw_other_view(pen, frame, labels)
        draw_radii(pen, frame, labels)
        draw_points(pen, frame, labels, plane.project)
        labels.draw()
        pen.title(title or _title(frame, truth))
        note = "" if title else zoom_note(frame)
        self.canvas.scale_bar(pen, plane.reach, note)


def shared_levels(truth: Matrix | None, model: Matrix) -> Vector:
    """Levels that suit F, and more for wherever the model dips below all of F."""
    levels = np.empty(0) if truth is None else spread_levels(truth, 7)
    if truth is None or not levels.size:
        return spread_levels(model, 7)
    beneath = model[model < np.nanmin(truth)]
    count = round(7 * beneath.size / model.size + 0.45)
    return np.union1d(
        levels, np.quantile(beneath, (np.arange(count) + 0.5) / count) if count else []
    )


def zoom_note(frame: Frame) -> str:
    """How this view differs from that of the iteration before."""
    before, now = frame.replay.cameras[max(0, frame.k - 2)], frame.camera
    factor = before.reach / now.reach
    if factor != 1:
        return f"zoomed {'in' if factor > 1 else 'out'} ×{number(max(factor, 1 / factor), 2)}"
    return "" if before is now else "moved to follow the best point"


def _draw_other_view(pen: Pen, frame: Frame, labels: Labels) -> None:
    """Outline the next view before a zoom in, and the last one after a zoom out."""
    cameras, k = frame.replay.cameras, frame.k
    for name, other, is_due in (
        ("next view", cameras[min(k, len(cameras) - 1)], frame.shows_result),
        ("last view", cameras[max(0, k - 2)], frame.phase in ("model", None)),
    ):
        if is_due and other.reach < frame.camera.reach:
            outline = frame.plane.project(other.centre) + other.reach / frame.plane.reach * SQUARE
            pen.line(name, outline, "view")
            labels.add(name, (outline[1:] + outline[:-1]) / 2)


def _title(frame: Frame, truth: Matrix | None) -> str:
    name, n, axes = frame.model_name, frame.replay.n, frame.viewpoint.plane
    if truth is None:
        return f"Close-up: {name} (F is too slow to draw)"
    if n >= 3:
        which = ", ".join(coordinate_name(i, n) for i in axes or ())
        offset = frame.viewpoint.offset
        moved = f", moved {number(offset)}Δ" if offset else ""
        return f"{name} over F on the {which or 'step’s'} plane{moved}"
    if np.isfinite(truth).all() and not np.ptp(truth):
        return f"Close-up: {name} (F is flat here)"
    if is_rough(truth):
        return f"Close-up: {name} over F, which is noisy here"
    was = f", with {indexed('Q', frame.k)} dashed" if frame.is_updated else ""
    return f"Close-up: {name} over F{was}"
