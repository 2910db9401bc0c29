"""Lines and conics through the points, and which of them makes a set degenerate."""

from itertools import combinations
from typing import Literal, NamedTuple

import numpy as np

from lfn_viz.method.arrays import Matrix, Vector
from lfn_viz.method.degeneracy import TOLERANCE
from lfn_viz.method.quadratic import Quadratic

_IN_LINE = 1e-3  # of the size of the set: points so near to a line are said to lie on it
LINE, CONIC = 3, 6  # the number of terms in each


class Degeneracy(NamedTuple):
    """Why a condition fails: these rows lie where `curve` is zero, or else on one spot."""

    condition: int
    shape: Literal["line", "conic", "spot"]
    rows: list[int]
    curve: Quadratic | None


def diagnose(points: Matrix, condition: int) -> Degeneracy:
    if condition == 2:
        return Degeneracy(2, "line", list(range(len(points))), nearest_curve(points, LINE))
    terms, _, _ = _monomials(points)
    rows = _fewest_to_blame(terms)
    if len(rows) == CONIC:
        return Degeneracy(1, "conic", rows, nearest_curve(points, CONIC))
    if len(rows) >= 4 and np.linalg.matrix_rank(terms[rows, :LINE], _IN_LINE) < LINE:
        return Degeneracy(1, "line", rows, nearest_curve(points[rows], LINE))
    return Degeneracy(1, "spot", rows, None)


def nearest_curve(points: Matrix, count: int) -> Quadratic:
    """The polynomial of so many terms that comes nearest to being zero at all the points."""
    terms, centre, size = _monomials(points)
    _, _, right_vectors = np.linalg.svd(terms[:, :count])  # The last is the most nearly null.
    constant, x, y, xx, xy, yy = np.append(right_vectors[-1], np.zeros(CONIC - count))
    gradient = np.array([x, y]) / size
    hessian = np.array([[2 * xx, xy], [xy, 2 * yy]]) / size**2
    return Quadratic.explicit(centre, constant, gradient, hessian)


def _fewest_to_blame(terms: Matrix) -> list[int]:
    """The smallest group of rows that breaks condition (1) by itself."""
    all_rows = list(range(len(terms)))
    for count in range(2, len(terms)):
        for rows in map(list, combinations(all_rows, count)):
            if np.linalg.matrix_rank(terms[rows], TOLERANCE) < count:
                return rows
    return all_rows


def _monomials(points: Matrix) -> tuple[Matrix, Vector, float]:
    """1, x, y, x², xy and y² at the points, and the centre and the unit of x and y."""
    centre = points.mean(axis=0)
    size = np.abs(points - centre).max() or 1.0
    x, y = (points - centre).T / size
    return np.column_stack([np.ones_like(x), x, y, x * x, x * y, y * y]), centre, size
