"""Lessons 2, 3, 4 and 6: least change, and the Lagrange functions that compute it."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from lfn_viz import problems
from lfn_viz.method.arrays import Matrix, Vector, norm
from lfn_viz.method.matrices import matrix_A, vector_v
from lfn_viz.solver.broyden import symmetric_broyden
from lfn_viz.solver.minimize import minimize
from lfn_viz.solver.points import InterpolationSet
from lfn_viz.solver.record import Iteration

from .calling import call
from .comparing import RTOL, Case, Slips, exercise_of_cases, expect, numbers
from .marking import Wrong, exercise

STEPS = 8  # How many values of F each recorded run takes, after its first points
NEAR_ZERO = 1e-6  # Rounding could decide the sign of an α or a σ below this.
LINEAR = 1e-8  # A Lagrange function is linear if the norm of its Hessian is below this.


@exercise
def broyden_update(answer: Any) -> str:
    for problem in (problems.rosenbrock_3d, problems.himmelblau):
        assert problem.gradient is not None
        for it in symmetric_broyden(problem, max_evals=STEPS).iterations:
            where = f"At iteration {it.k} on “{problem.name}”"
            B = it.model.hessian
            d = it.step
            y = problem.gradient(it.trial_point) - problem.gradient(it.best_point)  # (1.6)
            got = numbers(call(answer, where, B, d, y), B.shape, where)
            wanted = it.new_model.hessian
            if not norm(got - wanted) <= RTOL * norm(wanted):  # A NaN fails too.
                raise Wrong(f"{where} {_broyden_fault(got, wanted, B, d, y)}")
    return "Your update gives the method's Hessian at every iteration of two recorded runs."


def _broyden_fault(got: Matrix, wanted: Matrix, B: Matrix, d: Vector, y: Vector) -> str:
    """The first of the three demands that the answer fails: symmetry, (1.7), least change."""
    tolerance = 0.1 * RTOL * norm(wanted)
    if not np.isfinite(got).all():
        return "your matrix is not finite."
    if norm(got - got.T) > tolerance:
        return "your matrix is not symmetric."
    if norm(got + B - wanted) <= tolerance:
        return "you gave the change alone. Add it to B."
    miss = norm(got @ d - y)
    if miss > tolerance * norm(d):
        return f"your matrix is symmetric, but times d it misses y by {miss:.3g}, so (1.7) fails."
    return (
        f"your matrix is symmetric and satisfies (1.7), but it changes B by {norm(got - B):.9g} "
        f"where {norm(wanted - B):.9g} is enough (1.8)."
    )


@exercise
def matrix_W(answer: Any) -> str:
    for it, where in _recorded_swaps():
        points = it.points
        x0 = it.trial_point  # It need not be in the set.
        W = InterpolationSet(points, origin=x0).W
        got = numbers(call(answer, where, points, x0), W.shape, where)

        m = len(points)
        A = W[:m, :m]
        X = W[m + 1 :, :m]
        slips = {
            "The factor ½ is missing.": 2 * A,
            "Square each inner product.": 0.5 * X.T @ X,
            "Subtract x0 from the points.": 0.5 * (points @ points.T) ** 2,
        }
        account = "Each entry is half the square of an inner product of two offsets from x0."
        expect(got[:m, :m], A, f"{where}, in the block A,", slips=slips, account=account)
        expect(got[m:, :m], W[m:, :m], f"{where}, under A, where 1s and X belong,")
        expect(got[:m, m:], W[:m, m:], f"{where}, to the right of A, where 1s and Xᵀ belong,")
        expect(got[m:, m:], W[m:, m:], f"{where}, in the lower right block,")
    return "Your W is the method's at every new point of three recorded runs."


@exercise_of_cases("Your H⁺ is the inverse of the new W at every new point of three recorded runs.")
def updated_H() -> Iterator[Case]:
    for it, where in _recorded_swaps():
        assert it.dropped is not None
        old = InterpolationSet(it.points, origin=it.best_point)
        new = old.replace(it.dropped, it.trial_point)
        v = vector_v(matrix_A(it.points - it.best_point, it.step), it.step)
        arguments = (old.H, v, it.dropped, it.step)
        yield Case(where, arguments, wanted=new.H, slips=_slips_in_H(*arguments))


def _slips_in_H(H: Matrix, v: Vector, t: int, offset: Vector) -> Slips:
    """What (2.19) gives after each likely mistake."""
    h = H[t]  # H e_t
    w = np.eye(len(H))[t] - H @ v  # e_t − Hv
    squared_length = float(offset @ offset)
    corner = 0.5 * squared_length**2  # (2.18)
    alpha = h[t]
    beta = corner - float(v @ H @ v)
    tau = h @ v
    sigma = alpha * beta + tau**2
    cross = tau * np.outer(h, w)

    def bracket(beta: float) -> Matrix:
        return alpha * np.outer(w, w) - beta * np.outer(h, h) + cross + cross.T

    def with_corner(wrong_corner: float) -> Matrix:
        """H⁺ with another number for the first term of β."""
        wrong_beta = beta - corner + wrong_corner
        return H + bracket(wrong_beta) / (alpha * wrong_beta + tau**2)

    right = bracket(beta)
    return {
        "That is the change alone. Add it to H.": right / sigma,
        "Divide the bracket by σ.": H + right,
        "σ is αβ + τ², with τ squared.": H + right / (alpha * beta + tau),
        "The term in β is subtracted.": H + bracket(-beta) / sigma,
        "τ multiplies both h wᵀ and w hᵀ.": H + (right - cross.T) / sigma,
        "The terms in τ have the wrong sign, as if w = e_t − Hv were reversed.": (
            H + (right - 2 * (cross + cross.T)) / sigma
        ),
        "In β, the factor ½ is missing.": with_corner(2 * corner),
        "In β, the length is raised to the fourth power.": with_corner(0.5 * squared_length),
    }


@exercise_of_cases("Your numbers agree with making each swap in turn, in three recorded runs.")
def hessian_changes() -> Iterator[Case]:
    for it, where in _recorded_swaps():
        assert it.eta is not None
        if min(it.alpha.min(), it.sigma.min()) < NEAR_ZERO:
            continue
        old = InterpolationSet(it.points)
        rows = range(len(it.points))
        new_lagranges = [old.replace(t, it.trial_point).lagrange(t) for t in rows]
        bends = np.array([norm(lagrange.hessian) for lagrange in new_lagranges])  # ‖∇²ℓ_t⁺‖
        size = abs(it.eta)
        slips = {
            "A norm is never negative: use |η|.": it.eta * bends,
            "The model changes by η times ℓ_t⁺ (1.19).": bends,
            "2α/σ is the square of the norm: take its root.": size * bends**2,
            "The factor 2 is missing.": size * bends / np.sqrt(2),
            "That uses the old ℓ_t. For ℓ_t⁺, divide α by σ.": size * np.sqrt(2 * it.alpha),
        }
        yield Case(where, arguments=(it,), wanted=size * bends, slips=slips)


def _recorded_swaps() -> Iterator[tuple[Iteration, str]]:
    """Iterations that take in a new point, each with words that say which it is."""
    for problem, m in (
        (problems.rosenbrock, 5),
        (problems.quadratic_3d, 8),
        (problems.himmelblau, 6),
    ):
        for it in minimize(problem, m=m, max_evals=m + STEPS).iterations:
            if it.dropped is not None:
                yield it, f"At iteration {it.k} on “{problem.name}”"


@exercise
def lone_points(answer: Any) -> str:
    for points in _sets_with_planes():
        where = f"For the points {points.tolist()}"
        point_set = InterpolationSet(points)
        wanted = [t for t in range(len(points)) if norm(point_set.lagrange(t).hessian) < LINEAR]
        got = call(answer, where, points)
        if not np.iterable(got) or sorted(got) != wanted:
            raise Wrong(
                f"{where} you have {got!r:.80}, but the linear Lagrange functions are in the list "
                f"of rows {wanted}, counted from 0. Without such a row, and only then, the "
                "differences between the other points have a rank below n."
            )
    return "Your rows are those with a linear Lagrange function, for tilted planes too."


def _sets_with_planes() -> Iterator[Matrix]:
    """First points, then the same sheared and moved, in every rotation of their rows."""
    for n, m in ((3, 6), (3, 5), (3, 7), (2, 4), (2, 5), (4, 8)):
        axes = np.eye(n, dtype=int)  # Whole numbers have no -0.0 to print.
        points = np.vstack([np.zeros(n), axes, -axes])[:m]
        yield points
        shear = axes + np.ones((n, n), dtype=int)
        tilted = points @ shear + np.arange(n)
        for shift in range(m):
            yield np.roll(tilted, shift, axis=0)
    yield np.array([(-1, 0), (0, 0.001), (1, 0), (0, 1)])  # nearly on a line, which is not enough
