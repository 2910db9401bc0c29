"""The first points, from the third paragraph of Section 2."""

from itertools import islice

import numpy as np

from .arrays import Function, Matrix, Vector, read_only


def starting_points(
    F: Function, centre: Vector, value: float, radius: float, m: int
) -> tuple[Matrix, Vector]:
    """The m points of (2.1) and their values. `value` is F at the centre, which comes first."""
    axes = axis_points(centre, radius, m)
    values = np.array([value] + [F(x) for x in axes[1:]])
    corners = corner_points(centre, radius, m, values)
    return read_only(np.vstack([axes, corners])), np.append(values, [F(x) for x in corners])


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
