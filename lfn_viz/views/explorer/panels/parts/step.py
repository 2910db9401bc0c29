"""The step, the gap η at its end, and the exchange of an old point for the trial point."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lfn_viz.draw import style
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.pen import Pen
from lfn_viz.method.arrays import Matrix, Vector

from ...frame import Frame

Projection = Callable[[Matrix, Vector], Matrix]  # from points and their heights to the panel
LEAST_GAP = 8  # pixels. A smaller η has no label.
EDGE = 0.92  # An arrow from a point that is out of view starts here.
TRIAL_SIZES = {"untried": 10, "trial": 14, "failed": 22}  # in pixels


class Step(NamedTuple):
    """Places in the panel. The last two differ only where the panel shows heights."""

    start: Vector
    predicted: Vector  # on Q
    trial: Vector  # on F

    @property
    def has_gap(self) -> bool:
        return bool((self.predicted != self.trial).any())


def step_in(frame: Frame, project: Projection) -> Step:
    it = frame.it
    predicted = float(frame.old_model(frame.tip))
    found = np.clip(3 * frame.step_share - 2, 0, 1)  # η grows in the last third of the phase.
    actual = predicted + found * (it.eta or 0.0)
    points = np.array([it.best_point, frame.tip, frame.tip])
    return Step(*project(points, np.array([0.0, predicted, actual])))


def draw_step(pen: Pen, frame: Frame, labels: Labels, step: Step) -> None:
    """An arrow along Q."""
    room_for_marker = 0 if step.has_gap else 8
    pen.arrow("step", [step.start, step.predicted], gap=room_for_marker, alpha=frame.stress.step)
    labels.avoid(step.trial, (10, 10))
    labels.avoid(_between(step.start, step.predicted, 4), (3, 3))


def draw_exchange(pen: Pen, frame: Frame, labels: Labels, project: Projection, step: Step) -> None:
    """An arrow from the point that leaves to the one that takes its row. Then the point fades."""
    if frame.t is None or frame.phase == "step":
        return
    it = frame.it
    rows = [frame.t]
    (gone,) = project(it.points[rows], it.values[rows] - it.best_value)
    strength = frame.stress.exchange
    if strength and not frame.is_plain:  # A newcomer takes it for a second step.
        start = gone / max(1.0, np.abs(gone).max() / EDGE)
        pen.arrow("exchange", [start, step.trial], gap=10, alpha=strength)
        labels.avoid(_between(start, step.trial, 8), (1, 1))
    is_in_view = np.abs(gone).max() < 1
    if frame.is_updated and is_in_view:
        pen.marks("left", gone, alpha=0.7)
        pen.marks("fading", gone, "leaving", alpha=strength)
        labels.avoid(gone)


def draw_gap(pen: Pen, frame: Frame, labels: Labels, step: Step) -> None:
    """η, from Q to F, where heights show."""
    if not step.has_gap:
        return
    pen.line("eta", [step.predicted, step.trial])
    labels.avoid(np.linspace(step.predicted, step.trial, 6), (2, 3))
    is_visible = np.abs(step.trial - step.predicted).max() * pen.box.width / 2 > LEAST_GAP
    is_named_by_ends = frame.n > 1  # as "predicted" and "actual"
    if is_visible and (not frame.is_plain or (frame.shows_error and not is_named_by_ends)):
        name = "error" if frame.is_plain else "η"
        labels.add(name, _between(step.predicted, step.trial, 3), style.ETA)


def _between(start: Vector, end: Vector, count: int) -> Matrix:
    return np.linspace(start, end, count + 2)[1:-1]
