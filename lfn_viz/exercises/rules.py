"""Lesson 5."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from lfn_viz import problems
from lfn_viz.method import rules
from lfn_viz.method.arrays import norm
from lfn_viz.solver.minimize import minimize

from .marking import Wrong, call, exercise

ACTIONS = ("model", "trust-region", "reduce-rho")
Case = tuple[str, dict[str, float], str]  # where, the arguments in order, and the method's choice


@exercise
def rule_4(answer: Any) -> str:
    for where, given, wanted in (*_recorded_cases(), *_rare_cases()):
        got = call(answer, where, *given.values())
        if not isinstance(got, str) or got not in ACTIONS:
            raise Wrong(f"{where} your function gave {got!r}. It must give one of {ACTIONS}.")
        if got != wanted:
            numbers = ", ".join(f"{name} = {value:.3g}" for name, value in given.items())
            raise Wrong(
                f"{where} ({numbers}) you chose {got!r}, but the method chooses {wanted!r}. "
                + _advice(given, got, wanted)
            )
    return "Your Rule 4 makes the method's choice throughout two recorded runs, and in rare cases."


def _recorded_cases() -> Iterator[Case]:
    for problem in (problems.himmelblau, problems.rosenbrock):
        for it in minimize(problem, rho_end=1e-3, rules="simple").iterations:
            points, length = it.points.copy(), min(norm(it.step), it.delta)
            if it.dropped is not None:
                points[it.dropped] = it.trial_point
            furthest = float(np.linalg.norm(points - it.x, axis=1).max())
            delta = rules.next_delta(it.delta, it.rho, length, it.ratio)
            rounding_decides = np.isclose(furthest, 2 * delta, rtol=1e-6, atol=0)
            if it.rule == "Rule 4" and not rounding_decides:
                given = {"furthest": furthest, "length": length, "delta": delta, "rho": it.rho}
                choice = "reduce-rho" if it.next_action == "stop" else it.next_action
                yield f"At iteration {it.k} on {problem.name}", given, choice


def _rare_cases() -> Iterator[Case]:
    """A run may never meet a case in which just one of Δ and ‖d‖ exceeds ρ."""
    for step, length, delta in (("a failed", 0.25, 0.1), ("a short", 0.02, 0.4)):
        given = {"furthest": 0.15, "length": length, "delta": delta, "rho": 0.1}
        choice = rules.rule_4(accurate=False, may_move=True, **given).action
        yield f"In a made-up case with {step} step", given, choice


def _advice(given: dict[str, float], got: str, wanted: str) -> str:
    if "model" in (got, wanted):
        return "Ask Rule 1 first: a model iteration follows just when a point lies beyond 2Δ."
    if wanted == "reduce-rho":
        return "Neither Δ nor ‖d‖ exceeds ρ, so this ρ is finished. Equality is not enough."
    return (
        f"{'Δ' if given['delta'] > given['rho'] else '‖d‖'} exceeds ρ, so this ρ is not finished."
    )
