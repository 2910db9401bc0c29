"""Turns the loop's variables into records. It only watches: nothing here steers the run."""

from typing import NamedTuple

from lfn_viz.method import rules
from lfn_viz.method.arrays import Vector, read_only
from lfn_viz.method.fit import Fit
from lfn_viz.method.trial import Trial
from lfn_viz.method.update import Update

from .objective import Objective
from .options import Options
from .record import Iteration, State


class Outcome(NamedTuple):
    """What one iteration did, and the fit and radii that it leaves to the next."""

    kind: rules.Kind
    step: Vector
    trial: Trial | None  # None after a short step
    update: Update | None  # None also if the new point would make W singular
    decision: rules.Decision
    fit: Fit
    rho: float
    delta: float
    epsilon: float | None = None
    accurate: bool = False  # (2.10)


def as_record(
    k: int,
    fit: Fit,
    rho: float,
    delta: float,
    outcome: Outcome,
    objective: Objective,
    options: Options,
) -> Iteration:
    """The record of iteration k, which began with this fit and these radii."""
    trial, update, decision = outcome.trial, outcome.update, outcome.decision
    state = None
    if options.record:
        state = State(
            points=fit.set.points,
            values=fit.values,
            failed=fit.failed,
            model=fit.model,
            new_model=outcome.fit.model,
            distances=fit.distances,
            alpha=trial.candidates.alpha if trial else None,
            tau=trial.candidates.tau if trial else None,
            sigma=trial.candidates.sigma if trial else None,
            set_type=type(fit.set),
        )
    repairs = update.repairs if update else ()
    return Iteration(
        k=k,
        kind=outcome.kind,
        rho=rho,
        delta=delta,
        best=fit.best,
        best_point=fit.best_point,
        best_value=fit.best_value,
        step=read_only(outcome.step),
        predicted=trial.predicted if trial else -float(fit.model.rise(outcome.step)),
        epsilon=outcome.epsilon,
        trial_value=trial.returned if trial else None,
        trial_failed=trial.failed if trial else False,
        ratio=trial.ratio if trial and outcome.kind == "trust-region" else None,
        eta=trial.eta if trial else None,
        beta=trial.candidates.beta if trial else None,
        dropped=update.dropped if update else None,
        frobenius_change=update.frobenius_change if update else 0.0,
        drift=update.drift if update else None,
        repairs=(*repairs, "restart") if decision.rule == "Restart" else repairs,
        next_action=decision.action,
        rule=decision.rule,
        reason=decision.reason,
        new_rho=outcome.rho,
        new_delta=outcome.delta,
        x=objective.best_point,
        fun=objective.best_value,
        nfev=len(objective.values),
        _state=state,
    )
