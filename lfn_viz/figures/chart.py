"""A plain chart of a few named curves, so that lessons need no plotting code."""

from collections.abc import Mapping
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.ticker import AutoLocator, MaxNLocator

from lfn_viz.draw import style
from lfn_viz.draw.figure import default_style, new_figure, write_as_typed
from lfn_viz.draw.text import number, resolved
from lfn_viz.method.arrays import Vector
from lfn_viz.solver.checks import one_of
from lfn_viz.solver.record import Run, unwrapped

Curves = Mapping[str, tuple[Vector, Vector]]

_PLAIN: dict[str, Any] = {"parse_math": False, "fontsize": style.TEXT_SIZE, "color": style.INK}
_MARKERS_A_CURVE = 16
_MOST_TOLD = 8  # points of a curve, in its description
_RADII = {  # They look as in every other picture. Δ lies on top, so it is green where it equals ρ.
    "Δ": style.LINES["delta"] | {"zorder": 1.9},
    "ρ": style.LINES["rho"] | {"zorder": 1.8},
}


def chart(
    curves: Mapping[str, Any],
    x_label: str = "values of F",
    y_label: str = "best F so far",
    *,
    log: str = "y",
    title: str = "",
    ax: Axes | None = None,
) -> Figure | Axes:
    """Draw named curves. Each is a Run, a pair (x, y), or values y at x = 1, 2, …

    A Run gives its best F against the number of values spent.
    Curves named "Δ" and "ρ" are green and pink, as in the other pictures.
    log: which axes are logarithmic: "", "x", "y" or "xy". Exact zeros lie on the lower edge.
    ax: draw on this Axes, under your own style, and return it. The default is a new figure.
    """
    one_of("log", log, ("", "x", "y", "xy"))
    if not isinstance(unwrapped(curves), Mapping) or not curves:
        raise TypeError("curves must be a dictionary from names to runs or numbers, not empty")
    points = {name: _points(name, curve) for name, curve in curves.items()}
    for name, (_, y) in points.items():
        if "y" in log and (y < 0).any():
            raise ValueError(f"{name!r} has negative values, so it needs log='' or log='x'")
    if ax is None:
        return _own_figure(points, x_label, y_label, log, title)
    if not isinstance(ax, Axes):
        raise TypeError(f"ax must be one matplotlib Axes; got {type(ax).__name__}")

    their_handles, their_names = ax.get_legend_handles_labels()
    lines = _draw_curves(ax, points, log, most_ticks="auto")
    legend = ax.legend([*their_handles, *lines], their_names + ["?"] * len(lines))
    _fill_in_names(legend, lines, parse_math=False)
    write_as_typed(ax.set_xlabel, x_label)
    write_as_typed(ax.set_ylabel, y_label)
    if title:
        write_as_typed(ax.set_title, title)
    return ax


@default_style()
def _own_figure(points: Curves, x_label: str, y_label: str, log: str, title: str) -> Figure:
    figure = new_figure(860, 360)
    figure.set_layout_engine("constrained")
    axes = figure.add_subplot()
    lines = _draw_curves(axes, points, log, most_ticks=8)
    legend = figure.legend(lines, ["?"] * len(lines), loc="outside right center", frameon=False)
    _fill_in_names(legend, lines, **_PLAIN)

    axes.set_xlabel(x_label, **_PLAIN)
    axes.set_ylabel(y_label, **_PLAIN)
    axes.set_title(title, loc="left", **_PLAIN).set_fontsize(style.TITLE_SIZE)
    axes.tick_params(which="both", labelsize=style.TEXT_SIZE, colors=style.INK)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color=style.PLANE)
    courses = [f"{name}: {_course(x, y)}." for name, (x, y) in points.items()]
    opening = f"{title or 'A chart'}: {y_label}, against {x_label}."
    figure.set_label(" ".join([opening, *courses]))
    return figure


