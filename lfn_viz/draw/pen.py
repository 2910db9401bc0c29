"""Drawing in one panel, in two layers, so that a new frame repaints only what has changed."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.markers import MarkerStyle
from matplotlib.patches import Rectangle
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Bbox, BboxTransform, IdentityTransform
from numpy.typing import ArrayLike

from lfn_viz.method.arrays import Matrix

from . import plain_artists, style
from .figure import DPI
from .font_outlines import draw_quickly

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
    return Path(
        [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)], closed=True
    )


def _twice(width: float) -> tuple[float, float]:
    """Given one line width, matplotlib first measures a lone path, which is slow."""
    return width, width


class Pen:
    """Draws on one Axes, later strokes on top. Artists get the gid "<panel>/<name>".

    `margins` (left, top, right, bottom) are room for ticks and a title. Panels, with their
    margins, must not overlap. Until `limits` is called, coordinates are pixels from the lower
    left, or run from -1 to 1 if `centred`.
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
        self.name, self.box, self._figure = name, box, figure
        width, height = figure.get_size_inches() * DPI
        left, top, right, bottom = margins
        corners = np.array([[0, box.height], [box.width, 0]]) + box[:2]
        outer = corners + np.array([[-left, bottom], [right, -top]])
        inner, self._area = (Bbox((0, 1) + c / (width, -height)) for c in (corners, outer))
        self.axes = figure.add_axes(inner.bounds, label=name, facecolor="white")
        self.axes.set_axis_off()
        self.limits(*[(-1, 1) if centred else (0, size) for size in box[2:]])
        self._data = BboxTransform(self.axes.viewLim, self.axes.bbox)  # transData, but quicker
        self._border = plain_artists.line(color=style.F, linewidth=1)
        self._border.set_data([0, 1, 1, 0, 0], [0, 0, 1, 1, 0])
        self._border.set(transform=self.axes.transAxes, clip_on=False, visible=border, zorder=4)
        self.axes.add_artist(self._border)
        self._fixed: dict[Artist, Any] = {}
        self._moving: dict[Artist, Any] = {}
        self._spare: dict[Any, list[Artist]] = defaultdict(list)
        self._layer = self._moving
        self._fixed_key = self._moving_key = object()
        self._background: Any = None
        self._is_painted = False

    def begin_background(self, *key: Any) -> bool:
        """Start the fixed layer afresh, unless it already shows what `key` stands for."""
        if key == self._fixed_key:
            return False
        self._clear(self._moving)
        self._clear(self._fixed)
        self._fixed_key, self._moving_key = key, object()
        self.forget_pixels()
        return True

    def begin(self, *key: Any) -> bool:
        """Start the moving layer afresh, unless it already shows what `key` stands for."""
        if key == self._moving_key:
            return False
        self._clear(self._moving)
        self._moving_key, self._is_painted = key, False
        return True

    def limits(self, across: Sequence[float], up: Sequence[float]) -> None:
        self.axes.set_xlim(across[0], across[1])
        self.axes.set_ylim(up[0], up[1])

    def show_ticks(self) -> None:
        """Ticks are slow to draw, so they belong to panels whose limits stay fixed."""
        self.axes.set_axis_on()
        plain_artists.restyle_ticks(self.axes)

    def to_pixels(self, xy: ArrayLike) -> Matrix:
        """From the panel's coordinates to pixels from its lower left corner."""
        view = self.axes.viewLim
        return (np.asarray(xy) - view.p0) / view.size * self.box[2:]

    def from_pixels(self, pixels: ArrayLike) -> Matrix:
        view = self.axes.viewLim
        return np.asarray(pixels) / self.box[2:] * view.size + view.p0

    def locate(self, x: float, y: float) -> Matrix:
        """The panel's coordinates of a pixel of the figure, as the pointer reports it."""
        return self.from_pixels([x - self.box.left, self.box.top + self.box.height - y])

    def line(self, name: str, xy: ArrayLike, look: str | None = None, **changes: Any) -> None:
        """A line through the rows of xy, broken at NaN, by default in the style of its name."""
        options = style.LINES.get(look or name, {}) | changes
        line = self._artist(name, plain_artists.line, transform=self._data, **options)
        line.set_data(np.reshape(xy, (-1, 2)).T)

    def arrow(self, name: str, xy: ArrayLike, gap: float = 0, **look: Any) -> None:
        """A line with a head, which stops `gap` pixels before the last row of xy."""
        look = style.LINES.get(name, {}) | look
        *bends, last, end = self.to_pixels(xy)
        length, head = np.hypot(*(end - last)), 5 + 2.5 * look["linewidth"]
        if length < gap + head + 4:
            return self.line(name, xy, **look)
        along = (end - last) / length
        tip, neck = end - gap * along, end - (gap + head) * along
        barb = 0.45 * head * along[::-1] * (1, -1)
        self.line(name, self.from_pixels([*bends, last, neck + along]), **look)
        triangle = Path(self.from_pixels([tip, neck + barb, neck - barb, tip]))
        self.fill(f"{name} head", [triangle], look["color"], alpha=look.get("alpha"))

    def fill(self, name: str, paths: Sequence[Path], colours: Any, **changes: Any) -> None:
        look = {"linewidths": _twice(0), "transform": self._data} | changes
        collection = self._artist(name, plain_artists.collection, **look)
        collection.set_paths(paths)
        collection.set_facecolor(colours)

    def marks(self, name: str, xy: ArrayLike, look: str | None = None, **changes: Any) -> None:
        """Markers at the rows of xy, by default in the style of their name."""
        marker, size, fill, edge = style.MARKS[look or name]
        given: dict[str, Any] = {"size": size, "fill": fill, "edge": edge}
        given["paths"] = [marker_path(marker)]
        self.shapes(name, xy, **(given | changes))

    def shapes(
        self,
        name: str,
        xy: ArrayLike,
        paths: Sequence[Path],
        size: ArrayLike,
        fill: Any,
        edge: Any,
        edge_width: float = 1.2,
        alpha: float | None = None,
    ) -> None:
        """Paths of a fixed size in pixels, at the rows of xy."""
        if np.size(xy):
            look = {"transform": _PIXELS, "offset_transform": self._data, "alpha": alpha}
            collection = self._artist(
                name, plain_artists.collection, linewidths=_twice(edge_width), **look
            )
            collection.set_paths(paths)
            collection.set_sizes(np.atleast_1d(size) ** 2.0)
            collection.set_offsets(np.reshape(xy, (-1, 2)))
            collection.set_facecolor(fill)
            collection.set_edgecolor(edge)

    def text(self, name: str, x: float, y: float, text: str, **changes: Any) -> None:
        """Text exactly as typed, in pixels from the lower left. In the moving layer, one line."""
        artist = self._artist(name, plain_artists.text, transform=self.axes.transAxes, **changes)
        artist.set_position((x / self.box.width, y / self.box.height))
        artist.set_text(text)

    def title(self, text: str, **changes: Any) -> None:
        look = {"fontsize": style.TITLE_SIZE} | changes
        self.text("title", 0, self.box.height + 13, text, **look)

    def shows(self, name: str) -> bool:
        return any(key[0] == name for key in (*self._fixed.values(), *self._moving.values()))

    def forget_pixels(self) -> None:
        self._background, self._is_painted = None, False

    def paint(self, canvas: FigureCanvasAgg) -> None:
        """Bring this panel's part of the canvas up to date."""
        if self._is_painted:
            return
        renderer, on_top = canvas.get_renderer(), [*self._moving, self._border]
        if self._background is None:
            area = self._area.transformed(self._figure.transFigure)
            blank = Rectangle(area.p0, *area.size, color="white", linewidth=0, antialiased=False)
            plain_artists.without_effects(blank).draw(renderer)
            plain_artists.restyle_tick_labels(self.axes)
            for artist in on_top:
                artist.set_animated(True)  # which Axes.draw passes over
            self.axes.draw(renderer)
            for artist in on_top:
                artist.set_animated(False)
            self._background = canvas.copy_from_bbox(area)
        else:
            canvas.restore_region(self._background)
        for artist in on_top:
            if isinstance(artist, Text):
                draw_quickly(artist, renderer)
            else:
                artist.draw(renderer)
        self._is_painted = True

    def _artist(self, name: str, kind: Callable[..., Artist], **look: Any) -> Any:
        """The next artist of the open layer. Making one is slow, so those of past frames return."""
        alpha = look.pop("alpha", None)
        key = (name, kind, *(item for item in look.items() if "transform" not in item[0]))
        if spares := self._spare[key]:
            artist = spares.pop()
        else:
            artist = self.axes.add_artist(kind(**look))
            artist.set_gid(f"{self.name}/{name}")
            artist.stale_callback = None  # The pen knows what needs painting.
        artist.set_visible(True)
        if alpha != artist.get_alpha():
            artist.set_alpha(alpha)
        artist.set_zorder((3 if self._layer is self._moving else 1) + len(self._layer) / 1000)
        self._layer[artist] = key
        return artist

    def _clear(self, layer: dict[Artist, Any]) -> None:
        while layer:
            artist, key = layer.popitem()
            artist.set_visible(False)
            self._spare[key].append(artist)
        self._layer = layer
