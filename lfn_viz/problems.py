"""Named examples. Each brings its own start, radii and plot window.

The functions index x by its first axis, so they also take many points at once, as (n, N).
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .method.arrays import Matrix, Vector
from .solver.checks import real_number, whole_number
from .solver.problem import Problem

__all__ = [
    "beale",
    "collinear",
    "helical_valley",
    "himmelblau",
    "named",
    "noisy",
    "powell_singular",
    "quadratic_2d",
    "quadratic_3d",
    "rosenbrock",
    "rosenbrock_3d",
    "trigonometric",
]


def _quadratic(
    name: str, hessian: list[list[float]], x0: tuple[float, ...], **settings: Any
) -> Problem:
    matrix = np.array(hessian, dtype=float)
    return Problem(
        name,
        lambda x: 0.5 * np.sum(x * (matrix @ x), axis=0),
        x0,
        minimizer=(0.0,) * len(x0),
        gradient=lambda x: matrix @ x,
        hessian=lambda x: matrix.copy(),
        vectorized=True,
        **settings,
    )


quadratic_2d = _quadratic(
    "A quadratic in 2-D", [[6, 4], [4, 5]], (-2.3, 3.1), rho_beg=0.5, window=((-4, 2), (-2, 5))
)
quadratic_3d = _quadratic(
    "A quadratic in 3-D",
    [[6, 2, 1], [2, 4, -1.5], [1, -1.5, 3]],
    (2.1, -1.7, 1.3),
    rho_beg=0.5,
    window=((-3, 3),) * 3,
)
# With m = 4, three starting points are collinear, and iteration 2 leaves the Hessian as it was.
collinear = _quadratic(
    "The collinear example", [[2, 1], [1, 4]], (1.0, -2.0), m=4, window=((-2, 3), (-3.5, 2))
)


def _rosenbrock(x: Matrix) -> Any:
    return np.sum(100 * (x[1:] - x[:-1] ** 2) ** 2 + (1 - x[:-1]) ** 2, axis=0)


def _rosenbrock_gradient(x: Vector) -> Vector:
    gap = x[1:] - x[:-1] ** 2
    return np.append(-400 * x[:-1] * gap - 2 * (1 - x[:-1]), 0) + np.append(0, 200 * gap)


def _rosenbrock_hessian(x: Vector) -> Matrix:
    diagonal = np.append(1200 * x[:-1] ** 2 - 400 * x[1:] + 2, 0)
    diagonal[1:] += 200
    return np.diag(diagonal) + np.diag(-400 * x[:-1], 1) + np.diag(-400 * x[:-1], -1)


rosenbrock = Problem(
    "Rosenbrock's function",
    _rosenbrock,
    (-1.2, 1.0),
    rho_beg=0.5,
    window=((-2, 2), (-1.5, 3)),
    minimizer=(1.0, 1.0),
    gradient=_rosenbrock_gradient,
    hessian=_rosenbrock_hessian,
    vectorized=True,
)
rosenbrock_3d = replace(
    rosenbrock,
    name="Rosenbrock's function in 3-D",
    x0=(-1.2, 1.0, 1.0),
    window=((-2, 2),) * 3,
    minimizer=(1.0, 1.0, 1.0),
)

_BEALE_TERMS = ((1, 1.5), (2, 2.25), (3, 2.625))


def _beale_gradient(point: Vector) -> Vector:
    x, y = point
    slopes = [[y**p - 1, p * x * y ** (p - 1)] for p, _ in _BEALE_TERMS]
    return 2 * np.array([c - x + x * y**p for p, c in _BEALE_TERMS]) @ np.array(slopes)


def _beale_hessian(point: Vector) -> Matrix:
    x, y = point
    total = np.zeros((2, 2))
    for p, c in _BEALE_TERMS:
        mixed, second = p * y ** (p - 1), p * (p - 1) * x * y ** max(p - 2, 0)
        slope = np.array([y**p - 1, x * mixed])
        total += np.outer(slope, slope) + (c - x + x * y**p) * np.array(
            [[0, mixed], [mixed, second]]
        )
    return 2 * total


beale = Problem(
    "Beale's function",
    lambda x: sum((c - x[0] + x[0] * x[1] ** p) ** 2 for p, c in _BEALE_TERMS),
    (1.0, 1.0),
    rho_beg=0.5,
    window=((-0.5, 4), (-2, 2.5)),
    minimizer=(3.0, 0.5),
    gradient=_beale_gradient,
    hessian=_beale_hessian,
    vectorized=True,
)


def _himmelblau_gradient(point: Vector) -> Vector:
    x, y = point
    return 2 * np.array([[2 * x, 1], [1, 2 * y]]) @ [x * x + y - 11, x + y * y - 7]


def _himmelblau_hessian(point: Vector) -> Matrix:
    x, y = point
    return np.array(
        [[12 * x * x + 4 * y - 42, 4 * (x + y)], [4 * (x + y), 12 * y * y + 4 * x - 26]]
    )


# It has four minimisers, all with F = 0. This start leads to (3, 2).
himmelblau = Problem(
    "Himmelblau's function",
    lambda x: (x[0] ** 2 + x[1] - 11) ** 2 + (x[0] + x[1] ** 2 - 7) ** 2,
    (0.5, 0.0),
    rho_beg=0.5,
    window=((-5, 5), (-5, 5)),
    minimizer=(3.0, 2.0),
    gradient=_himmelblau_gradient,
    hessian=_himmelblau_hessian,
    vectorized=True,
)


def _helical_valley(x: Matrix) -> Any:
    turns = (np.arctan2(x[1], x[0]) / (2 * np.pi) + 0.25) % 1 - 0.25  # from -1/4 to 3/4
    return 100 * ((x[2] - 10 * turns) ** 2 + (np.hypot(x[0], x[1]) - 1) ** 2) + x[2] ** 2


helical_valley = Problem(
    "The helical valley",
    _helical_valley,
    (-1.0, 0.0, 0.0),
    rho_beg=0.5,
    window=((-2, 2), (-2, 2), (-1, 6)),
    minimizer=(1.0, 0.0, 0.0),
    vectorized=True,
)

# F is the sum of weight · (row · x) ** power over these terms.
_SINGULAR_TERMS = (
    (1, np.array([1.0, 10, 0, 0]), 2),
    (5, np.array([0.0, 0, 1, -1]), 2),
    (1, np.array([0.0, 1, -2, 0]), 4),
    (10, np.array([1.0, 0, 0, -1]), 4),
)
powell_singular = Problem(
    "Powell's singular function",
    lambda x: sum(weight * (row @ x) ** p for weight, row, p in _SINGULAR_TERMS),
    (3.0, -1.0, 0.0, 1.0),
    window=((-4, 4),) * 4,
    minimizer=(0.0,) * 4,
    hessian=lambda x: sum(
        weight * p * (p - 1) * (row @ x) ** (p - 2) * np.outer(row, row)
        for weight, row, p in _SINGULAR_TERMS
    ),
    vectorized=True,
)


def trigonometric(n: int = 10, seed: int = 0) -> Problem:
    """The test problem (3.1), with the random parameters and the radii of Section 3."""
    n = whole_number("n", n, 1)
    random = np.random.default_rng([whole_number("seed", seed, 0), n])
    S, C = random.integers(-100, 100, (2, 2 * n, n), endpoint=True).astype(float)
    theta = 10 ** random.uniform(-1, 0, n)
    angles, nudges = random.uniform(-np.pi, np.pi, (2, n))
    b = S @ np.sin(angles) + C @ np.cos(angles)

    def residuals(x: Matrix) -> Matrix:
        return b - np.sin(theta * x.T) @ S.T - np.cos(theta * x.T) @ C.T

    def jacobian(x: Vector) -> Matrix:
        return theta * (C * np.sin(theta * x) - S * np.cos(theta * x))

    def hessian(x: Vector) -> Matrix:
        bends = theta**2 * (S * np.sin(theta * x) + C * np.cos(theta * x))
        return 2 * (jacobian(x).T @ jacobian(x) + np.diag(residuals(x) @ bends))

    return Problem(
        f"The function (3.1) with seed {seed}",
        lambda x: (residuals(x) ** 2).sum(axis=-1),
        tuple((angles + 0.1 * nudges) / theta),
        rho_beg=0.1,
        minimizer=tuple(angles / theta),
        gradient=lambda x: 2 * residuals(x) @ jacobian(x),
        hessian=hessian,
        vectorized=True,
    )


def noisy(fun: Callable[..., Any], level: float, seed: int = 0) -> Callable[..., Any]:
    """Add noise, uniform on [-level, level], to a function or a Problem.

    The noise depends on x and the seed alone, so runs repeat and pictures show the F that was met.
    """
    level, seed = real_number("level", level, 0, 1e100), whole_number("seed", seed, 0, 2**63)

    def with_noise(x: ArrayLike, *args: Any) -> Any:
        point = np.array(x, dtype=float, ndmin=1)
        noise = level * _hashed_uniform(point, seed)
        return fun(point, *args) + noise

    if isinstance(fun, Problem):
        return replace(fun, name=f"{fun.name} with noise {level:g}", function=with_noise)
    return with_noise


def _hashed_uniform(x: Matrix, seed: int) -> Any:
    """A number in [-1, 1) for each point, from its bits, by the SplitMix64 mixing function."""
    bits = (x.reshape(len(x), -1) + 0.0).view(np.uint64)
    state = np.full(bits.shape[1], seed, dtype=np.uint64)
    for coordinate in bits:
        state = (state + np.uint64(0x9E3779B97F4A7C15)) ^ coordinate
        for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
            state = (state ^ (state >> np.uint64(shift))) * np.uint64(factor)
    return (state / 2.0**63 - 1).reshape(x.shape[1:])


def named() -> dict[str, Problem]:
    """Every example, by the name that the command line uses."""
    found = {name: globals()[name] for name in __all__ if isinstance(globals()[name], Problem)}
    return found | {"trigonometric": trigonometric()}
