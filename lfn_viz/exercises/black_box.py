"""Lesson 9."""

from typing import Any

import numpy as np

from lfn_viz import problems
from lfn_viz.solver.minimize import minimize

from .marking import call, exercise, expect


@exercise
def variable_sizes(answer: Any) -> str:
    # At Himmelblau's own start both curvatures are negative.
    for problem in (problems.rosenbrock, problems.rosenbrock_3d, problems.himmelblau):
        pilot, where = minimize(problem, max_evals=30), f"For a run on {problem.name}"
        first, last = (pilot.iterations[i].model.hessian.diagonal() for i in (0, -1))
        with np.errstate(all="ignore"):  # The root of a negative curvature gets advice instead.
            got = call(answer, where, pilot)
        slips = {
            "A large curvature needs a small size: divide by the root.": np.abs(first) ** 0.5,
            "The size enters the Hessian twice, so take a square root.": 1 / np.abs(first),
            "Use the first model, not the last.": np.abs(last) ** -0.5,
        }
        if (first < 0).any():
            where += ", whose first curvatures are negative,"
        expect(got, np.abs(first) ** -0.5, where, slips)
    return "Your sizes put ±1 on the diagonal of the first Hessian in three recorded runs."
