"""The phases in which an iteration plays, and what each one stresses."""

from typing import NamedTuple

PHASES = ("model", "step", "choose", "update")
WHOLE = "whole"  # the whole iteration in one frame, which is the public `phase=None`


class Stress(NamedTuple):
    """The opacity of each thing, from 0 to 1, once the phase has revealed it."""

    contours: float  # of Q
    heights: float  # Q as a curve or a patch
    points: float
    step: float  # its arrow
    exchange: float  # of the point that leaves for the new one
    model_step: float  # ℓ_t, which takes the place of Q in a model iteration
    chosen_lagrange: float  # an ℓ_j that the viewer has asked for, on the sphere


# fmt: off
STRESS = {
    #                contours  heights  points  step  exchange  model_step  chosen_lagrange
    "model":  Stress(1,        1,       1,      1,    0,        0,          1),
    "step":   Stress(1,        1,       0.4,    1,    0,        1,          0),
    "choose": Stress(0.25,     0.4,     1,      0.35, 1,        1,          1),
    "update": Stress(1,        1,       1,      0.35, 0,        0,          1),
    WHOLE:    Stress(1,        1,       1,      1,    0,        1,          0),
}
# fmt: on


def stress_in(phase: str, progress: float) -> Stress:
    """The row of this phase, or a blend on the way to it from the phase before."""
    if phase == WHOLE:
        return STRESS[WHOLE]
    before = PHASES[PHASES.index(phase) - 1]  # The last update comes before the next model.
    pairs = zip(STRESS[before], STRESS[phase], strict=True)
    return Stress(*(old + progress * (new - old) for old, new in pairs))
