"""Table 1 as a picture: the number of values of F against n."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator, ScalarFormatter

from lfn_viz.draw import style
from lfn_viz.draw.figure import default_style, new_figure
from lfn_viz.method.degeneracy import most_points

_FAMILIES = ("m = 2n+1", "other m", "m = (n+1)(n+2)/2")
_NUDGE = 1.07  # Rows that share an n stand side by side, this factor apart.


@default_style()
def plot_costs(rows: list[dict[str, Any]]) -> Figure:
    """Our medians and ranges, over Powell's ranges. `rows` come from `Table.rows`."""
    if not rows:
        raise ValueError("the table has no results to plot")
    figure = new_figure(900, 480)
    axes = figure.add_axes((0.1, 0.13, 0.6, 0.78), xscale="log", yscale="log")
    for i, family in enumerate(_FAMILIES):
        colour, marker, dashes = style.SERIES[i]
        if ours := [row for row in rows if _family(row) == family]:
            x, least, middle, most = _columns(ours, "n", "nfev_min", "nfev_median", "nfev_max")
            x *= _NUDGE ** (i - 1)
            axes.vlines(x, least, most, colour, linewidth=2, gid=f"range, {family}")
            axes.plot(x, middle, color=colour, marker=marker, linestyle=dashes, label=family)
    if his := [row for row in rows if row["powell_nfev_min"] is not None]:
        x, least, most = _columns(his, "n", "powell_nfev_min", "powell_nfev_max")
        x *= [_NUDGE ** (_FAMILIES.index(_family(row)) - 1) for row in his]
        axes.vlines(x, least, most, style.FAINT, linewidth=10, zorder=1, label="Powell's ranges")

    sizes = sorted({row["n"] for row in rows})
    n = np.geomspace(sizes[0] / 1.2, sizes[-1] * 1.2)
    guide: dict[str, Any] = {"color": style.INK, "linewidth": 1, "zorder": 0}
    axes.plot(n, 50 * n, linestyle="--", label="50n", **guide)
    axes.plot(n, (n + 1) * (n + 2) / 2, linestyle=":", label="(n+1)(n+2)/2", **guide)

    axes.set_xticks(sizes, map(str, sizes))
    axes.xaxis.set_minor_locator(NullLocator())
    axes.yaxis.set_major_formatter(ScalarFormatter())
    axes.tick_params(labelsize=style.TEXT_SIZE)
    axes.spines[["top", "right"]].set_visible(False)
    axes.set_xlabel("number of variables n", size=style.TEXT_SIZE)
    axes.set_ylabel("values of F", size=style.TEXT_SIZE)
    axes.set_title("The cost of solving (3.1): medians and ranges", size=style.TITLE_SIZE)
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), fontsize=style.TEXT_SIZE, frameon=False)
    return figure


def _family(row: dict[str, Any]) -> str:
    m, n = row["m"], row["n"]
    return _FAMILIES[0 if m == 2 * n + 1 else 2 if m == most_points(n) else 1]


def _columns(rows: list[dict[str, Any]], *names: str) -> np.ndarray:
    return np.array([[row[name] for row in rows] for name in names], dtype=float)
