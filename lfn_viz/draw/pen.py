"""The strokes with which a panel is drawn: lines, arrows, fills, marks and text."""

import math
from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure
from matplotlib.markers import MarkerStyle
from matplotlib.path import Path
from matplotlib.transforms import Bbox, BboxTransform, IdentityTransform, TransformedBbox
from numpy.typing import ArrayLike

from lfn_viz.method.arrays import Matrix

from . import plain_artists, style
from .figure import DPI
from .inset import Inset
from .layers import Layers
from .plain_axes import restyle_ticks

TITLE_RISE = 13  # pixels from the top of a panel to the middle of its title
LEAST_SHAFT = 4  # pixels. An arrow with a shorter one is drawn as a plain line.
BARB = 0.45  # half the width of an arrow's head, as a share of its length
_PIXELS = IdentityTransform()


class Box(NamedTuple):
    """A rectangle in pixels, measured from the top left corner of the figure."""

    left: float
    top: float
    width: float
    height: float


@cache
def marker_path(marker: str) -> Path:
    shape = MarkerStyle(marker)
    return shape.get_path().transformed(shape.get_transform())


def rectangle(left: float, right: float, bottom: float, top: float) -> Path:
    corners = [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)]
    return Path(corners, closed=True)


class Pen(Layers):
    """Draws on one Axes, later strokes on top. Artists get the gid "<panel>/<name>".

    `margins` (left, top, right, bottom) are room for ticks and a title. Panels, with their
    margins, must not overlap. Until `limits` is called, coordinates are pixels from the lower
    left, or run from -1 to 1 if `centred`. Only `text` always takes pixels: see `to_pixels`.
    """

    def __init__(
        self,
        figure: Figure,
        name: str,
        box: Box,
        margins: tuple[float, float, float, float] = (0, 0, 0, 0),
        border: bool = False,
        centred: bool = False,
    ) -> None:
        self.name = name
        self.box = box
        self.size = np.array([box.width, box.height])
        axes = figure.add_axes(_shares_of(figure, box).bounds, label=name, facecolor="white")
        axes.set_axis_off()
        area = TransformedBbox(_shares_of(figure, box, margins), figure.transFigure)
        super().__init__(axes, area, has_border=border)
        if centred:
            self.limits((-1, 1), (-1, 1))
        else:
            self.limits((0, box.width), (0, box.height))
        self._data = BboxTransform(axes.viewLim, axes.bbox)  # transData, but quicker

    # ---- Coordinates

    def limits(self, across: Sequence[float], up: Sequence[float]) -> None:
        self.axes.set_xlim(*across)
        self.axes.set_ylim(*up)

    def show_ticks(self) -> None:
        """Ticks are slow to draw, so they belong to panels whose limits stay fixed."""
        self.axes.set_axis_on()
        restyle_ticks(self.axes)

    def to_pixels(self, xy: ArrayLike) -> Matrix:
        """From the panel's coordinates to pixels from its lower left corner."""
        view = self.axes.viewLim
        return (np.asarray(xy) - view.p0) / view.size * self.size

    def from_pixels(self, pixels: ArrayLike) -> Matrix:
        view = self.axes.viewLim
        return np.asarray(pixels) / self.size * view.size + view.p0

    # ---- Strokes

    def line(self, name: str, xy: ArrayLike, look: str | None = None, **changes: Any) -> None:
        """A line through the rows of xy, broken at NaN, by default in the style of its name.

        A line of a new name needs no look, since its changes may say everything.
        changes: those of matplotlib, and is_cased=False for a line that needs no edge.
        """
        options = style.LINES.get(look or name, {}) | changes
        if options.pop("is_cased", name in style.CASED):
            self.line(f"{name} casing", xy, **_casing_for(options))
            if (options.get("alpha") or 1) < 1:  # A faded line turns pale, and keeps its edge.
                self.line(f"{name} paper", xy, None, **(options | {"color": "white", "alpha": 1}))
        line = self.artist(name, plain_artists.line, transform=self._data, **options)
        line.set_data(np.reshape(xy, (-1, 2)).T)

    def arrow(self, name: str, xy: ArrayLike, *, gap: float = 0, **changes: Any) -> None:
        """A line with a head, which stops `gap` pixels before the last row of xy."""
        options = style.LINES.get(name, style.LINES["path"]) | changes
        *bends, end = self.to_pixels(xy)
        length = math.dist(end, bends[-1])
        head = 5 + 2.5 * options["linewidth"]  # its length in pixels
        if length < gap + head + LEAST_SHAFT:
            self.line(name, xy, **options)
            return
        along = (end - bends[-1]) / length
        tip = end - gap * along
        neck = tip - head * along
        barb = BARB * head * along[::-1] * (1, -1)  # at right angles to it
        triangle = Path(self.from_pixels([tip, neck + barb, neck - barb, tip]), closed=True)
        self.line(name, self.from_pixels([*bends, neck + along]), **options)  # into the head
        if name in style.CASED:
            edge = {"edgecolors": style.INK, "linewidths": _twice(2 * style.CASING)}
            self.fill(f"{name} head casing", [triangle], "white", **edge)
        self.fill(f"{name} head", [triangle], options["color"], alpha=options.get("alpha"))

    def fill(self, name: str, paths: Sequence[Path], colours: Any, **changes: Any) -> None:
        look = {"linewidths": _twice(0), "transform": self._data} | changes
        collection = self.artist(name, plain_artists.collection, **look)
        collection.set_paths(paths)
        collection.set_facecolor(colours)

    def marks(
        self,
        name: str,
        xy: ArrayLike,
        look: str | None = None,
        paths: Sequence[Path] = (),
        edge_width: float = 1.2,
        alpha: float | None = None,
        **changes: Any,
    ) -> None:
        """Markers at the rows of xy, by default in the style of their name.

        paths: shapes in place of the marker's own.
        changes: to its size in pixels, its fill or its edge.
        """
        if not np.size(xy):
            return
        marker, size, fill, edge = style.MARKS[look or name]._replace(**changes)
        collection = self.artist(
            name,
            plain_artists.collection,
            linewidths=_twice(edge_width),
            transform=_PIXELS,
            offset_transform=self._data,
            alpha=alpha,
        )
        collection.set_paths(paths or [marker_path(marker)])
        collection.set_sizes(np.atleast_1d(size) ** 2.0)  # matplotlib wants areas.
        collection.set_offsets(np.reshape(xy, (-1, 2)))
        collection.set_facecolor(fill)
        collection.set_edgecolor(edge)

    def text(self, name: str, x: float, y: float, text: str, **changes: Any) -> None:
        """Text exactly as typed, in pixels from the lower left."""
        look = {"transform": self.axes.transAxes} | changes
        artist = self.artist(name, plain_artists.text, **look)
        artist.set_position((x / self.box.width, y / self.box.height))
        artist.set_text(text)

    def inset(self, figure: Figure) -> None:
        """Another figure, of this panel's shape, over the whole panel."""
        self.artist("inset", Inset, box=self.axes.bbox).show(figure)

    def title(self, text: str) -> None:
        self.text("title", 0, self.box.height + TITLE_RISE, text, fontsize=style.TITLE_SIZE)


def _casing_for(options: dict[str, Any]) -> dict[str, Any]:
    width = options["linewidth"] + 2 * style.CASING
    casing = {"color": style.INK, "linewidth": width}
    if "linestyle" in options:  # Dashes are measured in widths of their line.
        start, lengths = options["linestyle"]
        casing["linestyle"] = (start, tuple(np.multiply(lengths, options["linewidth"] / width)))
    return casing


def _shares_of(figure: Figure, box: Box, margins: Sequence[float] = (0, 0, 0, 0)) -> Bbox:
    """A box and its margins as matplotlib places things: in shares, from the lower left."""
    width, height = figure.get_size_inches() * DPI
    left, top, right, bottom = margins
    across = np.array([box.left - left, box.left + box.width + right])
    down = np.array([box.top + box.height + bottom, box.top - top])
    return Bbox(np.column_stack([across / width, 1 - down / height]))


def _twice(width: float) -> tuple[float, float]:
    """Given one line width, matplotlib first measures a lone path, which is slow."""
    return width, width
