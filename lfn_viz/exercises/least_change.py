"""Lesson 2."""

from typing import Any

import numpy as np

from lfn_viz import problems
from lfn_viz.method.arrays import Matrix, Vector, norm
from lfn_viz.solver.broyden import symmetric_broyden

from .marking import Wrong, call, exercise, expect


@exercise
def broyden_update(answer: Any) -> str:
    problem = problems.rosenbrock_3d
    assert problem.gradient is not None
    for it in symmetric_broyden(problem, max_evals=21).iterations:
        where = f"At iteration {it.k} on Rosenbrock's function in 3-D"
        B, d = it.model.hessian, it.step
        y = problem.gradient(it.trial_point) - problem.gradient(it.best_point)
        got = call(answer, where, B, d, y)
        try:
            expect(got, it.new_model.hessian, where)
        except Wrong:
            raise Wrong(f"{where} {_fault(got, B, d, y, it.new_model.hessian)}") from None
    return "Your update gives the method's Hessian at every iteration of a recorded run."


def _fault(got: Any, B: Matrix, d: Vector, y: Vector, least: Matrix) -> str:
    """The first of the three demands that the answer fails: symmetry, (1.7), least change."""
    try:
        new = np.asarray(got, dtype=float)
    except (TypeError, ValueError):
        return f"your function gave {type(got).__name__}, not a matrix."
    if new.shape != B.shape:
        return f"your result has shape {new.shape}, not {B.shape}."
    if not np.isfinite(new).all():
        return "your matrix is not finite."
    tolerance = 1e-6 * norm(least)
    if norm(new - new.T) > tolerance:
        return "your matrix is not symmetric. Each term u vᵀ needs its partner v uᵀ."
    if norm(new + B - least) <= tolerance:
        return "you gave the change alone. Add it to B."
    miss = norm(new @ d - y)
    if miss > tolerance * norm(d):
        return (
            f"your matrix times d misses y by {miss:.3g}, so (1.7) fails. Check the last term, "
            "the powers of dᵀd, and that u vᵀ is np.outer(u, v)."
        )
    return (
        f"your matrix is symmetric and satisfies (1.7), but it changes B by {norm(new - B):.6g} "
        f"where {norm(least - B):.6g} is enough (1.8)."
    )
