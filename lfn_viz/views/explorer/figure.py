"""The picture of one frame: its panels, legend and caption."""

import textwrap
from collections.abc import Callable, Sequence

from matplotlib.figure import Figure

from lfn_viz.draw.canvas import GUTTER, Canvas
from lfn_viz.draw.figure import default_style
from lfn_viz.draw.legend import draw_legend
from lfn_viz.draw.pen import Pen
from lfn_viz.solver.record import Run

from .captions import caption, heading
from .frame import TURN, Frame, checked_viewpoint
from .layout import Layout, lay_out
from .panels.close_up import draw_close_up
from .panels.graphs import draw_close_up_graph, draw_lagrange_graph, draw_overview_graph
from .panels.history import draw_history
from .panels.lagrange import draw_lagrange
from .panels.numbers import draw_numbers
from .panels.overview import draw_overview
from .panels.rule_diagram import draw_rules
from .panels.scene import draw_scene
from .panels.surface import draw_surface
from .replay import Replay


def plot_iteration(
    run: Run,
    k: int,
    phase: str | None = None,
    *,
    panels: Sequence[str] | None = None,
    title: str | None = None,
    lagrange: int | None = None,
    plane: tuple[int, int] | None = None,
    offset: float = 0.0,
    turn: tuple[float, float] = TURN,
    sample: bool = True,
    projector: bool = False,
) -> Figure:
    """Draw iteration k, counted from 1, with its caption. The last is also -1.

    phase: "model", "step", "choose" or "update". None sums up the whole iteration.
    panels: some of "overview", "close-up", "surface", "lagrange", "history" and "rules".
    lagrange: the row whose Lagrange function is shown. None follows the point that leaves.
    plane: for n ≥ 3, two axes such as (0, 2). None cuts through the step and that point.
    offset: for n = 3, moves the plane off the best point, in units of Δ.
    turn: the azimuth and elevation of the surface, or of the scene for n = 3, in degrees.
    sample: False draws from the record alone, and never calls F.
    projector: a 16:9 slide, with the close-up large.
    """
    replay = Replay(run, sample)
    frame = Frame(replay, k, phase, checked_viewpoint(replay, lagrange, plane, offset, turn))
    layout = lay_out(replay.n, panels, projector, title, len(caption(frame)))
    return draw_frame(Canvas(), layout, frame).figure


def panel_function(name: str, n: int) -> Callable[..., None]:
    """What draws this panel for n variables, given a Canvas, a Box and a Frame."""
    functions: dict[str, Callable[..., None]] = {
        "overview": {1: draw_overview_graph, 2: draw_overview}.get(n, draw_scene),
        "close-up": draw_close_up_graph if n == 1 else draw_close_up,
        "lagrange": draw_lagrange_graph if n == 1 else draw_lagrange,
        "surface": draw_surface,
        "numbers": draw_numbers,
        "history": draw_history,
        "rules": draw_rules,
    }
    return functions[name]


@default_style()
def draw_frame(canvas: Canvas, layout: Layout, frame: Frame) -> Canvas:
    replay = frame.replay
    canvas.lay_out(layout.width, layout.height, layout, replay.n)
    for name, box in layout.panels:
        panel_function(name, replay.n)(canvas, box, frame)
    if layout.entries:
        draw_legend(
            canvas.pen("legend", layout.legend), in_use(dict(layout.entries), canvas, replay)
        )
    if layout.title_text and (pen := canvas.pen("title", layout.title)).begin_background():
        middle = layout.width / 2, layout.title.height / 2
        pen.text("text", *middle, layout.title_text, ha="center", va="center", fontsize=20)
    if layout.caption.height:
        _draw_caption(canvas.pen("caption", layout.caption), frame, layout.caption_size)
    return canvas


def in_use(entries: dict[str, str], canvas: Canvas, *replays: Replay) -> dict[str, str]:
    """The entries of a legend, without those that these runs have no use for."""
    absent = {"failed": not any(replay.failures.size for replay in replays)}
    absent |= {name: not canvas.shows(name) for name in ("ground", "undefined")}
    has_no_set = all(replay.has_gradients for replay in replays)
    absent |= dict.fromkeys(("rho", "point", "remote", "leaving", "no update"), has_no_set)
    return {key: text for key, text in entries.items() if not absent.get(key)}


def _draw_caption(pen: Pen, frame: Frame, size: float) -> None:
    if not pen.begin(frame.replay, frame.k, frame.phase):
        return
    pitch, text = size + 5, caption(frame)
    top, room = pen.box.height - pitch / 2, pen.box.width - 2 * GUTTER
    pen.text("heading", GUTTER, top, heading(frame), fontsize=size - 1, fontweight="bold")
    while len(lines := textwrap.wrap(text, int(room / (0.525 * size)))) >= pen.box.height // pitch:
        size -= 0.5  # The last caption of a run can be longer than the room kept for it.
    for i, line in enumerate(lines, 1):
        pen.text(f"line {i}", GUTTER, top - i * pitch, line, fontsize=size)
