"""The way that a recorded iteration took through the rules, with the numbers at each fork."""

from typing import NamedTuple

from lfn_viz.draw.text import number, point_name
from lfn_viz.method.arrays import norm
from lfn_viz.solver.record import Iteration, Run

from ...frame import Frame


class Visit(NamedTuple):
    """A box of the diagram, the phase that first shows it, and what was found there."""

    box: str
    phase: str
    finding: str = ""
    title: str = ""  # in place of the box's own, where a safeguard overrules it


def route(frame: Frame) -> list[Visit]:
    """The boxes in order, to the end of the iteration. With gradients there are no rules."""
    if frame.replay.has_gradients:
        return []
    if frame.is_model_iteration:
        return _model_route(frame)
    return _trust_region_route(frame.run, frame.it)


def _model_route(frame: Frame) -> list[Visit]:
    aim = f"to move {point_name(frame.furthest)}"
    visits = [Visit("model", "model"), Visit("model step", "step", aim)]
    if frame.it.dropped is None:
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
        visits += [Visit("no swap", "choose"), Visit("accuracy", "update", _accuracy(run, it))]
        return visits + (_end_of_rho(run, it) if it.accurate else _rule_4(run, it, length))
    if it.dropped is None:
        return [*visits, Visit("swap", "choose", "W would be singular", title="Restart")]
    visits.append(Visit("swap", "choose", f"{point_name(it.dropped)} leaves (2.23)"))
    if it.rule == "Rule 3":
        return [*visits, Visit("rule 3", "update", f"{_ratio(it)} ≥ ½"), Visit("go on", "update")]
    finding = "F fails" if it.trial_failed else f"{_ratio(it)} < ½"
    return [*visits, Visit("rule 3", "update", finding), *_rule_4(run, it, length)]


def _accuracy(run: Run, it: Iteration) -> str:
    """The numbers that (2.10) had before it."""
    if run.options.rules != "full":
        return ""
    if len(it.recent) < 3:
        return "fewer than 3 errors"
    if {it.delta, *(miss.delta for miss in it.recent)} != {it.rho}:
        return "a recent Δ was not ρ"
    if not it.epsilon:
        return "ε = 0"
    worst = max(abs(miss.eta) for miss in it.recent)
    return f"max |η| = {_times(worst / it.epsilon, 'ε', digits=2)}"


def _rule_4(run: Run, it: Iteration, length: float) -> list[Visit]:
    """Its forks, as far as the one at which the recorded action leaves."""
    assert it.furthest is not None and it.revised_delta is not None
    furthest = f"furthest: {_times(it.furthest / it.revised_delta, 'Δ')}"
    if it.next_action == "model":
        return [Visit("rule 1", "update", f"{furthest} > 2Δ"), Visit("mend", "update")]
    longest = max(it.revised_delta, length)
    visits = [
        Visit("rule 1", "update", f"{furthest} ≤ 2Δ" if run.options.model_iterations else ""),
        Visit("room", "update", f"max(Δ, ‖d‖) = {_times(longest / it.rho, 'ρ')}"),
    ]
    if it.next_action == "trust-region":
        return [*visits, Visit("try again", "update")]
    return visits + _end_of_rho(run, it)


def _end_of_rho(run: Run, it: Iteration) -> list[Visit]:
    if it.next_action == "reduce-rho":
        cut = Visit("cut", "update", f"new ρ = {number(it.new_rho)}")
        return [Visit("last", "update", f"ρ = {number(it.rho)}"), cut]
    last = Visit("last", "update", "" if it.rho == run.options.rho_end else "rounding limits ρ")
    return [last, Visit("stop", "update", "then a check" if run.check else "")]


def _ratio(it: Iteration) -> str:
    return f"r = {number(it.ratio or 0.0)}"


def _times(factor: float, symbol: str, digits: int = 3) -> str:
    """Such as 2.5ρ, ρ or 0."""
    text = number(factor, digits)
    return {"0": "0", "1": symbol}.get(text, text + symbol)
