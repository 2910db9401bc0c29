"""One iteration as an ordinary matplotlib figure."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from lfn_viz.draw.figure import default_style
from lfn_viz.solver.record import Run

from .captions import caption
from .figure import Painter
from .frame import TURN, Frame, checked_viewpoint
from .replay import Replay


@default_style()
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
) -> Figure:
    """Draw iteration k, counted from 1, with its caption.

    phase: "model", "step", "choose" or "update". None sums up the whole iteration.
    panels: some of "overview", "close-up", "lagrange", "history" and "rules".
    lagrange: the row whose Lagrange function is shown. None follows the point that leaves.
    plane: for n ≥ 3, two axes such as (0, 2). None cuts through the step and that point.
    offset: for n = 3, moves the plane off the best point, in units of Δ.
    turn: for n = 3, the azimuth and elevation of the scene, in degrees.
    """
    replay = Replay(run)
    frame = Frame(replay, k, phase, checked_viewpoint(replay, lagrange, plane, offset, turn))
    return Painter(replay.n, panels, title, len(caption(frame))).draw(frame).figure
