"""Lesson 6."""

from typing import Any

import numpy as np

from lfn_viz import problems
from lfn_viz.method.arrays import norm
from lfn_viz.solver.minimize import minimize
from lfn_viz.solver.record import Iteration

from .marking import Wrong, call, exercise


@exercise
def lone_points(answer: Any) -> str:
    for problem, counts in ((problems.quadratic_3d, (6, 5, 7, 10)), (problems.collinear, (4,))):
        for m in counts:
            for it in minimize(problem, m=m, max_evals=m + 3).iterations:
                _try_rows(answer, it, f"At iteration {it.k} with n = {len(it.x)} and m = {m}")
    return "Your rows are those with a linear Lagrange function, in five recorded runs."


def _try_rows(answer: Any, it: Iteration, where: str) -> None:
    bends = np.array([norm(it.lagrange(j).hessian) for j in range(len(it.points))])
    wanted = np.flatnonzero(bends < 1e-9 * bends.max()).tolist()
    given = call(answer, where, it.points)
    try:
        got = sorted(given)
        if not all(isinstance(t, int | np.integer) and not isinstance(t, bool) for t in got):
            raise TypeError
    except (TypeError, ValueError):
        raise Wrong(f"{where} your function gave {given!r}, not a list of row numbers.") from None
    if got == wanted:
        return
    if got == [t + 1 for t in wanted]:
        advice = "Rows count from 0."
    elif len(got) > len(wanted):
        advice = (
            "In n variables, points lie in a hyperplane if their differences have rank below n."
        )
    else:
        advice = "Leave row t out, and subtract one of the others: the plane may miss the origin."
    raise Wrong(
        f"{where} you have rows {list(map(int, got))}, but the linear Lagrange functions are in "
        f"rows {wanted}. {advice}"
    )
