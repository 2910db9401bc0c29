"""The picture of one frame: its panels, legend and caption."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.figure import DPI, write_as_typed
from lfn_viz.draw.legend import draw_legend
from lfn_viz.solver.checks import one_of, text_or_none
from lfn_viz.solver.record import Run

from .frame import Frame
from .layout.entries import drawn_on, entries_of, in_use, most_needed
from .layout.page import SLIDE_SIZE, Layout, draw_words, lay_out
from .on_axes import PICTURES
from .panels import Panels, checked_panels
from .phases import PHASES, WHOLE
from .replay import Replay
from .viewpoint import TURN, checked_viewpoint
from .words import captions
from .words.description import words


def plot_iteration(
    run: Run,
    k: int,
    phase: str | None = None,
    *,
    panels: Panels = None,
    title: str | None = None,
    lagrange: int | None = None,
    plane: tuple[int, int] | None = None,
    offset: float = 0.0,
    turn: tuple[float, float] = TURN,
    sample: bool = True,
    projector: bool = False,
    plain: bool = False,
    caption: bool = True,
    ax: Axes | None = None,
) -> Any:
    """Draw iteration k, counted from 1, with its caption. The last is also -1.

    run: a result of `minimize`, or SciPy's result with `method=scipy_method`.
    phase: "model", "step", "choose" or "update". None sums up the whole iteration.
    panels: some of "overview", "close-up", "surface", "lagrange", "history" and "rules", and
        any functions (ax, it) of your own.
    lagrange: the row whose Lagrange function is shown. None follows the point that leaves.
    plane: for n ≥ 3, two axes such as (0, 2). None cuts through the step and that point.
    offset: for n = 3, moves the plane off the best point, in units of Δ.
    turn: the azimuth and elevation of the surface, or of the scene for n = 3, in degrees.
    sample: False draws from the record alone, and never calls F.
    projector: a 16:9 slide, with the close-up large.
    plain: a slide that a room can read: one or two panels, a short legend and one short sentence.
    caption: False leaves the caption out. Its words remain the figure's description, `get_label`.
    ax: for n = 2, your own Axes, which is returned. It gets one panel in your coordinates:
        "close-up" (the default), "lagrange" or "overview". Limits that you have set are kept.
        Without it the result is a new Figure, which is not pyplot's: use its own `savefig`.
    """
    replay = Replay(run, sample)
    viewpoint = checked_viewpoint(replay, lagrange, plane, offset, turn, plain)
    one_of("phase", phase, (*PHASES, None))
    one_of("caption", caption, (True, False))
    text_or_none("title", title)
    frame = Frame(replay, k, phase or WHOLE, viewpoint)
    if ax is not None:
        return _draw_on_axes(ax, frame, panels or "close-up", title, projector)
    panels_shown = checked_panels(replay.n, panels, plain)
    length = len(captions.caption(frame)) if caption else 0
    layout_with = partial(lay_out, replay.n, panels_shown, projector, title, length, plain)

    # The legend names what has been drawn. If it needs other rows, the panels are drawn again.
    canvas, draft = Canvas(), layout_with()
    _draw_panels(canvas, draft, frame)
    entries = drawn_on(canvas, entries_of(draft.panels))
    layout = layout_with(entries=entries)
    figure = draw_frame(canvas, layout, frame).figure
    if plain and projector:
        figure.set_size_inches(np.divide(SLIDE_SIZE, DPI))
    description = words(frame, layout).in_full
    figure.set_label(f"{title}. {description}" if title else description)
    return figure


def _draw_on_axes(ax: Any, frame: Frame, panels: Any, title: str | None, projector: bool) -> Axes:
    """Every mistake is found before anything is drawn."""
    if not isinstance(ax, Axes) or ax.name != "rectilinear":
        raise TypeError(f"ax must be one ordinary matplotlib Axes; got {type(ax).__name__}")
    if frame.n != 2:
        raise ValueError(
            f"ax= is for runs in 2 variables, and this one has {frame.n}. Leave it out to "
            "get a whole figure, or draw on your Axes from run.iterations[k - 1]."
        )
    if projector or frame.is_plain:
        raise ValueError(
            "projector=True and plain=True lay out a whole figure, so they cannot go with ax=, "
            "which draws one panel with no caption and leaves the legend to you"
        )
    name = panels[0] if isinstance(panels, list | tuple) and len(panels) == 1 else panels
    if name not in list(PICTURES):
        raise ValueError(
            f"with ax=, panels must be one of {tuple(PICTURES)}; got {panels!r}. For several, "
            "call plot_iteration once for each Axes. For the others, leave ax= out. A function of "
            "your own can be called directly: function(ax, run.iterations[k - 1])."
        )

    PICTURES[name](ax, frame)
    if title is not None:
        write_as_typed(ax.set_title, title)
    return ax


def draw_frame(canvas: Canvas, layout: Layout, frame: Frame) -> Canvas:
    _draw_panels(canvas, layout, frame)
    if layout.entries:
        if layout.is_plain:
            entries = most_needed(canvas, layout.entries, layout.width)
        else:
            entries = in_use(layout.entries, canvas, frame.replay)
        draw_legend(canvas.pen("legend", layout.legend), entries)
    draw_words(canvas, layout, captions.heading(frame), captions.caption(frame))
    return canvas


def _draw_panels(canvas: Canvas, layout: Layout, frame: Frame) -> None:
    canvas.lay_out(layout.width, layout.height, layout, frame.n)
    has_close_up = any(panel.name == "close-up" for panel in layout.panels)
    for panel, box in layout.panels.items():
        if panel.heeds_close_up:
            panel.draw(canvas, box, frame, has_close_up)
        else:
            panel.draw(canvas, box, frame)
