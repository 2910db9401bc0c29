"""Is a success true, and what does the check cost? The problems are in ending_families.py.

    python benchmarks/endings.py SOLVER FIRST_SEED LAST_SEED

SOLVER is ours, Nelder-Mead or COBYQA. SciPy's two have its defaults, but for our budget of values.
Every seed gives each family ten problems with n ≤ 4. Every third adds four with n up to 24.
"""

import ast
import re
import sys
import warnings
from collections import Counter

import numpy as np
from ending_families import ANY_SIZE, FEW, FITS, MANY, family
from scipy import optimize

import lfn_viz as lfn

COLUMNS = ("runs", "false successes", "right x", "another minimum", "denied", "free", "advised")


def ours(F, x0, **options):
    """The run, or as much of it as there was when F raised."""
    try:
        return lfn.minimize(F, x0, record=False, **options)
    except ValueError as error:
        return error.partial_run


def scipys(case, method):
    limits = {"maxfev": 500 * (len(case.x0) + 1), "maxiter": 10**6}
    try:
        return optimize.minimize(case.F, case.x0, method=method, options=limits)
    except ValueError:  # from an F that raises outside its range
        return optimize.OptimizeResult(x=case.x0, success=False)


def following_advice(F, run, most=3):
    """Start again as the messages say, pasting any `scale` and `m`."""
    while most and not run.success and "again from" in run.message:
        pasted = re.findall(r"\b(scale|m)=('auto'|\[.*?\]|\d+)", run.message)
        run = ours(F, run.x, **{name: ast.literal_eval(text) for name, text in pasted})
        most -= 1
    return run


def tally(solver, cases):
    """The count for each column, and the cost of each check over n + 1."""
    counts, costs = Counter(), []
    for case in cases:
        is_ours = solver == "ours"
        result = ours(case.F, case.x0, **case.options or {}) if is_ours else scipys(case, solver)
        is_right, is_another = case.is_right(result.x), case.is_another_minimum(result.x)
        facts = {"runs": True, "right x": is_right, "another minimum": is_another}
        facts["false successes"] = result.success and not is_right and not is_another
        if is_ours:
            own_x = result.scale * result.iterations[-1].x if result.nit else case.x0
            facts["denied"] = not result.success and case.is_right(own_x)
            facts["free"] = result.success and result.check is None
            facts["advised"] = "again from" in result.message
            facts["helped"] = facts["advised"] and following_advice(case.F, result).success
            costs += [result.check.nfev / (len(case.x0) + 1)] if result.check else []
        counts.update(name for name, holds in facts.items() if holds)
    return counts, costs


def main(solver, seeds):
    columns = [*COLUMNS, "helped"]
    print("family", "n", *columns, "median cost", sep=" | ")
    for sizes, names, its_seeds in ((FEW, ANY_SIZE | FITS, seeds), (MANY, ANY_SIZE, seeds[::3])):
        for name in names:
            cases = [case for seed in its_seeds for case in family(name, sizes, seed)]
            counts, costs = tally(solver, cases)
            row = [counts[column] for column in columns]
            cost = f"{np.median(costs or [0]):.0f}"
            print(name, f"{min(sizes)}-{max(sizes)}", *row, cost, sep=" | ", flush=True)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    main(sys.argv[1], range(int(sys.argv[2]), int(sys.argv[3]) + 1))
