"""The numbers of a frame as tables. Like the picture, they hold nothing of a later phase."""

import numpy as np

from lfn_viz.draw.text import coordinate_name, number, point_name, resolved
from lfn_viz.method.arrays import Matrix, norm
from lfn_viz.player.words import Table
from lfn_viz.solver.digits import digits_for

from ..frame import Frame
from ..panels.numbers import MOST_CELLS, hessian_change, shown_entries

MOST_COORDINATES = 10
MOST_POINTS = 100
VALUE_DIGITS = 6


def tables_of(frame: Frame) -> list[Table]:
    it = frame.it
    Q = it.new_model if frame.is_updated else it.model
    tables = [_points(frame), _matrix(f"Hessian of {frame.model_name}", Q.hessian)]
    if frame.shows_result and frame.replay.is_update(it):
        tables.append(_matrix("Change to the Hessian", hessian_change(frame)))
    if frame.leaving is not None and not frame.is_model_iteration:
        tables.append(_scores(frame))
    return tables


def _points(frame: Frame) -> Table:
    """Late in a run the points agree to many digits, so differences stand beside them."""
    it, n = frame.it, frame.n
    names = [point_name(row) for row in range(len(frame.points))]
    names[frame.best] += ", best"
    values = np.where(frame.failed, np.nan, frame.values)
    listed = list(zip(names, frame.points, values, strict=True))[:MOST_POINTS]
    if frame.shows_trial:
        value = np.nan if frame.fall is None else it.trial_value
        listed.append(("not tried" if it.trial_value is None else "trial", it.trial_point, value))

    best, least = frame.points[frame.best], frame.values[frame.best]
    axes = range(n if n <= MOST_COORDINATES else 0)
    digits = max(VALUE_DIGITS, digits_for(least, beside=np.ptp(frame.values) or np.inf))
    rows = []
    for name, x, F in listed:
        of_f = ["none"] * 2 if np.isnan(F) else [number(F, digits), number(F - least)]
        place = [resolved(x[axis], it.delta) for axis in axes]
        rows.append([name, *place, *of_f, number(norm(x - best))])
    columns = [coordinate_name(axis, n) for axis in axes]
    title = "Points" if len(names) <= MOST_POINTS else f"The first {MOST_POINTS} points"
    if (frame.run.scale != 1).any():
        title += ", in scaled variables"
    return Table(title, ["Point", *columns, "F", "F − best F", "Distance from best"], rows)


def _matrix(title: str, matrix: Matrix) -> Table:
    entries = shown_entries(matrix)
    if len(entries) < len(matrix):
        title += f", first {MOST_CELLS} rows and columns"
    names = [coordinate_name(axis, len(matrix)) for axis in range(len(entries))]
    rows = [[name, *map(number, row)] for name, row in zip(names, entries, strict=True)]
    return Table(title, ["Row", *names], rows)


def _scores(frame: Frame) -> Table:
    it = frame.it
    rows = []
    for row, numbers in enumerate(np.transpose([it.omega, it.sigma, it.scores])):
        if row < MOST_POINTS or row == it.dropped:
            fate = ", leaves" if row == it.dropped else ""
            rows.append([point_name(row) + fate, *map(number, numbers)])
    return Table("Scores (2.23)", ["Point", "ω", "σ", "ω²|σ|"], rows)
