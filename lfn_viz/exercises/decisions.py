"""What our solver decided in a recorded iteration, in the terms of lesson 11's `report`.

Each decision comes with an account of how we reached it. A student's solver shows only its reports,
so a wrong decision may come from any line of the pseudocode that feeds it. The account names all of
those lines, with our numbers to compare, and blames none. The lines are numbered in the lesson.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from lfn_viz.draw.text import point_name
from lfn_viz.method import rules
from lfn_viz.method.arrays import distances_to, norm
from lfn_viz.solver.record import Iteration, Run

from .comparing import shown

Decision = tuple[str, Any, str]  # the argument of `report`, our value for it, and the account

# Two decisions show in the calls of F, and are not reported.
CALLS, NEW_POINT = "the number of calls of F", "the new point"


def decisions(it: Iteration, run: Run) -> Iterator[Decision]:
    """In the order of the pseudocode, so that a cause comes before its effects."""
    # A solver that leaves out this report seems to differ in its radii, or else in its step.
    reminder = " Our step is short, and is reported like any other." if it.dropped is None else ""
    radii = _account_of_radii(it, run) + reminder
    yield "rho", it.rho, radii
    yield "delta", it.delta, radii
    if it.kind == "model":
        yield from _model_iteration(it)
    else:
        yield "d", it.step, _account_of_step(it) + reminder
        yield from _after_trust_region_step(it)


def _model_iteration(it: Iteration) -> Iterator[Decision]:
    t = it.dropped
    assert t is not None
    distances = distances_to(it.best_point, it.points)
    account = (
        f"Ours is a model iteration (line 13). The ‖y_i‖ are {shown(distances)} (line 8), "
        f"and t is the row of the greatest (line 4). {_in_the_picture(t)}"
    )
    yield "t", t, account

    radius = rules.model_step_radius(it.delta, it.rho)
    lagrange = it.lagrange(t)
    account = (
        f"Ours is a model iteration (line 13). With the offsets and H of line 8, ℓ_t has the "
        f"gradient {shown(lagrange.gradient(it.best_point))}. Within the radius "
        f"max(0.1Δ, ρ) = {shown(radius)}, our d gives ℓ_t = {shown(lagrange(it.trial_point))} "
        "(line 4)."
    )
    yield "d", it.step, account
    yield from _call_of_F(it, "A model step is never short (line 5).")
    yield from _new_model(it, t)
    yield "new_delta", it.delta, "A model iteration keeps Δ (line 10)."
    yield "follows", "trust-region", "That is Rule 2 (line 10)."


def _after_trust_region_step(it: Iteration) -> Iterator[Decision]:
    length = shown(min(norm(it.step), it.delta))
    is_it_short = (
        f"Our step has L = {length}, and is short if that is below ½ρ = {shown(it.rho / 2)} "
        "(line 5)."
    )
    if it.dropped is None:
        yield CALLS, 0, f"{is_it_short} So line 6 is passed over."
        yield "t", None, "After a short step there is no t (line 5)."
        account = f"After a short step (line 5), x* and the model stay as they were {_source(it)}."
        yield "best", it.best, account
        yield "B", it.model.hessian, account
        yield "g", it.model.gradient(it.x), account
        outcome = (
            f"We have L = {length} (line 5), so the step is short. For (2.10), "
            f"Δ = {shown(it.delta)}, ρ = {shown(it.rho)} and ε = {shown(it.epsilon)}, "
            f"and the list of pairs (|η|, Δ) ends in {shown(np.abs(it.recent))} (line 6)."
        )
    else:
        yield from _call_of_F(it, is_it_short)
        actual = _account_of_actual(it)
        keep = None if it.fun < it.best_value else it.best
        account = f"{actual} So keep = {keep}, and the scores (2.23) are {shown(it.scores)}"
        yield "t", it.dropped, f"{account} (line 7). {_in_the_picture(it.dropped)}"
        yield from _new_model(it, it.dropped)
        outcome = f"{actual} We have L = {length} (line 5) and r = {shown(it.ratio)} (line 7)."

    yield "new_delta", it.revised_delta, f"{outcome} Δ⁺ is then from the table (line 11)."
    follows = "reduce-rho" if it.next_action == "stop" else it.next_action
    reason = it.reason.replace("Δ", "Δ⁺")  # The record's Δ is the revised one, as in the paper.
    yield "follows", follows, f"{outcome} Line 12 then decides by {it.rule}: {reason}."


def _call_of_F(it: Iteration, why: str) -> Iterator[Decision]:
    account = (
        f"{why} So line 6 calls F once, at x* + d, where x* = {shown(it.best_point)} "
        f"is row {it.best} of the points {_source(it)}."
    )
    yield CALLS, 1, account
    yield NEW_POINT, it.trial_point, account


def _new_model(it: Iteration, t: int) -> Iterator[Decision]:
    """Lines 8 and 9, in which the new point takes row t."""
    actual = _account_of_actual(it)
    best = t if it.fun < it.best_value else it.best
    yield "best", best, f"{actual} x* moves if that is positive (line 8). {_in_the_picture(best)}"

    lagrange = it.new_lagrange(t)
    account = (
        f"{actual} With predicted = {shown(it.predicted)}, η = {shown(it.eta)}. "
        f"For the new points (line 8), ℓ_t has the Hessian {shown(lagrange.hessian)}, "
        "and B gains η times that (line 9)."
    )
    yield "B", it.new_model.hessian, account
    account = (
        f"At the new x*, the old model has the gradient {shown(it.model.gradient(it.x))} (line 8). "
        f"It gains η = {shown(it.eta)} (line 6) times the gradient of ℓ_t, "
        f"which is {shown(lagrange.gradient(it.x))} (line 9)."
    )
    yield "g", it.new_model.gradient(it.x), account


def _account_of_radii(it: Iteration, run: Run) -> str:
    if it.k == 1:
        return "Δ and ρ both start at ρ_beg (line 2)."
    previous = run.iterations[it.k - 2]  # k counts from 1.
    if previous.next_action == "reduce-rho":
        return (
            f"We have just cut ρ from {shown(previous.rho)}, "
            f"with ρ_end = {shown(run.options.rho_end)} (lines 13 and 14)."
        )
    return "We have kept ρ, and taken the last Δ⁺ as Δ (line 13)."


def _account_of_step(it: Iteration) -> str:
    model = f"g = {shown(it.model.gradient(it.best_point))} and B = {shown(it.model.hessian)}"
    if it.k == 1:
        return (
            f"Our x* is row {it.best} (line 1). There the first model has {model} (line 2), "
            "and d minimises it within Δ (line 3)."
        )
    return (
        "Ours is a trust-region iteration (lines 13 and 14). "
        f"Its d minimises the model with {model} within Δ (line 3)."
    )


def _account_of_actual(it: Iteration) -> str:
    assert it.trial_value is not None
    return (
        f"Our stored F(x*) is {shown(it.best_value)} {_source(it)}, "
        f"and actual = {shown(it.best_value - it.trial_value)} (line 6)."
    )


def _source(it: Iteration) -> str:
    """The lines that last wrote the points, their values and H."""
    return "(lines 1 and 2)" if it.k == 1 else "(line 8)"


def _in_the_picture(row: int) -> str:
    return f"Row {row} is {point_name(row)} in the picture."
