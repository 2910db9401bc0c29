"""Lessons 1, 5, 7, 8 and 9: how a run decides, and what it costs."""

from itertools import product
from typing import Any

import numpy as np

from lfn_viz import problems
from lfn_viz.experiments.results import read_table1
from lfn_viz.method import rules
from lfn_viz.solver.minimize import minimize

from .marking import Case, Wrong, call, exercise, expect_always


@exercise
def reduction_ratio(answer: Any) -> str:
    cases = []
    for it in minimize(problems.rosenbrock, rho_end=1e-3).iterations:
        if it.ratio and it.trial_value is not None:
            slips = {
                "That is predicted over actual: turn it upside down.": 1 / it.ratio,
                "Both reductions are the old value minus the new one.": -it.ratio,
                "Keep the sign: r is negative when F rises.": abs(it.ratio),
                "Divide the reductions, not the values.": it.trial_value / it.model(it.trial_point),
            }
            where = f"At iteration {it.k} on Rosenbrock's function"
            cases.append(Case(where, (it,), it.ratio, slips))
    expect_always(answer, cases, rtol=1e-5)
    return "Your ratio agrees with the method's at every trust-region step of a recorded run."


@exercise
def four_minimizers(answer: Any) -> str:
    try:
        ends = [minimize(problems.himmelblau, (x, y)) for x, y in answer]
    except (TypeError, ValueError):
        raise Wrong("Give a list of starts, each a pair of finite numbers.") from None
    found = sorted({"({:.1f}, {:.1f})".format(*end.x) for end in ends if end.fun < 1e-6})
    if len(found) < 4:
        raise Wrong(f"Your starts reach only {len(found)} of the four: [{', '.join(found)}].")
    return f"Your starts reach {', '.join(found)}."


@exercise
def rule_4(answer: Any) -> str:
    actions = ("model", "trust-region", "reduce-rho")
    # Each comparison in the rule is tried well inside, exactly on, and just beyond its boundary.
    factors = product((0.1, 1e-4), (4, 1, 1.01), (0.2, 3, 0.75, 1, 1.01), (10, 1.5, 0.9, 2, 2.01))
    for rho, radius, step, reach in factors:
        delta, length = radius * rho, step * rho
        given = {"furthest": reach * delta, "length": length, "delta": delta, "rho": rho}
        where = "With " + ", ".join(f"{name} = {value:g}" for name, value in given.items())
        got = call(answer, where, *given.values())
        wanted = rules.rule_4(accurate=False, may_move=True, **given).action
        if not isinstance(got, str) or got not in actions:
            raise Wrong(f"{where} your function gave {got!r}. It must give one of {actions}.")
        if got != wanted:
            why = f"{'Δ' if delta > rho else '‖d‖'} exceeds ρ, so this ρ is not finished."
            if "model" in (got, wanted):
                why = "Ask Rule 1 first: is a point more than 2Δ away? Equality is not enough."
            elif wanted == "reduce-rho":
                why = "Neither Δ nor ‖d‖ exceeds ρ, so this ρ is finished. Equality is not enough."
            raise Wrong(f"{where} you chose {got!r}, but the method chooses {wanted!r}. {why}")
    return "Your Rule 4 makes the method's choice on both sides of every boundary, and on it."


@exercise
def noise_in_the_model(answer: Any) -> str:
    cases = []
    for m, noise in ((5, 1e-2), (6, 1e-4)):
        run = minimize(problems.noisy(problems.himmelblau, noise), m=m, rho_end=1e-2)
        for it in (it for it in run.iterations if it.tau is not None):
            sizes = np.abs(it.tau)  # τ_j = ℓ_j(x* + d), by (2.20)
            where = f"At iteration {it.k} of a run with m = {m} and noise {noise:g}"
            slips = {
                "That is ν itself. Take absolute values, and at the trial point.": noise,
                "All the values can be wrong at once: add their effects.": noise * sizes.max(),
                "Multiply by the noise.": sizes.sum(),
                "That is a typical shift, not the worst.": noise * np.linalg.norm(sizes),
            }
            cases.append(Case(where, (it, noise), noise * sizes.sum(), slips))
    expect_always(answer, cases, rtol=1e-4)
    return "Your bound is right at every new point of two recorded runs."


@exercise
def quickest_m(answer: Any) -> str:
    stored, cases = read_table1().rows(), []
    tables = {f"n = {n}": [row for row in stored if row["n"] == n] for n in (10, 20, 40)}
    # In these rows the quickest m changes at 0.02 and at 0.1 seconds a value.
    invented = (97, 800, 6), (231, 600, 26), (41, 1000, 2)
    keys = ("m", "nfev_median", "seconds_median")
    tables[f"rows with {keys} = {invented}"] = [dict(zip(keys, r, strict=True)) for r in invented]
    for (name, rows), wait in product(tables.items(), (0.0, 1e-4, 0.019, 0.021, 0.09, 0.11, 60.0)):
        m, values, seconds = np.array([[row[key] for row in rows] for key in keys])
        totals = {
            "You have counted only the method's own seconds.": seconds,
            "You have counted only the values. Add the method's seconds.": values,
            "The seconds are those of a whole run, not of one value.": values * (wait + seconds),
            "That is the slowest.": -(seconds + wait * values),
        }
        slips = {text: m[total.argmin()] for text, total in totals.items()}
        where, wanted = f"For {name} and wait = {wait:g}", m[(seconds + wait * values).argmin()]
        cases.append(Case(where, ([dict(row) for row in rows], wait), wanted, slips))
    expect_always(answer, cases)
    return "Your choice is the quickest for four tables and seven prices of F."


@exercise
def variable_sizes(answer: Any) -> str:
    cases = []
    # With m = 10 the first Hessian is not diagonal. At Himmelblau's start it is negative.
    for problem, m in ((problems.rosenbrock_3d, 10), (problems.himmelblau, 5)):
        pilot = minimize(problem, m=m, max_evals=30)
        first, last = (pilot.iterations[i].model.hessian.diagonal() for i in (0, -1))
        slips = {
            "A large curvature needs a small size: divide by the root.": np.abs(first) ** 0.5,
            "The size enters the Hessian twice, so take a square root.": 1 / np.abs(first),
            "Use the first model, not the last.": np.abs(last) ** -0.5,
            "A curvature is negative: use its size.": np.where(first > 0, first, np.nan) ** -0.5,
        }
        cases.append(Case(f"For a run on {problem.name}", (pilot,), np.abs(first) ** -0.5, slips))
    expect_always(answer, cases)
    return "Your sizes put ±1 on the diagonal of the first Hessian in two recorded runs."
