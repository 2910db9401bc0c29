"""The loop round the paper's iteration: stand-ins for failed values, repairs and restarts."""

from functools import partial
from itertools import count

import numpy as np

from lfn_viz.method import rules
from lfn_viz.method.arrays import Mask, Matrix, Vector, with_row
from lfn_viz.method.interpolation import DiagonalSet, PointSet
from lfn_viz.method.iteration import Outcome, Settings, State, iterate
from lfn_viz.method.start import starting_points
from lfn_viz.method.subproblems import conjugate_gradient_step, exact_step
from lfn_viz.method.update import Fit, fit_values

from . import safeguards
from .objective import Objective
from .options import Options, resolution
from .record import Receiver
from .recording import record_of
from .safeguards import Update
from .status import Status, Stop

RESTART = rules.Decision("trust-region", "Restart", "the new point would make W singular")
RUNAWAY = 8  # ρ is never cut below the resolution of x. It gets this far below only if x runs away.


def loop(objective: Objective, receive: Receiver) -> Outcome:
    """Iterate until ρ can fall no further, and hand the record of each iteration to `receive`.

    Returns the last outcome.
    """
    options = objective.options
    settings = _settings(options)
    fit, failed = _first_fit(objective, *_first_points(objective))
    state = State(fit, rho=options.rho_beg, delta=options.rho_beg)

    for k in count(1):
        if RUNAWAY * state.rho < resolution(state.fit.best_point):
            raise Stop(Status.DIVERGED)
        F = partial(objective.value_or_stand_in, state.fit.values, failed)
        outcome, update = _guarded(state, iterate(F, state, settings), objective)
        it = record_of(k, state, failed, outcome, update, objective)
        receive(it)

        state = outcome.state
        if state.action == "stop":
            break
        if outcome.decision is RESTART:
            radius = rules.model_step_radius(state.delta, state.rho)
            points, values = starting_points(objective, it.x, it.fun, radius, options.m)
            fit, failed = _first_fit(objective, points, values)
            state = State(fit, rho=state.rho, delta=state.delta)
        elif outcome.t is not None and failed[outcome.t] != it.trial_failed:
            failed = with_row(failed, outcome.t, it.trial_failed)
    return outcome


def _settings(options: Options) -> Settings:
    return Settings(
        rho_end=options.rho_end,
        subproblem=exact_step if options.subproblem == "exact" else conjugate_gradient_step,
        tests_accuracy=options.rules == "full",
        model_iterations=options.model_iterations,
    )


def _first_points(objective: Objective) -> tuple[Matrix, Vector]:
    """The paper's pattern round x0, or else the user's points, with their values."""
    options = objective.options
    if options.start_points is None:
        x0 = options.scaled(options.x0)
        return starting_points(objective, x0, objective(x0), options.rho_beg, options.m)
    points = options.scaled(options.start_points)
    return points, np.array([objective(x) for x in points])


def _first_fit(objective: Objective, points: Matrix, values: Vector) -> tuple[Fit, Mask]:
    """Q₁ (2.1), and the points at which it fits a stand-in."""
    values, failed = objective.with_stand_ins(points, values)
    set_type = DiagonalSet if objective.options.update == "diagonal" else PointSet
    point_set = set_type.of(points, origin=points[0])
    return fit_values(point_set, values, best=int(np.argmin(values))), failed


def _guarded(old: State, outcome: Outcome, objective: Objective) -> tuple[Outcome, Update]:
    """Apply the safeguards, and overrule the rules where floating point cannot follow them."""
    update = _reviewed(old, outcome, objective)
    if update is None and not objective.options.safeguards:
        raise Stop(Status.DEGENERATE)
    if update is None:
        return _as_restart(old, outcome), Update(old.fit, repairs=("restart",))
    new = outcome.state
    if new.rho < old.rho and new.rho < resolution(new.fit.best_point):
        outcome = _as_stop(old, outcome)
    return outcome._replace(state=outcome.state._replace(fit=update.fit)), update


def _reviewed(old: State, outcome: Outcome, objective: Objective) -> Update | None:
    """The update as the safeguards leave it. None means that W is singular."""
    if outcome.trial is None or outcome.t is None:
        return Update(old.fit)
    return safeguards.review(
        old=old.fit,
        trial=outcome.trial,
        t=outcome.t,
        fit=outcome.state.fit,
        nfev=len(objective.values),
        options=objective.options,
    )


def _as_restart(old: State, outcome: Outcome) -> Outcome:
    """The new point stays out, and ρ stays as it was."""
    state = State(old.fit, rho=old.rho, delta=max(outcome.state.delta, old.rho))
    return outcome._replace(state=state, decision=RESTART, t=None)


def _as_stop(old: State, outcome: Outcome) -> Outcome:
    """The next ρ could not move x, so this one is the last."""
    state = State(outcome.state.fit, rho=old.rho, delta=old.rho, action="stop")
    return outcome._replace(state=state, decision=outcome.decision._replace(action="stop"))
