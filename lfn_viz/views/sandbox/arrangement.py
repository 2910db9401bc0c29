"""Points placed by hand in the plane, and what the method makes of them: the sandbox's numbers."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

import numpy as np

from lfn_viz.method import rules
from lfn_viz.method.arrays import Matrix, Vector, distances_to, norm
from lfn_viz.method.degeneracy import TOLERANCE, DegenerateSetError, require_conditions
from lfn_viz.method.interpolation import PointSet
from lfn_viz.method.quadratic import Quadratic
from lfn_viz.method.subproblems import ball_minimiser

ROUNDING = 1e-13  # A number this small, beside others of its kind, is shown as zero.


class Flaw(NamedTuple):
    """Why a set is degenerate: these rows lie where `curve` is zero, or else on one spot."""

    condition: int
    shape: str  # "line", "conic" or "spot"
    rows: tuple[int, ...]
    curve: Quadratic | None


class Offer(NamedTuple):
    """What the trial point would do in place of each point, and the t of (2.23)."""

    eta: float
    beta: float
    choice: int
    kept: int | None  # the best point, unless the trial point beats it
    columns: dict[str, Vector]


@dataclass(frozen=True, eq=False)
class Arrangement:
    """The trust region is centred on the best point, and ρ = Δ.

    Q is the least change to `memory` that fits F at the points; with no memory, it is (2.1).
    """

    fun: Callable[[Vector], float]
    points: Matrix
    trial: Vector | None
    delta: float
    memory: Quadratic | None = None

    @cached_property
    def values(self) -> Vector:
        return np.array([self.fun(x) for x in self.points])

    @cached_property
    def best(self) -> int:
        return int(np.argmin(self.values))

    @cached_property
    def flaw(self) -> Flaw | None:
        try:
            require_conditions(self.points)
        except DegenerateSetError as error:
            return _diagnose(self.points, error.condition)
        return None

    @cached_property
    def set(self) -> PointSet:
        """With x₀ at the best point. If there is a flaw, only W means anything."""
        with np.errstate(all="ignore"):
            return PointSet.of(self.points, self.points[self.best])

    @cached_property
    def condition_number(self) -> float:
        """Of W, with the furthest point at distance 1 from x₀, so that only the shape counts."""
        if self.flaw:
            return math.inf
        offsets = self.points - self.points[self.best]
        scaled = PointSet.of(offsets / distances_to((0, 0), offsets).max(), np.zeros(2))
        return float(np.linalg.cond(scaled.scaled_W * scaled.units))

    @cached_property
    def lagranges(self) -> list[Quadratic]:
        return [self.set.lagrange(j).expanded() for j in range(len(self.points))]

    @cached_property
    def peaks(self) -> Vector:
        """The largest |ℓ_j| in the trust region, for each j."""
        return np.array([_peak(q, self.delta) for q in self.lagranges])

    @cached_property
    def model(self) -> Quadratic:
        if self.memory is None:
            return self.set.interpolate(self.values).expanded()
        change = self.set.interpolate(self.values - self.memory(self.points))
        return (self.memory + change).about(self.set.origin, self.values[self.best]).expanded()

    @cached_property
    def offer(self) -> Offer | None:
        if self.trial is None or self.flaw:
            return None
        value, found = self.fun(self.trial), self.set.candidates(self.trial)
        eta = float(without_noise(value - self.model(self.trial), np.abs(self.values).max()))
        distances = distances_to(self.points[self.best], self.points)
        omega = rules.replacement_weights(distances, self.delta, self.delta)  # (2.22)
        sigma = without_noise(found.sigma, 1.0)
        # ‖∇²ℓ_t‖² = 2α_t and ‖∇²ℓ_t⁺‖² = 2α_t/σ_t. The root of α itself would magnify rounding.
        bends = np.array([norm(q.hessian) for q in self.lagranges])
        bends = without_noise(bends, max(bends.max(), distances.max() ** -2))
        columns = {
            "alpha": bends**2 / 2,
            "tau": without_noise(found.tau, 1.0),
            "sigma": sigma,
            "omega": omega,
            "score": rules.replacement_scores(omega, sigma),
            "frobenius_change": abs(eta) * bends / np.sqrt(np.where(sigma > 0, sigma, np.nan)),
        }
        kept = None if value < self.values[self.best] else self.best
        is_full = len(self.points) == 6  # Then β is zero everywhere.
        beta = 0.0 if is_full else float(without_noise(found.beta, distances.max() ** 4))
        return Offer(eta, beta, rules.point_to_drop(omega, sigma, kept), kept, columns)


def without_noise(numbers: Vector | float, size: float) -> Vector:
    return np.where(np.abs(numbers) > ROUNDING * size, numbers, 0.0)


def snapped(x: Vector, others: Matrix, grid: float, pull: float) -> Vector:
    """x, or a place within `pull` of it: another point, a grid point, or else a line or conic."""
    on_curves = [_onto(_line(pair), x) for pair in map(np.array, combinations(others, 2))]
    if len(others) == 5:
        on_curves.append(_onto(_conic(others), x))
    for places in (others, np.round(x / grid)[None] * grid + 0.0, np.array(on_curves)):
        distances = np.nan_to_num(distances_to(x, places), nan=np.inf)
        if distances.min() <= pull:
            return places[distances.argmin()]
    return x


def _peak(q: Quadratic, radius: float) -> float:
    steps = [ball_minimiser(sign * q.slope, sign * q.hessian, radius)[0] for sign in (1, -1)]
    return float(np.abs(q.value + q.rise(np.array(steps))).max())


def _diagnose(points: Matrix, condition: int) -> Flaw:
    everyone = tuple(range(len(points)))
    if condition == 2:
        return Flaw(2, "line", everyone, _line(points))
    terms = _monomials(points)[0]
    groups = (rows for size in range(2, 7) for rows in combinations(everyone, size))
    dependent = (r for r in groups if np.linalg.matrix_rank(terms[list(r)], TOLERANCE) < len(r))
    rows = next(dependent, everyone)  # the fewest points that are to blame
    if len(rows) == 6:
        return Flaw(1, "conic", rows, _conic(points))
    line = _line(points[list(rows)])
    if len(rows) >= 4 and np.abs(line(points[list(rows)])).max() < 1e-3 * np.ptp(points, 0).max():
        return Flaw(1, "line", rows, line)
    return Flaw(1, "spot", rows, None)


def _monomials(points: Matrix) -> tuple[Matrix, Vector, float]:
    """1, x, y, x², xy and y² at the points, from their centre and in units of their spread."""
    centre = points.mean(axis=0)
    size = np.abs(points - centre).max() or 1.0
    x, y = (points - centre).T / size
    return np.column_stack([x**0, x, y, x * x, x * y, y * y]), centre, size


def _line(points: Matrix) -> Quadratic:
    """The signed distance from the line that passes nearest to the points."""
    centre = points.mean(axis=0)
    return Quadratic.explicit(centre, 0.0, np.linalg.svd(points - centre)[2][-1], np.zeros((2, 2)))


def _conic(points: Matrix) -> Quadratic:
    terms, centre, size = _monomials(points)
    constant, x, y, xx, xy, yy = np.linalg.svd(terms)[2][-1]
    hessian = np.array([[2 * xx, xy], [xy, 2 * yy]]) / size**2
    return Quadratic.explicit(centre, constant, np.array([x, y]) / size, hessian)


def _onto(curve: Quadratic, x: Vector) -> Vector:
    """A nearby zero of the quadratic: the nearer one on the line of steepest ascent, or NaN."""
    value, slope = curve(x), curve.gradient(x)
    rise, bend = slope @ slope, slope @ curve.hessian @ slope
    with np.errstate(all="ignore"):
        return x - 2 * value / (rise + np.sqrt(rise**2 - 2 * value * bend)) * slope
