"""Named examples. Each brings its own start, radii and plot window.

The functions index x by its first axis, so they also take many points at once, as (n, N).
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .method.arrays import Matrix, Vector
from .solver.checks import real_number, whole_number
from .solver.options import MOST_VARIABLES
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


@dataclass(frozen=True, eq=False)
class _Bowl:
    """½ xᵀAx. Unlike lambdas, its methods can be pickled, to send a problem to another process."""

    A: Matrix

    def value(self, x: Matrix) -> Any:
        return 0.5 * np.sum(x * (self.A @ x), axis=0)

    def gradient(self, x: Vector) -> Vector:
        return self.A @ x

    def hessian(self, x: Vector) -> Matrix:
        return self.A.copy()


def _quadratic(
    name: str, hessian: list[list[float]], x0: tuple[float, ...], **settings: Any
) -> Problem:
    bowl = _Bowl(np.array(hessian, dtype=float))
    return Problem(
        name,
        bowl.value,
        x0,
        minimizer=(0.0,) * len(x0),
        gradient=bowl.gradient,
        hessian=bowl.hessian,
        vectorized=True,
        **settings,
    )


quadratic_2d = _quadratic(
    "A quadratic in 2-D",
    hessian=[[6, 4], [4, 5]],
    x0=(-2.3, 3.1),
    rho_beg=0.5,
    window=((-4, 2), (-2, 5)),
)
quadratic_3d = _quadratic(
    "A quadratic in 3-D",
    hessian=[[6, 2, 1], [2, 4, -1.5], [1, -1.5, 3]],
    x0=(2.1, -1.7, 1.3),
    rho_beg=0.5,
    window=((-3, 3),) * 3,
)
# With m = 4, three starting points are collinear, and iteration 2 leaves the Hessian as it was.
collinear = _quadratic(
    "The collinear example",
    hessian=[[2, 1], [1, 4]],
    x0=(1.0, -2.0),
    m=4,
    window=((-2, 3), (-3.5, 2)),
)


def _rosenbrock(x: Matrix) -> Any:
    return np.sum(100 * (x[1:] - x[:-1] ** 2) ** 2 + (1 - x[:-1]) ** 2, axis=0)


def _rosenbrock_gradient(x: Vector) -> Vector:
    gap = x[1:] - x[:-1] ** 2
    gradient = np.zeros(len(x))
    gradient[:-1] += -400 * x[:-1] * gap - 2 * (1 - x[:-1])
    gradient[1:] += 200 * gap
    return gradient


def _rosenbrock_hessian(x: Vector) -> Matrix:
    diagonal = np.zeros(len(x))
    diagonal[:-1] += 1200 * x[:-1] ** 2 - 400 * x[1:] + 2
    diagonal[1:] += 200
    beside = -400 * x[:-1]
    return np.diag(diagonal) + np.diag(beside, 1) + np.diag(beside, -1)


rosenbrock = Problem(
    "Rosenbrock's function",
    _rosenbrock,
    x0=(-1.2, 1.0),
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

# F is the sum of the squared residuals c − x + x·yᵖ, for these pairs (p, c).
_BEALE_TERMS = ((1, 1.5), (2, 2.25), (3, 2.625))


def _beale(point: Matrix) -> Any:
    x, y = point
    return sum((c - x + x * y**p) ** 2 for p, c in _BEALE_TERMS)


def _beale_residuals(x: float, y: float) -> tuple[Vector, Matrix]:
    """With their Jacobian."""
    p, c = np.transpose(_BEALE_TERMS)
    return c - x + x * y**p, np.column_stack([y**p - 1, p * x * y ** (p - 1)])


def _beale_gradient(point: Vector) -> Vector:
    residuals, jacobian = _beale_residuals(*point)
    return 2 * residuals @ jacobian


def _beale_hessian(point: Vector) -> Matrix:
    x, y = point
    residuals, jacobian = _beale_residuals(x, y)
    xy = residuals @ (1, 2 * y, 3 * y**2)  # their second derivatives
    yy = residuals @ (0, 2 * x, 6 * x * y)
    return 2 * (jacobian.T @ jacobian + [[0, xy], [xy, yy]])


beale = Problem(
    "Beale's function",
    _beale,
    x0=(1.0, 1.0),
    rho_beg=0.5,
    window=((-0.5, 4), (-2, 2.5)),
    minimizer=(3.0, 0.5),
    gradient=_beale_gradient,
    hessian=_beale_hessian,
    vectorized=True,
)


def _himmelblau(point: Matrix) -> Any:
    x, y = point
    return (x**2 + y - 11) ** 2 + (x + y**2 - 7) ** 2


def _himmelblau_gradient(point: Vector) -> Vector:
    x, y = point
    residuals = np.array([x * x + y - 11, x + y * y - 7])
    slopes = np.array([[2 * x, 1], [1, 2 * y]])
    return 2 * slopes @ residuals


def _himmelblau_hessian(point: Vector) -> Matrix:
    x, y = point
    xx = 12 * x * x + 4 * y - 42
    xy = 4 * (x + y)
    yy = 12 * y * y + 4 * x - 26
    return np.array([[xx, xy], [xy, yy]])


# It has four minimisers, all with F = 0. This start leads to (3, 2).
himmelblau = Problem(
    "Himmelblau's function",
    _himmelblau,
    x0=(0.5, 0.0),
    rho_beg=0.5,
    window=((-5, 5), (-5, 5)),
    minimizer=(3.0, 2.0),
    gradient=_himmelblau_gradient,
    hessian=_himmelblau_hessian,
    vectorized=True,
)


def _helical_valley(point: Matrix) -> Any:
    x, y, z = point
    turns = (np.arctan2(y, x) / (2 * np.pi) + 0.25) % 1 - 0.25  # from -1/4 to 3/4
    return 100 * ((z - 10 * turns) ** 2 + (np.hypot(x, y) - 1) ** 2) + z**2


helical_valley = Problem(
    "The helical valley",
    _helical_valley,
    x0=(-1.0, 0.0, 0.0),
    rho_beg=0.5,
    window=((-2, 2), (-2, 2), (-1, 6)),
    minimizer=(1.0, 0.0, 0.0),
    vectorized=True,
)

# F is the sum of the four terms weight · (row · x) ** power.
_ROWS = np.array([[1, 10, 0, 0], [0, 0, 1, -1], [0, 1, -2, 0], [1, 0, 0, -1]])
_WEIGHTS = np.array([1, 5, 1, 10])
_POWERS = np.array([2, 2, 4, 4])


def _singular(x: Matrix) -> Any:
    return (_ROWS @ x).T ** _POWERS @ _WEIGHTS


def _singular_hessian(x: Vector) -> Matrix:
    curvatures = _WEIGHTS * _POWERS * (_POWERS - 1) * (_ROWS @ x) ** (_POWERS - 2)
    return _ROWS.T * curvatures @ _ROWS


powell_singular = Problem(
    "Powell's singular function",
    _singular,
    x0=(3.0, -1.0, 0.0, 1.0),
    window=((-4, 4),) * 4,
    minimizer=(0.0,) * 4,
    hessian=_singular_hessian,
    vectorized=True,
)


@dataclass(frozen=True, eq=False)
class _SumOfSquares:
    """The function (3.1)."""

    S: Matrix
    C: Matrix
    theta: Vector
    b: Vector

    def value(self, x: Matrix) -> Any:
        return (self._residuals(x) ** 2).sum(axis=-1)

    def gradient(self, x: Vector) -> Vector:
        return 2 * self._residuals(x) @ self._jacobian(x)

    def hessian(self, x: Vector) -> Matrix:
        angles, jacobian = self.theta * x, self._jacobian(x)
        bends = self.theta**2 * (self.S * np.sin(angles) + self.C * np.cos(angles))
        return 2 * (jacobian.T @ jacobian + np.diag(self._residuals(x) @ bends))

    def _residuals(self, x: Matrix) -> Matrix:
        angles = self.theta * x.T
        return self.b - np.sin(angles) @ self.S.T - np.cos(angles) @ self.C.T

    def _jacobian(self, x: Vector) -> Matrix:
        angles = self.theta * x
        return self.theta * (self.C * np.sin(angles) - self.S * np.cos(angles))


def trigonometric(n: int = 10, seed: int = 0) -> Problem:
    """The test problem (3.1), with the random parameters and the radii of Section 3."""
    n = whole_number("n", n, 1, MOST_VARIABLES, ", the most that minimize takes")
    seed = whole_number("seed", seed, 0)
    random = np.random.default_rng([seed, n])
    S, C = random.integers(-100, 100, (2, 2 * n, n), endpoint=True).astype(float)
    theta = 10 ** random.uniform(-1, 0, n)
    angles = random.uniform(-np.pi, np.pi, n)  # θ_j x_j at the minimiser
    nudges = random.uniform(-np.pi, np.pi, n)  # The start is wrong by a tenth of these.
    F = _SumOfSquares(S, C, theta, b=S @ np.sin(angles) + C @ np.cos(angles))
    return Problem(
        f"The function (3.1) with seed {seed}",
        F.value,
        x0=tuple((angles + 0.1 * nudges) / theta),
        rho_beg=0.1,
        minimizer=tuple(angles / theta),
        gradient=F.gradient,
        hessian=F.hessian,
        vectorized=True,
    )


def noisy(fun: Callable[..., Any], level: float, seed: int = 0) -> Callable[..., Any]:
    """Add noise, uniform on [-level, level], to a function or a Problem.

    The noise depends on x and the seed alone, so runs repeat and pictures show the F that was met.
    """
    level = real_number("level", level, 0, 1e100)
    seed = whole_number("seed", seed, 0, 2**63)

    def with_noise(x: ArrayLike, *args: Any) -> Any:
        point = np.array(x, dtype=float, ndmin=1)
        noise = level * _hashed_uniform(point, seed)
        return fun(point, *args) + noise

    if isinstance(fun, Problem):
        return replace(fun, name=f"{fun.name} with noise {level:g}", function=with_noise)
    return with_noise


def _hashed_uniform(x: Matrix, seed: int) -> Any:
    """A number in [-1, 1) for each point, from its bits."""
    columns = x.reshape(len(x), -1) + 0.0  # one for each point. The sum turns −0 into 0.
    state = np.full(columns.shape[1], seed, dtype=np.uint64)
    for bits in columns.view(np.uint64):
        state = _mixed((state + 0x9E3779B97F4A7C15) ^ bits)
    return (state / 2.0**63 - 1).reshape(x.shape[1:])


def _mixed(z: Any) -> Any:
    """The mixing function of SplitMix64: each bit of z affects every bit of the result."""
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9
    z = (z ^ (z >> 27)) * 0x94D049BB133111EB
    return z ^ (z >> 31)


def named() -> dict[str, Problem]:
    """Every example, by the name that the command line uses."""
    return {
        "beale": beale,
        "collinear": collinear,
        "helical_valley": helical_valley,
        "himmelblau": himmelblau,
        "powell_singular": powell_singular,
        "quadratic_2d": quadratic_2d,
        "quadratic_3d": quadratic_3d,
        "rosenbrock": rosenbrock,
        "rosenbrock_3d": rosenbrock_3d,
        "trigonometric": trigonometric(),
    }
