"""Lessons 2, 3, 4 and 6: least change, and the Lagrange functions that compute it."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from lfn_viz import problems
from lfn_viz.method.arrays import Matrix, Vector, norm
from lfn_viz.solver.broyden import symmetric_broyden
from lfn_viz.solver.minimize import minimize
from lfn_viz.solver.points import InterpolationSet
from lfn_viz.solver.record import Iteration

from .marking import Case, Wrong, call, exercise, expect, expect_always, numbers


@exercise
def broyden_update(answer: Any) -> str:
    for problem in (problems.rosenbrock_3d, problems.himmelblau):
        assert problem.gradient is not None
        for it in symmetric_broyden(problem, max_evals=8).iterations:
            where = f"At iteration {it.k} on “{problem.name}”"
            B, d, least = it.model.hessian, it.step, it.new_model.hessian
            y = problem.gradient(it.trial_point) - problem.gradient(it.best_point)
            new = numbers(call(answer, where, B, d, y), B.shape, where)
            if not norm(new - least) <= 1e-6 * norm(least):
                raise Wrong(f"{where} {_broyden_fault(new, B, d, y, least)}")
    return "Your update gives the method's Hessian at every iteration of two recorded runs."


def _broyden_fault(new: Matrix, B: Matrix, d: Vector, y: Vector, least: Matrix) -> str:
    """The first of the three demands that the answer fails: symmetry, (1.7), least change."""
    tolerance = 1e-7 * norm(least)
    if not np.isfinite(new).all():
        return "your matrix is not finite."
    if norm(new - new.T) > tolerance:
        return "your matrix is not symmetric. Each term u vᵀ needs its partner v uᵀ."
    if norm(new + B - least) <= tolerance:
        return "you gave the change alone. Add it to B."
    if (miss := norm(new @ d - y)) > tolerance * norm(d):
        return (
            f"your matrix times d misses y by {miss:.3g}, so (1.7) fails. Check the last term, "
            "the powers of dᵀd, and that u vᵀ is np.outer(u, v)."
        )
    return (
        f"your matrix is symmetric and satisfies (1.7), but it changes B by {norm(new - B):.9g} "
        f"where {norm(least - B):.9g} is enough (1.8)."
    )


@exercise
def matrix_W(answer: Any) -> str:
    for it, where in _recorded_swaps():
        points, m, x0 = it.points, len(it.points), it.trial_point  # x₀ need not be in the set.
        W = InterpolationSet(points, x0).W
        got = numbers(call(answer, where, points, x0), W.shape, where)
        A, X = W[:m, :m], W[m + 1 :, :m]
        slips = {
            "The factor ½ is missing.": 2 * A,
            "The factor ½ stands outside the square.": 0.5 * A,
            "Square each inner product.": 0.5 * X.T @ X,
            "Square each entry, not the matrix.": 0.5 * X.T @ X @ X.T @ X,
            "Subtract x0 from the points.": 0.5 * (points @ points.T) ** 2,
        }
        expect(got[:m, :m], A, f"{where}, in the block A,", slips)
        expect(got[m, :m], W[m, :m], f"{where}, in the row of ones under A,")
        expect(got[m + 1 :, :m], X, f"{where}, in the block X,", {"Subtract x0.": points.T})
        expect(got[:m, m:], W[:m, m:], f"{where}, to the right of A, where 1s and Xᵀ belong,")
        expect(got[m:, m:], W[m:, m:], f"{where}, in the lower right block,")
    return "Your W is the method's at every new point of three recorded runs."


@exercise
def updated_H(answer: Any) -> str:
    for it, where in _recorded_swaps():
        assert it.dropped is not None
        old, t, offset = InterpolationSet(it.points, it.best_point), it.dropped, it.step
        products = 0.5 * ((it.points - it.best_point) @ offset) ** 2
        H, v = old.H, np.concatenate([products, [1.0], offset])  # (2.17)
        got = numbers(call(answer, where, H, v, t, offset), H.shape, where)
        wanted = old.replace(t, it.trial_point).H
        misses, tolerance = np.abs(got - wanted), 1e-6 * np.abs(wanted).max()
        if not misses.max() <= tolerance:
            i, j = divmod(int(misses.argmax()), len(H))
            slips = _update_slips(H, v, t, offset)
            likely = {s: got[i, j] for s in slips if np.abs(got - slips[s]).max() <= tolerance}
            expect(got[i, j], wanted[i, j], f"{where}, in entry [{i}, {j}],", likely)
    return "Your H⁺ is the inverse of the new W at every new point of three recorded runs."


def _update_slips(H: Matrix, v: Vector, t: int, offset: Vector) -> dict[str, Matrix]:
    """What (2.19) gives after each likely mistake."""
    h, w = H[t], np.eye(len(H))[t] - H @ v
    ww, hh, hw = np.outer(w, w), np.outer(h, h), np.outer(h, w)
    squared = float(offset @ offset)
    corner = 0.5 * squared**2  # (2.18)
    alpha, beta, tau = h[t], corner - float(v @ H @ v), h @ v

    def bracket(beta: float) -> Matrix:
        return alpha * ww - beta * hh + tau * (hw + hw.T)

    def with_corner(wrong: float) -> Matrix:
        slipped = beta - corner + wrong
        return H + bracket(slipped) / (alpha * slipped + tau**2)

    right, sigma, cross = bracket(beta), alpha * beta + tau**2, tau * hw
    return {
        "That is the change alone. Add it to H.": right / sigma,
        "Divide the bracket by σ.": H + right,
        "σ is αβ + τ², with τ squared.": H + right / (alpha * beta + tau),
        "The term in β is subtracted.": H + bracket(-beta) / sigma,
        "τ multiplies both h wᵀ and w hᵀ.": H + (right - cross.T) / sigma,
        "Check the sign of w = e_t − Hv.": H + (right - 2 * (cross + cross.T)) / sigma,
        "In β, the factor ½ is missing.": with_corner(2 * corner),
        "In β, the length is raised to the fourth power.": with_corner(0.5 * squared),
    }


@exercise
def hessian_changes(answer: Any) -> str:
    cases = []
    for it, where in _recorded_swaps():
        assert it.eta is not None
        if min(it.alpha.min(), it.sigma.min()) < 1e-6:  # Rounding would decide a sign.
            continue
        old, eta = InterpolationSet(it.points), abs(it.eta)
        new = [old.replace(t, it.trial_point).lagrange(t) for t in range(len(it.points))]
        bends = np.array([norm(lagrange.hessian) for lagrange in new])
        slips = {
            "A norm is never negative: use |η|.": it.eta * bends,
            "The model changes by η times ℓ_t⁺ (1.19).": bends,
            "2α/σ is the square of the norm: take its root.": eta * bends**2,
            "The factor 2 is missing.": eta * bends / np.sqrt(2),
            "That uses the old ℓ_t. For ℓ_t⁺, divide α by σ.": eta * np.sqrt(2 * it.alpha),
        }
        cases.append(Case(where, (it,), eta * bends, slips))
    expect_always(answer, cases)
    return "Your numbers agree with making each swap in turn, in three recorded runs."


def _recorded_swaps() -> Iterator[tuple[Iteration, str]]:
    runs = (problems.rosenbrock, 5), (problems.quadratic_3d, 8), (problems.himmelblau, 6)
    for problem, m in runs:
        for it in minimize(problem, m=m, max_evals=m + 8).iterations:
            if it.dropped is not None:
                yield it, f"At iteration {it.k} on “{problem.name}”"


@exercise
def lone_points(answer: Any) -> str:
    for points in _sets_with_planes():
        where, sound = f"For the points {points.tolist()}", InterpolationSet(points)
        wanted = [t for t in range(len(points)) if norm(sound.lagrange(t).hessian) < 1e-8]
        given = call(answer, where, points)
        try:
            got = sorted(given)
            if any(isinstance(t, bool | np.bool_) or t != int(t) for t in got):
                raise TypeError
        except (TypeError, ValueError, OverflowError):
            raise Wrong(f"{where} you have {given!r:.80}, not a list of row numbers.") from None
        if got != wanted:
            raise Wrong(
                f"{where} you have rows {list(map(int, got))}, but the linear Lagrange functions "
                f"are in rows {wanted}, counted from 0. Leave row t out, subtract one of the "
                "remaining points from the rest, and ask whether the rank is below n."
            )
    return "Your rows are those with a linear Lagrange function, for tilted planes too."


def _sets_with_planes() -> Iterator[Matrix]:
    """First points, then the same sheared and moved, in every rotation of their rows."""
    for n, m in ((3, 6), (3, 5), (3, 7), (2, 4), (2, 5), (4, 8)):
        points = np.vstack([np.zeros(n), np.eye(n), 0 - np.eye(n)])[:m]
        yield points
        tilted = points @ (np.eye(n) + 1) + np.arange(n)
        yield from (np.roll(tilted, shift, axis=0) for shift in range(m))
    yield np.array([(-1, 0), (0, 0.001), (1, 0), (0, 1)])  # nearly on a line, which is not enough
