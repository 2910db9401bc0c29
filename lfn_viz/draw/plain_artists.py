"""Artists that are told their whole look, so that they take nothing from the user's style.

`default_style` cannot serve the views: on the widgets' own thread it must leave the style alone.
"""

from typing import Any, TypeVar

from matplotlib import rcParams
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.ticker import ScalarFormatter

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
    "markeredgecolor": "auto",
    "markerfacecolor": "auto",
    "antialiased": True,
}
_TEXT: dict[str, Any] = {
    "color": style.INK,
    "va": "center_baseline",
    "parse_math": False,
    "usetex": False,
    "clip_on": False,
}


def plain_font(weight: str = "normal", size: float = style.TEXT_SIZE) -> FontProperties:
    upright: dict[str, Any] = {"style": "normal", "variant": "normal", "stretch": "normal"}
    return FontProperties(family=style.FONT, weight=weight, size=size, **upright)


def without_effects(artist: AnyArtist) -> AnyArtist:
    """With no wobble and no halo, such as `pyplot.xkcd` gives."""
    artist.set_sketch_params(None)
    artist.set_path_effects([])
    return artist


def line(**look: Any) -> Line2D:
    return without_effects(Line2D([], [], **(_LINE | look)))


def collection(**look: Any) -> PathCollection:
    usual: dict[str, Any] = {"edgecolors": "none", "antialiased": True}
    return without_effects(PathCollection([], **(usual | look)))


def text(**look: Any) -> Text:
    return without_effects(Text(fontproperties=plain_font(), **(_TEXT | look)))


def restyle_ticks(axes: Axes) -> None:
    """Short ticks on the left and below, with no frame and no grid."""
    axes.spines[:].set_visible(False)
    axes.grid(False, which="both")
    axes.minorticks_off()
    without_effects(axes.patch).set_linewidth(0)
    axes.tick_params(left=True, bottom=True, right=False, top=False)
    axes.tick_params(direction="out", length=3.5, width=0.8, pad=2, colors=style.INK)
    axes.tick_params(labelsize=style.TEXT_SIZE - 1, labelfontfamily=style.FONT)
    writes_tex = rcParams["text.usetex"] or rcParams["axes.formatter.use_mathtext"]
    for axis in (axes.xaxis, axes.yaxis):
        if writes_tex and isinstance(axis.get_major_formatter(), ScalarFormatter):
            axis.set_major_formatter("{x:g}")


def restyle_tick_labels(axes: Axes) -> None:
    """What `tick_params` cannot set. Ticks that are made later copy the first one."""
    if not axes.axison:
        return
    for tick in (*axes.xaxis.majorTicks, *axes.yaxis.majorTicks):
        without_effects(tick.tick1line)
        without_effects(tick.label1).set(usetex=False, fontweight="normal", fontstyle="normal")
