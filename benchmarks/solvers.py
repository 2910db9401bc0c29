"""This package and its peers behind one signature. A peer that is not installed is left out."""

import contextlib
import warnings
from importlib.util import find_spec
from time import perf_counter
from typing import NamedTuple

import numpy as np
import scipy.optimize

import lfn_viz as lfn


class Outcome(NamedTuple):
    values: np.ndarray
    seconds: float


def ours(subproblem):
    def solve(fun, x0, rho_beg, rho_end, budget):
        lfn.minimize(fun, x0, None, rho_beg, rho_end, budget, subproblem=subproblem, check=False)

    return solve


def cobyqa(fun, x0, rho_beg, rho_end, budget):
    options = {"initial_tr_radius": rho_beg, "final_tr_radius": rho_end, "maxfev": budget}
    scipy.optimize.minimize(fun, x0, method="COBYQA", options=options | {"maxiter": 10 * budget})


def nelder_mead(fun, x0, rho_beg, rho_end, budget):
    simplex = np.vstack([x0, x0 + rho_beg * np.eye(len(x0))])
    options = {"initial_simplex": simplex, "xatol": rho_end, "fatol": 0, "maxfev": budget}
    scipy.optimize.minimize(fun, x0, method="Nelder-Mead", options=options | {"adaptive": True})


def pdfo_newuoa(fun, x0, rho_beg, rho_end, budget):
    import pdfo

    options = {"radius_init": rho_beg, "radius_final": rho_end, "maxfev": budget}
    pdfo.pdfo(fun, x0, method="newuoa", options=options)


def nlopt_newuoa(fun, x0, rho_beg, rho_end, budget):
    import nlopt

    solver = nlopt.opt(nlopt.LN_NEWUOA, len(x0))
    solver.set_min_objective(lambda x, gradient: fun(x))
    solver.set_initial_step(rho_beg)
    solver.set_xtol_abs(rho_end)
    solver.set_maxeval(budget)
    with contextlib.suppress(nlopt.RoundoffLimited):
        solver.optimize(x0)


SOLVERS = {"default": ours("exact"), "cg": ours("cg"), "COBYQA": cobyqa, "Nelder-Mead": nelder_mead}
for package, newuoa in (("pdfo", pdfo_newuoa), ("nlopt", nlopt_newuoa)):
    if find_spec(package):
        SOLVERS[f"NEWUOA ({package})"] = newuoa


def measure(name, fun, x0, rho_beg, rho_end, budget):
    """Every value of F that a solver asks for within the budget, and the time that it takes."""
    values = []

    def logged(x):
        values.append(float(fun(x)))
        return values[-1]

    with warnings.catch_warnings(action="ignore"):
        started = perf_counter()
        SOLVERS[name](logged, np.array(x0), rho_beg, rho_end, budget)
        return Outcome(np.array(values[:budget]), perf_counter() - started)
