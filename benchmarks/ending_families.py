"""Families of problems on which a run may stop short, each with a judge that uses no such solver.

A maker takes a random generator and the number of variables. The least F is known by construction,
or from a linear program, a solver with derivatives, or a search through the whole numbers.
"""

import zlib
from collections.abc import Callable
from typing import NamedTuple

import fit_families
import numpy as np
from scipy import optimize, special, stats


class Case(NamedTuple):
    F: Callable  # what a solver is given
    x0: np.ndarray
    least: float
    tolerance: float  # An answer is right if its exact F is within this of the least.
    exact: Callable | None = None  # F without its noise or rounding
    descend: Callable | None = None  # where there may be other minima: the least F near a point
    options: dict | None = None  # of lfn.minimize

    def is_right(self, x):
        return (self.exact or self.F)(x) <= self.least + self.tolerance

    def is_another_minimum(self, x):
        if self.descend is None or self.is_right(x):
            return False
        return self.descend(x) >= (self.exact or self.F)(x) - self.tolerance


def pick(random, choices):
    return choices[random.integers(len(choices))]


def hessian(random, n, condition):
    turn = stats.ortho_group.rvs(n, random_state=random) if n > 1 else np.eye(1)
    return turn * np.geomspace(1, condition, n) @ turn.T


def start(random, n):
    """As a class would type it."""
    return pick(random, [np.zeros(n), random.integers(-2, 3, n), random.uniform(-2, 2, n).round(1)])


def rosenbrock_pairs(z):
    """Least at 0. A variable with no partner has a parabola of its own."""
    x, y = 1 + z[: len(z) - 1 : 2], 1 + z[1::2]
    return np.sum(100 * (y - x**2) ** 2 + (1 - x) ** 2) + np.sum(z[2 * len(y) :] ** 2)


def smooth(random, n):
    """With one minimum, and a positive definite Hessian there."""
    A, B = hessian(random, n, 10 ** random.uniform(0, 3)), random.normal(size=(3 * n, n))
    weights = np.arange(1, n + 1)
    shape = pick(
        random,
        [
            lambda z: z @ z,
            lambda z: weights @ z**2,
            lambda z: z @ A @ z,
            lambda z: z @ A @ z + np.sum(z**4),
            lambda z: np.sum(np.cosh(B @ z / 3) - 1),
            lambda z: np.sum(np.exp(z) - 1 - z) + np.sum(np.diff(z) ** 2),
            lambda z: np.sum(np.hypot(1, B @ z) - 1),
            lambda z: special.logsumexp(np.r_[B @ z, -B @ z]) - np.log(6 * n),
            rosenbrock_pairs,
        ],
    )
    centre = random.uniform(-1.5, 1.5, n).round(random.integers(3))
    least = pick(random, [0, 0, -7, 1, 100])
    return Case(lambda x: shape(x - centre) + least, start(random, n), least, 1e-6)


# Each is least, and 0, at z = 0, where its Hessian is singular.
FLAT_SHAPES = [
    lambda z: np.arange(1, len(z) + 1) @ z**4,
    lambda z: np.sum(z**6),
    lambda z: z[0] ** 2 + np.sum(z[1:] ** 4),
    lambda z: (z @ z) ** 2,
    lambda z: z.sum() ** 2,
    lambda z: z.sum() ** 4,
    lambda z: (z @ z - 2 * z[0]) ** 2,
    lambda z: z[0] ** 2,
    lambda z: z[0] ** 6,
    lambda z: max(0, z @ z - 1) ** 2,
    lambda z: np.sum(np.diff(z) ** 2) + z.sum() ** 4,
]


def flat(random, n):
    shape, centre = pick(random, FLAT_SHAPES), start(random, n)
    least = pick(random, [0, 0, -7, 1, 100])
    offsets = [start(random, n), random.uniform(-0.1, 0.1, n), np.eye(n)[0], np.zeros(n)]
    return Case(lambda x: shape(x - centre) + least, centre + pick(random, offsets), least, 1e-6)


def noise(random, n):
    """Fresh at every call, fixed by x, or a fine ripple; of one size, or in proportion to F."""
    case, size = smooth(random, n), 10 ** random.uniform(-6, -2)
    fresh, waves = np.random.default_rng(random.integers(2**32)), 1e5 * random.normal(size=(n, n))
    deviates = [
        lambda x: fresh.normal(),
        lambda x: zlib.crc32(x.tobytes()) / 2**31 - 1,
        lambda x: np.sin(waves @ x).mean(),
    ]
    deviate = pick(random, deviates)
    is_relative = random.random() < 0.25

    def F(x):
        value = case.F(x)
        return value + size * deviate(x) * (1 + value - case.least if is_relative else 1)

    return case._replace(F=F, exact=case.F, tolerance=20 * size)


