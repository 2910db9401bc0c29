"""A whole Figure, shown as a picture within another, so that nothing in it can reach outside."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.transforms import Affine2D, BboxBase
from numpy.typing import NDArray

PRINT_DPI = 400  # of the picture, in a PDF or an SVG


class Inset(Artist):
    """Fills a box of the outer figure with the pixels of an inner one, made afresh at each size."""

    def __init__(self, box: BboxBase) -> None:
        super().__init__()
        self._box = box
        self._pixels: NDArray[np.uint8] | None = None

    def show(self, inner: Figure) -> None:
        """Draws it at once, at the size last wanted, so that any error in it comes now."""
        self.inner = inner
        self._render(round(self._box.width))

    def draw(self, renderer: Any) -> None:
        if not self.get_visible():
            return
        left, bottom, width, height = self._box.bounds
        context = renderer.new_gc()
        context.set_clip_rectangle(self._box)
        if renderer.option_scale_image():  # Its units are points, and it stretches a picture.
            pixels = self._at_width(round(width * PRINT_DPI / 72))
            stretch = Affine2D().scale(width, height)
            renderer.draw_image(context, left, bottom, pixels, stretch)
        else:
            renderer.draw_image(context, round(left), round(bottom), self._at_width(round(width)))
        context.restore()

    def _at_width(self, width: int) -> NDArray[np.uint8]:
        if self._pixels is None or self._pixels.shape[1] != width:
            return self._render(width)
        return self._pixels

    def _render(self, width: int) -> NDArray[np.uint8]:
        """Rows of RGBA, from the bottom."""
        self.inner.set_dpi((width + 1e-6) / self.inner.get_figwidth())  # Rounding loses no pixel.
        canvas = FigureCanvasAgg(self.inner)
        canvas.draw()
        self.inner.set_layout_engine("none")  # It has been laid out, for every size.
        self._pixels = np.array(canvas.buffer_rgba())[::-1]
        return self._pixels
