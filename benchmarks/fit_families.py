"""Families of fits to noisy data, in the units in which a student would measure them.

Each fit brings its own judge, which shares no code with the solvers. It is Levenberg-Marquardt for
a curve, BFGS for a likelihood and SLSQP beside a wall, in units of the true parameters.
"""

import zlib
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy import exp, log
from scipy import optimize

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
PLACE_ON_T_AXIS = {"logistic": 2, "Gaussian peak": 1, "Lorentzian peak": 1}  # which parameter
LINEAR_TERM = {"lifetime": 2, "Lorentzian peak": 3, "rational": 1, "saturation": 0}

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
    F: Callable  # what a solver is given
    x0: np.ndarray
    truth: np.ndarray
    exact: Callable  # F without its noise, wall or range
    descend: Callable  # the least F that the judge reaches from a point
    tolerance: float  # a change in F far below what the noise in the data can tell apart


def curve_fit(name, random):
    """Parameters have sizes from 1e-9 to 1e6, and each start is wrong by up to a factor of two."""
    model, parameters = CURVES[name]
    T, A = 10 ** random.uniform(-6, 5.5), 10 ** random.uniform(-6, 6)
    if name == "lifetime":
        T /= 1000
    truth = np.array(parameters(T, A))
    if not ((truth > 1e-9) & (truth < 1e6)).all():
        return curve_fit(name, random)
    t = T * np.linspace(0.1, 5, 40)
    y = model(t, *truth) + 0.02 * A * random.normal(size=len(t))

    def descend(x):
        errors = optimize.least_squares(
            lambda z: (model(t, *z * truth) - y) / A, x / truth, method="lm"
        ).fun
        return A**2 * errors @ errors

    def F(x):
        return np.sum((model(t, *x) - y) ** 2)

    return Fit(name, F, guess(truth, random), truth, F, descend, 1e-3 * (0.02 * A) ** 2)


def likelihood_fit(name, random):
    cost, sample, parameters = LIKELIHOODS[name]
    T = 10 ** random.uniform(-9, 5)
    truth = np.array(parameters(T))
    y = T * sample(random)

    def F(x):
        return np.sum(cost(y, *x))

    def descend(x):
        return optimize.minimize(lambda z: F(z * truth), x / truth, method="BFGS").fun

    return Fit(name, F, guess(truth, random), truth, F, descend, 1e-3)


def guess(truth, random):
    return truth * 2 ** random.uniform(-1, 1, len(truth))


def shifted(fit, j, offset):
    """The same fit, with parameter j counted from a distant origin."""
    shift = offset * np.eye(len(fit.x0))[j]

    def F(x):
        return fit.F(x - shift)

    return fit._replace(
        F=F,
        exact=F,
        x0=fit.x0 + shift,
        truth=fit.truth + shift,
        descend=lambda x: fit.descend(x - shift),
    )


def with_offset(name, random):
    """The place of a peak or a step is a date: 1e3 to 1e8 times its width."""
    fit, j = curve_fit(name, random), PLACE_ON_T_AXIS[name]
    return shifted(fit, j, fit.truth[j] * 10 ** random.uniform(3, 8))


def with_tiny_start(name, random):
    """A linear parameter starts at 1e-14 to 1e-6 of its true value."""
    fit, j = curve_fit(name, random), LINEAR_TERM[name]
    fit.x0[j] = fit.truth[j] * 10 ** random.uniform(-14, -6)
    return fit


def with_zero_start(name, random):
    fit = curve_fit(name, random)
    fit.x0[LINEAR_TERM[name]] = 0
    return fit


def with_wall(name, random):
    """A penalty keeps the sum of the parameters, in their true units, from its best value."""
    fit = curve_fit(name, random)
    truth, least = fit.truth, fit.descend(fit.truth)
    most = 0.9 * len(truth)
    x0 = fit.x0 * min(1, 0.8 * most / np.sum(fit.x0 / truth))
    penalty = fit.F(x0) * 10 ** random.uniform(2, 9)

    def F(x):
        return penalty if np.sum(x / truth) > most else fit.F(x)

    def descend(x):
        wall = {"type": "ineq", "fun": lambda z: most - z.sum()}
        found = optimize.minimize(
            lambda z: fit.F(z * truth) / least, x / truth, constraints=wall, tol=1e-12
        )
        return least * found.fun

    return fit._replace(F=F, x0=x0, descend=descend)


def with_noise(name, random):
    """Each value has an error of up to 1e-5 to 1e-2 of the least F. Ten times that is no fault."""
    fit = curve_fit(name, random)
    level = fit.descend(fit.truth) * 10 ** random.uniform(-5, -2)

    def F(x):
        return fit.F(x) + level * (zlib.crc32(x.tobytes()) / 2**31 - 1)

    return fit._replace(F=F, tolerance=max(fit.tolerance, 10 * level))


def with_range(name, random):
    """F raises unless the place of a peak or a step, far from 0, is within 100 widths of it."""
    fit, j = curve_fit(name, random), PLACE_ON_T_AXIS[name]
    width = fit.truth[j]
    fit = shifted(fit, j, width * 10 ** random.uniform(1, 5))

    def F(x):
        if abs(x[j] - fit.truth[j]) > 100 * width:
            raise ValueError("outside the table")
        return fit.F(x)

    return fit._replace(F=F)


def ordinary(name, random):
    return curve_fit(name, random) if name in CURVES else likelihood_fit(name, random)


# The maker of each family, and the names that it is given
FAMILIES = [
    (ordinary, [*CURVES, *LIKELIHOODS]),
    (with_offset, PLACE_ON_T_AXIS),
    (with_tiny_start, LINEAR_TERM),
    (with_zero_start, LINEAR_TERM),
    (with_range, PLACE_ON_T_AXIS),
    (with_noise, CURVES),
    (with_wall, CURVES),
]
