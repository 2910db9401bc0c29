"""The way that a recorded iteration took through the rules, with the numbers at each fork."""

from itertools import islice, takewhile
from typing import NamedTuple

import numpy as np

from lfn_viz.draw.text import number, point_name
from lfn_viz.method import choice_of_t, rules
from lfn_viz.method.arrays import distances_to, norm, with_row
from lfn_viz.solver.record import Iteration, Run


class Visit(NamedTuple):
    """A box of the diagram, the phase that first shows it, and what was found there."""

    box: str
    phase: str
    finding: str = ""
    title: str = ""  # in place of the box's own, where a safeguard overrules it


def route(run: Run, it: Iteration) -> list[Visit]:
    """The boxes in order. `it` is a full record, with its points."""
    if run.options.update == "broyden":
        return _broyden_route(it)
    if it.kind == "model":
        return _model_route(it)
    return _trust_region_route(run, it)


def _broyden_route(it: Iteration) -> list[Visit]:
    return [
        Visit("trust-region", "model", f"Δ = {number(it.delta)}"),
        Visit("evaluate", "step", "F fails" if it.trial_failed else _ratio(it)),
        Visit("revise", "update", f"Δ becomes {number(it.new_delta)}"),
        Visit("finish" if it.next_action == "stop" else "go on", "update"),
    ]


def _model_route(it: Iteration) -> list[Visit]:
    t = choice_of_t.furthest_point(distances_to(it.best_point, it.points))
    visits = [Visit("model", "model"), Visit("model step", "step", f"to move {point_name(t)}")]
    if it.dropped is None:
        return [*visits, Visit("model swap", "choose", "W is singular", title="Restart")]
    return [*visits, Visit("model swap", "choose"), Visit("go on", "update")]


def _trust_region_route(run: Run, it: Iteration) -> list[Visit]:
    length = min(norm(it.step), it.delta)
    sign = "<" if it.trial_value is None else "≥"
    visits = [
        Visit("trust-region", "model", f"step (1.2) with Δ = {_times(it.delta / it.rho, 'ρ')}"),
        Visit("length", "step", f"‖d‖ = {_times(length / it.rho, 'ρ')} {sign} ρ/2"),
    ]
    if it.trial_value is None:
        accurate, finding = _accuracy(run, it)
        visits += [Visit("no swap", "choose"), Visit("accuracy", "update", finding)]
        return visits + (_end_of_rho(run, it) if accurate else _rule_4(run, it, length))
    if it.dropped is None:
        return [*visits, Visit("swap", "choose", "W would be singular", title="Restart")]
    visits.append(Visit("swap", "choose", f"{point_name(it.dropped)} leaves (2.23)"))
    if rules.rule_3(it.ratio):
        return [*visits, Visit("rule 3", "update", f"{_ratio(it)} ≥ ½"), Visit("go on", "update")]
    finding = "F fails" if it.trial_failed else f"{_ratio(it)} < ½"
    return [*visits, Visit("rule 3", "update", finding), *_rule_4(run, it, length)]


def _accuracy(run: Run, it: Iteration) -> tuple[bool, str]:
    """The test (2.10), and the part of it that decides. A restart forgets the errors before it."""
    if run.options.rules != "full":
        return False, ""
    earlier = takewhile(lambda past: past.rule != "Restart", reversed(run.iterations[: it.k - 1]))
    misses = (rules.Miss(past.eta, past.delta) for past in earlier if past.eta is not None)
    recent = list(islice(misses, 3))
    epsilon = it.epsilon or 0.0
    accurate = rules.model_is_accurate(recent, epsilon, it.delta, it.rho)
    if len(recent) < 3:
        return accurate, "fewer than 3 errors"
    if any(delta != it.rho for delta in (it.delta, *(miss.delta for miss in recent))):
        return accurate, "a recent Δ was not ρ"
    if not epsilon:
        return accurate, "ε = 0"
    worst = max(abs(miss.eta) for miss in recent)
    return accurate, f"max |η| = {_times(worst / epsilon, 'ε', digits=2)}"


def _rule_4(run: Run, it: Iteration, length: float) -> list[Visit]:
    """Rule 4 looks at the new points and the new Δ, before any cut in ρ."""
    delta = rules.next_delta(it.delta, it.rho, length, it.ratio)
    visits = [Visit("rule 1", "update")]
    if run.options.model_iterations:
        furthest = _furthest_after(it)
        is_far = rules.rule_1_allows_model_iteration(furthest, delta)
        sign = ">" if is_far else "≤"
        finding = f"furthest: {_times(furthest / delta, 'Δ')} {sign} 2Δ"
        visits = [Visit("rule 1", "update", finding)]
        if is_far:
            return [*visits, Visit("mend", "update")]
    reach = max(delta, length)
    visits.append(Visit("room", "update", f"max(Δ, ‖d‖) = {_times(reach / it.rho, 'ρ')}"))
    if reach > it.rho:
        return [*visits, Visit("try again", "update")]
    return visits + _end_of_rho(run, it)


def _furthest_after(it: Iteration) -> float:
    """The greatest distance from the best point, once the new point has come in."""
    points = it.points
    if it.dropped is not None:
        points = with_row(points, it.dropped, it.trial_point)
    return float(np.linalg.norm(points - it.x, axis=1).max())


def _end_of_rho(run: Run, it: Iteration) -> list[Visit]:
    if it.next_action == "reduce-rho":
        cut = Visit("cut", "update", f"new ρ = {number(it.new_rho)}")
        return [Visit("last", "update", f"ρ = {number(it.rho)}"), cut]
    last = Visit("last", "update", "" if it.rho == run.options.rho_end else "rounding limits ρ")
    return [last, Visit("stop", "update", "then a check" if run.nfev > it.nfev else "")]


def _ratio(it: Iteration) -> str:
    return f"r = {number(it.ratio or 0.0)}"


def _times(factor: float, symbol: str, digits: int = 3) -> str:
    """Such as 2.5ρ, ρ or 0."""
    text = number(factor, digits)
    return {"0": "0", "1": symbol}.get(text, text + symbol)
