"""The first points and the first model, from the third paragraph of Section 2."""

from itertools import islice

import numpy as np

from lfn_viz.solver.objective import Objective, failures_among, stand_in
from lfn_viz.solver.options import Options
from lfn_viz.solver.status import Status, Stop

from .arrays import Matrix, Vector, read_only
from .fit import Fit, fit_values


def axis_points(centre: Vector, radius: float, m: int) -> Matrix:
    """The centre, a step forwards on each axis, then steps backwards: at most 2n+1 points."""
    steps = radius * np.eye(len(centre))
    return np.vstack([centre, centre + steps, centre - steps])[:m]


def corner_points(centre: Vector, radius: float, m: int, axis_values: Vector) -> Matrix:
    """The points past 2n+1: neighbouring axes first, each step to the lower side of its axis."""
    n = len(centre)
    if m <= 2 * n + 1:
        return np.empty((0, n))
    forwards, backwards = np.nan_to_num(axis_values[1:], nan=np.inf).reshape(2, n)
    steps = np.diag(np.where(backwards < forwards, -radius, radius))
    pairs = ((i, i + gap) for gap in range(1, n) for i in range(n - gap))
    return np.array([centre + steps[i] + steps[j] for i, j in islice(pairs, m - 2 * n - 1)])


def first_fit(objective: Objective, options: Options) -> Fit:
    """Evaluate F at the starting points and form Q₁ (2.1)."""
    if options.start_points is None:
        x0 = options.scaled(options.x0)
        return fit_around(x0, objective(x0), options.rho_beg, objective, options)
    points = options.scaled(options.start_points)
    return _fit(points, np.array([objective(x) for x in points]), objective, options)


def restarted(radius: float, objective: Objective, options: Options) -> Fit:
    """Not in the paper: begin again round the best point, with new points and a new model."""
    return fit_around(objective.best_point, objective.best_value, radius, objective, options)


def fit_around(
    centre: Vector, value: float, radius: float, objective: Objective, options: Options
) -> Fit:
    """Lay the paper's starting pattern round a point whose value is known, and fit it."""
    axes = axis_points(centre, radius, options.m)
    values = np.array([value] + [objective(x) for x in axes[1:]])
    corners = corner_points(centre, radius, options.m, values)
    values = np.append(values, [objective(x) for x in corners])
    return _fit(read_only(np.vstack([axes, corners])), values, objective, options)


def _fit(points: Matrix, values: Vector, objective: Objective, options: Options) -> Fit:
    failed = failures_among(values)
    objective.failures.extend(points[failed])
    if failed.all():
        raise Stop(Status.NO_FINITE_VALUE)
    values = np.where(failed, stand_in(values[~failed]), values)
    interpolation_set = options._set_type._unchecked(points, points[0])
    return fit_values(interpolation_set, values, failed, int(np.argmin(values)))
