"""The ways in which a run ends."""

from enum import IntEnum
from typing import NamedTuple

from lfn_viz.method.arrays import Vector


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


# These are plain ASCII, so that any console or pipe can print a Run.
MESSAGES = {
    Status.CONVERGED: "The work with rho = rho_end is complete.",
    Status.ROUNDING: "Rounding errors ended the run before rho_end: a smaller rho cannot move x.",
    Status.BUDGET: "All max_evals values of F are spent. Allow more.",
    Status.CALLBACK: "The callback stopped the run.",
    Status.DIVERGED: "The run diverged: F may be unbounded below. To maximise F, minimise -F.",
    Status.NO_FINITE_VALUE: "F was NaN, infinite or huge at every starting point.",
    Status.DEGENERATE: "The points became degenerate.",
    Status.INTERRUPTED: "An exception interrupted the run.",
    Status.BLOCKED: "x lies beside points where F fails, and may not be a minimiser.",
    Status.UNCONFIRMED: (
        "rho can fall no further, but x may not be a minimiser: the last model rests on remote "
        "points, or misses its own."
    ),
}


class Check(NamedTuple):
    """`Run.check`: a second opinion on the method's answer."""

    x: Vector  # the lowest point that it knows
    fun: float
    nfev: int  # the values that it took, beyond `Run.nfev`
    refutes: bool  # whether that point shows the method's answer to be no minimum


class Ending(NamedTuple):
    status: Status
    message: str = ""  # in place of the usual one
    check: Check | None = None


class Stop(Exception):
    """Ends the run from wherever the reason shows."""

    def __init__(self, status: Status, message: str = "") -> None:
        self.ending = Ending(status, message)
