"""What our solver decided in a recorded iteration, in the terms of lesson 11's `report`.

Each decision comes with an account of how we reached it. A student's solver shows only its reports,
so a wrong decision may come from any line of the pseudocode that feeds it. The account names all of
those lines, with our numbers to compare, and blames none. The lines are numbered in the lesson.
"""

from typing import Any, NamedTuple

from lfn_viz.draw.text import point_name
from lfn_viz.method import rules
from lfn_viz.method.arrays import distances_to, norm
from lfn_viz.solver.record import Iteration, Run

from .comparing import shown


class Decision(NamedTuple):
    name: str  # the argument of `report`
    value: Any
    account: str


def is_short(it: Iteration) -> bool:
    """Whether the step is short (line 5), so that F is not called and no point leaves."""
    return it.dropped is None


def before_the_value(it: Iteration, run: Run) -> list[Decision]:
    """The decisions up to line 5, in order, so that a cause comes before its effects."""
    radii_account = _account_of_radii(it, run)
    radii = [Decision("rho", it.rho, radii_account), Decision("delta", it.delta, radii_account)]
    if it.kind == "model":
        return [*radii, _furthest_point(it), _model_step(it)]
    return [*radii, _trust_region_step(it, run)]


def after_the_value(it: Iteration, run: Run) -> list[Decision]:
    """The decisions from line 7 on."""
    what_follows = [_new_delta(it), _follows(it, run)]
    if is_short(it):
        return [*_no_change(it), *what_follows]
    new_model = [_best(it), _hessian(it), _gradient(it)]
    if it.kind == "model":  # Its t came before the value.
        return [*new_model, *what_follows]
    return [_point_to_drop(it), *new_model, *what_follows]


def account_of_the_value(it: Iteration) -> str:
    """Why F was evaluated where it was, or not at all."""
    if it.kind == "model":
        length = "A model step is never short (line 5)"
    else:
        length = (
            f"Our step has L = {shown(_length(it))}, "
            f"and is short if that is below ½ρ = {shown(it.rho / 2)} (line 5)"
        )
    if is_short(it):
        return f"{length}. So line 6 is passed over."
    return (
        f"{length}. So line 6 calls F once, at x* + d, where x* = {shown(it.best_point)} "
        f"is row {it.best} of the points {_source_of_points(it)}."
    )


def _account_of_radii(it: Iteration, run: Run) -> str:
    if it.k == 1:
        return "Δ and ρ both start at ρ_beg (line 2)."
    previous = _iterations_before(it, run)[-1]
    if previous.next_action == "reduce-rho":
        return (
            f"We have just cut ρ from {shown(previous.rho)}, "
            f"with ρ_end = {shown(run.options.rho_end)} (lines 13 and 14)."
        )
    return "We have kept ρ, and taken the last Δ⁺ as Δ (line 13)."


def _trust_region_step(it: Iteration, run: Run) -> Decision:
    g = it.model.gradient(it.best_point)
    model = f"g = {shown(g)} and B = {shown(it.model.hessian)}"
    if it.k == 1:
        account = (
            f"Our x* is row {it.best} (line 1). There the first model has {model} (line 2), "
            "and d minimises it within Δ (line 3)."
        )
    else:
        account = (
            "Ours is a trust-region iteration (lines 13 and 14). "
            f"Its d minimises the model with {model} within Δ (line 3)."
        )
    return Decision("d", it.step, account)


def _furthest_point(it: Iteration) -> Decision:
    distances = distances_to(it.best_point, it.points)
    account = (
        f"Ours is a model iteration (line 13). The ‖y_i‖ are {shown(distances)} (line 8), "
        f"and t is the row of the greatest (line 4). {_in_the_picture(_t(it))}"
    )
    return Decision("t", _t(it), account)


def _model_step(it: Iteration) -> Decision:
    radius = rules.model_step_radius(it.delta, it.rho)
    lagrange = it.lagrange(_t(it))
    account = (
        f"Ours is a model iteration (line 13). With the offsets and H of line 8, ℓ_t has the "
        f"gradient {shown(lagrange.gradient(it.best_point))}. Within the radius "
        f"max(0.1Δ, ρ) = {shown(radius)}, our d gives ℓ_t = {shown(lagrange(it.trial_point))} "
        "(line 4)."
    )
    return Decision("d", it.step, account)


def _no_change(it: Iteration) -> list[Decision]:
    """What a short step leaves as it was."""
    account = (
        f"After a short step (line 5), x* and the model stay as they were {_source_of_points(it)}."
    )
    return [
        Decision("t", None, "After a short step there is no t (line 5)."),
        Decision("best", it.best, account),
        Decision("B", it.model.hessian, account),
        Decision("g", it.new_model.gradient(it.x), account),
    ]


