"""Lesson 7."""

from typing import Any

import numpy as np

from lfn_viz import problems
from lfn_viz.solver.minimize import minimize

from .marking import call, exercise, expect


@exercise
def noise_in_the_model(answer: Any) -> str:
    for m, noise in ((5, 1e-2), (6, 1e-4)):
        run = minimize(problems.noisy(problems.himmelblau, noise), m=m, rho_end=1e-2)
        for it in run.iterations:
            if it.tau is None:
                continue
            sizes = np.abs(it.tau)  # τ_j = ℓ_j(x* + d), by (2.20)
            where = f"At iteration {it.k} of a run with m = {m} and noise {noise:g}"
            slips = {
                "That is ν itself. Take absolute values, and at the trial point.": noise,
                "All the values can be wrong at once: add their effects.": noise * sizes.max(),
                "Multiply by the noise.": sizes.sum(),
                "That is a typical shift, not the worst.": noise * np.linalg.norm(sizes),
            }
            expect(call(answer, where, it, noise), noise * sizes.sum(), where, slips, rtol=1e-4)
    return "Your bound is right at every new point of two recorded runs."
