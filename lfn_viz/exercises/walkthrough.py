"""Lesson 1."""

from typing import Any

from lfn_viz import problems
from lfn_viz.solver.minimize import minimize

from .marking import Wrong, call, exercise, expect


@exercise
def reduction_ratio(answer: Any) -> str:
    for it in minimize(problems.rosenbrock, rho_end=1e-3).iterations:
        if it.ratio and it.trial_value is not None:
            where = f"At iteration {it.k} on Rosenbrock's function"
            slips = {
                "That is predicted over actual: turn it upside down.": 1 / it.ratio,
                "Both reductions are the old value minus the new one.": -it.ratio,
                "Divide the reductions, not the values.": it.trial_value / it.model(it.trial_point),
            }
            expect(call(answer, where, it), it.ratio, where, slips, rtol=1e-5)
    return "Your ratio agrees with the method's at every trust-region step of a recorded run."


@exercise
def four_minimizers(answer: Any) -> str:
    try:
        ends = [minimize(problems.himmelblau, start).x for start in answer]
    except (TypeError, ValueError):
        raise Wrong("Give a list of starts, each a pair of numbers.") from None
    found = sorted({f"({x:.1f}, {y:.1f})" for x, y in ends})
    if len(found) < 4:
        raise Wrong(f"Your starts reach only {len(found)} of the four: {', '.join(found)}.")
    return f"Your starts reach {', '.join(found)}."
