"""Table 1 as a picture: the number of values of F against n."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lfn_viz.draw import style
from lfn_viz.draw.plain_artists import restyled, whole_line_look
from lfn_viz.draw.plain_axes import finish_chart, new_chart
from lfn_viz.method.degeneracy import most_points

Row = dict[str, Any]  # as in `Table.rows`

_FEW, _OTHER, _FULL = _FAMILIES = ("m = 2n+1", "m between", "m = (n+1)(n+2)/2")
_SHIFT = 1.08  # the factor between the places of rows that share an n
_SHIFT_NOTE = "Rows with the same n are side by side:\nthe least m at n, the others to its right."


def plot_costs(rows: list[Row]) -> Figure:
    """Our medians and ranges, over Powell's ranges."""
    if not rows:
        raise ValueError("the table has no results to plot")
    sizes = sorted({row["n"] for row in rows})
    rows = [row | {"place": _place(row, rows)} for row in rows]
    axes = new_chart(900, 480)
    axes.set(xscale="log", yscale="log")

    for family in _FAMILIES:
        if ours := [row for row in rows if _family(row) == family]:
            _draw_ours(axes, family, ours)
    if his := [row for row in rows if row["powell_nfev_min"]]:
        x, low, high = _columns(his, "place", "powell_nfev_min", "powell_nfev_max")
        axes.vlines(x, low, high, style.FAINT, linewidth=10, zorder=1, label="Powell's ranges")
    _draw_guides(axes, sizes)
    if len(rows) > len(sizes):
        restyled(axes.text(1, 0.03, _SHIFT_NOTE, transform=axes.transAxes, ha="right"))

    axes.set_xticks(sizes, map(str, sizes))
    axes.set_xticks([], minor=True)
    title = "The cost of solving (3.1): medians and ranges"
    keyed, _ = axes.get_legend_handles_labels()
    figure = finish_chart(axes, "number of variables n", "values of F", title, keyed)
    costs = " ".join(map(_sentence, rows))
    figure.set_label(f"Median values of F to solve (3.1), against n. {costs}")
    return figure


def _sentence(row: Row) -> str:
    ours = f"For n = {row['n']} and m = {row['m']}: {row['nfev_median']:.0f}"
    if row["powell_nfev_min"] is None:
        return f"{ours}."
    return f"{ours}, where Powell had {row['powell_nfev_min']} to {row['powell_nfev_max']}."


def _draw_ours(axes: Axes, family: str, rows: list[Row]) -> None:
    colour, marker, dashes = style.SERIES[_FAMILIES.index(family)]
    x, least, median, greatest = _columns(rows, "place", "nfev_min", "nfev_median", "nfev_max")
    axes.vlines(x, least, greatest, colour, linewidth=2, gid=f"range, {family}")
    look = whole_line_look({"color": colour, "marker": marker, "linestyle": dashes})
    axes.plot(x, median, label=family, **look)


def _draw_guides(axes: Axes, sizes: list[int]) -> None:
    """A cost in proportion to n, and the number of coefficients of a quadratic."""
    n = np.geomspace(sizes[0] / 1.2, sizes[-1] * 1.2)
    guides = {"50n": (50 * n, "--"), "(n+1)(n+2)/2": ((n + 1) * (n + 2) / 2, ":")}
    for name, (cost, dashes) in guides.items():
        look = whole_line_look({"color": style.INK, "linewidth": 1, "linestyle": dashes})
        axes.plot(n, cost, label=name, zorder=1, **look)


def _family(row: Row) -> str:
    if row["m"] == 2 * row["n"] + 1:
        return _FEW
    return _FULL if row["m"] == most_points(row["n"]) else _OTHER


def _place(row: Row, rows: list[Row]) -> float:
    """Along the axis of n."""
    before = [other for other in rows if other["n"] == row["n"] and other["m"] < row["m"]]
    return row["n"] * _SHIFT ** len(before)


def _columns(rows: list[Row], *names: str) -> Any:
    return np.array([[row[name] for row in rows] for name in names])
