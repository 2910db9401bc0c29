"""The page of a frame, from the top: a title, the panels, the legend and a caption."""

import math
import textwrap
from dataclasses import dataclass, field
from typing import Any

from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.legend import ROW_HEIGHT, Entries, legend_height, without
from lfn_viz.draw.pen import Box
from lfn_viz.solver.checks import one_of

from ..panels import chosen_panels
from ..panels.panel import Panel
from .caption_box import caption_height, draw_caption
from .columns import (
    NOTEBOOK_HEIGHT,
    SLIDE_HEIGHT,
    boxes_of,
    plain_columns,
    row_columns,
    slide_columns,
    width_of,
)
from .entries import RARE, entries_of, fixed_entries

LONGEST_CAPTION = 260  # characters: the `caption_length` of a film, whose frames share one layout

# In pixels
LEAST_WIDTH, LEAST_SLIDE_WIDTH = 400, 1200
# A plain slide is laid out small and shown large. On SLIDE_SIZE, type of 12 pixels comes to 20.
SLIDE_SIZE = (1280, 720)
PLAIN_WIDTH, PLAIN_HEIGHT = 768, 432
CAPTION_SIZE, PLAIN_CAPTION_SIZE, PROJECTOR_CAPTION_SIZE = 16, 18, 19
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
    is_plain: bool
    is_slide: bool  # of 16:9

    def box_for(self, pointer: str) -> Box | None:
        """Of the panel in which the pointer does this. No two that can be shown together do."""
        return next((box for panel, box in self.panels.items() if panel.pointer == pointer), None)

    @property
    def has_own_panel(self) -> bool:
        return any(panel.is_own for panel in self.panels)


def lay_out(
    n: int,
    panels: Any = None,
    projector: bool = False,
    title: str | None = None,
    caption_length: int | None = None,
    plain: bool = False,
    entries: Entries | None = None,
) -> Layout:
    """For a user's `panels=` and a run in n variables.

    caption_length: in characters. It is 0 for no caption, and None for a player, which shows the
        captions itself and makes its own slide in full screen.
    plain: one row for the legend and one line for the caption, on a slide unless it is a player's.
    entries: of a still's own legend. By default the legend is a player's, which serves every frame.
    """
    one_of("projector", projector, (True, False))
    chosen = chosen_panels(n, panels, plain)
    is_slide = (projector or plain) and caption_length is not None

    # The width decides how many lines the words take. It is that of the panels, unless it is plain.
    panels_room = SLIDE_HEIGHT if projector else NOTEBOOK_HEIGHT
    columns = slide_columns(chosen) if projector else row_columns(chosen)
    least_width = LEAST_SLIDE_WIDTH if is_slide else LEAST_WIDTH
    width = PLAIN_WIDTH if plain else max(width_of(columns), least_width)

    if plain:
        entries = entries_of(chosen)
        legend_room = ROW_HEIGHT if entries else 0
        caption_length = caption_length and 1  # One line holds any plain caption.
    elif entries is None:
        entries = fixed_entries(chosen, n)
        legend_room = legend_height(without(entries, RARE), width)
    else:
        legend_room = legend_height(entries, width)
    legend_room += 2 * LEGEND_MARGIN
    caption_size = PROJECTOR_CAPTION_SIZE if projector else CAPTION_SIZE
    caption_size = PLAIN_CAPTION_SIZE if plain else caption_size
    caption_room = caption_height(caption_length or 0, width, caption_size)
    typed = (title or "").splitlines()
    lines = [line for each in typed for line in textwrap.wrap(each, width // TITLE_LETTER)]
    title_room = TITLE_LINE * len(lines) + TITLE_MARGIN if lines else 0

    if plain:  # Its panels take what the words have left.
        left_over = PLAIN_HEIGHT - title_room - legend_room - caption_room
        panels_room = max(left_over, *(panel.least_height for panel in chosen))
        columns = plain_columns(chosen, panels_room)
        width = max(width, width_of(columns))

    height = title_room + panels_room + legend_room + caption_room
    if is_slide:
        unit = math.ceil(max(width / 16, height / 9))
        title_room += (9 * unit - height) // 2  # which centres the rest
        width, height = 16 * unit, 9 * unit

    legend_top = title_room + panels_room
    return Layout(
        width=width,
        height=height,
        title=Box(0, 0, width, title_room),
        title_text="\n".join(lines),
        panels=boxes_of(columns, Box(0, title_room, width, panels_room)),
        legend=Box(0, legend_top + LEGEND_MARGIN, width, legend_room - LEGEND_MARGIN),
        entries=entries,
        caption=Box(0, legend_top + legend_room, width, caption_room),
        caption_size=caption_size,
        is_plain=plain,
        is_slide=is_slide,
    )


def draw_words(canvas: Canvas, layout: Layout, heading: str, caption: str) -> None:
    """The title, and the caption if it has room."""
    if layout.title_text:
        pen = canvas.pen("title", layout.title)
        x, y = pen.size / 2
        if pen.begin_background():
            pen.text("text", x, y, layout.title_text, ha="center", va="center", fontsize=TITLE_SIZE)
    if layout.caption.height:
        pen = canvas.pen("caption", layout.caption)
        draw_caption(pen, heading, caption, layout.caption_size, is_centred=layout.is_plain)
