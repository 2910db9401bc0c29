"""The boxes and arrows of a flow chart of Rules 1 to 4 and (2.10), and where they lie."""

from typing import NamedTuple

import numpy as np

from lfn_viz.method.arrays import Matrix
from lfn_viz.solver.options import Options

# In pixels
LEFT, MIDDLE, RIGHT = (2, 102), (138, 338), (372, 522)  # the edges of the columns
PITCH = 57  # of the rows
TALL = 38  # the height of a box
WIDTH, HEIGHT = RIGHT[1] + 6, 386


class Node(NamedTuple):
    """A box. When it is lit, what was found there takes the place of its `detail`."""

    column: tuple[int, int]
    row: int
    title: str
    detail: str

    @property
    def centre(self) -> tuple[float, float]:
        return sum(self.column) / 2, HEIGHT - 3 - TALL / 2 - PITCH * self.row


NODES = {
    "model": Node(LEFT, 0, "Model", "iteration"),
    "model step": Node(LEFT, 1, "Step (2.4)", "for a far point"),
    "model swap": Node(LEFT, 2, "Swap it in", "and keep Δ"),
    "go on": Node(LEFT, 3, "Next:", "trust-region"),
    "mend": Node(LEFT, 4, "Next:", "model"),
    "try again": Node(LEFT, 5, "Next:", "trust-region"),
    "trust-region": Node(MIDDLE, 0, "Trust-region iteration", "step (1.2)"),
    "length": Node(MIDDLE, 1, "Long enough? (2.2)", "‖d‖ ≥ ρ/2"),
    "swap": Node(MIDDLE, 2, "Swap a point, revise Δ", "one new value of F"),
    "rule 3": Node(MIDDLE, 3, "Rule 3: good step? (2.5)", "ratio r ≥ ½"),
    "rule 1": Node(MIDDLE, 4, "Rule 1: a far point?", "beyond 2Δ"),
    "room": Node(MIDDLE, 5, "Room to try again?", "max(Δ, ‖d‖) > ρ"),
    "cut": Node(MIDDLE, 6, "Cut ρ. Next: trust-region", "usually tenfold"),
    "no swap": Node(RIGHT, 2, "No new point", "Δ shrinks towards ρ"),
    "accuracy": Node(RIGHT, 4, "Accurate? (2.10)", "three |η| < ε, Δ = ρ"),
    "last": Node(RIGHT, 5, "Is this the last ρ?", "ρ = ρ_end"),
    "stop": Node((432, 522), 6, "Stop", ""),
}
ARROWS = {  # from one box to another, with a label
    ("model", "model step"): "",
    ("model step", "model swap"): "",
    ("model swap", "go on"): "Rule 2",
    ("trust-region", "length"): "",
    ("length", "swap"): "yes",
    ("length", "no swap"): "no",
    ("swap", "rule 3"): "",
    ("rule 3", "go on"): "yes",
    ("rule 3", "rule 1"): "no",
    ("no swap", "accuracy"): "",
    ("accuracy", "rule 1"): "no",
    ("accuracy", "last"): "yes",
    ("rule 1", "mend"): "yes",
    ("rule 1", "room"): "no",
    ("room", "try again"): "yes",
    ("room", "last"): "no",
    ("last", "cut"): "no",
    ("last", "stop"): "yes",
}


def nodes_for(options: Options) -> dict[str, Node]:
    """A question that the options switch off says so."""
    is_off = {"accuracy": options.rules != "full", "rule 1": not options.model_iterations}
    return {
        name: node._replace(detail="switched off") if is_off.get(name) else node
        for name, node in NODES.items()
    }


def arrow_between(start: Node, end: Node) -> Matrix:
    """The corners of an arrow from the edge of one box to that of another. It may bend once."""
    x, y = start.centre
    to_x, to_y = end.centre
    start_left, start_right = start.column
    end_left, end_right = end.column
    is_rightwards = to_x > x
    start_side = (start_right if is_rightwards else start_left, y)
    end_side = (end_left if is_rightwards else end_right, to_y)
    end_top = (to_x, to_y + TALL / 2)
    start_bottom = y - TALL / 2

    if start.row == end.row:
        return np.array([start_side, end_side])
    if start_left < to_x < start_right:
        return np.array([(to_x, start_bottom), end_top])
    if is_rightwards:
        return np.array([start_side, (to_x, y), end_top])
    down_at = start_left + 20
    return np.array([(down_at, start_bottom), (down_at, to_y), end_side])
