"""F, the radii and the Hessian's changes over the whole run, with a cursor at this iteration."""

import numpy as np
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from lfn_viz.draw import style
from lfn_viz.draw.canvas import FOOTER, Canvas
from lfn_viz.draw.pen import Box, Pen
from lfn_viz.draw.text import course, number
from lfn_viz.method.arrays import Vector

from ..frame import Frame
from ..replay import Replay
from .panel import Panel
from .parts.log_plot import (
    TICKS,
    LogScale,
    descent,
    draw_cursor,
    heights_above,
    plot_pen,
    title_height,
)

GAP = 4  # pixels below a plot that has no ticks
LONG_RUN = 60  # iterations. It has smaller dots.


def draw_history(canvas: Canvas, box: Box, frame: Frame) -> None:
    hides_future = frame.viewpoint.predicts
    ks = np.arange(1.0, frame.run.nit + 1)
    pitch = (box.height - FOOTER + GAP) // 3
    plots = {"values": _draw_values, "radii": _draw_radii, "changes": _draw_changes}
    for i, (name, draw_run) in enumerate(plots.items()):
        footer = FOOTER if name == "changes" else GAP
        area = Box(box.left, box.top + i * pitch, box.width, pitch - GAP + footer)
        pen = plot_pen(canvas, name, area, footer)
        if pen.begin_background(frame.replay):
            draw_run(pen, frame.replay, ks)
        if pen.begin(frame.k, frame.shows_result, hides_future):
            # An iteration's radii are known from its start, and the rest only at its end.
            is_known = frame.shows_result or name == "radii"
            known = frame.k + 0.5 if is_known else frame.k - 0.5
            draw_cursor(pen, at=frame.k, known=known, hides_future=hides_future)


def _shown_scale(pen: Pen, ks: Vector, *series: ArrayLike, strip: bool = False) -> LogScale:
    scale = LogScale(pen, *series, strip=strip)
    scale.show((0.5 - 0.02 * len(ks), 0.5 + 1.02 * len(ks)))
    pen.axes.set_xticks([])
    return scale


def _draw_values(pen: Pen, replay: Replay, ks: Vector) -> None:
    values = replay.best_values[1:]
    title, floor = descent(values)
    heights = heights_above(floor, values)
    scale = _shown_scale(pen, ks, heights)
    pen.line("F", scale.points(ks, heights), linewidth=2, marker=".", markersize=4)
    pen.title(title)


def _draw_radii(pen: Pen, replay: Replay, ks: Vector) -> None:
    rhos = np.array([it.rho for it in replay.run.iterations])
    scale = _shown_scale(pen, ks, replay.deltas, rhos[rhos > 0])
    edges = np.column_stack([ks - 0.5, ks + 0.5]).ravel()  # Each radius is a level stair.
    top = title_height(pen)

    pen.title("Radius")
    if rhos.any():  # It goes underneath, so that Δ stays green where they are equal.
        pen.line("rho", scale.points(edges, rhos.repeat(2)), linewidth=2, is_cased=False)
        pen.text("rho name", 104, top, "╍ ρ", color=style.RHO, fontsize=style.TITLE_SIZE)
    pen.line("delta", scale.points(edges, replay.deltas.repeat(2)), linewidth=2, is_cased=False)
    pen.text("delta name", 62, top, "━ Δ", color=style.DELTA, fontsize=style.TITLE_SIZE)


def _draw_changes(pen: Pen, replay: Replay, ks: Vector) -> None:
    changes, errors = replay.hessian_changes, replay.hessian_errors
    skipped = ks[np.isnan(changes)]
    scale = _shown_scale(pen, ks, changes, [] if errors is None else errors, strip=skipped.size > 0)
    top = title_height(pen)

    pen.marks("no update", [(k, scale.strip) for k in skipped])
    if errors is not None:
        pen.line("error", scale.points(ks, errors), color=style.INK, linewidth=1.2)
        pen.text("error name", pen.box.width + 12, top, "─ error", ha="right")
    dots = scale.points(ks, changes)
    pen.marks("zero", dots[changes == 0], "start", edge=style.MODEL)
    size = 7 if len(ks) < LONG_RUN else 4
    pen.line("change", dots, linestyle="none", marker=".", markersize=size, color=style.MODEL)

    pen.text("title", 6 - TICKS, top, "‖Hessian‖", fontsize=style.TITLE_SIZE)
    pen.text("change name", 50, top, "• change", color=style.MODEL)
    pen.axes.xaxis.set_major_locator(MaxNLocator(3, integer=True, min_n_ticks=1))
    pen.text("k", -26, -13, "k", fontstyle="italic")


def describe_history(frame: Frame) -> str:
    """As far as the cursor."""
    first, it = frame.run.iterations[0], frame.it
    least = it.fun if frame.shows_result else it.best_value
    fall = number(first.best_value - least)
    sentences = [f"History: the best F has fallen by {fall}, to {frame.value_of_f(least)}"]
    sentences.append(course("Δ", first.delta, it.delta))
    if it.rho:
        sentences.append(course("ρ", first.rho, it.rho))
    if (errors := frame.replay.hessian_errors) is not None:
        sentences.append(course("The error of the Hessian", errors[0], errors[frame.k - 1]))
    return ". ".join(sentences) + "."


PANEL = Panel(
    name="history",
    draw=draw_history,
    describe=describe_history,
    is_default=True,
    legend=("no update",),
    width=260,
    slide_share=0.73,
)
