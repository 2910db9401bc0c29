"""What Predict first asks before the next phase is shown.

A question brings the numbers that decide its answer, so it serves any panels, and a listener. The
next caption gives the answer. Where nothing can be reasoned out, there is no question.
"""

import numpy as np

from lfn_viz.draw.text import indexed, number, point_name
from lfn_viz.method.arrays import Vector, norm
from lfn_viz.solver.digits import DIGITS

from ..frame import Frame

RIVALS = 2  # points whose numbers a question gives, besides the one that is chosen
CLOSE_DIGITS = 7  # for distances that look alike in the usual digits


def question_after(frame: Frame) -> str:
    """The update leaves the state that the next iteration begins with, so it has none."""
    if frame.phase == "model":
        return (
            _which_point_moves(frame) if frame.is_model_iteration else _where_the_step_goes(frame)
        )
    if frame.it.rule == "Restart":
        return ""
    if frame.phase == "step":  # A model iteration has chosen its point, and its caption says so.
        return "" if frame.is_model_iteration else _which_point_leaves(frame)
    if frame.phase == "choose":
        return _what_is_added(frame) if frame.is_model_iteration else _what_follows(frame)
    return ""


def _where_the_step_goes(frame: Frame) -> str:
    it = frame.it
    Q = frame.old_model
    curvatures, axes = np.linalg.eigh(Q.hessian)
    if curvatures[0] > 0:
        distance = norm(Q.slope @ axes / curvatures)
        least = f"is least at a distance of {number(distance)} from the best point"
    else:
        least = "is not a bowl"
    facts = f"{frame.model_name} {least}, and Δ = {number(it.delta)}"
    if frame.replay.has_gradients:
        return f"Where will the step end: on the edge of the trust region, or inside? {facts}."
    return (
        "Where will the step end: on the edge of the trust region, inside, or too near to be "
        f"tried? {facts}. A step must reach ρ/2 = {number(it.rho / 2)}."
    )


def _which_point_moves(frame: Frame) -> str:
    distances, t = frame.distances, frame.furthest
    rows = _highest(distances, winner=t)
    is_close = [number(distances[j]) for j in rows].count(number(distances[t])) > 1
    digits = CLOSE_DIGITS if is_close else DIGITS
    facts = ", ".join(f"{point_name(j)} is {number(distances[j], digits)} away" for j in rows)
    tie = " A tie goes to the first." if is_close else ""
    return (
        "Which point will this iteration replace, and which function should be large at the new "
        f"one? From the best point, {facts}.{tie}"
    )


def _which_point_leaves(frame: Frame) -> str:
    it = frame.it
    if frame.replay.has_gradients:
        return "The model needs F and its gradient at one point alone. Must any point leave a set?"
    if it.scores is None or it.dropped is None:
        return "A point leaves only to make room for a new value of F. Will one leave now?"
    scores = np.array(it.scores)
    if not it.fun < it.best_value:
        scores[it.best] = -np.inf  # The best point stays.
    facts = "; ".join(
        f"{point_name(j)} has ω = {number(it.omega[j])} and σ = {number(it.sigma[j])}"
        for j in _highest(scores, winner=it.dropped)
    )
    return (
        "Which point will leave? The highest ω²|σ| decides: ω is large far away, and σ is large "
        f"if the new set is sound. {facts}."
    )


def _what_is_added(frame: Frame) -> str:
    it = frame.it
    assert it.dropped is not None and it.eta is not None
    if frame.is_refitted:
        return (
            f"The new value is {number(abs(it.eta))} away from {frame.model_name}, and the next "
            "model is fitted afresh to all the points. Can the Hessian be expected to stay?"
        )
    value = "the stand-in for F" if it.trial_failed else "F"
    return (
        f"{indexed('ℓ', it.dropped + 1)}⁺ is 1 at the new point, and 0 at the others. What "
        f"multiple of it will be added to {frame.model_name}? From the best point to the new one, "
        f"{frame.model_name} changes by {number(-it.predicted)}, and {value} by "
        f"{number(it.eta - it.predicted)}."
    )


def _what_follows(frame: Frame) -> str:
    it = frame.it
    ratio = "F failed" if it.trial_failed else f"The ratio is {number(it.ratio or 0.0)}"
    if frame.replay.has_gradients:
        if it.next_action == "stop":
            return ""
        return (
            f"Will the next Δ be above or below {number(it.delta)}, or the same? {ratio}, for a "
            f"step of {number(frame.step_length)}."
        )
    assert it.furthest is not None and it.revised_delta is not None
    if it.trial_value is None:
        test = f"The step was short, and Q {'passes' if it.accurate else 'fails'} the test (2.10)"
    else:
        test = f"{ratio}, where ½ is enough, and ‖d‖ = {number(frame.step_length)}"
    if frame.run.options.model_iterations:
        furthest = f"The furthest point will be {number(it.furthest)} away, where 2Δ is allowed"
    else:
        furthest = "Model iterations are off"
    return (
        f"What follows: a trust-region iteration, a model iteration, or the end of this ρ? {test}. "
        f"{furthest}, with Δ = {number(it.revised_delta)} and ρ = {number(it.rho)}."
    )


def _highest(sizes: Vector, winner: int) -> list[int]:
    """The rows of the winner and its nearest rivals, in an order that gives nothing away."""
    rivals = [int(j) for j in np.argsort(-sizes) if j != winner and sizes[j] > -np.inf]
    return sorted([winner, *rivals[:RIVALS]])
