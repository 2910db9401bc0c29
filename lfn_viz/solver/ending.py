"""When a run stops, when it starts afresh instead, and what it may then claim.

The paper has only the first: stop when the work with ρ_end is complete.
"""

import numpy as np

from lfn_viz.method import rules
from lfn_viz.method.arrays import Vector, norm
from lfn_viz.method.fit import Fit

from .options import Options, resolution
from .recorder import Outcome
from .status import Status, Stop

BADLY_SCALED = 1e4  # the greatest ratio of two variables' effects on F that raises no doubt
BREAKDOWN = rules.Decision("trust-region", "Restart", "the new point would make W singular")
DOUBT = rules.Decision(
    "trust-region", "Restart", "F looks badly scaled, so fresh points must confirm the result"
)


class Ending:
    """Watches a run for bad scaling, which leaves false curvature in Q that can hide a slope."""

    def __init__(self, first: Fit, options: Options) -> None:
        self._options = options
        effects = (
            np.abs(first.model.slope) + np.abs(first.model.hessian.diagonal()) * options.rho_beg
        )
        idle = effects <= 1e-14 * effects.max()
        self._has_doubts = bool((~idle & (effects < effects.max() / BADLY_SCALED)).any())
        self._last_doubted: Vector | None = None

    def review(self, outcome: Outcome, rho: float) -> Outcome:
        """Overrule the rules where they cannot go on. `rho` is that of the iteration just done."""
        if outcome.trial and not outcome.update:
            if not self._options.safeguards:
                raise Stop(Status.DEGENERATE)
            self._has_doubts = True
            return outcome._replace(decision=BREAKDOWN, rho=rho)
        if outcome.update and "forget" in outcome.update.repairs:
            self._has_doubts = True

        x = outcome.fit.best_point
        if outcome.decision.action != "reduce-rho" or rho > outcome.rho >= resolution(x):
            return outcome
        decision = outcome.decision._replace(action="stop")
        has_moved_on = self._last_doubted is not None and norm(x - self._last_doubted) > 10 * rho
        if self._options.safeguards and (self._has_doubts or has_moved_on):
            decision, self._has_doubts, self._last_doubted = DOUBT, False, x
        return outcome._replace(decision=decision, rho=rho, delta=rho)

    def status(self, last: Outcome, failures: list[Vector]) -> Status:
        """Success needs a model that fits real values of F, and either (2.6) or (2.10)."""
        fit = last.fit
        if any(norm(x - fit.best_point) <= 10 * last.rho for x in failures):
            return Status.BLOCKED
        is_remote = rules.rule_1_allows_model_iteration(fit.distances.max(), last.rho)
        fits = np.abs(fit.residuals()).max() <= 0.1 * fit.spread
        if (is_remote and not last.accurate) or not (fits or self._options.safeguards):
            return Status.UNCONFIRMED
        return Status.CONVERGED if last.rho == self._options.rho_end else Status.ROUNDING
