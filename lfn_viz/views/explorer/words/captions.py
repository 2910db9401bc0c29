"""One sentence for each frame, with its numbers and the equation or rule at work."""

import numpy as np

from lfn_viz.draw.text import indexed, number, point_name

from ..frame import Frame
from ..phases import WHOLE
from .plain import plain_caption

MOMENTS = {
    "model": "before the step",
    "step": "the step",
    "choose": "the choice",
    "update": "the update",
}


def heading(frame: Frame) -> str:
    """Such as "Iteration 3 of 40 (trust-region): the step"."""
    which = f"Iteration {frame.k} of {frame.run.nit}"
    if not frame.is_plain:
        which += " (model iteration)" if frame.is_model_iteration else " (trust-region)"
    return which if frame.phase == WHOLE else f"{which}: {MOMENTS[frame.phase]}"


def caption(frame: Frame) -> str:
    if frame.is_plain:
        return plain_caption(frame)
    if frame.shows_ending and frame.run.check:  # That is more news than the last update.
        sequel = _sequel(frame)
        return sequel[0].upper() + sequel[1:]
    write = {"model": _model, "step": _step, "choose": _choose, "update": _update, WHOLE: _whole}
    return write[frame.phase](frame)


def _model(frame: Frame) -> str:
    it = frame.it
    name, value = frame.model_name, frame.value_of_f(it.best_value)
    if frame.replay.has_gradients:
        return (
            f"{name} matches the value F = {value} and the gradient at the best "
            f"point (1.5), and is trusted within Δ = {number(it.delta)} of it."
        )
    failed = int(it.failed.sum())
    stand_ins = f" (F failed at {failed} of them, so Q is high there)" if failed else ""
    purpose = "; this iteration will improve the points" if frame.is_model_iteration else ""
    equation = "(2.1)" if it.k == 1 else "(1.17)"
    return (
        f"{name} matches F at the {len(it.points)} points {equation}"
        f"{stand_ins}; the best is {point_name(it.best)}, with F = {value}, and "
        f"the radii are Δ = {number(it.delta)} and ρ = {number(it.rho)}{purpose}."
    )


def _step(frame: Frame) -> str:
    it = frame.it
    length = number(frame.step_length)
    if it.trial_value is None:
        return (
            f"The step (1.2) has length {length}, less than ρ/2 = {number(it.rho / 2)}, so it is "
            "too short to be worth a value of F (2.2)."
        )
    if frame.is_model_iteration:
        t = frame.furthest
        radius = number(frame.model_step_radius)
        size = f"|{indexed('ℓ', t + 1)}|"
        aim = (
            f"To replace the remote {point_name(t)}, the step goes where {size} is large "
            f"within {radius} of the best point (2.4); there {size} = {number(abs(it.tau[t]))}"
        )
    else:
        where = "to the edge of" if frame.steps_to_edge else "inside"
        aim = f"The step (1.2) goes {length}, {where} the trust region"
    if it.trial_failed:
        return f"{aim}, but F fails there: it gives {number(it.trial_value)}."
    ratio = "" if it.ratio is None else f", a ratio of {number(it.ratio)}"
    direction = "fall" if it.predicted >= 0 else "rise"
    predicted = f"a {direction} of {number(abs(it.predicted))}"
    return f"{aim}; the model predicts {predicted} and {_outcome(frame)}{ratio}."


def _choose(frame: Frame) -> str:
    it = frame.it
    if frame.replay.has_gradients:
        return "With gradients there is no set of points, so none has to leave (1.10)."
    if it.trial_value is None:
        return "F was not evaluated, so there is no new point and none has to leave (Rule 4)."
    if it.dropped is None:
        return "The new point would make W singular (2.16), so all the points are laid afresh."
    name = point_name(it.dropped)
    if frame.is_model_iteration:
        distance = frame.distances[it.dropped]
        return (
            f"{name} leaves because it is the furthest from the best point (2.3): "
            f"{number(distance)}, which is {number(distance / it.delta)}Δ."
        )
    scores = np.asarray(it.scores)
    spared = ""
    if scores[it.best] > scores[it.dropped]:
        spared = f", apart from {point_name(it.best)}, which is still the best"
    return (
        f"{name} leaves because it has the highest score ω²|σ| = {number(scores[it.dropped])} "
        f"(2.23), from ω = {number(it.omega[it.dropped])} and σ = {number(it.sigma[it.dropped])}"
        f"{spared}."
    )


def _update(frame: Frame) -> str:
    it = frame.it
    change = _hessian_change(frame)
    if frame.replay.has_gradients:
        how = f"The least change that fits the new gradient (1.7), (1.8) {change}"
    elif it.dropped is None or it.eta is None:
        how = "There is no update, as no new value enters the model"
    elif "forget" in it.repairs:
        how = f'The repair "forget" sheds curvature left by huge old values, and {change}'
    elif frame.is_refitted:
        how = f"Fitting the points afresh, as in (2.1), {change}"
    else:
        lagrange = indexed("ℓ", it.dropped + 1)
        how = f"Adding the error η = {number(it.eta)} times {lagrange}⁺ (1.19) {change}"
    return f"{how}; {_sequel(frame)}"


def _whole(frame: Frame) -> str:
    it = frame.it
    length = number(frame.step_length)
    if it.trial_value is None:
        return f"The step of {length} is under ρ/2, so F is not called (2.2); {_sequel(frame)}"
    source = "(2.4)" if frame.is_model_iteration else "(1.2)"
    ratio = "" if it.ratio is None or it.trial_failed else f" (ratio {number(it.ratio, 2)})"
    swap = "the update" if it.dropped is None else f"replacing {point_name(it.dropped)}"
    if "forget" in it.repairs:
        swap += ', with the repair "forget",'
    return (
        f"On a step {source} of {length}, {_outcome(frame)}{ratio}; {swap} "
        f"{_hessian_change(frame)}; {_sequel(frame)}"
    )


def _outcome(frame: Frame) -> str:
    fall = frame.fall
    if fall is None:
        return "F fails"
    if fall == 0:
        return "F stays the same"
    return f"F {'falls' if fall > 0 else 'rises'} by {number(abs(fall))}"


def _hessian_change(frame: Frame) -> str:
    change = frame.it.frobenius_change
    if frame.replay.is_update(frame.it) and not frame.keeps_hessian:
        return f"changes the Hessian by {number(change)}"
    if change > 0:
        return "leaves the Hessian unchanged but for rounding"
    return "leaves the Hessian unchanged"


def _sequel(frame: Frame) -> str:
    it = frame.it
    place = f" at {frame.place_of(it.x)}" if frame.n <= 3 else ""
    outcome = {
        "trust-region": f"a trust-region iteration follows, with Δ = {number(it.new_delta)}",
        "model": "a model iteration follows",
        "reduce-rho": f"ρ falls to {number(it.new_rho)}",
        "stop": f"the method stops{place} with F = {frame.value_of_f(it.fun)}",
    }[it.next_action]
    source = f"by {it.rule}, " if it.rule.startswith("Rule") else ""
    return f"{source}{outcome}, since {it.reason}.{_ending(frame)}"


def _ending(frame: Frame) -> str:
    """What the run says beyond its last iteration, with the x that its advice speaks of."""
    run = frame.run
    if not frame.shows_ending or (run.success and not run.check):
        return ""
    if not (run.check and run.check.refutes):
        return f" {run.message}"
    place = frame.place_of(run.x / run.scale) if frame.n <= 3 else "run.x"
    return f" {run.message} The new x is {place}."
