"""Figures that need no pyplot, ignore the user's style, and show once as a cell's last line."""

from collections.abc import Callable
from typing import Any

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from PIL import Image

from .palette import OWN_COLOURS, quick_png
from .plain_artists import without_effects
from .spoken import described

DPI = 72  # so that sizes in points are sizes in pixels


class NotebookFigure(Figure):
    """An ordinary Figure that Jupyter can show even if pyplot was never imported.

    Its label, as in `set_label`, is its description for a reader who cannot see it.
    """

    has_own_colours = False  # A user has drawn in it, in colours that our palette may lack.

    def __init__(self, width: float, height: float) -> None:
        """White, and of this many pixels."""
        paper: dict[str, Any] = {"facecolor": "white", "frameon": True, "layout": "none"}
        super().__init__((width / DPI, height / DPI), DPI, **paper)
        without_effects(self.patch)
        FigureCanvasAgg(self)

    def savefig(self, *arguments: Any, **options: Any) -> None:
        options.setdefault("facecolor", "auto")  # white, whatever the user's style
        super().savefig(*arguments, **options)

    def _repr_png_(self) -> bytes:
        canvas = FigureCanvasAgg(self)
        canvas.draw()
        return quick_png(canvas_image(canvas, self.has_own_colours), compression=6)

    def _repr_mimebundle_(self, **options: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """Metadata alone. The picture comes from `_repr_png_`, or from pyplot's own formatter."""
        return {}, described(str(self.get_label()))


def canvas_image(canvas: FigureCanvasAgg, has_own_colours: bool) -> Image.Image:
    """A copy of what has been drawn."""
    pixels = canvas.buffer_rgba()
    height, width, _ = pixels.shape
    image = Image.frombytes("RGB", (width, height), pixels, "raw", "RGBX")
    image.info[OWN_COLOURS] = has_own_colours
    return image


def write_as_typed(set_label: Callable[[str], Text], text: str) -> None:
    """On the user's Axes, where parse_math=False would hold for their next label too."""
    label = set_label(text)
    typed = label.get_text()
    if label.get_parse_math() and (typed.count("$") > 1 or r"\$" in typed):
        label.set_text(typed.replace("$", r"\$"))
