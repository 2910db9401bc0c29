"""One new value of F, set against what the model predicted."""

import math
from typing import NamedTuple

from lfn_viz.solver.objective import LARGEST_JUMP, Objective, has_failed, stand_in

from .arrays import Vector
from .fit import Fit
from .interpolation import Candidates


class Trial(NamedTuple):
    number: int  # of values of F so far
    point: Vector
    returned: float  # what F gave
    failed: bool
    value: float  # the same, or a stand-in if F failed
    predicted: float  # Q(x*) - Q(x* + d)
    actual: float  # F(x*) - F(x* + d)
    candidates: Candidates

    @property
    def improves(self) -> bool:
        """(1.3): any decrease makes a new best point."""
        return self.actual > 0

    @property
    def eta(self) -> float:
        """F - Q at the new point (2.9)."""
        return self.predicted - self.actual

    @property
    def ratio(self) -> float:
        """Actual over predicted reduction, which (1.4) and (2.5) test."""
        if self.predicted > 0:
            return self.actual / self.predicted
        return math.inf if self.improves else 0.0  # Rounding has eaten the prediction.


def try_step(objective: Objective, fit: Fit, step: Vector) -> Trial:
    """Evaluate F(x* + d)."""
    point = fit.best_point + step
    returned = objective(point)
    failed = not returned < LARGEST_JUMP and has_failed(returned, fit.values[~fit.failed])
    if failed:
        objective.failures.append(point)
    value = stand_in(fit.values[~fit.failed]) if failed else returned
    predicted = -float(fit.model.rise(point - fit.best_point))
    candidates = fit.set._candidates(point, near=fit.best)
    actual, number = fit.best_value - value, len(objective.values)
    return Trial(number, point, returned, failed, value, predicted, actual, candidates)
