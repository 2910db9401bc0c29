"""A user's function (ax, it) as a panel. For each iteration it gets a new Figure to itself."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from threading import current_thread, main_thread

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.pen import Box
from lfn_viz.solver.objective import add_note
from lfn_viz.solver.record import Iteration
from lfn_viz.users_line import users_line

from ..frame import Frame
from .panel import Panel

Drawing = Callable[[Axes, Iteration], object]

WIDTH = 400
PIXELS_AN_INCH = 100  # matplotlib's usual 10-point lettering is then the size of ours.


def own_panel(function: Drawing) -> Panel:
    name = getattr(function, "__name__", type(function).__name__)
    draw = partial(_draw_own, function, name)
    return Panel(
        name=name,
        draw=draw,
        describe=lambda frame: f"One panel is drawn by {name}.",
        is_own=True,
        width=WIDTH,
        slide_width=WIDTH,
        slide_share=1.0,
    )


def _draw_own(function: Drawing, name: str, canvas: Canvas, box: Box, frame: Frame) -> None:
    pen = canvas.pen("own", box)
    if not pen.begin_background(frame.replay, frame.k):  # The four phases share one picture.
        return
    canvas.figure.has_own_colours = True
    inches = (box.width / PIXELS_AN_INCH, box.height / PIXELS_AN_INCH)
    try:
        figure = Figure(inches, PIXELS_AN_INCH, layout="constrained")
        with _sparing_open_figures():
            function(figure.add_subplot(), frame.it)
        pen.inset(figure)
    except Exception as error:
        place = f"The panel {name}(ax, it) raised this at iteration {frame.k}."
        add_note(error, place + users_line(error))
        raise


@contextmanager
def _sparing_open_figures() -> Iterator[None]:
    """`plt.plot` in a panel draws on pyplot's current figure, so a scrap one covers the user's."""
    pyplot = sys.modules.get("matplotlib.pyplot")
    is_in_a_cell = current_thread() is main_thread()  # Otherwise a cell may be plotting just now.
    if not (pyplot and pyplot.get_fignums() and is_in_a_cell):
        yield
        return
    with pyplot.ioff():
        scrap = pyplot.figure()
    try:
        yield
    finally:
        pyplot.close(scrap)