def _point_to_drop(it: Iteration) -> Decision:
    keep = None if _has_fallen(it) else it.best
    account = (
        f"{_account_of_actual(it)} So keep = {keep}, and the scores (2.23) are {shown(it.scores)} "
        f"(line 7). {_in_the_picture(_t(it))}"
    )
    return Decision("t", _t(it), account)


def _best(it: Iteration) -> Decision:
    best = _t(it) if _has_fallen(it) else it.best
    account = f"{_account_of_actual(it)} x* moves if that is positive (line 8)."
    return Decision("best", best, f"{account} {_in_the_picture(best)}")


def _hessian(it: Iteration) -> Decision:
    account = (
        f"{_account_of_actual(it)} With predicted = {shown(it.predicted)}, η = {shown(it.eta)}. "
        f"For the new points (line 8), ℓ_t has the Hessian "
        f"{shown(it.new_lagrange(_t(it)).hessian)}, and B gains η times that (line 9)."
    )
    return Decision("B", it.new_model.hessian, account)


def _gradient(it: Iteration) -> Decision:
    account = (
        f"At the new x*, the old model has the gradient {shown(it.model.gradient(it.x))} (line 8). "
        f"It gains η = {shown(it.eta)} (line 6) times the gradient of ℓ_t, "
        f"which is {shown(it.new_lagrange(_t(it)).gradient(it.x))} (line 9)."
    )
    return Decision("g", it.new_model.gradient(it.x), account)


def _new_delta(it: Iteration) -> Decision:
    if it.kind == "model":
        return Decision("new_delta", it.delta, "A model iteration keeps Δ (line 10).")
    # The record has Δ after any cut in ρ, and the report has it before.
    new_delta = rules.next_delta(it.delta, it.rho, _length(it), it.ratio)
    return Decision("new_delta", new_delta, f"{_account_of_ratio(it)} That gives Δ⁺ (line 11).")


def _follows(it: Iteration, run: Run) -> Decision:
    if it.kind == "model":
        return Decision("follows", "trust-region", "That is Rule 2 (line 10).")
    follows = "reduce-rho" if it.next_action == "stop" else it.next_action
    sentences = [_account_of_ratio(it)]
    if is_short(it):
        sentences.append(_account_of_errors(it, run))
    reason = it.reason.replace("Δ", "Δ⁺")  # The record's Δ is the revised one, as in the paper.
    sentences.append(f"Line 12 then decides by {it.rule}: {reason}.")
    return Decision("follows", follows, " ".join(sentences))


def _account_of_errors(it: Iteration, run: Run) -> str:
    """The numbers in the test (2.10)."""
    earlier = _iterations_before(it, run)
    pairs = [(abs(past.eta), past.delta) for past in earlier if past.eta is not None]
    return (
        f"For (2.10), Δ = {shown(it.delta)}, ρ = {shown(it.rho)} and ε = {shown(it.epsilon)}, "
        f"and the list of pairs (|η|, Δ) ends in {shown(pairs[-3:])} (line 6)."
    )


def _account_of_ratio(it: Iteration) -> str:
    length = f"We have L = {shown(_length(it))} (line 5)"
    if is_short(it):
        return f"{length}, so the step is short."
    return f"{_account_of_actual(it)} {length} and r = {shown(it.ratio)} (line 7)."


def _account_of_actual(it: Iteration) -> str:
    assert it.trial_value is not None
    return (
        f"Our stored F(x*) is {shown(it.best_value)} {_source_of_points(it)}, "
        f"and actual = {shown(it.best_value - it.trial_value)} (line 6)."
    )


def _source_of_points(it: Iteration) -> str:
    """The lines that last wrote the points, their values and H."""
    return "(lines 1 and 2)" if it.k == 1 else "(line 8)"


def _in_the_picture(row: int) -> str:
    return f"Row {row} is {point_name(row)} in the picture."


def _iterations_before(it: Iteration, run: Run) -> list[Iteration]:
    return [past for past in run.iterations if past.k < it.k]


def _t(it: Iteration) -> int:
    """The row that is replaced, after a step that is not short."""
    assert it.dropped is not None
    return it.dropped


def _length(it: Iteration) -> float:
    """L of line 5."""
    return min(norm(it.step), it.delta)


def _has_fallen(it: Iteration) -> bool:
    return it.fun < it.best_value
