"""The ways in which a run ends."""

from enum import IntEnum


class Status(IntEnum):
    """`Run.status`. The first two count as success."""

    CONVERGED = 0
    ROUNDING = 1
    BUDGET = 2
    CALLBACK = 3
    DIVERGED = 4
    NO_FINITE_VALUE = 5
    DEGENERATE = 6
    INTERRUPTED = 7
    BLOCKED = 8
    UNCONFIRMED = 9


MESSAGES = {
    Status.CONVERGED: "The work with ρ = rho_end is complete.",
    Status.ROUNDING: "Rounding errors ended the run before rho_end: a smaller ρ cannot move x.",
    Status.BUDGET: (
        "All max_evals values of F are spent. Allow more, or scale the variables to similar sizes."
    ),
    Status.CALLBACK: "The callback stopped the run.",
    Status.DIVERGED: "The run diverged: F may be unbounded below, or x may need scaling.",
    Status.NO_FINITE_VALUE: "F gave no usable value at any starting point: each was NaN or huge.",
    Status.DEGENERATE: "The points became degenerate. Try scaling the variables to similar sizes.",
    Status.INTERRUPTED: "An exception interrupted the run.",
    Status.BLOCKED: "The run ended beside points where F fails, so x may not be a minimiser.",
    Status.UNCONFIRMED: (
        "ρ can fall no further, but x may not be a minimiser: the last model rests on remote "
        "points, or misses its own."
    ),
}


class Stop(Exception):
    """Ends the run from wherever the reason shows."""

    def __init__(self, status: Status, message: str = "") -> None:
        self.status, self.message = status, message