def _course(x: Vector, y: Vector) -> str:
    """A short curve in full. Of a long one, the ends, the middle, the lowest and the highest."""
    xy = np.column_stack([x, y])[np.isfinite(x) & np.isfinite(y)]
    if not len(xy):
        return "no values"
    heights = xy[:, 1]
    if len(xy) > _MOST_TOLD:
        xy = xy[np.unique([0, len(xy) // 2, heights.argmin(), heights.argmax(), len(xy) - 1])]
    span = np.ptp(heights) or np.inf
    return ", ".join(f"{resolved(up, beside=span)} at {number(across, 4)}" for across, up in xy)


def _draw_curves(axes: Axes, points: Curves, log: str, most_ticks: Any) -> list[Line2D]:
    """Returns the lines that it has added."""
    earlier = len(axes.lines)
    for name in "xy":
        scale = "log" if name in log else "linear"
        if getattr(axes, f"{name}axis").get_scale() != scale:  # Setting it clears the user's ticks.
            axes.set(**{f"{name}scale": scale})
    looks = _looks(list(points))
    for i, (name, (x, y)) in enumerate(points.items()):
        line = _draw_curve(axes, name, x, y, looks[i])
        _space_markers(line, turn=i, turns=len(points))

    has_whole_x = all(np.all(np.mod(x, 1) == 0) for x, _ in points.values())
    if "x" not in log and has_whole_x and type(axes.xaxis.get_major_locator()) is AutoLocator:
        axes.xaxis.set_major_locator(MaxNLocator(most_ticks, integer=True, steps=[1, 2, 5, 10]))
    return list(axes.lines)[earlier:]


def _points(name: str, curve: Any) -> tuple[Vector, Vector]:
    curve = unwrapped(curve)
    if isinstance(curve, Run):
        curve = np.fmin.accumulate(curve.evaluated_values)
    try:
        numbers = np.asarray(curve, dtype=float)
        if numbers.ndim == 1:
            return np.arange(1.0, len(numbers) + 1), numbers
        x, y = numbers
    except (TypeError, ValueError):
        raise ValueError(f"{name!r} must be a Run, numbers, or (x, y) of equal lengths") from None
    return x, y


def _looks(names: list[str]) -> list[dict[str, Any]]:
    series = cycle(style.SERIES)
    looks = []
    for name in names:
        if name in _RADII:
            looks.append(_RADII[name])
        else:
            colour, marker, dashes = next(series)
            looks.append({"color": colour, "marker": marker, "linestyle": dashes, "linewidth": 2})
    return looks


def _draw_curve(axes: Axes, name: str, x: Vector, y: Vector, look: dict[str, Any]) -> Line2D:
    """A logarithmic axis has no place for zeros, so they are hollow markers on its lower edge."""
    is_log = axes.get_yscale() == "log"
    is_off_scale = (y == 0) & is_log
    (line,) = axes.plot(x, np.where(is_off_scale, np.nan, y), label=str(name), **look)
    if is_off_scale.any():
        axes.plot(
            x[is_off_scale],
            y[is_off_scale],
            label="exactly 0",
            transform=axes.get_xaxis_transform(),  # in which y = 0 is the lower edge
            clip_on=False,
            zorder=3,
            linestyle="",
            color=look["color"],
            marker=look.get("marker", "o"),
            markerfacecolor="none",
        )
    return line


def _space_markers(line: Line2D, turn: int, turns: int) -> None:
    """The curves take turns to have a marker, so that equal curves all show."""
    gap = 1 + np.size(line.get_xdata()) // _MARKERS_A_CURVE
    first = turn * gap // turns
    line.set_markevery((first, gap))


def _fill_in_names(legend: Legend, lines: list[Line2D], **look: Any) -> None:
    """The names are filled in afterwards, since matplotlib may drop one such as "_a"."""
    for text, line in zip(legend.get_texts()[-len(lines) :], lines, strict=True):
        text.set(text=line.get_label(), **look)
