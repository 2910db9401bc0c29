"""A figure that is laid out in pixels, and so can change its size only as a whole."""

from typing import Any

import numpy as np
from matplotlib.artist import getp
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.transforms import Bbox

from .figure import DPI, NotebookFigure

_IN_POINTS = {
    Text: ["fontsize"],
    Line2D: ["linewidth", "markersize", "markeredgewidth"],
    PathCollection: ["linewidth"],
}


class PixelFigure(NotebookFigure):
    """At another size it shows the same picture, lettering and all, in the middle."""

    def __init__(self, width: float, height: float) -> None:
        self._natural_inches = np.array([width, height]) / DPI
        super().__init__(width, height)

    def set_size_inches(self, w: Any, h: Any = None, forward: bool = True) -> None:
        before = self.get_size_inches()
        if not np.all(np.array(w if h is None else (w, h)) > 0):
            raise ValueError("the width and the height of a figure must be positive")
        super().set_size_inches(w, h, forward)
        after = self.get_size_inches()
        if np.array_equal(before, after):  # as when the dpi is set
            return
        # The picture has the largest scale at which it fits.
        factor = (after / self._natural_inches).min() / (before / self._natural_inches).min()
        for axes in self.axes:
            from_middle = axes.get_position().get_points() - 0.5
            axes.set_position(Bbox(0.5 + from_middle * factor * before / after))
            _magnify(axes, factor)


def _magnify(axes: Axes, factor: float) -> None:
    """Multiply every size that is in points, and so does not follow the axes by itself."""
    for artist in axes.get_children():
        for name in _IN_POINTS.get(type(artist), ()):
            artist.set(**{name: np.multiply(factor, getp(artist, name))})
        if isinstance(artist, PathCollection):
            artist.set_sizes(factor**2 * artist.get_sizes())  # These are areas.
    for axis in (axes.xaxis, axes.yaxis):
        sizes = axis.get_tick_params()
        names = sizes.keys() & {"labelsize", "length", "width", "pad"}
        axis.set_tick_params(**{name: factor * sizes[name] for name in names})
