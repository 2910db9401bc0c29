"""The heading and the caption as lines of text in a figure."""

import math
import textwrap

from lfn_viz.draw.canvas import GUTTER
from lfn_viz.draw.font_outlines import outline
from lfn_viz.draw.pen import Pen

LETTER_WIDTH = 0.525  # on average, as a share of the type size
LEADING = 5  # pixels between lines
RAGGED = 6  # letters that a line loses, on average, by ending between two words


def caption_height(length: int, width: int, size: int) -> int:
    """The room for a heading, and a caption of so many characters in type of this size."""
    if not length:
        return 0
    lines = math.ceil(length / (_letters_in(width, size) - RAGGED))
    return (size + LEADING) * (1 + lines) + 2


def draw_caption(pen: Pen, heading: str, text: str, size: float, is_centred: bool) -> None:
    if not pen.begin(heading, text):
        return
    width, height = pen.size
    pitch = size + LEADING
    top = height - pitch / 2
    x, side = (width / 2, "center") if is_centred else (GUTTER, "left")
    size_that_fits = (width - 2 * GUTTER) // outline(heading, "bold")[1]
    heading_size = min(size - 1, size_that_fits)
    pen.text("heading", x, top, heading, ha=side, fontsize=heading_size, fontweight="bold")

    most_lines = height // pitch - 1
    while len(lines := textwrap.wrap(text, int(_letters_in(width, size)))) > most_lines:
        size -= 0.5  # The last caption of a run can be longer than the room kept for it.
    for i, line in enumerate(lines, 1):
        pen.text(f"line {i}", x, top - i * pitch, line, ha=side, fontsize=size)


def _letters_in(width: float, size: float) -> float:
    return (width - 2 * GUTTER) / (LETTER_WIDTH * size)
