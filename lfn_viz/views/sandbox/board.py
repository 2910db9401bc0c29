"""One state of the sandbox: the arrangement, the part of the plane in view, and the words."""

from dataclasses import dataclass

from lfn_viz.draw.plane import Plane
from lfn_viz.draw.text import indexed, number, point_name

from .arrangement import Arrangement, Flaw, Offer

GRID = 8  # spaces from the middle of the view to its edge


@dataclass(frozen=True, eq=False)
class Board:
    """Just after a drop, `before` is the arrangement that lost its row `dropped`."""

    now: Arrangement
    window: Plane
    before: Arrangement | None = None
    dropped: int | None = None
    preset: str | None = None  # its name, until something is changed

    @property
    def offer(self) -> Offer | None:
        """The choice that is open, or the one that has just been made."""
        return (self.before or self.now).offer


def words(board: Board) -> tuple[str, str]:
    """The heading and the caption."""
    now, offer = board.now, board.offer
    if now.flaw:
        return f"Condition ({now.flaw.condition}) fails", _explain(now.flaw)
    if offer and board.dropped is not None:
        t, choice = board.dropped, offer.choice
        verdict = f"The method drops {point_name(choice)}" + (
            " too (2.23)." if t == choice else f" instead (2.23), with {_effect(offer, choice)}."
        )
        if t == offer.kept:
            verdict += " It never discards the best point."
        return f"You dropped {point_name(t)}", f"That gave {_effect(offer, t)}. {verdict}"
    state = (
        f"The largest |ℓ| in the trust region is {number(now.peaks.max())}, and the scaled W has "
        f"condition number {number(now.condition_number)}."
    )
    if offer:
        t = offer.choice
        state += f" The method would drop {point_name(t)} (2.23), with {_effect(offer, t)}."
    else:
        state += " Click an empty place to try a new point."
    return f"{len(now.points)} points", state


def _effect(offer: Offer, t: int) -> str:
    sigma, change = offer.columns["sigma"][t], offer.columns["frobenius_change"][t]
    if not sigma > 0:
        return "σ = 0 and a singular W"
    start = f"σ = {number(sigma)} and "
    if change > 0:
        return f"{start}a Frobenius change of {number(change)}"
    why = f"{indexed('ℓ', t + 1)}⁺ is linear" if offer.eta else "η = 0"
    return f"{start}no change to the Hessian, as {why}"


def _explain(flaw: Flaw) -> str:
    *most, last = map(point_name, flaw.rows)
    names = f"{', '.join(most)} and {last}"
    if flaw.condition == 2:
        reason = "All the points lie on one line, so their values do not fix the slope across it."
    elif flaw.shape == "line":
        reason = f"{names} lie on one line, where three values of a quadratic fix all the others."
    elif flaw.shape == "conic":
        reason = "All six points lie on one conic, so some values at them fit no quadratic."
    else:
        reason = f"{names} coincide, or nearly, so their values cannot be chosen freely."
    return f"{reason} W is singular. Move a point, or undo."