def few_digits(random, n):
    case, decimals = smooth(random, n), random.integers(1, 7)
    size = 10.0 ** np.floor(np.log10(abs(case.least) or 1))
    shorten, grain = pick(
        random,
        [
            (lambda value: round(value, decimals), 10.0**-decimals),
            (lambda value: round(value, decimals), 10.0**-decimals),
            (lambda value: float(f"{value:.4g}"), 1e-3 * size),
            (np.float32, 1e-6 * size),
        ],
    )
    return case._replace(F=lambda x: shorten(case.F(x)), exact=case.F, tolerance=5 * grain)


def whole_numbers(random, n):
    """One variable, or two of three or more, is a count with a cost that falls and then rises."""
    counts = 1 if n < 3 else random.integers(1, 3)
    each, best = random.uniform(1, 5, counts), random.uniform(4, 30, counts)
    whole, centre = pick(random, [np.floor, np.round, np.ceil]), random.uniform(-2, 2, n - counts)
    weight = 10 ** random.uniform(-1, 2)

    def cost(N):
        return each * (N + best**2 / N)

    def F(x):
        N = whole(x[:counts])
        return np.sum(cost(N)) + weight * np.sum((x[counts:] - centre) ** 2)

    least = np.sum(np.minimum(cost(np.floor(best)), cost(np.ceil(best))))
    x0 = np.r_[(best * 2 ** random.uniform(-1, 1, counts)).round() + 1, start(random, n - counts)]
    return Case(F, x0, least, 1e-3 * least, exact=lambda x: F(x) if min(x[:counts]) > 0 else np.inf)


def least_deviations(random, n):
    A = np.c_[np.ones(3 * n + 2), random.uniform(-1, 5, (3 * n + 2, n - 1))]
    b = A @ random.uniform(-3, 3, n) + random.normal(size=len(A))
    dual = optimize.linprog(b, A_eq=A.T, b_eq=np.zeros(n), bounds=(-1, 1))
    return lambda x: np.sum(np.abs(A @ x - b)), -dual.fun


def minimax(random, n):
    A = random.normal(size=(3 * n + 2, n))
    b = A @ random.uniform(-3, 3, n) + random.normal(size=len(A))
    rows = np.c_[np.r_[A, -A], -np.ones(2 * len(A))]
    program = optimize.linprog(np.eye(n + 1)[n], rows, np.r_[b, -b], bounds=(None, None))
    return lambda x: np.abs(A @ x - b).max(), program.fun


def smallest_ball(random, n):
    sites = random.uniform(0, 10, (n + 3, n))
    inside = {"type": "ineq", "fun": lambda z: z[n] - np.linalg.norm(sites - z[:n], axis=1)}
    found = optimize.minimize(lambda z: z[n], np.full(n + 1, 5.0), constraints=inside, tol=1e-12)
    return lambda x: np.linalg.norm(sites - x, axis=1).max(), found.fun


def exact_penalty(random, n):
    """The nearest point on a sphere."""
    target, weight = random.normal(size=n), random.uniform(3, 20)
    target *= random.uniform(1.3, 2.5) / np.linalg.norm(target)
    least = (np.linalg.norm(target) - 1) ** 2
    return lambda x: np.sum((x - target) ** 2) + weight * max(0, x @ x - 1), least


def lasso(random, n):
    A, b = random.normal(size=(2 * n + 1, n)), random.normal(size=2 * n + 1)
    price = random.uniform(0.2, 3)

    def split(z):
        errors = A @ (z[:n] - z[n:]) - b
        slope = 2 * errors @ A
        return errors @ errors + price * z.sum(), np.r_[slope, -slope] + price

    found = optimize.minimize(split, np.zeros(2 * n), jac=True, bounds=[(0, None)] * 2 * n, tol=0)
    return lambda x: np.sum((A @ x - b) ** 2) + price * np.abs(x).sum(), found.fun


def curved_crease(random, n):
    weight = random.uniform(1, 10)
    return lambda x: np.sum((x - 1) ** 2) + weight * abs(x[-1] - x[0] ** 2), 0


def crease(random, n):
    makers = [least_deviations, minimax, smallest_ball, exact_penalty, lasso, curved_crease]
    F, least = pick(random, makers if n > 1 else makers[:-1])(random, n)
    return Case(F, start(random, n), least, 1e-3 * max(least, 0.1))


def stiff_penalty(random, n):
    """The nearest point on a plane, which a large square keeps x close to."""
    target, weight = random.uniform(-1, 1, n), 10 ** random.uniform(2, 10)
    least = (target.sum() - 1) ** 2 / (n + 1 / weight)
    x0 = pick(random, [start(random, n), np.full(n, 1 / n)])
    return Case(lambda x: np.sum((x - target) ** 2) + weight * (x.sum() - 1) ** 2, x0, least, 1e-4)


