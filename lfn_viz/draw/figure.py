"""Figures that need no pyplot, ignore the user's style, and show once as a cell's last line."""

from collections.abc import Callable
from functools import wraps
from inspect import signature
from io import BytesIO
from typing import Any, ParamSpec, TypeVar

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from PIL import Image

from .palette import OWN_COLOURS, compacted
from .plain_artists import without_effects
from .spoken import described

DPI = 72  # so that sizes in points are sizes in pixels
_BACKENDS_WITHOUT_WINDOWS = ("agg", "pdf", "ps", "svg")

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def makes_its_own_figure(
    advice: str = "call set_size_inches(7, 3) on the figure that it returns",
) -> Callable[[Callable[Arguments, Result]], Callable[Arguments, Result]]:
    """A decorator that answers `ax=` and `figsize=`, which users try by habit, with this advice."""

    def decorate(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
        refused = {"ax", "fig", "figsize", "dpi"} - signature(function).parameters.keys()

        @wraps(function)
        def checked(*arguments: Arguments.args, **options: Arguments.kwargs) -> Result:
            for name in options:
                if name in refused:
                    raise TypeError(
                        f"{function.__name__} makes its own figure, so it takes no {name}=. "
                        f"For another size, {advice}. For fewer panels, pass panels=."
                    )
            return function(*arguments, **options)

        return checked

    return decorate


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

    def show(self, warn: bool = True) -> None:
        """Open a window with the picture."""
        from matplotlib import pyplot

        window = pyplot.figure(figsize=tuple(self.get_size_inches()), dpi=DPI)
        if pyplot.get_backend().lower() in _BACKENDS_WITHOUT_WINDOWS:
            pyplot.close(window)
            raise RuntimeError('matplotlib cannot open a window here; use .savefig("picture.png")')
        window.add_axes((0, 0, 1, 1), xticks=[], yticks=[]).imshow(self._image())
        pyplot.show()

    def _image(self) -> Image.Image:
        canvas = FigureCanvasAgg(self)
        canvas.draw()
        return canvas_image(canvas, self.has_own_colours)

    def _repr_png_(self) -> bytes:
        file = BytesIO()
        compacted(self._image()).save(file, "png")
        return file.getvalue()

    def _repr_mimebundle_(self, **options: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """Metadata alone. The picture comes from `_repr_png_`, or from pyplot's own formatter."""
        return {}, described(str(self.get_label()))


def canvas_image(canvas: FigureCanvasAgg, has_own_colours: bool = False) -> Image.Image:
    """A copy of what has been drawn."""
    pixels = np.asarray(canvas.buffer_rgba())
    height, width, _ = pixels.shape
    image = Image.frombytes("RGB", (width, height), pixels.data, "raw", "RGBX")
    image.info[OWN_COLOURS] = has_own_colours
    return image


def write_as_typed(set_label: Callable[[str], Text], text: str) -> None:
    """On the user's Axes, where parse_math=False would hold for their next label too."""
    label = set_label(text)
    typed = label.get_text()
    if label.get_parse_math() and (typed.count("$") > 1 or r"\$" in typed):
        label.set_text(typed.replace("$", r"\$"))
