"""The sandbox's numbers: points placed by hand in the plane, and what the method makes of them."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lfn_viz.draw.plane import Plane
from lfn_viz.method.arrays import Function, Matrix, Vector, distances_to, read_only
from lfn_viz.method.degeneracy import DegenerateSetError, require_conditions
from lfn_viz.method.interpolation import PointSet
from lfn_viz.method.matrices import matrix_A, matrix_W
from lfn_viz.method.quadratic import Quadratic
from lfn_viz.method.subproblems import exact_step
from lfn_viz.solver.record import Iteration

from .curves import Degeneracy, diagnose
from .swaps import Swaps, without_noise


@dataclass(frozen=True, eq=False, kw_only=True)
class State:
    """The trust region is centred on the best point."""

    fun: Function
    points: Matrix
    trial: Vector | None
    delta: float
    window: Plane
    preset: str | None = None  # its name, until the points are changed
    old_model: Quadratic | None = None  # Q is the least change to this, or else (2.1)
    before: "State | None" = None  # Just after a drop, this is the state that lost row `dropped`.
    dropped: int | None = None
    iteration: Iteration | None = None  # of a run, if the sandbox opened on one
    is_model_iteration: bool = False  # until the next drop, by Rule 2
    remark: str = ""  # on what the run did, until something is changed

    def __post_init__(self) -> None:
        for x in self.all_points:
            self.fun(x)  # There is no state in which F fails.

    @property
    def all_points(self) -> Matrix:
        """The points, and after them any trial point."""
        return self.points if self.trial is None else np.vstack([self.points, self.trial])

    @property
    def usual_trial(self) -> Vector:
        """Where a new set has its trial point, and where the keys begin if there is none."""
        best = self.points[self.best]
        towards_the_middle = np.where(best > self.window.centre, -0.5, 0.5)
        return read_only(best + self.delta * towards_the_middle)

    @cached_property
    def xy(self) -> Matrix:
        """The same, in the coordinates of the window."""
        return self.window.project(self.all_points)

    @property
    def rho(self) -> float:
        return min(self.iteration.rho, self.delta) if self.iteration else self.delta

    @cached_property
    def values(self) -> Vector:
        return np.array([self.fun(x) for x in self.points])

    @cached_property
    def best(self) -> int:
        """In a tie, the best point of a run stays the best (1.3)."""
        lowest = np.flatnonzero(self.values == self.values.min())
        if self.iteration and self.iteration.best in lowest:
            return self.iteration.best
        return int(lowest[0])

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
        Y = self.set.Y / distances_to(0, self.set.Y).max()
        return float(np.linalg.cond(matrix_W(matrix_A(Y, Y), Y)))

    @cached_property
    def lagranges(self) -> list[Quadratic]:
        return [self.set.lagrange(j).expanded() for j in range(len(self.points))]

    @cached_property
    def peaks(self) -> Vector:
        """The largest |ℓ_j| in the trust region, for each j."""
        return np.array([_largest_size(lagrange, self.delta) for lagrange in self.lagranges])

    @cached_property
    def model(self) -> Quadratic:
        if self.old_model is None:
            return self.set.interpolate(self.values).expanded()  # (2.1)
        if self.iteration and self.points is self.iteration.points:
            return self.old_model
        errors = _errors(self.old_model, self.points, self.values)
        model = self.old_model + self.set.interpolate(errors)  # (1.19)
        return model.about(self.set.origin, self.values[self.best]).expanded()

    @cached_property
    def swaps(self) -> Swaps | None:
        """None without a trial point, or if the set is degenerate."""
        if self.trial is None or self.degeneracy:
            return None
        value = self.fun(self.trial)
        if self.iteration:  # Late in a run, Q does change by errors as small as rounding.
            eta = _errors(self.model, self.trial, value)
        else:
            eta = without_noise(value - self.model(self.trial), np.abs(self.values).max())
        return Swaps(
            self.set,
            self.trial,
            eta=float(eta),
            delta=self.delta,
            rho=self.rho,
            kept=None if value < self.values[self.best] else self.best,
            is_model_iteration=self.is_model_iteration,
        )


def _errors(Q: Quadratic, points: Matrix, values: Vector | float) -> Vector:
    """F - Q. Each is measured from the centre of Q, so that a large constant in F costs nothing."""
    return (values - Q.value) - Q.rise(points - Q.centre)


def _largest_size(q: Quadratic, radius: float) -> float:
    """The greatest |q| within this radius of its origin."""
    steps = [exact_step(signed, radius)[0] for signed in (q, -q)]
    return np.abs(q.value + q.rise(np.array(steps))).max()
