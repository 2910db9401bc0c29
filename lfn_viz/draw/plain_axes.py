"""Ticks, and whole charts, that take nothing from the user's style."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.legend import Legend
from matplotlib.ticker import LogFormatter, ScalarFormatter

from . import style
from .figure import DPI, NotebookFigure
from .plain_artists import restyled, without_effects
from .text import resolved

_MOST_ROWS = 20  # of a legend
_LEAST_CHART_WIDTH = 600  # pixels, beside its legend
_LEGEND: dict[str, Any] = {
    "fontsize": style.TEXT_SIZE,
    "frameon": False,
    "shadow": False,
    "numpoints": 1,
    "scatterpoints": 1,
    "markerscale": 1,
    "handlelength": 2.5,
    "handleheight": 0.7,
    "handletextpad": 0.8,
    "labelspacing": 0.5,
    "columnspacing": 2,
    "borderpad": 0.4,
    "borderaxespad": 0.5,
}


class _TickNames(LogFormatter):
    """Our own numbers, on whichever ticks of a logarithmic axis matplotlib would name."""

    axis: Any

    def __call__(self, x: float, pos: int | None = None) -> str:
        low, high = self.axis.get_view_interval()
        span = abs(high - low)
        if self.axis.get_scale() == "linear":
            x = x if abs(x) > 1e-9 * span else 0  # The tick at 0 can be a rounding error away.
        elif not super().__call__(x):
            return ""
        return resolved(x, beside=span / 100)


def restyle_ticks(axes: Axes, size: float = style.TEXT_SIZE - 1) -> None:
    """Short ticks on the left and below, with no frame and no grid."""
    axes.spines[:].set_visible(False)
    axes.grid(False, which="both")
    axes.set_axisbelow(True)
    without_effects(axes.patch).set_linewidth(0)
    axes.tick_params(
        which="both",
        left=True,
        bottom=True,
        right=False,
        top=False,
        labelleft=True,
        labelbottom=True,
        labelright=False,
        labeltop=False,
        direction="out",
        length=3.5,
        width=0.8,
        pad=2,
        colors=style.INK,
        labelsize=size,
        labelfontfamily=style.FONT,
    )
    axes.tick_params(which="minor", length=2)
    for axis, alignment in ((axes.xaxis, {"ha": "center"}), (axes.yaxis, {"va": "center"})):
        if isinstance(axis.get_major_formatter(), ScalarFormatter | LogFormatter):
            axis.set_major_formatter(_TickNames())
        if axis.get_scale() == "linear":
            axis.set_ticks([], minor=True)
        else:
            axis.set_minor_formatter(_TickNames())
        for tick in (*axis.majorTicks, *axis.minorTicks):  # Later ones copy the first.
            without_effects(tick.tick1line)
            restyled(tick.label1, size).set(**alignment)


def new_chart(width: float, height: float) -> Axes:
    """An ordinary Axes in a figure of this many pixels. Draw on it, and then `finish_chart`."""
    figure = NotebookFigure(width, height)
    figure.subplots_adjust(left=0.1, bottom=0.1, right=0.9, top=0.9)  # where the layout starts
    figure.set_layout_engine("constrained", w_pad=0.05, h_pad=0.05, wspace=0, hspace=0)
    axes = figure.add_subplot(facecolor="white")
    axes.margins(0.05)
    return axes


def finish_chart(
    axes: Axes, x_label: str, y_label: str, title: str, keyed: Sequence[Artist]
) -> NotebookFigure:
    """Give it our look, and a legend of these artists. The figure grows to hold the legend."""
    figure: Any = axes.figure
    restyle_ticks(axes, style.TEXT_SIZE)
    axes.grid(color=style.PLANE, linestyle="-", linewidth=0.8, alpha=1)
    axes.spines[["left", "bottom"]].set(visible=True, edgecolor=style.INK, linewidth=0.8)
    restyled(axes.set_xlabel(x_label, labelpad=4, loc="center"))
    restyled(axes.set_ylabel(y_label, labelpad=4, loc="center"))
    restyled(axes.set_title(title, loc="left", y=1, pad=6), style.TITLE_SIZE)

    legend = named_legend(figure, keyed, loc="outside right center", **_LEGEND)
    for text in legend.get_texts():
        restyled(text)
    for artist in figure.findobj():
        without_effects(artist)
    key = legend.get_window_extent().padded(style.TEXT_SIZE)
    pixels = np.maximum(figure.bbox.size, (_LEAST_CHART_WIDTH + key.width, key.height))
    figure.set_size_inches(pixels.round() / DPI)
    return figure


def named_legend(owner: Any, keyed: Sequence[Artist], **look: Any) -> Legend:
    """Of a Figure or an Axes. matplotlib may drop a name such as "_a", so names come afterwards."""
    columns = math.ceil(len(keyed) / _MOST_ROWS)
    legend = owner.legend(keyed, ["?"] * len(keyed), ncols=columns, **look)
    for text, artist in zip(legend.get_texts(), keyed, strict=True):
        text.set_text(artist.get_label())
    return legend
