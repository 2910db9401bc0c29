"""Is `success` true, and does the advice in `message` work? The fits are in fit_families.py.

python benchmarks/fits.py [SEED ...]
"""

import ast
import re
import sys
import warnings
from collections import Counter

import numpy as np
from fit_families import FAMILIES, family
from scipy import optimize

import lfn_viz as lfn

MOST_RUNS = 3  # when the advice is followed, the first included
VERDICTS = (
    "solved",
    "solved, not claimed",
    "honest failure",
    "F raised",
    "another minimum",
    "false success",
)


def ours(F, x0, **options):
    """The run, or as much of it as there was when F raised."""
    try:
        return lfn.minimize(F, x0, **options)
    except ValueError as error:
        return error.partial_run


def scaled_nelder_mead(fit):
    """Its own tolerances are absolute, and so too loose for small parameters or small data."""
    options = {"xatol": 1e-6, "fatol": np.inf, "maxfev": 500 * (len(fit.x0) + 1)}
    result = optimize.minimize(
        lambda z: fit.F(z * fit.x0), np.ones(len(fit.x0)), method="Nelder-Mead", options=options
    )
    result.x *= fit.x0
    return result


SOLVERS = {
    "auto": lambda fit: ours(fit.F, fit.x0, scale="auto"),
    "unscaled": lambda fit: ours(fit.F, fit.x0),
    "unscaled, from all ones": lambda fit: ours(fit.F, np.ones(len(fit.x0))),
    "Nelder-Mead": lambda fit: optimize.minimize(fit.F, fit.x0, method="Nelder-Mead"),
    "Nelder-Mead, scaled": scaled_nelder_mead,
}
ON_EVERY_FAMILY = ("auto", "unscaled")


def advice_in(message):
    """The `scale=` and `m=` that a reader would paste."""
    found = re.findall(r"\b(scale|m)=('auto'|\[.*?\]|\d+)", message)
    return {name: ast.literal_eval(text) for name, text in found}


def following_advice(F, run):
    for _ in range(MOST_RUNS - 1):
        advice = advice_in(run.message)
        if run.success or not advice:
            break
        run = ours(F, run.x, **advice)
    return run


def verdict(fit, result):
    """Solved means as low as the judge gets from the truth. It can better a false success."""
    if isinstance(result, lfn.Run) and result.status == lfn.Status.INTERRUPTED:
        return "F raised"
    value = fit.exact(result.x)
    if value <= fit.descend(fit.truth) + fit.tolerance:
        return "solved" if result.success else "solved, not claimed"
    if not result.success:
        return "honest failure"
    is_false = fit.descend(result.x) < value - fit.tolerance
    return "false success" if is_false else "another minimum"


def is_wrongly_denied(fit, run):
    """Did the method itself stop at the answer, in a run that was then called UNCONFIRMED?"""
    if run.status != lfn.Status.UNCONFIRMED:
        return False
    own_answer = run.scale * run.iterations[-1].x
    return fit.exact(own_answer) <= fit.descend(fit.truth) + fit.tolerance


def tally(solver, fits):
    """How many fits get each verdict, at first and with the advice; and the median values."""
    counts, values = Counter(), []
    with warnings.catch_warnings(action="ignore"):
        for fit in fits:
            result = SOLVERS[solver](fit)
            counts[verdict(fit, result)] += 1
            values.append(result.nfev)
            if isinstance(result, lfn.Run):
                counts["denied"] += int(is_wrongly_denied(fit, result))
                counts["with advice", verdict(fit, following_advice(fit.F, result))] += 1
    return counts, np.median(values)


def main(seeds):
    with_advice = [("with advice", name) for name in ("solved", "another minimum", "false success")]
    columns = [*VERDICTS, "denied", *with_advice]
    print("family", "solver", "fits", *columns, "median values", sep=" | ")
    for kind in FAMILIES:
        fits = [fit for seed in seeds for fit in family(kind, seed)]
        for solver in SOLVERS if kind == "ordinary" else ON_EVERY_FAMILY:
            counts, values = tally(solver, fits)
            row = [counts[column] for column in columns]
            print(kind, solver, len(fits), *row, f"{values:.0f}", sep=" | ", flush=True)


if __name__ == "__main__":
    main([int(seed) for seed in sys.argv[1:]] or [0])
