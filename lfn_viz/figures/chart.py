"""A plain chart of a few named curves, so that lessons need no plotting code."""

from collections.abc import Mapping
from itertools import count
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import getp
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import AutoLocator, MaxNLocator

from lfn_viz.draw import style
from lfn_viz.draw.figure import write_as_typed
from lfn_viz.draw.plain_artists import whole_line_look
from lfn_viz.draw.plain_axes import finish_chart, named_legend, new_chart
from lfn_viz.draw.text import number, resolved
from lfn_viz.method.arrays import Vector
from lfn_viz.solver.checks import one_of
from lfn_viz.solver.record import Run, unwrapped

_OURS = "chart"  # the gid of each line
_MARKERS_A_CURVE = 16
_MOST_TOLD = 8  # points of a curve, in its description
_RADII = {  # They look as in every other picture. Δ lies on top, so it is green where it equals ρ.
    "Δ": style.LINES["delta"] | {"zorder": 1.9},
    "ρ": style.LINES["rho"] | {"zorder": 1.8},
}


class _Curve(NamedTuple):
    name: str
    x: Vector
    y: Vector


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

    A Run gives its best F against the number of values that the method has spent.
    Curves named "Δ" and "ρ" are green and pink, as in the other pictures.
    log: which axes are logarithmic: "", "x", "y" or "xy". Exact zeros lie on the lower edge.
        If runs go below 0, a logarithmic axis shows every curve's height above the least value.
    ax: draw on this Axes, under your own style, and return it. The default is a new figure.
    """
    one_of("log", log, ("", "x", "y", "xy"))
    if not isinstance(unwrapped(curves), Mapping) or not curves:
        raise TypeError("curves must be a dictionary from names to runs or numbers, not empty")
    if ax is not None and not isinstance(ax, Axes):
        raise TypeError(f"ax must be one matplotlib Axes; got {type(ax).__name__}")
    shown = [_curve(name, given, i) for i, (name, given) in enumerate(curves.items(), 1)]

    negative = [name for name, _, y in shown if (y < 0).any()]
    if negative and "y" in log:
        if not any(isinstance(unwrapped(given), Run) for given in curves.values()):
            raise ValueError(f"{negative[0]!r} has negative values, so it needs log='' or log='x'")
        heights = np.concatenate([curve.y for curve in shown])
        least = heights[np.isfinite(heights)].min()
        shown = [_Curve(name, x, y - least) for name, x, y in shown]
        y_label = f"{y_label},\nabove the least ({number(least, 8)})"

    axes = new_chart(860, 360) if ax is None else ax
    _draw_curves(axes, shown, log)
    if ax is not None:
        _label_users_axes(ax, x_label, y_label, title)
        return ax
    figure = finish_chart(axes, x_label, y_label, title, axes.lines)
    opening = f"{title or 'A chart'}: {y_label}, against {x_label}.".replace("\n", " ")
    figure.set_label(" ".join([opening, *map(_course, shown)]))
    return figure


def _curve(key: Any, given: Any, position: int) -> _Curve:
    name = str(key) if str(key).strip() else f"curve {position}"
    given = unwrapped(given)
    if isinstance(given, Run):
        given = np.fmin.accumulate(given.evaluated_values)
    try:
        numbers = np.asarray(given, dtype=float)
        x, y = (np.arange(1.0, len(numbers) + 1), numbers) if numbers.ndim == 1 else numbers
    except (TypeError, ValueError):
        raise ValueError(f"{name!r} must be a Run, numbers, or (x, y) of equal lengths") from None
    return _Curve(name, x, y)


def _course(curve: _Curve) -> str:
    """A short curve in full. Of a long one, the ends, the middle, the lowest and the highest."""
    name, x, y = curve
    xy = np.column_stack([x, y])[np.isfinite(x) & np.isfinite(y)]
    if not len(xy):
        return f"{name}: no values."
    heights = xy[:, 1]
    if len(xy) > _MOST_TOLD:
        xy = xy[np.unique([0, len(xy) // 2, heights.argmin(), heights.argmax(), len(xy) - 1])]
    span = np.ptp(heights) or np.inf
    told = (f"{resolved(up, beside=span)} at {number(across, 4)}" for across, up in xy)
    return f"{name}: {', '.join(told)}."


def _label_users_axes(ax: Axes, x_label: str, y_label: str, title: str) -> None:
    labelled, _ = ax.get_legend_handles_labels()
    theirs = [artist for artist in labelled if artist not in _our_lines(ax)]
    legend = named_legend(ax, [*theirs, *_our_lines(ax)])
    for text in legend.get_texts()[len(theirs) :]:
        text.set_parse_math(False)
    write_as_typed(ax.set_xlabel, x_label)
    write_as_typed(ax.set_ylabel, y_label)
    if title:
        write_as_typed(ax.set_title, title)


def _our_lines(axes: Axes) -> list[Any]:
    return [line for line in axes.lines if line.get_gid() == _OURS]


def _draw_curves(axes: Axes, curves: list[_Curve], log: str) -> None:
    for name in "xy":
        scale = "log" if name in log else "linear"
        if getp(axes, f"{name}scale") != scale:  # Setting it clears the user's ticks.
            axes.set(**{f"{name}scale": scale})
    series = map(_series_look, count(len(_our_lines(axes))))  # after those of an earlier chart
    for turn, curve in enumerate(curves):
        look = _RADII.get(curve.name) or next(series)
        # The curves take turns to have a marker, so that equal curves all show.
        gap = 1 + len(curve.x) // _MARKERS_A_CURVE
        _draw_curve(axes, curve, look, markevery=(turn * gap // len(curves), gap))

    has_whole_x = not any(np.any(curve.x % 1) for curve in curves)
    if "x" not in log and has_whole_x and type(axes.xaxis.get_major_locator()) is AutoLocator:
        axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))


def _series_look(i: int) -> dict[str, Any]:
    """Each time that the colours come round they have other markers, and at last other dashes."""
    colours, markers, dashes = zip(*style.SERIES, strict=True)
    rounds, colour = divmod(i, len(colours))
    marker = (i + rounds) % len(markers)
    dash = (i + rounds // len(markers)) % len(set(dashes))
    return {
        "color": colours[colour],
        "marker": markers[marker],
        "linestyle": dashes[dash],
        "linewidth": 2,
    }


def _draw_curve(axes: Axes, curve: _Curve, look: dict[str, Any], markevery: Any) -> None:
    """A logarithmic axis has no place for zeros, so they are hollow markers on its lower edge."""
    name, x, y = curve
    is_off_scale = (y == 0) & (axes.get_yscale() == "log")
    on_scale = np.where(is_off_scale, np.nan, y)
    axes.plot(x, on_scale, label=name, gid=_OURS, markevery=markevery, **whole_line_look(look))
    if is_off_scale.any():
        hollow = {"marker": "o"} | look | {"linestyle": "", "markerfacecolor": "none", "zorder": 3}
        axes.plot(
            x[is_off_scale],
            y[is_off_scale],
            label="exactly 0",
            gid=_OURS,
            transform=axes.get_xaxis_transform(),  # in which y = 0 is the lower edge
            clip_on=False,
            **whole_line_look(hollow),
        )
