"""The words under the sandbox's picture."""

from lfn_viz.draw.text import coordinates, indexed, number, point_name

from .curves import Degeneracy
from .layout import GRID
from .state import State
from .swaps import Swaps

_REASONS = {
    (2, "line"): "All the points lie on one line, so their values do not fix the slope across it.",
    (1, "line"): "{} lie on one line, where three values of a quadratic fix all the others.",
    (1, "conic"): "All six points lie on one conic, so some values at them fit no quadratic.",
    (1, "spot"): "{} coincide, or nearly, so their values cannot be chosen freely.",
}
_TO_TRY = "Click an empty place to try a new point."
_TO_EDIT = "Click an empty place to add a point, or a point to remove it."


def heading_and_caption(state: State, is_editing: bool) -> tuple[str, str]:
    heading, caption = _of_the_set(state, invitation=_TO_EDIT if is_editing else _TO_TRY)
    if state.iteration:
        heading = f"From iteration {state.iteration.k} · {heading}"
    return heading, f"{state.remark} {caption} {_stand_ins(state)}".strip()


def where_is(state: State, row: int | None) -> str:
    """The point of this row. None is the trial point."""
    x = state.trial if row is None else state.points[row]
    if x is None:
        return "There is no trial point"
    name = "The trial point" if row is None else point_name(row)
    return f"{name} is at {coordinates(x, beside=state.window.half_width / GRID)}"


def _of_the_set(state: State, invitation: str) -> tuple[str, str]:
    if state.degeneracy:
        return f"Condition ({state.degeneracy.condition}) fails", _why_degenerate(state.degeneracy)
    if state.before and state.before.swaps and state.dropped is not None:
        heading = f"You dropped {point_name(state.dropped)}"
        return heading, _after_a_drop(state.before.swaps, state.dropped)
    caption = _what_next(state.swaps) if state.swaps else invitation
    if not state.iteration:  # That leaves room for remarks on the run.
        caption = f"The largest |ℓ| in the trust region is {number(state.peaks.max())}. {caption}"
    return f"{len(state.points)} points", caption


def condition_number(state: State) -> str:
    return number(state.condition_number).replace("inf", "∞")


def _stand_ins(state: State) -> str:
    """Those of the run that are still in the picture."""
    it = state.iteration
    if it is None:
        return ""
    failed = it.points[it.failed].tolist()
    if it.trial_failed:
        failed.append(it.trial_point.tolist())
    names = [*map(point_name, range(len(state.points))), "the trial point"]
    names = [names[j] for j, x in enumerate(state.all_points.tolist()) if x in failed]
    return f"A high value stands in for F at {' and '.join(names)}." if names else ""


def _why_degenerate(fault: Degeneracy) -> str:
    *most, last = map(point_name, fault.rows)
    names = f"{', '.join(most)} and {last}"
    reason = _REASONS[fault.condition, fault.shape].format(names)
    return f"{reason} W is singular. Move a point, or undo."


def _after_a_drop(swaps: Swaps, t: int) -> str:
    """The user's choice of t, beside the method's."""
    text = f"That gave {_effect(swaps, t)}. The method drops {point_name(swaps.choice)}"
    equation = "(2.3)" if swaps.is_model_iteration else "(2.23)"
    if t == swaps.choice:
        return f"{text} too {equation}."
    text += f" instead {equation}, with {_effect(swaps, swaps.choice)}."
    if t == swaps.kept:
        text += " It keeps the best point unless the trial point is lower."
    return text


def _what_next(swaps: Swaps) -> str:
    t = swaps.choice
    if swaps.is_model_iteration:
        furthest = f"the furthest point, {point_name(t)} (2.3)"
        return f"A model iteration drops {furthest}, with {_effect(swaps, t)}."
    if not swaps.sigma[t] > 0:
        return "With the trial point here, each swap that the method may make gives a singular W."
    return f"The method would drop {point_name(t)} (2.23), with {_effect(swaps, t)}."


def _effect(swaps: Swaps, t: int) -> str:
    sigma = swaps.sigma[t]
    if not sigma > 0:
        return "σ = 0 and a singular W"
    change = swaps.frobenius_change[t]
    if change > 0:
        return f"σ = {number(sigma)} and a Frobenius change of {number(change)}"
    why = "η = 0" if swaps.eta == 0 else f"{indexed('ℓ', t + 1)}⁺ is linear"
    return f"σ = {number(sigma)} and no change to the Hessian, as {why}"
