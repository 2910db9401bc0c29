"""Lesson 4."""

from typing import Any

import numpy as np

from lfn_viz import problems
from lfn_viz.method.arrays import norm
from lfn_viz.method.interpolation import InterpolationSet
from lfn_viz.solver.minimize import minimize

from .marking import call, exercise, expect


@exercise
def hessian_changes(answer: Any) -> str:
    for problem, m in ((problems.rosenbrock, 5), (problems.himmelblau, 6)):
        for it in minimize(problem, m=m, max_evals=20).iterations:
            if it.eta is None or it.sigma.min() < 1e-6:  # A swap may be all but degenerate.
                continue
            old, where = InterpolationSet(it.points), f"At iteration {it.k} on “{problem.name}”"
            new = [old.replace(t, it.trial_point).lagrange(t) for t in range(m)]
            bends, eta = np.array([norm(q.hessian) for q in new]), abs(it.eta)
            slips = {
                "A norm is never negative: use |η|.": -eta * bends,
                "The model changes by η times ℓ_t⁺ (1.19).": bends,
                "2α/σ is the square of the norm: take its root.": eta * bends**2,
                "The factor 2 is missing.": eta * bends / np.sqrt(2),
                "That uses the old ℓ_t. For ℓ_t⁺, divide α by σ.": eta * np.sqrt(2 * it.alpha),
                "Give a number for every t, not only the method's.": it.frobenius_change,
            }
            expect(call(answer, where, it), eta * bends, where, slips)
    return "Your numbers agree with making each swap in turn, in two recorded runs."
