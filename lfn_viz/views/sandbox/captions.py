"""The words under the sandbox's picture."""

from lfn_viz.draw.text import indexed, number, point_name

from .state import State, Swaps

_REASONS = {
    (2, "line"): "All the points lie on one line, so their values do not fix the slope across it.",
    (1, "line"): "{} lie on one line, where three values of a quadratic fix all the others.",
    (1, "conic"): "All six points lie on one conic, so some values at them fit no quadratic.",
    (1, "spot"): "{} coincide, or nearly, so their values cannot be chosen freely.",
}


def heading_and_caption(state: State) -> tuple[str, str]:
    swaps, t = (state.before or state).swaps, state.dropped
    if fault := state.degeneracy:
        *most, last = map(point_name, fault.rows)
        why = _REASONS[fault.condition, fault.shape].format(f"{', '.join(most)} and {last}")
        why += " W is singular. Move a point, or undo."
        return f"Condition ({fault.condition}) fails", why
    if swaps and t is not None:
        instead = f"instead (2.23), with {_effect(swaps, swaps.choice)}"
        text = f"That gave {_effect(swaps, t)}. The method drops {point_name(swaps.choice)} "
        text += "too (2.23)." if t == swaps.choice else f"{instead}."
        text += " It never discards the best point." * (t == swaps.kept)
        return f"You dropped {point_name(t)}", text
    text = f"The largest |ℓ| in the trust region is {number(state.peaks.max())}, and the scaled W "
    text += f"has condition number {number(state.condition_number)}. "
    if swaps:
        t = swaps.choice
        text += f"The method would drop {point_name(t)} (2.23), with {_effect(swaps, t)}."
    else:
        text += "Click an empty place to try a new point."
    return f"{len(state.points)} points", text


def _effect(swaps: Swaps, t: int) -> str:
    sigma, change = swaps.columns["sigma"][t], swaps.columns["frobenius_change"][t]
    if not sigma > 0:
        return "σ = 0 and a singular W"
    if change > 0:
        return f"σ = {number(sigma)} and a Frobenius change of {number(change)}"
    why = f"{indexed('ℓ', t + 1)}⁺ is linear" if swaps.eta else "η = 0"
    return f"σ = {number(sigma)} and no change to the Hessian, as {why}"
