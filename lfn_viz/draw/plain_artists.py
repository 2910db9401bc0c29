"""Artists that are told their whole look, so that they take nothing from the user's style.

matplotlib's settings belong to every thread of the process, so they are never set aside.
"""

from typing import Any, TypeVar

from matplotlib import rcParams
from matplotlib.artist import Artist
from matplotlib.collections import PathCollection
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.text import Text

from . import style

AnyArtist = TypeVar("AnyArtist", bound=Artist)

_LINE: dict[str, Any] = {
    "linewidth": 1.5,
    "linestyle": "-",
    "solid_capstyle": "projecting",
    "solid_joinstyle": "round",
    "dash_capstyle": "butt",
    "dash_joinstyle": "round",
    "marker": "None",
    "markersize": 6,
    "markeredgewidth": 1,
    "markerfacecolor": "auto",
    "fillstyle": "full",
    "antialiased": True,
}
_DASHES = {"--": (0, (3.7, 1.6)), "-.": (0, (6.4, 1.6, 1, 1.6)), ":": (0, (1, 1.65))}
_HATCH = {
    name: value
    for name, value in (("hatch_linewidth", 1), ("hatchcolor", "edge"))
    if hasattr(PathCollection, f"set_{name}")  # from matplotlib 3.10 and 3.11
}
_TEXT: dict[str, Any] = {
    "color": style.INK,
    "parse_math": False,
    "usetex": False,
    "antialiased": True,
}


def plain_font(weight: str = "normal", size: float = style.TEXT_SIZE) -> FontProperties:
    upright: dict[str, Any] = {"style": "normal", "variant": "normal", "stretch": "normal"}
    return FontProperties(family=style.FONT, weight=weight, size=size, **upright)


def without_effects(artist: AnyArtist) -> AnyArtist:
    """With no wobble and no halo, such as `pyplot.xkcd` gives."""
    artist.set_sketch_params(None)
    artist.set_path_effects([])
    return artist


def whole_line_look(look: dict[str, Any]) -> dict[str, Any]:
    """Dashes are measured in widths of their line, whatever the style says."""
    look = _LINE | {"markeredgecolor": look.get("color")} | look
    if isinstance(dashes := _DASHES.get(look["linestyle"], look["linestyle"]), tuple):
        start, lengths = dashes
        unit = 1 if rcParams["lines.scale_dashes"] else look["linewidth"]
        look["linestyle"] = (start, tuple(unit * length for length in lengths))
    return look


def line(**look: Any) -> Line2D:
    return without_effects(Line2D([], [], **whole_line_look(look)))


def collection(**look: Any) -> PathCollection:
    usual: dict[str, Any] = {"edgecolors": "none", "antialiased": True}
    return without_effects(PathCollection([], **(usual | _HATCH | look)))


def text(**look: Any) -> Text:
    artist = restyled(Text(va="center_baseline", clip_on=False))
    artist.set(**look)
    return artist


def restyled(artist: Text, size: float = style.TEXT_SIZE) -> Text:
    artist.set(fontproperties=plain_font(size=size), **_TEXT)
    return without_effects(artist)
