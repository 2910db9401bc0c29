"""The axes of the overview, which are in the user's units."""

import textwrap
from collections.abc import Sequence

import numpy as np
from matplotlib.axis import Axis
from matplotlib.ticker import MaxNLocator

from lfn_viz.draw import style
from lfn_viz.draw.canvas import FOOTER, GUTTER, TITLE, Canvas
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.pen import Box, Pen
from lfn_viz.draw.text import coordinates, resolved
from lfn_viz.method.arrays import Vector

FROM_THE_RUN = "F from the run’s values"
TICKS = 42  # pixels for their labels
LONGEST_TICK = 4  # characters. Longer labels are thinned out, and stand upright on the left.
FAR_FROM_ZERO = 100  # widths of the axis. Beyond that, the ticks count from a stated origin.
LONGEST_LINE = 28  # characters, of that origin


def map_box(box: Box) -> Box:
    """What is left of the panel's box inside its title and ticks."""
    width = box.width - TICKS - GUTTER
    height = box.height - TITLE - FOOTER
    return Box(box.left + TICKS, box.top + TITLE, width, height)


def map_pen(canvas: Canvas, box: Box) -> Pen:
    return canvas.pen("overview", map_box(box), margins=(TICKS, TITLE, GUTTER, FOOTER), border=True)


def annotate_map(pen: Pen, remarks: Sequence[str], is_from_the_run: bool) -> None:
    """Remarks on F go at the top, since the foot may state the origin of the ticks."""
    pen.title(FROM_THE_RUN if is_from_the_run else "Overview of F")
    _show_round_ticks(pen)
    if not is_from_the_run:
        labels = Labels(pen)
        labels.avoid(pen.from_pixels([0, 0]), (pen.box.width, pen.box.height / 2))
        labels.note(*remarks)


def _show_round_ticks(pen: Pen) -> None:
    """A few short ticks. Where they would share many digits, they count from a stated origin."""
    pen.show_ticks()
    across, _ = _set_ticks(pen.axes.xaxis, least=2)
    up, is_long = _set_ticks(pen.axes.yaxis, least=3)
    pen.axes.yaxis.set_tick_params(labelrotation=90 if is_long else 0)
    if across or up:
        origin = coordinates((across, up), beside=pen.axes.viewLim.size)
        note = f"ticks count from\n{textwrap.fill(origin, LONGEST_LINE)}"
        pen.text("origin", 4, 4, note, va="bottom", fontsize=style.TEXT_SIZE - 2)


def round_ticks(low: float, high: float, least: int) -> Vector:
    """At least so many round numbers, none so near an end that its label would stick out."""
    inset = 0.06 * (high - low)
    low, high = low + inset, high - inset
    locator = MaxNLocator(least + 1, steps=[1, 2, 5, 10], min_n_ticks=least)
    ticks = np.asarray(locator.tick_values(low, high))
    return ticks[(ticks >= low) & (ticks <= high)]


def _set_ticks(axis: Axis, least: int) -> tuple[float, bool]:
    """Returns the origin from which they count, and whether their labels are long."""
    low, high = axis.get_view_interval()
    ticks = round_ticks(low, high, least)
    is_far = max(-low, high) > FAR_FROM_ZERO * (high - low)
    origin = ticks[0] if is_far and ticks.size else 0.0
    names = [resolved(tick - origin, beside=high - low) for tick in ticks]
    is_long = any(len(name) > LONGEST_TICK for name in names)
    stride = 2 if is_long and len(ticks) > 2 else 1
    axis.set_ticks(ticks[::stride], names[::stride])
    return origin, is_long
