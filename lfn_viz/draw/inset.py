"""A whole Figure, shown as a picture within another, so that nothing in it can reach outside."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.transforms import Affine2D, BboxBase

PRINT_DPI = 400  # of the picture, in a PDF or an SVG


class Inset(Artist):
    """Fills a box of the outer figure with the pixels of an inner one, made afresh at each size."""

    def __init__(self, box: BboxBase) -> None:
        super().__init__()
        self._box = box

    def show(self, inner: Figure) -> None:
        """Draws it at once, at the size last wanted, so that any error in it comes now."""
        self.inner = inner
        self._render(round(self._box.width))

    def draw(self, renderer: Any) -> None:
        if not self.get_visible():
            return
        left, bottom, width, height = self._box.bounds
        is_vector = renderer.option_scale_image()  # Its units are points, and it can stretch.
        wanted = round(width * PRINT_DPI / 72 if is_vector else width)
        if self._pixels.shape[1] != wanted:
            self._render(wanted)
        context = renderer.new_gc()
        context.set_clip_rectangle(self._box)
        if is_vector:
            stretch = Affine2D().scale(width, height)
            renderer.draw_image(context, left, bottom, self._pixels, stretch)
        else:
            renderer.draw_image(context, round(left), round(bottom), self._pixels)
        context.restore()

    def _render(self, width: int) -> None:
        self.inner.set_dpi((width + 1e-6) / self.inner.get_figwidth())  # Rounding loses no pixel.
        canvas = FigureCanvasAgg(self.inner)
        canvas.draw()
        self.inner.set_layout_engine("none")  # It has been laid out, for every size.
        self._pixels = np.array(canvas.buffer_rgba())[::-1]  # rows of RGBA, from the bottom
