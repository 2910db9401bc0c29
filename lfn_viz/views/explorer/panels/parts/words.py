"""The titles, small print and descriptions that several panels share."""

import numpy as np

from lfn_viz.draw.pen import Pen
from lfn_viz.draw.text import coordinate_name, number, point_name
from lfn_viz.method.arrays import TIE, distances_to, norm

from ...frame import Frame
from ...ground.relief import Relief

ROOM_FOR_WORDS = 340  # pixels
LEAST_ZOOM = 1.05  # A view that changes by a smaller factor is said to have moved.
NO_CURVATURE = 1e-9  # of the greatest, or of the slope over Δ


def phase_title(frame: Frame) -> str:
    """What the close-up shows, in few enough words for the back of the room."""
    name = frame.model_name
    if frame.phase == "model":
        points = "points" if len(frame.points) > 1 else "point"
        return f"Model: {name} fits F at the {points}"
    if frame.phase == "choose":
        if frame.t is None:
            return "Choose: no point has to leave"
        return f"Choose: {'one point' if frame.is_plain else point_name(frame.t)} makes room"
    if frame.is_updated:
        return f"Update: {name} fits the new point"
    if frame.phase == "update":
        return f"No update: {name} stays as it is"
    if frame.is_model_iteration:
        return "Step: to improve the points"
    return f"Step: where {name} is least within Δ"


def says_more(pen: Pen, frame: Frame) -> bool:
    """Is there room, in the panel and in the viewer's mind, for the longer words?"""
    return pen.box.width > ROOM_FOR_WORDS and not frame.is_plain


def zoom_note(frame: Frame) -> str:
    """How this view differs from that of the iteration before."""
    views = frame.replay.views
    before, now = views[max(0, frame.k - 2)], views[frame.k - 1]
    if before is now:
        return ""
    factor = max(before.radius, now.radius) / min(before.radius, now.radius)
    way = "in" if now.radius < before.radius else "out"
    return f"zoomed {way} ×{number(factor, 2)}" if factor > LEAST_ZOOM else "the view has moved"


def units_note(frame: Frame) -> str:
    is_scaled = (frame.run.scale != 1).any()
    return "in scaled variables" if is_scaled else ""


def plane_note(frame: Frame) -> str:
    n = frame.n
    if n < 3:
        return ""
    axes = frame.viewpoint.plane
    which = ", ".join(coordinate_name(axis, n) for axis in axes) if axes else "through the step"
    note = f"a slice: {which}" if frame.is_plain else f"close-up’s plane: {which}"
    offset = frame.viewpoint.offset
    return f"{note}, moved {number(offset)}Δ" if offset else note


def shape_of_model(frame: Frame) -> str:
    """By the signs of its curvatures."""
    Q = frame.model
    curvatures = np.linalg.eigvalsh(Q.hessian)
    least = NO_CURVATURE * max(np.abs(curvatures).max(), norm(Q.slope) / frame.it.delta)
    rises, falls = curvatures > least, curvatures < -least
    if rises.any() and falls.any():
        shape = "a saddle"
    elif rises.any():
        shape = "a bowl" if rises.all() else "a trough"
    elif falls.any():
        shape = "a dome" if falls.all() else "a ridge"
    else:
        shape = "linear"
    return f"{frame.model_name} is {shape}"


def where_things_are(frame: Frame) -> str:
    """The points and the step, for a panel that shows them."""
    centre, radius = frame.region
    inside = np.count_nonzero(distances_to(centre, frame.points) <= (1 + TIE) * radius)
    text = f"The trust region holds {inside} of the {len(frame.points)} points"
    if frame.n <= 3:
        text += f", and is centred on {frame.place_of(centre)}"
        if frame.shows_trial:
            text += f". The step ends at {frame.place_of(frame.it.trial_point)}"
    return text


def remarks_on(relief: Relief) -> str:
    return f" {', '.join(relief.notes)}." if relief.notes else ""
