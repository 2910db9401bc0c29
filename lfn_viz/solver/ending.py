"""What a run may claim once ρ can fall no further. The paper simply stops there.

A success needs evidence: a bowl in the run's own values (bowl.py), or a second opinion that finds
nothing lower (second_opinion.py). remarks.py puts that opinion into words.
"""

import numpy as np

from lfn_viz.method import rules
from lfn_viz.method.arrays import norm
from lfn_viz.method.iteration import Outcome

from . import remarks
from .bowl import shows_bowl
from .objective import Objective
from .options import Options
from .safeguards import misfits, spread
from .second_opinion import second_opinion
from .status import MESSAGES, Ending, Status

GROSS_MISFIT = 0.1  # of the spread of the values. A model that misses by more shows nothing.
LEAST_SLACK, MOST_SLACK = 10, 100  # times ρ. In a valley, a true answer can be this far out.


def verdict(objective: Objective, last: Outcome) -> Ending:
    """Can x be trusted?"""
    options, rho, x = objective.options, last.state.rho, last.state.fit.best_point
    status = Status.CONVERGED if rho == options.rho_end else Status.ROUNDING
    if any(norm(point - x) <= LEAST_SLACK * rho for point in objective.failures):
        status = Status.BLOCKED
    elif not _has_sound_model(last, options):
        return Ending(Status.UNCONFIRMED)
    if not options.check or not options.safeguards:
        return Ending(status)

    first_rho = options.rho_beg / rho  # Like the slack and the offsets, it is in units of this ρ.
    slack = min(max(first_rho, LEAST_SLACK), MOST_SLACK)
    offsets = (options.scaled(np.array(objective.points)) - x) / rho
    rises = np.array(objective.values) - objective.best_value
    if shows_bowl(offsets, rises, slack, first_rho):
        return Ending(status)

    found = second_opinion(objective, 1 / first_rho, slack / first_rho)
    message = remarks.message(objective, found, confirmed=MESSAGES[status])
    if found.is_cut_short and not found.check.refutes:
        status = Status.BUDGET
    elif status != Status.BLOCKED and (found.check.refutes or remarks.doubt(found)):
        status = Status.UNCONFIRMED
    return Ending(status, message, found.check if found.check.nfev else None)


def _has_sound_model(last: Outcome, options: Options) -> bool:
    """The paper asks for (2.6) or (2.10). Without safeguards, Q may also miss its own points."""
    fit, rho = last.state.fit, last.state.rho
    # (2.6) says that Rule 1 finds no far point, with Δ = ρ.
    has_far_point = rules.rule_1_allows_model_iteration(fit.distances.max(), delta=rho)
    if has_far_point and not last.accurate:
        return False
    return options.safeguards or np.abs(misfits(fit)).max() <= GROSS_MISFIT * spread(fit)
