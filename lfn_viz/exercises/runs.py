"""Lessons 1, 5, 7, 8 and 9: how a run decides, and what it costs."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np

from lfn_viz import problems
from lfn_viz.experiments.results import read_table1
from lfn_viz.method import rules
from lfn_viz.solver.minimize import minimize

from .calling import call
from .comparing import Case, agree, exercise_of_cases
from .marking import Wrong, exercise

AT_A_MINIMISER = 1e-6  # Himmelblau's function is 0 at all four.


@exercise_of_cases(
    "Your ratio agrees with the method's at every trust-region step of a recorded run.", rtol=1e-5
)
def reduction_ratio() -> Iterator[Case]:
    for it in minimize(problems.rosenbrock, rho_end=1e-3).iterations:
        if it.trial_value is None or it.ratio is None or it.ratio == 0:  # A slip divides by r.
            continue
        slips = {
            "That is predicted over actual: turn it upside down.": 1 / it.ratio,
            "Both reductions are the old value minus the new one.": -it.ratio,
            "Keep the sign: r is negative when F rises.": abs(it.ratio),
            "Divide the reductions, not the values.": it.trial_value / it.model(it.trial_point),
        }
        where = f"At iteration {it.k} on Rosenbrock's function"
        yield Case(where, arguments=(it,), wanted=it.ratio, slips=slips)


@exercise
def four_minimizers(answer: Any) -> str:
    try:
        ends = [minimize(problems.himmelblau, x0=(x, y)) for x, y in answer]
    except (TypeError, ValueError, OverflowError):
        raise Wrong("Give a list of starts, each a pair of finite numbers.") from None
    reached = [end.x for end in ends if end.fun < AT_A_MINIMISER]
    found = sorted({f"({x:.1f}, {y:.1f})" for x, y in reached})  # Rounded, repeats are equal.
    if len(found) < 4:
        raise Wrong(f"Your starts reach only {len(found)} of the four: [{', '.join(found)}].")
    return f"Your starts reach {', '.join(found)}."


@exercise
def rule_4(answer: Any) -> str:
    accounts = {
        "model": "A point is more than 2Δ away, and that comes before all else.",
        "trust-region": "No point is more than 2Δ away, and Δ or ‖d‖ is more than ρ.",
        "reduce-rho": "No point is more than 2Δ away, and neither Δ nor ‖d‖ is more than ρ.",
    }
    # Each comparison in the rule is tried well inside, exactly on, and just beyond its boundary.
    rhos = (0.1, 1e-4)
    deltas_over_rho = (4, 1, 1.01)
    lengths_over_rho = (0.2, 3, 0.75, 1, 1.01)
    distances_over_delta = (10, 1.5, 0.9, 2, 2.01)
    for rho, delta_over_rho, length_over_rho, distance_over_delta in product(
        rhos, deltas_over_rho, lengths_over_rho, distances_over_delta
    ):
        delta = delta_over_rho * rho
        length = length_over_rho * rho
        furthest = distance_over_delta * delta
        given = {"furthest": furthest, "length": length, "delta": delta, "rho": rho}
        where = "With " + ", ".join(f"{name} = {value:g}" for name, value in given.items())
        got = call(answer, where, furthest, length, delta, rho)
        wanted = rules.rule_4(accurate=False, may_move=True, **given).action
        if not agree(got, wanted):
            raise Wrong(
                f"{where} you chose {got!r:.80}, but the method chooses {wanted!r}. "
                f"{accounts[wanted]}"
            )
    return "Your Rule 4 makes the method's choice on both sides of every boundary, and on it."


@exercise_of_cases("Your bound is right at every new point of two recorded runs.", rtol=1e-4)
def noise_in_the_model() -> Iterator[Case]:
    for m, noise in ((5, 1e-2), (6, 1e-4)):
        run = minimize(problems.noisy(problems.himmelblau, noise), m=m, rho_end=1e-2)
        for it in run.iterations:
            if it.tau is None:  # A short step has no new point.
                continue
            sizes = np.abs(it.tau)  # τ_j = ℓ_j(x* + d), by (2.20)
            slips = {
                "That is ν itself, which comes from adding the ℓ_j with their signs, "
                "or from taking them at an old point.": noise,
                "All the values can be wrong at once: add their effects.": noise * sizes.max(),
                "Multiply by the noise.": sizes.sum(),
                "That is a typical shift, not the worst.": noise * np.linalg.norm(sizes),
            }
            where = f"At iteration {it.k} of a run with m = {m} and noise {noise:g}"
            worst = noise * sizes.sum()
            yield Case(where, arguments=(it, noise), wanted=worst, slips=slips)


@exercise_of_cases("Your choice is the quickest for four tables and seven prices of F.")
def quickest_m() -> Iterator[Case]:
    stored = read_table1().rows()
    tables = {f"n = {n}": [row for row in stored if row["n"] == n] for n in (10, 20, 40)}
    # In these rows the quickest m changes at 0.02 and at 0.1 seconds a value.
    invented = [
        {"m": 97, "nfev_median": 800, "seconds_median": 6},
        {"m": 231, "nfev_median": 600, "seconds_median": 26},
        {"m": 41, "nfev_median": 1000, "seconds_median": 2},
    ]
    tables[f"the rows {invented}"] = invented
    waits = (0.0, 1e-4, 0.019, 0.021, 0.09, 0.11, 60.0)  # seconds for one value of F
    for (name, rows), wait in product(tables.items(), waits):
        m, values, seconds = np.transpose(
            [(row["m"], row["nfev_median"], row["seconds_median"]) for row in rows]
        )
        total = seconds + wait * values
        slips = {
            "You have counted only the method's own seconds.": m[seconds.argmin()],
            "You have counted only the values. Add the method's seconds.": m[values.argmin()],
            "The seconds are those of a whole run, not of one value.": (
                m[np.argmin(values * (wait + seconds))]
            ),
            "That is the slowest.": m[total.argmax()],
        }
        where = f"For {name} and wait = {wait:g}"
        yield Case(where, arguments=(rows, wait), wanted=m[total.argmin()], slips=slips)


@exercise_of_cases("Your sizes put ±1 on the diagonal of the first Hessian in two recorded runs.")
def variable_sizes() -> Iterator[Case]:
    # With m = 10 the first Hessian is not diagonal. At Himmelblau's start it is negative.
    for problem, m in ((problems.rosenbrock_3d, 10), (problems.himmelblau, 5)):
        pilot = minimize(problem, m=m, max_evals=30)
        first = pilot.iterations[0].model.hessian.diagonal()
        last = pilot.iterations[-1].model.hessian.diagonal()
        sizes = np.abs(first) ** -0.5
        slips = {
            "A large curvature needs a small size: divide by the root.": 1 / sizes,
            "The size enters the Hessian twice, so take a square root.": sizes**2,
            "Use the first model, not the last.": np.abs(last) ** -0.5,
            "A curvature is negative: use its size.": np.where(first > 0, sizes, np.nan),
        }
        where = f"For a run on {problem.name}"
        yield Case(where, arguments=(pilot,), wanted=sizes, slips=slips)
