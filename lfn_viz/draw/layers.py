"""The artists of one panel, in two layers, so that a new frame repaints only what has changed.

The fixed layer lies beneath, and its pixels are kept. The moving layer is painted over them.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.patches import Rectangle
from matplotlib.text import Text
from matplotlib.transforms import BboxBase

from . import plain_artists, style
from .font_outlines import draw_quickly

_FIXED, _MOVING, _BORDER = 1, 2, 3  # orders of drawing
_MOST_ARTISTS = 1000  # in a layer


class _Kind(NamedTuple):
    """Artists of one kind differ only in their data, so each can stand in for another."""

    name: str
    make: Callable[..., Artist]
    look: tuple[tuple[str, Hashable], ...]


class _Layer:
    def __init__(self, order: int) -> None:
        self.order = order
        self.artists: dict[Artist, _Kind] = {}
        self.key: tuple[Any, ...] | None = None  # which stands for what the layer shows


class Layers:
    """`area` is the part of the figure that the panel paints, with its margins, in pixels."""

    def __init__(self, axes: Axes, area: BboxBase, has_border: bool) -> None:
        self.axes = axes
        self._area = area
        self._fixed = _Layer(_FIXED)
        self._moving = _Layer(_MOVING)
        self._open = self._moving  # the layer that new artists join
        self._spares: dict[_Kind, list[Artist]] = defaultdict(list)
        self._fixed_pixels: Any = None
        self._is_painted = False

        self._border = plain_artists.line(color=style.F, linewidth=1, zorder=_BORDER)
        self._border.set_data([0, 1, 1, 0, 0], [0, 0, 1, 1, 0])
        self._border.set(transform=axes.transAxes, clip_on=False, visible=has_border)
        axes.add_artist(self._border)

    def begin_background(self, *key: Any) -> bool:
        """Empty both layers and open the fixed one, unless it already shows what `key` names."""
        if key == self._fixed.key:
            return False
        self._empty(self._moving)
        self._empty(self._fixed)
        self._fixed.key = key
        self._open = self._fixed
        self.forget_pixels()
        return True

    def begin(self, *key: Any) -> bool:
        """Empty the moving layer and open it, unless it already shows what `key` names."""
        if key == self._moving.key:
            return False
        self._empty(self._moving)
        self._moving.key = key
        self._open = self._moving
        self._is_painted = False
        return True

    def artist(self, name: str, make: Callable[..., Artist], **look: Any) -> Any:
        """The next artist of the open layer. Making one is slow, so those of past frames return."""
        alpha = look.pop("alpha", None)  # It changes from frame to frame, and is quick to set.
        # Transforms cannot be hashed, and the name decides them anyway.
        traits = tuple(item for item in look.items() if "transform" not in item[0])
        kind = _Kind(name, make, traits)
        if spares := self._spares[kind]:
            artist = spares.pop()
        else:
            artist = self.axes.add_artist(make(**look))
            artist.set_gid(f"{self.axes.get_label()}/{name}")
            artist.stale_callback = None  # The layers know what needs painting.
        artist.set_visible(True)
        if alpha != artist.get_alpha():
            artist.set_alpha(alpha)
        artist.set_zorder(self._open.order + len(self._open.artists) / _MOST_ARTISTS)
        self._open.artists[artist] = kind
        return artist

    def shows(self, name: str) -> bool:
        """Is a stroke of this name in either layer?"""
        kinds = [*self._fixed.artists.values(), *self._moving.artists.values()]
        return any(kind.name == name for kind in kinds)

    def forget_pixels(self) -> None:
        self._fixed_pixels = None
        self._is_painted = False

    def paint(self, canvas: FigureCanvasAgg) -> None:
        """Bring this panel's part of the canvas up to date."""
        if self._is_painted:
            return
        renderer = canvas.get_renderer()
        on_top = [*self._moving.artists, self._border]
        if self._fixed_pixels is None:
            self._paint_all_but(on_top, renderer)
            self._fixed_pixels = canvas.copy_from_bbox(self._area)
        else:
            canvas.restore_region(self._fixed_pixels)
        for artist in on_top:
            if isinstance(artist, Text):
                draw_quickly(artist, renderer)
            else:
                artist.draw(renderer)
        self._is_painted = True

    def _paint_all_but(self, on_top: list[Artist], renderer: Any) -> None:
        left, bottom, width, height = self._area.bounds
        blank = Rectangle((left, bottom), width, height, color="white", lw=0, antialiased=False)
        plain_artists.without_effects(blank).draw(renderer)
        for artist in on_top:
            artist.set_animated(True)  # which Axes.draw passes over
        self.axes.draw(renderer)
        for artist in on_top:
            artist.set_animated(False)

    def _empty(self, layer: _Layer) -> None:
        layer.key = None
        while layer.artists:
            artist, kind = layer.artists.popitem()
            artist.set_visible(False)
            self._spares[kind].append(artist)
