"""The key to the colours and shapes."""

import math

from matplotlib.lines import Line2D

from . import style
from .pen import Pen

ROW_HEIGHT = 22
NAMES = {
    "F": "F",
    "model": "model Q",
    "descent": "Q < best F",
    "delta": "Δ",
    "rho": "ρ",
    "point": "point",
    "off plane": "off the plane",
    "remote": "out of view",
    "best": "best",
    "trial": "trial",
    "leaving": "leaves",
    "failed": "F failed",
}


def legend_height(width: int) -> int:
    return 6 + ROW_HEIGHT * math.ceil(1190 / width)


def draw_legend(pen: Pen, entries: dict[str, str]) -> None:
    """`entries` maps a name in style.LINES or style.MARKS to its wording."""
    if not pen.begin_background(*entries.items()):
        return
    handles = []
    for name in entries:
        if name in style.LINES:
            handles.append(Line2D([], [], **style.LINES[name]))
        elif name == "descent":
            handles.append(Line2D([], [], color=style.DESCENT, linewidth=12, solid_capstyle="butt"))
        else:
            marker, size, fill, edge = style.MARKS[name]
            look = {"markersize": min(size, 15), "markerfacecolor": fill, "markeredgecolor": edge}
            handles.append(Line2D([], [], linestyle="none", marker=marker, **look))  # type: ignore[arg-type]
    pen.axes.legend(
        handles,
        entries.values(),
        loc="center",
        ncols=math.ceil(len(entries) / (pen.box.height // ROW_HEIGHT)),
        prop={"family": style.FONT, "size": style.TEXT_SIZE},
        labelcolor=style.INK,
        frameon=False,
        borderpad=0,
        handlelength=1.3,
        handletextpad=0.5,
        columnspacing=1.3,
    )
