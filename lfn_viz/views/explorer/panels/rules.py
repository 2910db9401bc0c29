"""A flow chart of Rules 1 to 4 and (2.10), in which the route of this iteration lights up."""

from itertools import pairwise
from typing import Any

import numpy as np

from lfn_viz.draw import style
from lfn_viz.draw.canvas import GUTTER, TITLE, Canvas
from lfn_viz.draw.pen import Box, Pen, rectangle
from lfn_viz.method.arrays import Matrix

from ..frame import Frame
from ..words.outcome import what_check_found
from .panel import Panel
from .parts.rule_chart import (
    ARROWS,
    HEIGHT,
    MIDDLE,
    NODES,
    RIGHT,
    TALL,
    WIDTH,
    Node,
    arrow_between,
    nodes_for,
)
from .parts.rule_route import route

NO_RULES = "With gradients, Rules 1 to 4 are not needed"
UNLIT = "#666666"
LIT_BY = {"model": 1, "step": 2, "choose": 3}  # so many boxes. The update lights the rest.


def draw_rules(canvas: Canvas, box: Box, frame: Frame) -> None:
    inner = Box(box.left + GUTTER, box.top + TITLE, WIDTH, HEIGHT)
    pen = canvas.pen("rules", inner, margins=(GUTTER, TITLE, GUTTER, 0))
    if pen.begin_background(frame.replay):
        _draw_unlit(pen, nodes_for(frame.run.options))
    if pen.begin(frame.k, frame.phase):
        _draw_lit(pen, _route_so_far(frame))
        pen.title(_title(frame))


def _title(frame: Frame) -> str:
    if frame.shows_ending and (check := what_check_found(frame.run)):
        return f"After the rules, a {check}"
    return NO_RULES if frame.replay.has_gradients else "The rules: what follows this iteration?"


def describe_rules(frame: Frame) -> str:
    lit = _route_so_far(frame).values()
    boxes = [f"{box.title}, {box.detail}".removesuffix(", ") for box in lit]
    return f"The route through the rules: {'; then '.join(boxes)}." if boxes else f"{NO_RULES}."


def _route_so_far(frame: Frame) -> dict[str, Node]:
    """The boxes in order, each with what was found there."""
    nodes, lit = nodes_for(frame.run.options), {}
    for name, finding in list(route(frame).items())[: LIT_BY.get(frame.phase)]:
        node = nodes[name]
        is_overruled = frame.it.rule == "Restart" and name in ("swap", "model swap")
        title = "Restart" if is_overruled else node.title
        lit[name] = node._replace(title=title, detail=finding or node.detail)
    return lit


def _draw_unlit(pen: Pen, nodes: dict[str, Node]) -> None:
    _draw_zone_of_rule_4(pen)
    for (start, end), label in ARROWS.items():
        corners = arrow_between(NODES[start], NODES[end])
        pen.arrow("arrow", corners, color=style.F, linewidth=1.0)
        _label_arrow(pen, corners, label)
    for name, node in nodes.items():
        _draw_box(
            pen, f"unlit {name}", node, "white", UNLIT, edgecolors=style.FAINT, linewidths=1.0
        )


def _draw_lit(pen: Pen, lit: dict[str, Node]) -> None:
    """The route so far. Its last box is filled."""
    for start, end in pairwise(lit.values()):
        pen.arrow("lit arrow", arrow_between(start, end), linewidth=3.0)
    for place, (name, node) in enumerate(lit.items(), 1):
        fill, ink = (style.INK, "white") if place == len(lit) else ("white", style.INK)
        _draw_box(pen, f"lit {name}", node, fill, ink, edgecolors=style.INK, linewidths=2.5)


def _draw_zone_of_rule_4(pen: Pen) -> None:
    """A grey ground behind its four questions, with its name on a tab."""
    margin = 5
    left, right = MIDDLE[0] - margin, RIGHT[1] + margin
    top = NODES["rule 1"].centre[1] + TALL / 2 + margin
    bottom = NODES["room"].centre[1] - TALL / 2 - margin
    tab = rectangle(right - 63, right, top - 1, top + 18)
    pen.fill("rule 4 zone", [rectangle(left, right, bottom, top), tab], style.PLANE)
    pen.text("rule 4", right - 31, top + 7, "Rule 4", ha="center")


def _label_arrow(pen: Pen, corners: Matrix, label: str) -> None:
    """Near its start: beside it if it sets off downwards, and otherwise above it."""
    (x, y), (next_x, _) = corners[:2]
    if x == next_x:
        pen.text("answer", x + 8, y - 9, label, fontsize=13)
    else:
        pen.text("answer", x + 18 * np.sign(next_x - x), y + 13, label, ha="center", fontsize=13)


def _draw_box(pen: Pen, name: str, node: Node, fill: str, ink: str, **edge: Any) -> None:
    x, y = node.centre
    pen.fill(name, [rectangle(*node.column, y - TALL / 2, y + TALL / 2)], fill, **edge)
    title_y = y + 8 if node.detail else y
    pen.text(f"{name} title", x, title_y, node.title, ha="center", color=ink)
    pen.text(f"{name} detail", x, y - 9, node.detail, ha="center", color=ink, fontsize=13)


PANEL = Panel(
    name="rules",
    draw=draw_rules,
    describe=describe_rules,
    width=WIDTH + 2 * GUTTER,
    slide_width=WIDTH + 2 * GUTTER,
    slide_share=1.0,
    least_height=TITLE + HEIGHT,
)
