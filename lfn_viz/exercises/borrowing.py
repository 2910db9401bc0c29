"""The package's own code for each piece of lessons 10 and 11, with the lessons' arguments.

The rows of Y are the offsets from the best point, so that point is the origin. The package has no
need of the H that the lessons pass.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from lfn_viz.method import choice_of_t, rules
from lfn_viz.method.arrays import Function, Matrix, Vector
from lfn_viz.method.subproblems import ball_minimiser
from lfn_viz.solver.checks import one_of
from lfn_viz.solver.minimize import minimize
from lfn_viz.solver.points import InterpolationSet


def borrow(name: str) -> Callable[..., Any]:
    """The package's version of a piece of the method, to use in place of an unfinished answer."""
    one_of("name", name, tuple(PIECES))
    return PIECES[name]


def point_set(Y: Matrix) -> InterpolationSet:
    return InterpolationSet(Y, origin=np.zeros_like(Y[0]))


def exact_step(g: Vector, B: Matrix, delta: float) -> Vector:
    d, _ = ball_minimiser(np.array(g), np.array(B), delta)
    return d


def first_points(F: Function, x0: Vector, m: int, rho: float) -> tuple[Matrix, Vector]:
    """A run that may call F only m times stops after its first points."""
    run = minimize(F, x0, m=m, rho_beg=rho, rho_end=rho, max_evals=m)
    return run.evaluated_points.copy(), run.evaluated_values.copy()


def inverse_W(Y: Matrix) -> Matrix:
    return point_set(Y).H.copy()


def least_norm(Y: Matrix, H: Matrix, values: Vector) -> tuple[Vector, Matrix]:
    quadratic = point_set(Y).interpolate(values)
    best_point = np.zeros_like(Y[0])
    return quadratic.gradient(best_point), quadratic.hessian.copy()


def point_to_drop(
    Y: Matrix, H: Matrix, d: Vector, delta: float, rho: float, keep: int | None
) -> int:
    omega = choice_of_t.replacement_weights(np.linalg.norm(Y, axis=1), delta, rho)
    sigma = point_set(Y).candidates(d).sigma
    return choice_of_t.point_to_drop(omega, sigma, keep)


PIECES: dict[str, Callable[..., Any]] = {
    "exact_step": exact_step,
    "first_points": first_points,
    "inverse_W": inverse_W,
    "least_norm": least_norm,
    "point_to_drop": point_to_drop,
    "next_delta": rules.next_delta,
}
