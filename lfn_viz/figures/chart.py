"""A plain chart of a few named curves, so that lessons need no plotting code."""

from collections.abc import Mapping
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from lfn_viz.draw import style
from lfn_viz.draw.figure import default_style, new_figure
from lfn_viz.method.arrays import Vector
from lfn_viz.solver.checks import one_of
from lfn_viz.solver.record import Run

PLAIN: dict[str, Any] = {"parse_math": False, "fontsize": style.TEXT_SIZE, "color": style.INK}


@default_style()
def chart(
    curves: Mapping[str, Any],
    x_label: str = "values of F",
    y_label: str = "best F so far",
    *,
    log: str = "y",
    title: str = "",
) -> Figure:
    """Draw named curves. Each is a Run, a pair (x, y), or values y at x = 1, 2, …

    A Run gives its best F against the number of values spent.
    log: which axes are logarithmic: "", "x", "y" or "xy". Exact zeros lie on the lower edge.
    """
    one_of("log", log, ("", "x", "y", "xy"))
    if not isinstance(curves, Mapping) or not curves:
        raise TypeError("curves must be a dictionary from names to runs or numbers, not empty")
    figure = new_figure(860, 360)
    figure.set_layout_engine("constrained")
    axes = figure.add_subplot(xscale=_scale("x", log), yscale=_scale("y", log))
    lines = []
    for (name, curve), (colour, marker, dashes) in zip(curves.items(), cycle(style.SERIES)):
        x, y = _points(name, curve)
        look: dict[str, Any] = {"color": colour, "linestyle": dashes, "linewidth": 2}
        if "y" in log:
            if (y < 0).any():
                raise ValueError(f"{name!r} has negative values, so it needs log='' or log='x'")
            _mark_zeros(axes, x[y == 0], colour)
            y = np.where(y == 0, np.nan, y)
        lines += axes.plot(x, y, marker=marker, markevery=1 + len(x) // 16, label=str(name), **look)
    if "x" not in log and all(np.all(np.mod(line.get_xdata(), 1) == 0) for line in lines):
        axes.xaxis.set_major_locator(MaxNLocator(8, integer=True, steps=[1, 2, 5, 10]))
    legend = figure.legend(lines, ["?"] * len(lines), loc="outside right center", frameon=False)
    for text, name in zip(legend.get_texts(), curves, strict=True):
        text.set(text=str(name), **PLAIN)  # Given to `legend`, a name such as "_a" may be dropped.
    axes.set_xlabel(x_label, **PLAIN)
    axes.set_ylabel(y_label, **PLAIN)
    axes.set_title(title, loc="left", **PLAIN).set_fontsize(style.TITLE_SIZE)
    axes.tick_params(which="both", labelsize=style.TEXT_SIZE, colors=style.INK)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color=style.PLANE)
    return figure


def _scale(axis: str, log: str) -> str:
    return "log" if axis in log else "linear"


def _points(name: str, curve: Any) -> tuple[Vector, Vector]:
    if isinstance(curve, Run):
        curve = np.fmin.accumulate(curve.evaluated_values)
    try:
        numbers = np.asarray(curve, dtype=float)
        x, y = (np.arange(1.0, len(numbers) + 1), numbers) if numbers.ndim == 1 else numbers
    except (TypeError, ValueError):
        raise ValueError(f"{name!r} must be a Run, numbers, or (x, y) of equal lengths") from None
    return x, y


def _mark_zeros(axes: Axes, x: Vector, colour: str) -> None:
    if x.size:
        edge = axes.get_xaxis_transform()
        axes.plot(x, 0 * x, "o", color=colour, mfc="white", transform=edge, clip_on=False, zorder=3)
        if not axes.texts:
            axes.text(0.01, 0.04, "○ exactly 0", transform=axes.transAxes, **PLAIN)