def wall(random, n):
    """A plane keeps x from the bottom of a bowl. Beyond it F is high, steep or undefined."""
    A, x0 = hessian(random, n, 10 ** random.uniform(0, 1.5)), start(random, n)
    normal = pick(random, [np.eye(n)[0], np.ones(n) / n**0.5, random.normal(size=n)])
    normal = normal / np.linalg.norm(normal)
    edge, beyond = normal @ x0 + random.uniform(0.3, 2), random.uniform(0.2, 2)
    centre = x0 + random.normal(size=n)
    centre += (edge + beyond - normal @ centre) * normal
    least = beyond**2 / (normal @ np.linalg.solve(A, normal))
    height = 10 ** random.uniform(4, 10)
    outside = pick(
        random,
        [
            lambda value, excess: height,
            lambda value, excess: value + height,
            lambda value, excess: value + height * excess,
            lambda value, excess: value + 100 * height * excess**2,
            lambda value, excess: np.inf,
            lambda value, excess: np.nan,
        ],
    )

    def F(x):
        value, excess = (x - centre) @ A @ (x - centre), normal @ x - edge
        return outside(value, excess) if excess > 0 else value

    return Case(F, x0, least, 1e-3 * least)


def saddle(random, n):
    """The start is a saddle, or lies on the way to one. All the minima are equally low."""
    c = random.uniform(0.5, 2) * pick(random, [-1, 1])
    shape, least = pick(
        random,
        [
            (lambda x, y: (x * y - c) ** 2, 0),
            (lambda x, y: x**4 + y**4 - 4 * c * x * y, -2 * c**2),
            (lambda x, y: x**2 + y**2 - 3 * np.sign(c) * x * y + (x * y) ** 2, -0.25),
            (lambda x, y: x**2 + (y**2 - abs(c) / 10) ** 2, 0),
            (lambda x, y: (x + y) ** 2 + ((x - y) ** 2 - abs(c)) ** 2, 0),
        ],
    )
    n = max(n, 2)
    i, j, *others = random.permutation(n)
    x0 = start(random, n).astype(float)
    x0[[i, j]] = 0
    return Case(lambda x: shape(x[i], x[j]) + np.sum(x[others] ** 2), x0, least, 1e-6)


def ill_conditioned(random, n):
    """A polynomial through noisy data, or a linear fit whose columns differ in size."""
    t = np.linspace(0, pick(random, [1, 2, 10]), 4 * n)
    if random.random() < 0.4 and n <= 8:
        A = np.vander(t, n)
    else:
        A = random.normal(size=(len(t), n)) * 10 ** random.uniform(-3, 3, n)
    b = A @ (random.normal(size=n) / np.abs(A).max(axis=0)) + 0.02 * random.normal(size=len(t))
    Q, _ = np.linalg.qr(A)
    least = np.sum((b - Q @ (Q.T @ b)) ** 2)
    return Case(lambda x: np.sum((A @ x - b) ** 2), np.zeros(n), least, 1e-3 * least)


def fit(random, n):
    """One of fit_families.py, with its own number of variables."""
    make, names = pick(random, fit_families.FAMILIES)
    made = make(pick(random, list(names)), random)
    return Case(made.F, made.x0, made.descend(made.truth), made.tolerance, made.exact, made.descend)


def scaled_fit(random, n):
    return fit(random, n)._replace(options={"scale": "auto"})


def fit_from_ones(random, n):
    made = fit_families.ordinary(pick(random, list(fit_families.CURVES)), random)
    least = made.descend(made.truth)
    return Case(made.F, np.ones(len(made.x0)), least, made.tolerance, descend=made.descend)


ANY_SIZE = {
    "Smooth": smooth,
    "Flat minima": flat,
    "Noise": noise,
    "Few digits": few_digits,
    "Whole numbers": whole_numbers,
    "Creases": crease,
    "Stiff penalties": stiff_penalty,
    "Walls": wall,
    "Saddles": saddle,
    "Ill-conditioned": ill_conditioned,
}
FITS = {"Badly scaled fits": fit, "Fits, scaled": scaled_fit, "Fits from ones": fit_from_ones}
FEW, MANY = (1, 2, 2, 2, 2, 3, 3, 3, 4, 4), (5, 8, 12, 24)  # variables, in the cases of one seed


def family(name, sizes, seed):
    """Made anew for each solver, since some noise has a state."""
    make, key = (ANY_SIZE | FITS)[name], zlib.crc32(name.encode())
    return [make(np.random.default_rng([seed, key, i, n]), n) for i, n in enumerate(sizes)]
