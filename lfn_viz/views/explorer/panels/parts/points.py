"""The numbered points with their step, drawn the same way in every panel."""

import math

import numpy as np

from lfn_viz.draw import style
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.markers import draw_set
from lfn_viz.draw.pen import Pen
from lfn_viz.draw.text import point_name
from lfn_viz.method.arrays import Matrix, Vector

from ...frame import Frame
from ...ground.slices import is_off
from .step import TRIAL_SIZES, Projection, draw_exchange, draw_gap, draw_step, step_in

MOST_LABELS = 15
ONE_SPOT = 7  # pixels. Markers this close look like one, so they share a label,
MOST_SHARING = 4  # but no more of them than this.
POINTS_LEGEND = ("point", "remote", "best", "trial", "untried", "leaving", "left", "failed")


def draw_points(
    pen: Pen,
    frame: Frame,
    labels: Labels,
    project: Projection | None = None,
    sizes: Vector | float = 1.0,
    in_words: bool = False,
) -> None:
    """The step and the points of a frame, in a panel that runs from -1 to 1.

    project: by default onto the close-up's plane, off which a point is hollow.
    sizes: a factor for each point's marker.
    in_words: the labels also say what is happening.
    """
    is_hollow = np.zeros(len(frame.points), bool) if project else is_off(frame.plane, frame.points)
    project = project or (lambda points, heights: frame.plane.project(points))

    step = step_in(frame, project)
    if frame.shows_step:
        draw_step(pen, frame, labels, step)
        draw_exchange(pen, frame, labels, project, step)
    if frame.phase == "update":
        draw_gap(pen, frame, labels, step)

    places = draw_set(
        pen,
        project(frame.points, frame.heights),
        best=frame.best,
        leaving=frame.leaving,
        off_plane=is_hollow,
        sizes=sizes,
        alpha=frame.stress.points,
    )
    pen.marks("failed", places[frame.failed])
    labels.avoid(places)
    labels.avoid(places[frame.best], (9, 9))

    for look in frame.trial_marks:
        pen.marks(look, step.trial, size=TRIAL_SIZES[look])
    if frame.shows_trial:  # While η is the news, no marker may hide it.
        draw_gap(pen, frame, labels, step)
    _label_points(pen, frame, labels, places, in_words)


def _label_points(pen: Pen, frame: Frame, labels: Labels, places: Matrix, in_words: bool) -> None:
    for rows in _sharing_labels(frame, pen.to_pixels(places)):
        name, colour = ", ".join(map(point_name, rows)), style.INK
        if rows == [frame.t]:
            name = _fate_of(name, frame) if in_words or frame.is_plain else name
            colour = style.INK if frame.is_updated else style.LEAVING
        labels.add(name, places[rows[0]], colour)


def _sharing_labels(frame: Frame, pixels: Matrix) -> list[list[int]]:
    """The rows that each label names. The best point and x_t have labels to themselves."""
    alone = {frame.best, frame.t}
    groups: list[list[int]] = []
    for row in _rows_to_label(frame):
        for group in groups:
            may_share = alone.isdisjoint([row, *group]) and len(group) < MOST_SHARING
            if may_share and math.dist(pixels[row], pixels[group[0]]) < ONE_SPOT:
                group.append(row)
                break
        else:
            groups.append([row])
    return groups


def _rows_to_label(frame: Frame) -> list[int]:
    """The point that leaves comes first, so that its label gets the best place."""
    if frame.replay.has_gradients:
        return []
    # A newcomer is misled by reused names.
    if frame.is_plain and (frame.k > 1 or frame.shows_step):
        return [] if frame.t is None else [frame.t]
    rows = set(range(len(frame.points)))
    names_are_noise = frame.phase == "step" and not frame.viewpoint.predicts
    if len(rows) > MOST_LABELS or names_are_noise:
        rows = {frame.best, frame.row}
    return sorted(rows, key=lambda row: row != frame.t)


def _fate_of(name: str, frame: Frame) -> str:
    """The label of x_t."""
    if frame.is_updated:
        return "new" if frame.is_plain else f"new {name}"
    if frame.phase == "step":
        return "too far" if frame.is_plain else f"{name} is too far"
    return "leaves" if frame.is_plain else f"{name} leaves"
