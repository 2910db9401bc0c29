"""The way that a recorded iteration took through the rules, with the numbers at each fork."""

from lfn_viz.draw.text import number, point_name
from lfn_viz.method.arrays import norm
from lfn_viz.solver.record import Iteration, Run

from ...frame import Frame

Route = dict[str, str]  # the boxes of the chart in order, each with what was found there


def route(frame: Frame) -> Route:
    """To the end of the iteration. With gradients there are no rules."""
    if frame.replay.has_gradients:
        return {}
    if not frame.is_model_iteration:
        return _trust_region_route(frame.run, frame.it)
    found = {"model": "", "model step": f"to move {point_name(frame.furthest)}"}
    if frame.it.dropped is None:
        return found | {"model swap": "W is singular"}
    return found | {"model swap": "", "go on": ""}


def _trust_region_route(run: Run, it: Iteration) -> Route:
    length = min(norm(it.step), it.delta)
    sign = "<" if it.trial_value is None else "≥"
    found = {
        "trust-region": f"step (1.2) with Δ = {_times(it.delta / it.rho, 'ρ')}",
        "length": f"‖d‖ = {_times(length / it.rho, 'ρ')} {sign} ρ/2",
    }
    if it.trial_value is None:
        found |= {"no swap": "", "accuracy": _accuracy(run, it)}
        return found | (_end_of_rho(run, it) if it.accurate else _rule_4(run, it, length))
    if it.dropped is None:
        return found | {"swap": "W would be singular"}
    found["swap"] = f"{point_name(it.dropped)} leaves (2.23)"
    ratio = f"r = {number(it.ratio or 0.0)}"
    if it.rule == "Rule 3":
        return found | {"rule 3": f"{ratio} ≥ ½", "go on": ""}
    found["rule 3"] = "F fails" if it.trial_failed else f"{ratio} < ½"
    return found | _rule_4(run, it, length)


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


def _rule_4(run: Run, it: Iteration, length: float) -> Route:
    """Its forks, as far as the one at which the recorded action leaves."""
    assert it.furthest is not None and it.revised_delta is not None
    furthest = f"furthest: {_times(it.furthest / it.revised_delta, 'Δ')}"
    if it.next_action == "model":
        return {"rule 1": f"{furthest} > 2Δ", "mend": ""}
    longest = max(it.revised_delta, length)
    found = {
        "rule 1": f"{furthest} ≤ 2Δ" if run.options.model_iterations else "",
        "room": f"max(Δ, ‖d‖) = {_times(longest / it.rho, 'ρ')}",
    }
    if it.next_action == "trust-region":
        return found | {"try again": ""}
    return found | _end_of_rho(run, it)


def _end_of_rho(run: Run, it: Iteration) -> Route:
    if it.next_action == "reduce-rho":
        return {"last": f"ρ = {number(it.rho)}", "cut": f"new ρ = {number(it.new_rho)}"}
    return {
        "last": "" if it.rho == run.options.rho_end else "rounding limits ρ",
        "stop": "then a check" if run.check else "",
    }


def _times(factor: float, symbol: str, digits: int = 3) -> str:
    """Such as 2.5ρ, ρ or 0."""
    text = number(factor, digits)
    return {"0": "0", "1": symbol}.get(text, text + symbol)
