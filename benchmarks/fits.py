"""Forty fits to noisy data, in the units in which a student would measure them.

    python benchmarks/fits.py [SEED ...]

The parameters have sizes from 1e-9 to 1e6, and each start is wrong by up to a factor of two. The
judge shares no code with the solvers: it is Levenberg-Marquardt for a curve and BFGS for a
likelihood, working in units of the true parameters.
"""

import sys
import warnings
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy import exp, log
from scipy import optimize

import lfn_viz as lfn

# Each curve has its true parameters for data in units of T (across) and A (up), 0 < t ≤ 5T.
CURVES = {
    "decay rate": (lambda t, a, b: a * exp(-b * t), lambda T, A: [A, 1 / T]),
    "lifetime": (lambda t, a, tau, c: a * exp(-t / tau) + c, lambda T, A: [A, T, A / 5]),
    "saturation": (lambda t, v, k: v * t / (k + t), lambda T, A: [A, T]),
    "charging": (lambda t, a, b: a * (1 - exp(-b * t)), lambda T, A: [A, 1 / T]),
    "logistic": (
        lambda t, a, r, middle: a / (1 + exp(-r * (t - middle))),
        lambda T, A: [A, 2 / T, 2 * T],
    ),
    "Gaussian peak": (
        lambda t, a, centre, w: a * exp(-0.5 * ((t - centre) / w) ** 2),
        lambda T, A: [A, 2 * T, T],
    ),
    "Lorentzian peak": (
        lambda t, a, centre, w, c: a / (1 + ((t - centre) / w) ** 2) + c,
        lambda T, A: [A, 2 * T, T, A / 4],
    ),
    "rational": (
        lambda t, a, b, c: (a + b * t) / (1 + c * t),
        lambda T, A: [A, A / (4 * T), 2 / T],
    ),
}
# Minus the log likelihood of each datum, a sampler for T = 1, and the true parameters.
LIKELIHOODS = {
    "normal likelihood": (
        lambda y, mean, s: log(s) + 0.5 * ((y - mean) / s) ** 2,
        lambda random: random.normal(5, 1, 60),
        lambda T: [5 * T, T],
    ),
    "Weibull likelihood": (
        lambda y, k, life: (y / life) ** k - log(k / life) - (k - 1) * log(y / life),
        lambda random: random.weibull(1.7, 60),
        lambda T: [1.7, T],
    ),
}


class Fit(NamedTuple):
    name: str
    F: Callable
    x0: np.ndarray
    truth: np.ndarray
    descend: Callable  # the least F that the judge reaches from a point
    tolerance: float  # a change in F far below what the noise in the data can tell apart


def curve_fit(name, random):
    model, parameters = CURVES[name]
    T, A = 10 ** random.uniform(-6, 5.5), 10 ** random.uniform(-6, 6)
    T = 1e-3 * T if name == "lifetime" else T
    truth, t = np.array(parameters(T, A)), T * np.linspace(0.1, 5, 40)
    if not ((truth > 1e-9) & (truth < 1e6)).all():
        return curve_fit(name, random)
    y = model(t, *truth) + 0.02 * A * random.normal(size=len(t))

    def descend(x):
        errors = optimize.least_squares(
            lambda z: (model(t, *z * truth) - y) / A, x / truth, method="lm"
        ).fun
        return A**2 * errors @ errors

    def F(x):
        return np.sum((model(t, *x) - y) ** 2)

    return Fit(name, F, guess(truth, random), truth, descend, 1e-3 * (0.02 * A) ** 2)


def likelihood_fit(name, random):
    cost, sample, parameters = LIKELIHOODS[name]
    T = 10 ** random.uniform(-9, 5)
    truth, y = np.array(parameters(T)), T * sample(random)

    def F(x):
        return np.sum(cost(y, *x))

    def descend(x):
        return optimize.minimize(lambda z: F(z * truth), x / truth, method="BFGS").fun

    return Fit(name, F, guess(truth, random), truth, descend, 1e-3)


def guess(truth, random):
    return truth * 2 ** random.uniform(-1, 1, len(truth))


def family(seed):
    random = np.random.default_rng(seed)
    curves = [curve_fit(name, random) for name in CURVES for _ in range(4)]
    return curves + [likelihood_fit(name, random) for name in LIKELIHOODS for _ in range(4)]


def most_points(fit):
    return (len(fit.x0) + 1) * (len(fit.x0) + 2) // 2


def scaled_nelder_mead(fit):
    """Its own tolerances are absolute, and so too loose for small parameters or small data."""
    options = {"xatol": 1e-6, "fatol": np.inf, "maxfev": 500 * (len(fit.x0) + 1)}
    result = optimize.minimize(
        lambda z: fit.F(z * fit.x0), np.ones(len(fit.x0)), method="Nelder-Mead", options=options
    )
    result.x *= fit.x0
    return result


SOLVERS = {
    "unscaled": lambda fit: lfn.minimize(fit.F, fit.x0),
    "unscaled, from all ones": lambda fit: lfn.minimize(fit.F, np.ones(len(fit.x0))),
    "auto": lambda fit: lfn.minimize(fit.F, fit.x0, scale="auto"),
    "auto, largest m": lambda fit: lfn.minimize(fit.F, fit.x0, most_points(fit), scale="auto"),
    "Nelder-Mead": lambda fit: optimize.minimize(fit.F, fit.x0, method="Nelder-Mead"),
    "Nelder-Mead, scaled": scaled_nelder_mead,
}


def verdict(fit, result):
    """Solved means as low as the judge gets from the truth. It can better a false success."""
    if result.fun <= fit.descend(fit.truth) + fit.tolerance:
        return "solved" if result.success else "solved, but not claimed"
    if not result.success:
        return "honest failure"
    is_false = fit.descend(result.x) < result.fun - fit.tolerance
    return "false success" if is_false else "another local minimum"


def judged(solver, fits):
    """The verdict on each fit, and the values of F that it took."""
    with warnings.catch_warnings(action="ignore"):
        results = [SOLVERS[solver](fit) for fit in fits]
        return [(verdict(fit, r), r.nfev) for fit, r in zip(fits, results, strict=True)]


if __name__ == "__main__":
    fits = [fit for seed in sys.argv[1:] or [0] for fit in family(int(seed))]
    for solver in SOLVERS:
        verdicts, counts = zip(*judged(solver, fits), strict=True)
        print(f"{solver}: median {np.median(counts):.0f} values, {dict(Counter(verdicts))}")
