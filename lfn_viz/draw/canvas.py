"""A figure of panels that can be turned into pixels again and again."""

from typing import Any

from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image

from .figure import DPI, canvas_image, new_figure
from .pen import Box, Pen


class Canvas:
    """`figure` is always complete, ready for `savefig`; `image` is the quick way to see it."""

    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self.figure = new_figure(width, height)
        self._canvas = FigureCanvasAgg(self.figure)
        self._pens: list[Pen] = []
        self._scale: float | None = None

    def pen(self, name: str, box: Box, **options: Any) -> Pen:
        self._pens.append(Pen(self.figure, name, box, **options))
        return self._pens[-1]

    def image(self, scale: float = 1.0) -> Image.Image:
        """The picture at `scale` times its natural size."""
        if scale != self._scale:
            self._scale = scale
            self.figure.set_dpi(DPI * scale * (1 + 1e-9))  # No pixel may be lost to rounding.
            self.figure.patch.draw(self._canvas.get_renderer())
            for pen in self._pens:
                pen.forget_pixels()
        for pen in self._pens:
            pen.paint(self._canvas)
        return canvas_image(self._canvas)
