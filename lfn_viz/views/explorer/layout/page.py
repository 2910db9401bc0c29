"""The page of a frame, from the top: a title, the panels, the legend and a caption."""

import math
import textwrap
from dataclasses import dataclass, field
from typing import Any

from lfn_viz.draw.legend import Entries, legend_height, without
from lfn_viz.draw.pen import Box
from lfn_viz.solver.checks import one_of

from ..panels import chosen_panels
from ..panels.panel import Panel
from .caption_box import caption_height
from .columns import NOTEBOOK_HEIGHT, SLIDE_HEIGHT, boxes_of, row_columns, slide_columns
from .entries import RARE, fixed_entries

LONGEST_CAPTION = 260  # characters: the `caption_length` of a film, whose frames share one layout

# In pixels
LEAST_WIDTH, LEAST_SLIDE_WIDTH = 400, 1200
CAPTION_SIZE, PROJECTOR_CAPTION_SIZE = 16, 19
TITLE_SIZE = 20
TITLE_LETTER, TITLE_LINE = 13, 28  # the room for one letter, and for one line
TITLE_MARGIN = 6
LEGEND_MARGIN = 2  # above it and below it


@dataclass(frozen=True, kw_only=True)
class Layout:
    """The size of the figure, and a box for each of its parts."""

    width: int
    height: int
    title: Box
    title_text: str
    panels: dict[Panel, Box]
    legend: Box
    entries: Entries = field(compare=False)  # Other words in the same boxes need no new figure.
    caption: Box
    caption_size: int

    @property
    def has_own_panel(self) -> bool:
        return any(panel.is_own for panel in self.panels)


def lay_out(
    n: int,
    panels: Any = None,
    projector: bool = False,
    title: str | None = None,
    caption_length: int = 0,
    plain: bool = False,
    entries: Entries | None = None,
) -> Layout:
    """For a user's `panels=` and a run in n variables.

    caption_length: in characters. It is 0 for a player, which shows the captions itself.
    plain: leave out of the legend what the picture labels itself.
    entries: of a still's own legend. By default the legend is a player's, which serves every frame.
    """
    one_of("projector", projector, (True, False))
    chosen = chosen_panels(n, panels)
    is_legend_fixed = entries is None
    if entries is None:
        entries = fixed_entries(chosen, n, plain)
    is_for_player = caption_length == 0

    # The panels decide the width.
    columns = slide_columns(chosen) if projector else row_columns(chosen)
    panels_width = sum(column.width for column in columns)
    is_slide = projector and not is_for_player  # In full screen, the player makes its own slide.
    width = max(panels_width, LEAST_SLIDE_WIDTH if is_slide else LEAST_WIDTH)

    # The width decides how many lines the words take, and so the height.
    title_lines = _title_lines(title or "", width)
    caption_size = PROJECTOR_CAPTION_SIZE if projector else CAPTION_SIZE
    title_room = _title_height(title_lines)
    panels_room = SLIDE_HEIGHT if projector else NOTEBOOK_HEIGHT
    likely_entries = without(entries, RARE) if is_legend_fixed else entries
    legend_room = legend_height(likely_entries, width) + 2 * LEGEND_MARGIN
    caption_room = caption_height(caption_length, width, caption_size)
    height = title_room + panels_room + legend_room + caption_room

    if is_slide:
        width, slide_height = _sixteen_by_nine(width, height)
        title_room += (slide_height - height) // 2  # which centres the rest
        height = slide_height

    left = (width - panels_width) // 2
    legend_top = title_room + panels_room
    return Layout(
        width=width,
        height=height,
        title=Box(0, 0, width, title_room),
        title_text="\n".join(title_lines),
        panels=boxes_of(columns, left=left, top=title_room, height=panels_room),
        legend=Box(0, legend_top + LEGEND_MARGIN, width, legend_room - LEGEND_MARGIN),
        entries=entries,
        caption=Box(0, legend_top + legend_room, width, caption_room),
        caption_size=caption_size,
    )


def _title_lines(title: str, width: int) -> list[str]:
    letters = width // TITLE_LETTER
    return [line for typed in title.splitlines() for line in textwrap.wrap(typed, letters)]


def _title_height(lines: list[str]) -> int:
    if not lines:
        return 0
    return TITLE_LINE * len(lines) + TITLE_MARGIN


def _sixteen_by_nine(width: int, height: int) -> tuple[int, int]:
    """The least size of exactly that shape that holds this one."""
    unit = math.ceil(max(width / 16, height / 9))
    return 16 * unit, 9 * unit
