"""Do a run's own values show a bowl round its answer? To ask costs no value of F.

Lengths are in units of the last ρ. A point of the run lies at a distance r from the answer, in the
direction u. Its bend is the rise of F there over r², which in a bowl depends on u alone.
"""

import numpy as np

from lfn_viz.method.arrays import Matrix, Vector
from lfn_viz.method.degeneracy import most_points

FEW = 4  # variables. In more, a quadratic has many terms, and Nelder-Mead is weak.
MOST_FITTED = 25  # variables. In more, the fits would add over 5% to the time of a run.
NEAR = 5  # times ρ
QUADRATIC_REACH = 1e-3  # times ρ_beg. Further out, cubic terms make a bend less sure.
SHARPEST = 1e3  # times the gentlest bend. A ripple in F is a bowl too, but a sharper one.
CREASE = 1 / 300  # times ρ_beg / ρ. Near a crease or a wall, the bends grow by more than this.
FLATTEST = 0.005  # of the median curvature along the axes. In Table 1 the least is about 0.03.


def shows_bowl(offsets: Matrix, rises: Vector, slack: float, rho_beg: float) -> bool:
    """For all the run's points, in order. `slack` is the error in x that the last ρ allows."""
    n = offsets.shape[1]
    r = np.maximum(np.linalg.norm(offsets, axis=1), 1)
    bends = rises / r**2
    gentlest = np.nanmin(bends[r > 1], initial=np.inf)
    nearest = np.argsort(r)[: 2 * most_points(n)]
    if not np.isfinite(rises[nearest]).all() or not 0 < gentlest < np.inf:
        return False

    R = r[nearest]
    u = offsets[nearest] / R[:, None]
    bend = bends[nearest] / gentlest
    error = np.maximum(R / rho_beg, QUADRATIC_REACH)
    if n <= MOST_FITTED and _fits_convex_quadratic(u, R, bend, error, slack):
        return True
    if n <= FEW or (n <= MOST_FITTED and R[-1] < QUADRATIC_REACH * rho_beg):
        return False

    # The run has too few values near x to fix a whole quadratic. Three weaker things must hold.
    is_gentle = np.median(bends[r < NEAR]) < gentlest * min(SHARPEST, CREASE * rho_beg)
    path = offsets[rises <= np.fmin.accumulate(rises)]
    has_moved = np.ptp(path, axis=0).min() > slack  # If not, it may have kept to a saddle's ridge.
    return is_gentle and has_moved and (n > MOST_FITTED or _bends_on_each_axis(u, R, bend, error))


def _fits_convex_quadratic(u: Matrix, r: Vector, bend: Vector, error: Vector, slack: float) -> bool:
    """Is the quadratic of least squares convex well beyond its misfit, and lowest at x?"""
    count, n = u.shape
    if count < most_points(n) + 2:
        return False
    i, j = np.triu_indices(n)
    table = np.column_stack([u[:, i] * u[:, j], u / r[:, None], 1 / r**2, bend])
    coefficients, doubts = _least_squares(table / error[:, None])
    doubt = 10 * doubts[: len(i)].max()
    if not doubt < SHARPEST:
        return False
    hessian = np.zeros((n, n))
    hessian[i, j] = coefficients[: len(i)]
    hessian += hessian.T
    if not doubt < np.linalg.eigvalsh(hessian)[0] < SHARPEST:
        return False
    slope = coefficients[len(i) : -1]
    return bool(np.linalg.norm(np.linalg.solve(hessian, slope)) < slack)


def _bends_on_each_axis(u: Matrix, r: Vector, bend: Vector, error: Vector) -> bool:
    """F does not, if it rounds a variable. The terms u_i u_j are fitted as correlated errors."""
    covariance = (u @ u.T) ** 2 - u**2 @ u.T**2 + np.diag(error**2 / 10)
    table = np.column_stack([u**2, u / r[:, None], 1 / r**2, bend])
    coefficients, doubts = _least_squares(np.linalg.solve(np.linalg.cholesky(covariance), table))
    n = u.shape[1]
    curvatures = coefficients[:n]
    return bool((curvatures - 3 * doubts[:n]).min() > FLATTEST * np.median(curvatures) > 0)


def _least_squares(table: Matrix) -> tuple[Vector, Vector]:
    """Fit the last column by the others. Returns the coefficients and their standard errors."""
    count, columns = table.shape
    # The added rows give a term that the points leave open a huge error, and not a singular R.
    R = np.asarray(np.linalg.qr(np.vstack([table, 1e-30 * np.eye(columns)]), mode="r"))
    rounding = 1e-13 * np.abs(table[:, -1]).max()
    misfit = max(abs(R[-1, -1]) / np.sqrt(max(count - columns, 1)), rounding)
    inverse = np.linalg.inv(R[:-1, :-1])
    return inverse @ R[:-1, -1], misfit * np.linalg.norm(inverse, axis=1)
