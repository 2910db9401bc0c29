"""The one way to lay out a figure: named panels, in pixels, that last from frame to frame."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from PIL import Image

from .figure import DPI, canvas_image
from .pen import Box, Pen
from .pixel_figure import PixelFigure
from .text import number, round_below

TITLE, FOOTER, GUTTER = 26, 24, 8  # pixels above, below and beside a panel
_BORDER_ROOM = 2  # pixels between a square and its footer
_LONGEST_SCALE_BAR = 90  # pixels


class Canvas:
    """A view draws by calling `lay_out`, and then asking for a pen for each of its panels.

    `figure` is always complete, ready for `savefig`; `image` is the quick way to see it.
    """

    def __init__(self) -> None:
        self._layout: tuple[Any, ...] = ()

    def lay_out(self, width: int, height: int, *key: Any) -> "Canvas":
        """Begin a blank figure, unless the last one had this size and key."""
        layout = (width, height, *key)
        if layout != self._layout:
            self._layout = layout
            self.figure = PixelFigure(width, height)
            self._pixels: Any = self.figure.canvas
            self._pens: dict[tuple[str, Box], Pen] = {}
            self._scale: float | None = None
        return self

    @contextmanager
    def all_or_nothing(self) -> Iterator[None]:
        """After an error the next frame begins blank, or a half-drawn panel would pass as drawn."""
        try:
            yield
        except BaseException:
            self._layout = ()
            raise

    def pen(self, name: str, box: Box, **options: Any) -> Pen:
        """The pen of this name and place. The first call makes it, with the options of Pen."""
        if (name, box) not in self._pens:
            self._pens[name, box] = Pen(self.figure, name, box, **options)
        return self._pens[name, box]

    def shows(self, name: str) -> bool:
        """Has any panel drawn something of this name?"""
        return any(pen.shows(name) for pen in self._pens.values() if pen.name != "legend")

    def square(self, name: str, left: float, top: float, side: float) -> Pen:
        """A titled panel whose coordinates run from -1 to 1."""
        box = Box(left + GUTTER, top + TITLE, side, side)
        margins = (GUTTER, TITLE, GUTTER, _BORDER_ROOM)
        return self.pen(name, box, margins=margins, border=True, centred=True)

    def largest_square(self, name: str, box: Box, footer: int = FOOTER) -> Pen:
        """The largest such panel that a box holds, with its title and room for a footer."""
        side = min(box.width - 2 * GUTTER, box.height - TITLE - footer)
        left = box.left + (box.width - side) // 2 - GUTTER
        return self.square(name, left, box.top, side)

    def footer(self, above: Pen, height: int = FOOTER - _BORDER_ROOM) -> Pen:
        """A strip beneath a panel."""
        top = above.box.top + above.box.height + _BORDER_ROOM
        box = above.box._replace(top=top, height=height)
        return self.pen(f"{above.name} footer", box, margins=(GUTTER, 0, GUTTER, 0))

    def scale_bar(self, above: Pen, half_width: float, note: str = "") -> None:
        """Under a square of this half-width, with a note on the right. Ticks would be slow."""
        footer = self.footer(above)
        units_a_pixel = 2 * half_width / above.box.width
        length = round_below(_LONGEST_SCALE_BAR * units_a_pixel)
        if not footer.begin(length, units_a_pixel, note):
            return
        start, end = 1, 1 + length / units_a_pixel
        low, middle, high = 8, 11, 15  # heights in the footer
        footer.line("scale", [(start, high), (start, low), (end, low), (end, high)], look="path")
        footer.text("length", end + 6, middle, number(length))
        footer.text("note", footer.box.width, middle, note, ha="right")

    def image(self, scale: float = 1.0) -> Image.Image:
        """The picture at `scale` times its natural size."""
        if scale != self._scale:
            self._scale = scale
            self.figure.set_dpi(DPI * scale * (1 + 1e-9))  # No pixel may be lost to rounding.
            self.figure.patch.draw(self._pixels.get_renderer())
            for pen in self._pens.values():
                pen.forget_pixels()
        for pen in self._pens.values():
            pen.paint(self._pixels)
        return canvas_image(self._pixels, self.figure.has_own_colours)
