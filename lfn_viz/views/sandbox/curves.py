"""Lines and conics through the points: what makes a set degenerate, and what a drag snaps to."""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from lfn_viz.method.arrays import Matrix, Vector, distances_to
from lfn_viz.method.degeneracy import TOLERANCE
from lfn_viz.method.quadratic import Quadratic


class Degeneracy(NamedTuple):
    """Why a condition fails: these rows lie where `curve` is zero, or else on one spot."""

    condition: int
    shape: str  # "line", "conic" or "spot"
    rows: tuple[int, ...]
    curve: Quadratic | None


def diagnose(points: Matrix, condition: int) -> Degeneracy:
    everyone = tuple(range(len(points)))
    if condition == 2:
        return Degeneracy(2, "line", everyone, _line(points))
    terms = _monomials(points)[0]
    groups = (rows for size in range(2, 7) for rows in combinations(everyone, size))
    dependent = (r for r in groups if np.linalg.matrix_rank(terms[list(r)], TOLERANCE) < len(r))
    rows = next(dependent, everyone)  # the fewest points that are to blame
    if len(rows) == 6:
        return Degeneracy(1, "conic", rows, _conic(points))
    line = _line(points[list(rows)])
    if len(rows) >= 4 and np.abs(line(points[list(rows)])).max() < 1e-3 * np.ptp(points, 0).max():
        return Degeneracy(1, "line", rows, line)
    return Degeneracy(1, "spot", rows, None)


def snapped(x: Vector, others: Matrix, grid: float, pull: float) -> Vector:
    """x, or a place within `pull` of it: another point, a grid point, or else a line or conic."""
    on_curves = [_onto(_line(pair), x) for pair in map(np.array, combinations(others, 2))]
    if len(others) == 5:
        on_curves.append(_onto(_conic(others), x))
    for places in (others, np.round(x / grid)[None] * grid + 0.0, np.array(on_curves)):
        distances = np.nan_to_num(distances_to(x, places), nan=np.inf)
        if distances.min() <= pull:
            return places[distances.argmin()]
    return x


def _monomials(points: Matrix) -> tuple[Matrix, Vector, float]:
    """1, x, y, x², xy and y² at the points, from their centre and in units of their spread."""
    centre = points.mean(axis=0)
    size = np.abs(points - centre).max() or 1.0
    x, y = (points - centre).T / size
    return np.column_stack([x**0, x, y, x * x, x * y, y * y]), centre, size


def _line(points: Matrix) -> Quadratic:
    """The signed distance from the line that passes nearest to the points."""
    centre = points.mean(axis=0)
    return Quadratic.explicit(centre, 0.0, np.linalg.svd(points - centre)[2][-1], np.zeros((2, 2)))


def _conic(points: Matrix) -> Quadratic:
    terms, centre, size = _monomials(points)
    constant, x, y, xx, xy, yy = np.linalg.svd(terms)[2][-1]
    hessian = np.array([[2 * xx, xy], [xy, 2 * yy]]) / size**2
    return Quadratic.explicit(centre, constant, np.array([x, y]) / size, hessian)


def _onto(curve: Quadratic, x: Vector) -> Vector:
    """A nearby zero of the quadratic: the nearer one on the line of steepest ascent, or NaN."""
    value, slope = curve(x), curve.gradient(x)
    rise, bend = slope @ slope, slope @ curve.hessian @ slope
    with np.errstate(all="ignore"):
        return x - 2 * value / (rise + np.sqrt(rise**2 - 2 * value * bend)) * slope
