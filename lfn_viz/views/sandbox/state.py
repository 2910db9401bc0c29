"""The sandbox's numbers: points placed by hand in the plane, and what the method makes of them."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from lfn_viz.draw.plane import Plane, window_round
from lfn_viz.method import choice_of_t
from lfn_viz.method.arrays import Matrix, Vector, distances_to, norm, read_only
from lfn_viz.method.degeneracy import DegenerateSetError, require_conditions
from lfn_viz.method.interpolation import PointSet
from lfn_viz.method.quadratic import Quadratic
from lfn_viz.method.start import starting_points
from lfn_viz.method.subproblems import ball_minimiser
from lfn_viz.solver.checks import finite_array, one_of, real_number
from lfn_viz.solver.objective import ONE_ARGUMENT, one_real_number

from .curves import Degeneracy, diagnose

ROUNDING = 1e-13  # A number this small, beside others of its kind, is shown as zero.
LARGEST = 1e20  # W holds fourth powers of lengths, and (2.23) sixth powers of their ratios.
PRESETS: dict[str, Any] = {
    **{f"start {m}": m for m in (4, 5, 6)},
    "collinear": [(-1, 0), (0, 0), (1, 0), (0, 1)],
    "four on a line": [(-1, 0), (0, 0), (0.5, 0), (1, 0), (0, 1)],
    "six on a circle": [(1.25, 0), (0.75, 1), (-0.75, 1), (-1.25, 0), (-0.75, -1), (0.75, -1)],
}


class Swaps(NamedTuple):
    """What the trial point would do in place of each point, and the t of (2.23)."""

    eta: float
    choice: int
    kept: int | None  # the best point, unless the trial point beats it
    columns: dict[str, Vector]


@dataclass(frozen=True, eq=False)
class State:
    """The trust region is centred on the best point, and ρ = Δ."""

    fun: Callable[[Vector], float]
    points: Matrix
    trial: Vector | None
    delta: float
    window: Plane
    preset: str | None = None  # its name, until something is changed
    old_model: Quadratic | None = None  # Q is the least change to this, or else (2.1)
    before: "State | None" = None  # Just after a drop, this is the state that lost row `dropped`.
    dropped: int | None = None

    def __post_init__(self) -> None:
        if np.abs(self.points).max() > LARGEST or 0 < np.ptp(self.points, 0).max() < 1 / LARGEST:
            raise ValueError(f"points must lie within ±{LARGEST:g} and span {1 / LARGEST:g}")
        for x in self.all_points:
            self.fun(x)  # There is no state in which F fails.

    @property
    def all_points(self) -> Matrix:
        return self.points if self.trial is None else np.vstack([self.points, self.trial])

    @cached_property
    def values(self) -> Vector:
        return np.array([self.fun(x) for x in self.points])

    @cached_property
    def best(self) -> int:
        return int(np.argmin(self.values))

    @cached_property
    def degeneracy(self) -> Degeneracy | None:
        try:
            require_conditions(self.points)
        except DegenerateSetError as error:
            return diagnose(self.points, error.condition)
        return None

    @cached_property
    def set(self) -> PointSet:
        """With x₀ at the best point. In a degenerate set, only W means anything."""
        with np.errstate(all="ignore"):
            return PointSet.of(self.points, self.points[self.best])

    @cached_property
    def condition_number(self) -> float:
        """Of W, with the furthest point at distance 1 from x₀, so that only the shape counts."""
        if self.degeneracy:
            return math.inf
        scaled = PointSet.of(self.set.Y / distances_to((0, 0), self.set.Y).max(), np.zeros(2))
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
        if self.old_model is None:
            return self.set.interpolate(self.values).expanded()
        change = self.set.interpolate(self.values - self.old_model(self.points))
        return (self.old_model + change).about(self.set.origin, self.values[self.best]).expanded()

    @cached_property
    def swaps(self) -> Swaps | None:
        if self.trial is None or self.degeneracy:
            return None
        m, value, found = len(self.points), self.fun(self.trial), self.set.candidates(self.trial)
        eta = float(without_noise(value - self.model(self.trial), np.abs(self.values).max()))
        distances = distances_to(self.points[self.best], self.points)
        omega = choice_of_t.replacement_weights(distances, self.delta, self.delta)  # (2.22)
        sigma = without_noise(found.sigma, 1.0)
        # ‖∇²ℓ_t‖² = 2α_t and ‖∇²ℓ_t⁺‖² = 2α_t/σ_t. The root of α itself would magnify rounding.
        bends = np.array([norm(q.hessian) for q in self.lagranges])
        bends = without_noise(bends, max(bends.max(), distances.max() ** -2))
        columns = {
            "alpha": bends**2 / 2,
            "beta": np.full(m, 0.0 if m == 6 else without_noise(found.beta, distances.max() ** 4)),
            "tau": without_noise(found.tau, 1.0),
            "sigma": sigma,
            "omega": omega,
            "score": choice_of_t.replacement_scores(omega, sigma),
            "frobenius_change": abs(eta) * bends / np.sqrt(np.where(sigma > 0, sigma, np.nan)),
        }
        kept = None if value < self.values[self.best] else self.best
        return Swaps(eta, choice_of_t.point_to_drop(omega, sigma, kept), kept, columns)


def new_state(fun: Callable[[Vector], float], given: Any, trial: Any, delta: Any) -> State:
    """From rows or a preset's name. If `trial` or `delta` is None, it is chosen to suit them."""
    preset = given if isinstance(given, str) else None
    if preset is not None:
        one_of("a preset", preset, tuple(PRESETS))
        given = PRESETS[preset]
        if isinstance(given, int):
            given = starting_points(fun, np.zeros(2), fun(np.zeros(2)), 1.0, given)[0]
    wanted = "a preset's name, or 3 to 6 rows (x, y) of finite numbers"
    points = finite_array("points", given, 2, wanted)
    if points.shape[1] != 2 or not 3 <= len(points) <= 6:
        raise ValueError(f"points must be {wanted}; got shape {points.shape}")
    window = window_round(points)
    best = points[State(fun, points, None, 1.0, window).best]
    delta = real_number("delta", window.reach / 2 if delta is None else delta, 1e-21, 1e21)
    inwards = read_only(best + delta * np.where(best > window.centre, -0.5, 0.5))
    trial = inwards if trial is None else checked_point("trial", trial)
    return State(fun, points, trial, delta, window_round(np.vstack([points, trial])), preset)


