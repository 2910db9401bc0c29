"""How an iteration went, in a few plain words: whether F fell, and why Δ changed."""

import math

from lfn_viz.draw.text import resolved
from lfn_viz.method.rules import GOOD_RATIO, POOR_RATIO
from lfn_viz.solver.record import Iteration, Run

from ..frame import Frame

SURPRISING_RATIO = 1.3  # It decides only the words.


def outcome(frame: Frame) -> list[str]:
    """As many lines as the phase may reveal. A plain frame has only what its sentence lacks."""
    it = frame.it
    if frame.shows_ending and (check := what_check_found(frame.run)):
        stop = f"Stopped at F = {frame.value_of_f(it.fun)}"
        return [stop] if frame.is_plain else [stop, verdict(frame.run), f"A {check}"]
    if frame.is_plain:
        return []
    lines = []
    if frame.shows_step and frame.step_share == 1:
        lines.append(what_f_did(it))
    if frame.shows_result:
        lines.append(_what_radii_did(it))
    return lines


def verdict(run: Run) -> str:
    if run.check and run.check.refutes:
        return "The method’s answer is no minimum"
    return "The method has finished" if run.success else "This may be no minimum"


def what_check_found(run: Run) -> str:
    """Its cost and its result. Empty if there was no check."""
    check = run.check
    if check is None:
        return ""
    if check.refutes:
        result = f"found F = {resolved(check.fun, beside=run.iterations[-1].fun - check.fun)}"
    else:
        result = "found no better point" if run.success else "could not tell"
    return f"check of {check.nfev} values {result}"


def what_f_did(it: Iteration) -> str:
    if it.trial_value is None:
        return "Too short a step to try: under ρ/2"
    if it.trial_failed:
        return "F failed at the trial point"
    if it.trial_value == it.best_value:
        return "F did not change"
    if it.trial_value > it.best_value:
        return "F rose, but this step improves the points" if it.kind == "model" else "F rose"
    if it.ratio is None:  # A model step does not aim to lower F.
        return "F fell"
    if it.ratio < POOR_RATIO:
        return "F barely fell"
    if it.ratio < GOOD_RATIO:
        return "F fell less than predicted"
    if it.ratio < SURPRISING_RATIO:
        return "F fell about as predicted"
    return "F fell more than predicted"


def _what_radii_did(it: Iteration) -> str:
    if it.next_action == "stop":
        return "The method stops"
    if it.rule == "Restart":
        return "The points are laid afresh"
    if it.new_rho < it.rho:
        reason = "Q has proved accurate" if it.accurate else "little gain at this scale"
        return f"ρ and Δ are cut: {reason}"
    change, reason = change_of_delta(it)
    return f"Δ {change}: {reason}"


def change_of_delta(it: Iteration) -> tuple[str, str]:
    """Whether it "grows", "shrinks" or "stays", and why."""
    if it.kind == "model":
        return "stays", "a model iteration keeps it"
    if math.isclose(it.new_delta, it.delta):  # A step to the edge is Δ but for rounding.
        return "stays", _why_delta_stays(it)
    if it.new_delta > it.delta:
        return "grows", "the step went well"
    if it.ratio is None:
        return "shrinks", "the step was short"
    if it.ratio < POOR_RATIO:
        return "shrinks", "the step went badly"
    if it.ratio < GOOD_RATIO:
        return "shrinks", "F fell too little"
    return "shrinks", "ρ was near"


def _why_delta_stays(it: Iteration) -> str:
    ratio = it.ratio or 0.0
    if ratio >= GOOD_RATIO:
        return "the step was well inside"
    if ratio >= POOR_RATIO and it.delta > it.rho:
        return "F fell too little to grow it"
    return "it cannot go below ρ"
