"""How an iteration went, in a few plain words: whether F fell, and why Δ changed."""

import math

from lfn_viz.method.rules import GOOD_RATIO, POOR_RATIO
from lfn_viz.solver.record import Iteration

from ..frame import Frame

SURPRISING_RATIO = 1.3  # It decides only the words.


def outcome(frame: Frame) -> list[str]:
    """As many lines as the phase may reveal. A plain frame leaves them to its one sentence."""
    lines: list[str] = []
    if frame.is_plain:
        return lines
    if frame.shows_step and frame.step_share == 1:
        lines.append(what_f_did(frame.it))
    if frame.shows_result:
        lines.append(what_radii_did(frame.it))
    return lines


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


def what_radii_did(it: Iteration) -> str:
    if it.next_action == "stop":
        return "The method stops"
    if it.rule == "Restart":
        return "The points are laid afresh"
    if it.new_rho < it.rho:
        return f"ρ and Δ are cut: {why_rho_is_cut(it)}"
    change, reason = change_of_delta(it)
    return f"Δ {change}: {reason}"


def why_rho_is_cut(it: Iteration) -> str:
    return "Q has proved accurate" if it.accurate else "little gain at this scale"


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
    return "shrinks", "it was close to ρ"


def _why_delta_stays(it: Iteration) -> str:
    if it.ratio is not None and it.ratio >= GOOD_RATIO:
        return "the step was well inside"
    if it.ratio is not None and it.ratio >= POOR_RATIO and it.delta > it.rho:
        return "F fell too little to grow it"
    return "it cannot go below ρ"
