"""Lesson 3."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from lfn_viz import problems
from lfn_viz.method.arrays import Matrix, Vector
from lfn_viz.method.interpolation import InterpolationSet
from lfn_viz.solver.minimize import minimize
from lfn_viz.solver.record import Iteration

from .marking import Wrong, call, exercise, expect


@exercise
def matrix_W(answer: Any) -> str:
    for it, where in _recorded_swaps():
        points, m = it.points, len(it.points)
        W = InterpolationSet(points, it.best_point).W
        got = _square(call(answer, where, points, it.best_point), len(W), where)
        A, X, offsets = W[:m, :m], W[m + 1 :, :m], points - it.best_point
        slips = {
            "The factor ½ is missing.": 2 * A,
            "Square each inner product.": 0.5 * offsets @ offsets.T,
            "Square each entry, not the matrix.": 0.5 * (offsets @ offsets.T) @ (X.T @ X),
            "Subtract x0 from the points.": 0.5 * (points @ points.T) ** 2,
        }
        expect(got[:m, :m], A, f"{where}, in the block A,", slips)
        expect(got[m, :m], W[m, :m], f"{where}, in the row of ones under A,")
        expect(got[m + 1 :, :m], X, f"{where}, in the block X,", {"Subtract x0.": points.T})
        expect(got[:m, m:], W[:m, m:], f"{where}, to the right of A, where e and Xᵀ belong,")
        expect(got[m:, m:], W[m:, m:], f"{where}, in the lower right block,")
    return "Your W is the method's at every new point of two recorded runs."


@exercise
def updated_H(answer: Any) -> str:
    for it, where in _recorded_swaps():
        assert it.dropped is not None
        old, t, offset = InterpolationSet(it.points, it.best_point), it.dropped, it.step
        products = 0.5 * ((it.points - it.best_point) @ offset) ** 2
        H, v = old.H, np.concatenate([products, [1.0], offset])  # (2.17)
        got = _square(call(answer, where, H, v, t, offset), len(H), where)
        wanted = old.replace(t, it.trial_point).H
        misses = np.abs(got - wanted)
        if not misses.max() <= 1e-6 * np.abs(wanted).max():
            i, j = divmod(int(misses.argmax()), len(H))
            slips = {text: each[i, j] for text, each in _update_slips(H, v, t, offset).items()}
            expect(got[i, j], wanted[i, j], f"{where}, in entry [{i}, {j}],", slips)
    return "Your H⁺ is the inverse of the new W at every new point of two recorded runs."


def _recorded_swaps() -> Iterator[tuple[Iteration, str]]:
    for problem in (problems.rosenbrock, problems.quadratic_3d):
        for it in minimize(problem, max_evals=15).iterations:
            if it.dropped is not None:
                yield it, f"At iteration {it.k} on “{problem.name}”"


def _square(given: Any, order: int, where: str) -> Matrix:
    try:
        matrix = np.asarray(given, dtype=float)
    except (TypeError, ValueError):
        raise Wrong(f"{where} your function gave {type(given).__name__}, not a matrix.") from None
    if matrix.shape != (order, order):
        raise Wrong(f"{where} your result has shape {matrix.shape}, but m + n + 1 is {order}.")
    return matrix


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
