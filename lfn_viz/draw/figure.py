"""Figures that need no pyplot, ignore the user's style, and show once as a cell's last line."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import wraps
from inspect import signature
from io import BytesIO
from typing import Any, ParamSpec, TypeVar

import numpy as np
from matplotlib import rc_context, rcParams, rcParamsDefault
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from PIL import Image

from .palette import OWN_COLOURS, compacted
from .spoken import described
from .threads import when_alone

DPI = 72  # so that sizes in points are sizes in pixels
_BACKENDS_WITHOUT_WINDOWS = ("agg", "pdf", "ps", "svg")

# The settings that a style can give a picture, by the beginnings of their names.
_STYLED = ("axes", "font", "grid", "hatch", "legend", "lines", "pat", "text", "xtick", "ytick")
_DEFAULTS: Any = {key: rcParamsDefault[key] for key in rcParamsDefault if key.startswith(_STYLED)}

_set_aside: dict[Any, Any] = {}  # the user's settings, while `default_style` has replaced them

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


@contextmanager
def default_style() -> Iterator[None]:
    """Draw as if the user had set no style, if other threads allow. It is also a decorator."""
    changed = {key: value for key, value in _DEFAULTS.items() if rcParams[key] != value}
    if changed:
        with when_alone(_replacing(changed)):
            yield
    else:
        yield


@contextmanager
def _replacing(settings: dict[Any, Any]) -> Iterator[None]:
    outer = dict(_set_aside)
    _set_aside.update({key: rcParams[key] for key in settings})
    try:
        with rc_context(settings):
            yield
    finally:
        _set_aside.clear()
        _set_aside.update(outer)


def users_style() -> AbstractContextManager[Any]:
    """Undo any `default_style`, for the user's own drawing. It then looks alike on every thread."""
    return when_alone(rc_context(dict(_set_aside)))


class NotebookFigure(Figure):
    """An ordinary Figure that Jupyter can show even if pyplot was never imported.

    Its label, as in `set_label`, is its description for a reader who cannot see it.
    """

    has_own_colours = False  # A user has drawn in it, in colours that our palette may lack.

    @default_style()
    def draw(self, renderer: Any) -> None:
        super().draw(renderer)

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


def new_figure(width: float, height: float) -> NotebookFigure:
    """A white figure of this many pixels."""
    figure = NotebookFigure((width / DPI, height / DPI), DPI, facecolor="white")
    figure.set_layout_engine("none")
    FigureCanvasAgg(figure)
    return figure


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
