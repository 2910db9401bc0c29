"""A plain chart of a few named curves, so that lessons need no plotting code."""

from collections.abc import Mapping
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from lfn_viz.draw import style
from lfn_viz.draw.figure import default_style, new_figure
from lfn_viz.method.arrays import Vector
from lfn_viz.solver.checks import one_of
from lfn_viz.solver.record import Run, unwrapped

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
    if not isinstance(unwrapped(curves), Mapping) or not curves:
        raise TypeError("curves must be a dictionary from names to runs or numbers, not empty")
    figure = new_figure(860, 360)
    figure.set_layout_engine("constrained")
    axes = figure.add_subplot(**{f"{axis}scale": "log" for axis in log})
    edge: dict[str, Any] = {"transform": axes.get_xaxis_transform(), "clip_on": False, "zorder": 3}
    for i, (name, (colour, marker, dashes)) in enumerate(zip(curves, cycle(style.SERIES))):
        x, y = _points(name, curves[name])
        if "y" in log and (y < 0).any():
            raise ValueError(f"{name!r} has negative values, so it needs log='' or log='x'")
        zero, gap = (y == 0) & ("y" in log), 1 + len(x) // 16
        look: dict[str, Any] = {"color": colour, "marker": marker}
        marked = (i * gap // len(curves), gap)  # In turns, so that equal curves all show.
        heights = np.where(zero, np.nan, y)
        axes.plot(x, heights, ls=dashes, lw=2, markevery=marked, label=str(name), **look)
        if zero.any():
            axes.plot(x[zero], y[zero], ls="", mfc="none", label="exactly 0", **look, **edge)
    lines, names = list(axes.lines), [str(line.get_label()) for line in axes.lines]
    if "x" not in log and all(np.all(np.mod(line.get_xdata(), 1) == 0) for line in lines):
        axes.xaxis.set_major_locator(MaxNLocator(8, integer=True, steps=[1, 2, 5, 10]))
    legend = figure.legend(lines, ["?"] * len(lines), loc="outside right center", frameon=False)
    for text, name in zip(legend.get_texts(), names, strict=True):
        text.set(text=name, **PLAIN)  # Given to `legend`, a name such as "_a" may be dropped.
    axes.set_xlabel(x_label, **PLAIN)
    axes.set_ylabel(y_label, **PLAIN)
    axes.set_title(title, loc="left", **PLAIN).set_fontsize(style.TITLE_SIZE)
    axes.tick_params(which="both", labelsize=style.TEXT_SIZE, colors=style.INK)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color=style.PLANE)
    return figure


def _points(name: str, curve: Any) -> tuple[Vector, Vector]:
    curve = unwrapped(curve)
    if isinstance(curve, Run):
        curve = np.fmin.accumulate(curve.evaluated_values)
    try:
        numbers = np.asarray(curve, dtype=float)
        x, y = (np.arange(1.0, len(numbers) + 1), numbers) if numbers.ndim == 1 else numbers
    except (TypeError, ValueError):
        raise ValueError(f"{name!r} must be a Run, numbers, or (x, y) of equal lengths") from None
    return x, y
