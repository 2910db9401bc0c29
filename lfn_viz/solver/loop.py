"""The loop round the paper's iteration: stand-ins for failed values, restarts, and the record."""

from functools import partial
from itertools import count

import numpy as np

from lfn_viz.method import rules
from lfn_viz.method.arrays import Mask, Matrix, Vector, read_only, with_row
from lfn_viz.method.interpolation import DiagonalSet, PointSet
from lfn_viz.method.iteration import Outcome, Settings, State, iterate
from lfn_viz.method.start import starting_points
from lfn_viz.method.subproblems import conjugate_gradient_step, exact_step
from lfn_viz.method.update import Fit, fit_values

from . import safeguards
from .objective import Objective
from .options import resolution
from .record import Arrays, Iteration, Receiver
from .status import Status, Stop

RESTART = rules.Decision("trust-region", "Restart", "the new point would make W singular")


def loop(objective: Objective, receive: Receiver) -> tuple[Fit, Outcome, set[str]]:
    """Iterate until ρ can fall no further. Gives the first fit, the last outcome, all repairs."""
    options = objective.options
    step = exact_step if options.subproblem == "exact" else conjugate_gradient_step
    settings = Settings(options.rho_end, step, options.rules == "full", options.model_iterations)
    if options.start_points is None:
        x0 = options.scaled(options.x0)
        points, values = starting_points(objective, x0, objective(x0), options.rho_beg, options.m)
    else:
        points = options.scaled(options.start_points)
        values = np.array([objective(x) for x in points])
    first, failed = _first_fit(objective, points, values)
    state, repairs = State(first, options.rho_beg, options.rho_beg), set[str]()

    for k in count(1):
        if 8 * state.rho < resolution(state.fit.best_point):
            raise Stop(Status.DIVERGED)  # x has grown so large that a step of ρ is lost in it.
        F = partial(objective.value_or_stand_in, state.fit.values, failed)
        outcome, update = _guarded(state, iterate(F, state, settings), objective)
        it = _record(k, state, failed, outcome, update, objective)
        receive(it)
        repairs.update(it.repairs)

        state = outcome.state
        if state.action == "stop":
            break
        if outcome.decision is RESTART:
            radius = rules.model_step_radius(state.delta, state.rho)
            points, values = starting_points(objective, it.x, it.fun, radius, options.m)
            fit, failed = _first_fit(objective, points, values)
            state = State(fit, state.rho, state.delta)
        elif outcome.t is not None and failed[outcome.t] != it.trial_failed:
            failed = with_row(failed, outcome.t, it.trial_failed)
    return first, outcome, repairs


def _first_fit(objective: Objective, points: Matrix, values: Vector) -> tuple[Fit, Mask]:
    """Q₁ (2.1), and the points at which it fits a stand-in."""
    values, failed = objective.with_stand_ins(points, values)
    kind = DiagonalSet if objective.options.update == "diagonal" else PointSet
    return fit_values(kind.of(points, points[0]), values, int(np.argmin(values))), failed


def _guarded(
    old: State, outcome: Outcome, objective: Objective
) -> tuple[Outcome, safeguards.Update]:
    """Apply the safeguards, and overrule the rules where floating point cannot follow them."""
    new, trial, t, options = outcome.state, outcome.trial, outcome.t, objective.options
    if trial is None or t is None:
        update = safeguards.Update(old.fit)
    elif found := safeguards.review(old.fit, trial, t, new.fit, len(objective.values), options):
        update = found
    else:
        if not options.safeguards:
            raise Stop(Status.DEGENERATE)
        new = State(old.fit, old.rho, max(new.delta, old.rho))
        restart = outcome._replace(state=new, decision=RESTART, t=None)
        return restart, safeguards.Update(old.fit, repairs=("restart",))
    if new.rho < old.rho and new.rho < resolution(new.fit.best_point):
        new = State(new.fit, old.rho, old.rho, "stop")
        outcome = outcome._replace(decision=outcome.decision._replace(action="stop"))
    return outcome._replace(state=new._replace(fit=update.fit)), update


def _record(
    k: int,
    old: State,
    failed: Mask,
    outcome: Outcome,
    update: safeguards.Update,
    objective: Objective,
) -> Iteration:
    """This only watches: nothing here steers the run."""
    fit, trial, decision = old.fit, outcome.trial, outcome.decision
    is_model, found = old.action == "model", trial.candidates if trial else None
    arrays = Arrays(
        points=fit.set.points,
        values=fit.values,
        failed=failed,
        model=fit.model,
        new_model=update.fit.model,
        distances=fit.distances,
        alpha=found.alpha if found else None,
        tau=found.tau if found else None,
        sigma=found.sigma if found else None,
        set_type=type(fit.set),
    )
    ratio = rules.reduction_ratio(trial.actual, trial.predicted) if trial and not is_model else None
    return Iteration(
        k=k,
        kind="model" if is_model else "trust-region",
        rho=old.rho,
        delta=old.delta,
        best=fit.best,
        best_point=fit.best_point,
        best_value=fit.best_value,
        step=read_only(outcome.step),
        predicted=trial.predicted if trial else -float(fit.model.rise(outcome.step)),
        epsilon=outcome.epsilon,
        trial_value=objective.values[-1] if trial else None,
        trial_failed=trial is not None and trial.value != objective.values[-1],
        ratio=ratio,
        eta=trial.eta if trial else None,
        beta=found.beta if found else None,
        dropped=outcome.t,
        frobenius_change=update.frobenius_change,
        drift=update.drift,
        repairs=update.repairs,
        next_action=decision.action,
        rule=decision.rule,
        reason=decision.reason,
        new_rho=outcome.state.rho,
        new_delta=outcome.state.delta,
        x=read_only(trial.point) if trial and trial.improves else fit.best_point,
        fun=trial.value if trial and trial.improves else fit.best_value,
        nfev=len(objective.values),
        arrays=arrays if objective.options.record else None,
    )