def checked_point(name: str, given: Any) -> Vector:
    point = finite_array(name, given, 1, "a point (x, y)")
    if len(point) != 2 or np.abs(point).max() > LARGEST:
        raise ValueError(f"{name} must be a point (x, y) within ±{LARGEST:g}; got {given!r}")
    return point


def remembering(fun: Callable[[Vector], Any]) -> Callable[[Vector], float]:
    """F, checked, and called once for each point, so that a noisy F holds still."""

    @lru_cache(maxsize=1024)
    def value_at(*point: float) -> float:
        try:
            value = one_real_number(fun(np.array(point)), np.array(point))
        except TypeError as error:
            if "required positional argument" in str(error):
                error.add_note(ONE_ARGUMENT)
            raise
        if not abs(value) < 1e100:
            raise ValueError(f"F must be finite and below 1e100; it is {value} at x = {point}")
        return value

    return lambda x: value_at(*x.tolist())


def without_noise(numbers: Vector | float, size: float) -> Vector:
    return np.where(np.abs(numbers) > ROUNDING * size, numbers, 0.0)


def _peak(q: Quadratic, radius: float) -> float:
    steps = [ball_minimiser(sign * q.slope, sign * q.hessian, radius)[0] for sign in (1, -1)]
    return float(np.abs(q.value + q.rise(np.array(steps))).max())
