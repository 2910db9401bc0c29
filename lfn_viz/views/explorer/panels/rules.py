"""A flow chart of Rules 1 to 4 and (2.10), in which the route of this iteration lights up."""

from itertools import pairwise
from typing import Any

import numpy as np

from lfn_viz.draw import style
from lfn_viz.draw.canvas import GUTTER, TITLE, Canvas
from lfn_viz.draw.pen import Box, Pen, rectangle
from lfn_viz.method.arrays import Matrix

from ..frame import Frame
from ..phases import phases_up_to
from .panel import Panel
from .parts.rule_chart import (
    HEIGHT,
    MIDDLE,
    RIGHT,
    TALL,
    WIDTH,
    Chart,
    Node,
    arrow_between,
    chart_for,
)
from .parts.rule_route import Visit, route

UNLIT = "#666666"


def draw_rules(canvas: Canvas, box: Box, frame: Frame) -> None:
    inner = Box(box.left + GUTTER, box.top + TITLE, WIDTH, HEIGHT)
    pen = canvas.pen("rules", inner, margins=(GUTTER, TITLE, GUTTER, 0))
    chart = chart_for(frame.run.options)
    if pen.begin_background(chart):
        _draw_unlit(pen, chart)
    if pen.begin(frame.replay, frame.k, frame.phase):
        _draw_lit(pen, chart, _route_so_far(frame))


def describe_rules(frame: Frame) -> str:
    nodes = chart_for(frame.run.options).nodes
    lit = [_as_lit(nodes[visit.box], visit) for visit in _route_so_far(frame)]
    boxes = [", ".join(filter(None, [node.title, node.detail])) for node in lit]
    return f"The route through the rules: {'; then '.join(boxes)}."


def _route_so_far(frame: Frame) -> list[Visit]:
    known = phases_up_to(frame.phase)
    return [visit for visit in route(frame) if visit.phase in known]


def _as_lit(node: Node, visit: Visit) -> Node:
    return node._replace(title=visit.title or node.title, detail=visit.finding or node.detail)


def _draw_unlit(pen: Pen, chart: Chart) -> None:
    pen.title(chart.title)
    if "rule 1" in chart.nodes:
        _draw_zone_of_rule_4(pen, chart)
    for (start, end), label in chart.arrows.items():
        corners = arrow_between(chart.nodes[start], chart.nodes[end])
        pen.arrow(f"{start} to {end}", corners, color=style.F, linewidth=1.0)
        _label_arrow(pen, f"{start} to {end} label", corners, label)
    for name, node in chart.nodes.items():
        _draw_box(
            pen,
            f"unlit {name}",
            node,
            fill="white",
            ink=UNLIT,
            edgecolors=style.FAINT,
            linewidths=1.0,
        )


def _draw_lit(pen: Pen, chart: Chart, visits: list[Visit]) -> None:
    """The route so far. Its last box is filled."""
    for start, end in pairwise(visit.box for visit in visits):
        corners = arrow_between(chart.nodes[start], chart.nodes[end])
        pen.arrow(f"lit {start} to {end}", corners, color=style.INK, linewidth=3.0)
    for visit in visits:
        is_last = visit is visits[-1]
        _draw_box(
            pen,
            f"lit {visit.box}",
            _as_lit(chart.nodes[visit.box], visit),
            fill=style.INK if is_last else "white",
            ink="white" if is_last else style.INK,
            edgecolors=style.INK,
            linewidths=2.5,
        )


def _draw_zone_of_rule_4(pen: Pen, chart: Chart) -> None:
    """A grey ground behind its four questions, with its name on a tab."""
    margin = 5
    left, right = MIDDLE[0] - margin, RIGHT[1] + margin
    top = chart.nodes["rule 1"].centre[1] + TALL / 2 + margin
    bottom = chart.nodes["room"].centre[1] - TALL / 2 - margin
    tab = rectangle(right - 63, right, top - 1, top + 18)
    pen.fill("rule 4 zone", [rectangle(left, right, bottom, top), tab], style.PLANE)
    pen.text("rule 4", right - 31, top + 7, "Rule 4", ha="center")


def _label_arrow(pen: Pen, name: str, corners: Matrix, label: str) -> None:
    """Near its start: beside it if it sets off downwards, and otherwise above it."""
    (x, y), (next_x, _) = corners[:2]
    if x == next_x:
        pen.text(name, x + 8, y - 9, label, ha="left", fontsize=13)
    else:
        pen.text(name, x + 18 * np.sign(next_x - x), y + 13, label, ha="center", fontsize=13)


def _draw_box(pen: Pen, name: str, node: Node, *, fill: str, ink: str, **edge: Any) -> None:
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
