"""The caption of a plain frame: about 15 words and two numbers at most, and no equation."""

from lfn_viz.draw.text import number

from ..frame import Frame
from .outcome import change_of_delta, verdict, what_check_found, what_f_did


def plain_caption(frame: Frame) -> str:
    it = frame.it
    if frame.phase == "model":
        return _model(frame)
    if frame.phase == "step":
        return f"{_step(frame)}."
    if frame.phase == "choose":
        return _choice(frame)
    if frame.shows_ending:
        return _ending(frame)
    if it.rule == "Restart":
        return "The method begins again, with new points round the best one."
    if it.new_rho < it.rho and it.accurate:
        return "The model has proved accurate, so the method moves to a finer scale, ρ."
    if it.new_rho < it.rho:
        return "Little is gained at this scale, so the method moves to a finer one, ρ."
    return _update(frame) if frame.phase == "update" else _whole(frame)


def _model(frame: Frame) -> str:
    it = frame.it
    count = len(it.points)
    if frame.replay.has_gradients:
        return "A quadratic model matches the value and slope of F at the best point."
    if frame.is_model_iteration:
        return "One of the points has been left too far behind to help the model."
    if it.failed.any():
        return f"F failed at {it.failed.sum()} of the {count} points, so the model is high there."
    if it.k == 1:
        return f"To minimise F, the method fits a quadratic model to {count} of its values."
    return f"A quadratic model matches F at {count} points, and is trusted near the best one."


def _step(frame: Frame) -> str:
    it = frame.it
    if it.trial_value is None:
        return "The model’s step is too short to try"
    if frame.is_model_iteration:
        return "This step finds a more useful place for the furthest point, downhill or not"
    link = "and" if it.fun < it.best_value else "but"
    return f"The model promised a fall of {number(it.predicted)}, {link} {_result(frame.fall)}"


def _result(fall: float | None) -> str:
    if not fall:
        return "F failed" if fall is None else "F did not change"
    return f"F {'fell' if fall > 0 else 'rose'} by {number(abs(fall))}"


def _choice(frame: Frame) -> str:
    it = frame.it
    if frame.replay.has_gradients:
        return "With gradients the model needs only one point, so there is no choice."
    if it.trial_value is None:
        return "There is no new point, so none has to leave."
    if it.dropped is None:
        return "With the new point, the points would no longer determine a model."
    if frame.is_model_iteration:
        return "The furthest point leaves, to make room for the new one."
    return "An old point leaves, chosen so that the rest are near and well spread."


def _update(frame: Frame) -> str:
    change, reason = change_of_delta(frame.it)
    if not frame.is_updated:
        model = "The model is kept"
    elif frame.is_refitted:
        model = "The model is rebuilt"
    else:
        model = "The model learns the new value"
    if change != "stays":
        return f"{model}; the trust region {change}, as {reason}."
    if frame.it.fun < frame.it.best_value:
        return f"{model}; the trust region moves to the new best point."
    if frame.is_model_iteration:
        return f"{model}; the trust region stays as it is."
    return f"{model}; the trust region is already its smallest for now."


def _whole(frame: Frame) -> str:
    it = frame.it
    change, _ = change_of_delta(it)
    if change == "stays":
        return f"{_step(frame)}."
    step = _step(frame) if it.trial_value is None else what_f_did(it)
    return f"{step}, so the trust region {change}."


def _ending(frame: Frame) -> str:
    if check := what_check_found(frame.run):
        return f"{verdict(frame.run)}: a {check}."
    return f"{verdict(frame.run)}: the run ends at F = {frame.value_of_f(frame.it.fun)}."
