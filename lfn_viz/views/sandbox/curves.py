"""Lines and conics through the points, and which of them makes a set degenerate."""

from itertools import combinations
from typing import Literal, NamedTuple

import numpy as np

from lfn_viz.method.arrays import Matrix, Vector
from lfn_viz.method.degeneracy import TOLERANCE
from lfn_viz.method.quadratic import Quadratic

_IN_LINE = 1e-3  # of the set's width: points so near to a line are said to lie on it


class Degeneracy(NamedTuple):
    """Why a condition fails: these rows lie where `curve` is zero, or else on one spot."""

    condition: int
    shape: Literal["line", "conic", "spot"]
    rows: tuple[int, ...]
    curve: Quadratic | None


def diagnose(points: Matrix, condition: int) -> Degeneracy:
    if condition == 2:
        return Degeneracy(2, "line", tuple(range(len(points))), nearest_line(points))

    rows = _fewest_to_blame(points)
    if len(rows) == 6:
        return Degeneracy(1, "conic", rows, nearest_conic(points))

    blamed = points[list(rows)]
    line = nearest_line(blamed)
    is_in_line = np.abs(line(blamed)).max() < _IN_LINE * np.ptp(points, axis=0).max()
    if len(rows) >= 4 and is_in_line:
        return Degeneracy(1, "line", rows, line)
    return Degeneracy(1, "spot", rows, None)


def nearest_line(points: Matrix) -> Quadratic:
    """The signed distance from the line that passes nearest to the points."""
    centre = points.mean(axis=0)
    normal = _most_nearly_null(points - centre)
    return Quadratic.explicit(centre, 0.0, normal, np.zeros((2, 2)))


def nearest_conic(points: Matrix) -> Quadratic:
    """The quadratic that comes nearest to being zero at all the points."""
    centre, size = _centre_and_size(points)
    constant, x, y, xx, xy, yy = _most_nearly_null(_monomials(points))
    gradient = np.array([x, y]) / size
    hessian = np.array([[2 * xx, xy], [xy, 2 * yy]]) / size**2
    return Quadratic.explicit(centre, constant, gradient, hessian)


def _fewest_to_blame(points: Matrix) -> tuple[int, ...]:
    """The smallest group of rows that breaks condition (1) by itself."""
    terms = _monomials(points)
    all_rows = tuple(range(len(points)))
    for count in range(2, len(points)):
        for rows in combinations(all_rows, count):
            if np.linalg.matrix_rank(terms[list(rows)], TOLERANCE) < count:
                return rows
    return all_rows


def _monomials(points: Matrix) -> Matrix:
    """1, x, y, x², xy and y² at the points, from their centre and in units of their size."""
    centre, size = _centre_and_size(points)
    x, y = (points - centre).T / size
    return np.column_stack([np.ones_like(x), x, y, x * x, x * y, y * y])


def _centre_and_size(points: Matrix) -> tuple[Vector, float]:
    centre = points.mean(axis=0)
    return centre, np.abs(points - centre).max() or 1.0


def _most_nearly_null(matrix: Matrix) -> Vector:
    """The unit vector v for which `matrix @ v` is shortest: the last right singular vector."""
    _, _, right_vectors = np.linalg.svd(matrix)
    return right_vectors[-1]
