"""The decisions of Section 2 on what follows: the radii, and Rules 1 to 4."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

from .arrays import TIE

Kind = Literal["trust-region", "model"]
Action = Literal["trust-region", "model", "reduce-rho", "stop"]

# Ratios of the actual to the predicted reduction
POOR_RATIO = 0.1  # (1.4)
GOOD_RATIO = 0.7  # The paper is silent here, so this is NEWUOA's.


class Decision(NamedTuple):
    """What follows an iteration, by which rule, and why."""

    action: Action
    rule: str
    reason: str


class Miss(NamedTuple):
    """The error η of (2.9) at one new point, with the Δ of its iteration."""

    eta: float
    delta: float


def reduction_ratio(actual: float, predicted: float) -> float:
    """r, the actual over the predicted reduction in F, which (1.4) and (2.5) test."""
    if predicted > 0:
        return actual / predicted
    return math.inf if actual > 0 else 0.0  # Rounding has eaten the prediction.


def is_short(length: float, rho: float) -> bool:
    """The first condition of (2.2): a step too short to be worth a value of F."""
    return length < 0.5 * rho * (1 - TIE)


def model_step_radius(delta: float, rho: float) -> float:
    """The bound in (2.4)."""
    return max(0.1 * delta, rho)


def next_delta(delta: float, rho: float, length: float, ratio: float | None) -> float:
    """Δ after a trust-region iteration (1.4). `ratio` is None after a short step."""
    if ratio is None:
        delta = 0.5 * delta  # Rule 4
    elif ratio < POOR_RATIO:
        delta = 0.5 * length  # (1.4)
    elif ratio < GOOD_RATIO:
        delta = max(0.5 * delta, length)
    else:
        delta = max(delta, 2 * length)
    return delta if delta > 1.5 * rho * (1 + TIE) else rho


def reduced_radii(rho: float, rho_end: float) -> tuple[float, float]:
    """The next ρ and Δ. The paper says "a factor of ten"; the last steps are UOBYQA's."""
    if rho <= 16 * rho_end:
        new_rho = rho_end
    elif rho <= 250 * rho_end:
        new_rho = math.sqrt(rho) * math.sqrt(rho_end)
    else:
        new_rho = rho / 10
    return new_rho, max(0.5 * rho, new_rho)


def negligible_change(rho: float, least_eigenvalue: float) -> float:
    """ε of (2.8)."""
    return 0.5 * rho * rho * max(0.0, least_eigenvalue)


def model_is_accurate(recent: Sequence[Miss], epsilon: float, delta: float, rho: float) -> bool:
    """The test (2.10) on the last three new points."""
    all_small = all(abs(miss.eta) < epsilon and miss.delta == rho for miss in recent)
    return len(recent) == 3 and all_small and delta == rho


def rule_1_allows_model_iteration(furthest: float, delta: float) -> bool:
    """Only a point well outside the trust region is worth a model iteration."""
    return furthest > 2 * delta * (1 + TIE)


def rule_2() -> Decision:
    """A model iteration is always followed by a trust-region iteration."""
    return Decision("trust-region", "Rule 2", "this was a model iteration")


def rule_3(ratio: float | None) -> Decision | None:
    """So is a step that achieves half of the predicted reduction (2.5)."""
    if ratio is None or ratio < 0.5:
        return None
    return Decision("trust-region", "Rule 3", "F fell by at least half the prediction (2.5)")


def rule_4(
    *, accurate: bool, may_move: bool, furthest: float, length: float, delta: float, rho: float
) -> Decision:
    """After a short or poor step (2.2). `delta` and `furthest` belong to the next iteration."""
    if accurate:
        return Decision("reduce-rho", "Rule 4", "the last three errors |η| were below ε (2.10)")
    is_far = rule_1_allows_model_iteration(furthest, delta)
    if is_far and may_move:
        reason = f"a point lies {furthest / delta:.3g}Δ away, beyond the 2Δ of Rule 1"
        return Decision("model", "Rule 4", reason)
    if max(delta, length) > rho:
        why_not = "model iterations are off" if is_far else "all points lie within 2Δ (Rule 1)"
        return Decision("trust-region", "Rule 4", f"{why_not} and Δ or ‖d‖ exceeds ρ")
    why = "model iterations are off" if is_far else "all points lie within 2ρ (2.6)"
    return Decision("reduce-rho", "Rule 4", f"Δ = ρ and {why}")
