"""The measures that all columns share, in pixels."""

from .canvas import Canvas
from .pen import Box, Pen
from .text import number, round_below

TITLE, BODY, FOOTER = 26, 380, 24
HEIGHT = TITLE + BODY + FOOTER
GUTTER = 8


def square_pen(canvas: Canvas, name: str, left: int, top: int, side: int) -> Pen:
    """A titled panel whose coordinates run from -1 to 1."""
    box = Box(left + GUTTER, top + TITLE, side, side)
    pen = canvas.pen(name, box, margins=(GUTTER, TITLE, GUTTER, 2), border=True)
    pen.limits((-1, 1), (-1, 1))
    return pen


def footer_pen(canvas: Canvas, above: Pen, height: int = FOOTER - 2) -> Pen:
    box = above.box._replace(top=above.box.top + above.box.height + 2, height=height)
    return canvas.pen(f"{above.name} footer", box, margins=(GUTTER, 0, GUTTER, 0))


def draw_scale_bar(footer: Pen, units_a_pixel: float, note: str = "") -> None:
    """A round length, with a note on the right. It is much quicker than ticks."""
    length = round_below(90 * units_a_pixel)
    if footer.begin(length, units_a_pixel, note):
        end = 1 + length / units_a_pixel
        footer.line("scale", [(1, 15), (1, 8), (end, 8), (end, 15)], "path")
        footer.text("length", end + 6, 11, number(length))
        footer.text("note", footer.box.width, 11, note, ha="right")
