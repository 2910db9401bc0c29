"""The algorithm of Section 2."""

from collections import deque
from itertools import count

from lfn_viz.solver import safeguards
from lfn_viz.solver.driver import Receiver
from lfn_viz.solver.ending import Ending
from lfn_viz.solver.objective import Objective
from lfn_viz.solver.options import Options
from lfn_viz.solver.recorder import Outcome, as_record
from lfn_viz.solver.status import Status

from . import rules
from .arrays import norm
from .fit import Fit
from .start import first_fit, restarted
from .subproblems import conjugate_gradient_step, exact_step, model_step
from .trial import try_step
from .update import replace_point


def solve(objective: Objective, options: Options, receive: Receiver) -> Status:
    """Iterate until the work with the last ρ is complete."""
    fit = first_fit(objective, options)  # (2.1)
    rho = delta = options.rho_beg
    recent: deque[rules.Miss] = deque(maxlen=3)  # for (2.10)
    iterate, ending = trust_region_iteration, Ending(fit, options)

    for k in count(1):
        safeguards.require_room(fit, rho)
        outcome = iterate(fit, rho, delta, recent, objective, options)
        if outcome.decision.action == "reduce-rho":
            new_rho, new_delta = rules.reduced_radii(rho, options.rho_end)
            outcome = outcome._replace(rho=new_rho, delta=new_delta)
        outcome = ending.review(outcome, rho)  # Stop after the last ρ; restart after a breakdown.
        receive(as_record(k, fit, rho, delta, outcome, objective, options))

        if outcome.decision.action == "stop":
            break
        fit, rho, delta = outcome.fit, outcome.rho, outcome.delta
        if outcome.decision.rule == "Restart":
            fit = restarted(rules.model_step_radius(delta, rho), objective, options)
            recent.clear()
        iterate = model_iteration if outcome.decision.action == "model" else trust_region_iteration
    return ending.status(outcome, objective.failures)


def trust_region_iteration(
    fit: Fit,
    rho: float,
    delta: float,
    recent: deque[rules.Miss],
    objective: Objective,
    options: Options,
) -> Outcome:
    """Choose d to lower the model, then the point x_t that makes room for x* + d."""
    subproblem = exact_step if options.subproblem == "exact" else conjugate_gradient_step
    step, least_eigenvalue = subproblem(fit.model, delta)  # (1.2)
    length = min(norm(step), delta)  # Rounding must not make ‖d‖ exceed Δ = ρ in Rule 4.
    epsilon = rules.negligible_change(rho, least_eigenvalue)  # (2.8)

    if rules.is_short(length, rho):  # (2.2)
        trial = update = ratio = None
        accurate = options.rules == "full" and rules.model_is_accurate(recent, epsilon, delta, rho)
    else:
        trial = try_step(objective, fit, step)
        recent.append(rules.Miss(trial.eta, delta))  # (2.9)
        omega = rules.replacement_weights(fit.distances, delta, rho)  # (2.22)
        keep = None if trial.improves else fit.best
        t = rules.point_to_drop(omega, trial.candidates.sigma, keep)  # (2.23)
        update = replace_point(fit, t, trial, options)  # (1.19), (2.19)
        ratio, accurate = trial.ratio, False

    fit = update.fit if update else fit
    delta = rules.next_delta(delta, rho, length, ratio)
    decision = rules.rule_3(ratio) or rules.rule_4(
        accurate=accurate,
        may_move=options.model_iterations,
        furthest=fit.distances.max(),
        length=length,
        delta=delta,
        rho=rho,
    )
    return Outcome(
        "trust-region", step, trial, update, decision, fit, rho, delta, epsilon, accurate
    )


def model_iteration(
    fit: Fit,
    rho: float,
    delta: float,
    recent: deque[rules.Miss],
    objective: Objective,
    options: Options,
) -> Outcome:
    """Choose the furthest point x_t, then the d that makes the best use of its place."""
    t = rules.furthest_point(fit.distances)  # (2.3)
    radius = rules.model_step_radius(delta, rho)
    step = model_step(fit.set.lagrange(t), fit.best_point, fit.set.points, t, radius)  # (2.4)
    trial = try_step(objective, fit, step)
    recent.append(rules.Miss(trial.eta, delta))  # (2.9)
    update = replace_point(fit, t, trial, options)  # (1.19), (2.19)
    fit = update.fit if update else fit
    return Outcome("model", step, trial, update, rules.rule_2(), fit, rho, delta)
