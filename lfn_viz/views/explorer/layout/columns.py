"""Panels in columns: in a row for a notebook, or with one of them large for a slide."""

from collections.abc import Sequence
from typing import NamedTuple

from lfn_viz.draw.canvas import FOOTER, GUTTER, TITLE
from lfn_viz.draw.pen import Box

from ..panels.panel import Panel

NOTEBOOK_HEIGHT, SLIDE_HEIGHT = 430, 530  # of the panels, in pixels


class Column(NamedTuple):
    """Its panels, from the top, share its height in proportion to their numbers."""

    width: int
    shares: dict[Panel, float]


def row_columns(panels: Sequence[Panel]) -> list[Column]:
    """A column for each panel, and for what comes below it."""
    columns = []
    for panel in panels:
        below = {panel.below: panel.height_below} if panel.below else {}
        columns.append(Column(panel.width, {panel: NOTEBOOK_HEIGHT - panel.height_below, **below}))
    return columns


def slide_columns(panels: Sequence[Panel]) -> list[Column]:
    """The leading panel, or else the first, has a column to itself. The others share columns."""
    parts = [part for panel in panels for part in (panel, panel.below) if part]
    main, *others = sorted(parts, key=lambda panel: not panel.leads_slide)
    stacks = [{main: 1.0}]
    for panel in others:
        is_full = sum(stacks[-1].values()) + panel.slide_share > 1
        if is_full:
            stacks.append({})
        stacks[-1][panel] = panel.slide_share
    return [_on_slide(stack, SLIDE_HEIGHT) for stack in stacks]


def plain_columns(panels: Sequence[Panel], height: int) -> list[Column]:
    """A column for each panel, with nothing below it."""
    return [_on_slide({panel: 1.0}, height) for panel in panels]


def width_of(columns: Sequence[Column]) -> int:
    return sum(column.width for column in columns)


def boxes_of(columns: Sequence[Column], area: Box) -> dict[Panel, Box]:
    """Where each panel goes, with the columns in the middle of the area."""
    boxes = {}
    left = area.left + (area.width - width_of(columns)) // 2
    for width, shares in columns:
        top = area.top
        for panel, share in shares.items():
            height = int(area.height * share / sum(shares.values()))
            boxes[panel] = Box(left, top, width, height)
            top += height
        left += width
    return boxes


def _on_slide(stack: dict[Panel, float], height: int) -> Column:
    first, *below = stack
    if first.is_square and not below:
        return Column(height - TITLE - FOOTER + 2 * GUTTER, stack)
    return Column(max(panel.slide_width for panel in stack), stack)
