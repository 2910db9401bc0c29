"""A flow chart of Rules 1 to 4 and (2.10), in which the route of this iteration lights up."""

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from lfn_viz.draw import style
from lfn_viz.draw.canvas import GUTTER, TITLE, Canvas
from lfn_viz.draw.pen import Box, Pen, rectangle
from lfn_viz.method.arrays import Matrix
from lfn_viz.solver.options import Options

from ..frame import PHASES, Frame
from .rule_route import route

LEFT, MIDDLE, RIGHT = (2, 102), (138, 338), (372, 522)  # the columns' edges, in pixels
PITCH, TALL = 60, 38  # of the rows, and of a box
WIDTH, HEIGHT = RIGHT[1] + 6 + 2 * GUTTER, 404
UNLIT = "#666666"


class Node(NamedTuple):
    """A box. When it is lit, what was found there takes the place of its `detail`."""

    column: tuple[int, int]
    row: int
    title: str
    detail: str

    @property
    def centre(self) -> tuple[float, float]:
        return sum(self.column) / 2, HEIGHT - 3 - TALL / 2 - PITCH * self.row


class Chart(NamedTuple):
    title: str
    nodes: dict[str, Node]
    arrows: dict[tuple[str, str], str]  # from one box to another, with a label


POWELL = Chart(
    "The rules: what follows this iteration?",
    {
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
    },
    {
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
    },
)
BROYDEN = Chart(
    "With gradients, Rules 1 to 4 are not needed",
    {
        "trust-region": Node(MIDDLE, 1, "Trust-region iteration", "step (1.2)"),
        "evaluate": Node(MIDDLE, 2, "Evaluate F and ∇F", "at the trial point"),
        "revise": Node(MIDDLE, 3, "Update B (1.7); finished?", "and revise Δ (1.4)"),
        "go on": Node(LEFT, 3, "Next:", "trust-region"),
        "finish": Node(MIDDLE, 4, "Stop", ""),
    },
    {
        ("trust-region", "evaluate"): "",
        ("evaluate", "revise"): "",
        ("revise", "go on"): "no",
        ("revise", "finish"): "yes",
    },
)


def chart_for(options: Options) -> Chart:
    """A question that the options switch off says so, and is always answered "no"."""
    if options.update == "broyden":
        return BROYDEN
    is_off = {"accuracy": options.rules != "full", "rule 1": not options.model_iterations}
    nodes = {
        name: node._replace(detail="switched off") if is_off.get(name) else node
        for name, node in POWELL.nodes.items()
    }
    arrows = {
        ends: label
        for ends, label in POWELL.arrows.items()
        if not (is_off.get(ends[0]) and label == "yes")
    }
    return POWELL._replace(nodes=nodes, arrows=arrows)


def draw_rules(canvas: Canvas, box: Box, frame: Frame) -> None:
    inner = Box(box.left + GUTTER, box.top + TITLE, WIDTH - 2 * GUTTER, HEIGHT)
    pen = canvas.pen("rules", inner, margins=(GUTTER, TITLE, GUTTER, 0))
    run = frame.replay.run
    chart = chart_for(run.options)
    if pen.begin_background(chart):
        _draw_unlit(pen, chart)
    if not pen.begin(frame.replay, frame.k, frame.phase):
        return
    known = PHASES[: PHASES.index(frame.phase or "update") + 1]
    visits = [visit for visit in route(run, frame.it) if visit.phase in known]
    for start, end in pairwise(visit.box for visit in visits):
        corners = _corners(chart.nodes[start], chart.nodes[end])
        pen.arrow(f"lit {start} to {end}", corners, color=style.INK, linewidth=3.0)
    for visit in visits:
        node = chart.nodes[visit.box]
        fill, ink = (style.INK, "white") if visit is visits[-1] else ("white", style.INK)
        node = node._replace(title=visit.title or node.title, detail=visit.finding or node.detail)
        _box(pen, f"lit {visit.box}", node, fill, ink, edgecolors=style.INK, linewidths=2.5)


def _draw_unlit(pen: Pen, chart: Chart) -> None:
    nodes = chart.nodes
    pen.title(chart.title)
    if "rule 1" in nodes:
        top, bottom = nodes["rule 1"].centre[1] + 24, nodes["room"].centre[1] - 24
        zone = rectangle(MIDDLE[0] - 5, RIGHT[1] + 5, bottom, top)
        tab = rectangle(RIGHT[1] - 58, RIGHT[1] + 5, top - 1, top + 18)
        pen.fill("rule 4 zone", [zone, tab], style.PLANE)
        pen.text("rule 4", RIGHT[1] - 26, top + 7, "Rule 4", ha="center")
    for (start, end), label in chart.arrows.items():
        corners = _corners(nodes[start], nodes[end])
        pen.arrow(f"{start} to {end}", corners, color=style.F, linewidth=1.0)
        (x, y), (next_x, _) = corners[:2]
        if x == next_x:
            place, side = (x + 8, y - 12), "left"
        else:
            place, side = (x + 18 * np.sign(next_x - x), y + 13), "center"
        pen.text(f"{start} to {end} label", *place, label, ha=side, fontsize=13)
    for name, node in nodes.items():
        _box(pen, name, node, "white", UNLIT, edgecolors=style.FAINT, linewidths=1.0)


def _box(pen: Pen, name: str, node: Node, fill: str, ink: str, **edge: Any) -> None:
    x, y = node.centre
    pen.fill(name, [rectangle(*node.column, y - TALL / 2, y + TALL / 2)], fill, **edge)
    look = {"ha": "center", "color": ink}
    pen.text(f"{name} title", x, y + 8 * bool(node.detail), node.title, **look)
    pen.text(f"{name} detail", x, y - 9, node.detail, fontsize=13, **look)


def _corners(start: Node, end: Node) -> Matrix:
    """An arrow from the edge of one box to the edge of another, with at most one bend."""
    (x, y), (to_x, to_y) = start.centre, end.centre
    is_rightwards = to_x > x
    leave, enter = (start.column[is_rightwards], y), (end.column[not is_rightwards], to_y)
    top = (to_x, to_y + TALL / 2)
    if start.row == end.row:
        return np.array([leave, enter])
    if start.column[0] < to_x < start.column[1]:
        return np.array([(to_x, y - TALL / 2), top])
    if is_rightwards:
        return np.array([leave, (to_x, y), top])
    x = start.column[0] + 20
    return np.array([(x, y - TALL / 2), (x, to_y), enter])
