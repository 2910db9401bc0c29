"""`animate`: a run as a file, or as a film that plays in the notebook."""

from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from lfn_viz.draw.figure import makes_its_own_figure
from lfn_viz.files import draft_of
from lfn_viz.solver.checks import one_of, real_number, whole_number
from lfn_viz.solver.record import Run
from lfn_viz.views.comparison.names import named_runs
from lfn_viz.views.explorer.frame import PHASES, TURN, checked_viewpoint
from lfn_viz.views.explorer.layout import checked_panels
from lfn_viz.views.explorer.replay import Replay

from .frames import MOVE_SECONDS, USUAL_SPEED, Animation, chosen_iterations
from .gif import write_gif
from .mp4 import SMOOTH_RATE, write_mp4
from .page import write_page
from .pdf import write_pdf

FORMATS = (".gif", ".mp4", ".html", ".pdf")
LIGHT_RATE = 12.5  # frames a second of a smooth film that is not a video


@makes_its_own_figure(advice="pass width= in pixels")
def animate(
    run: Run | Sequence[Run] | Mapping[str, Run],
    path: str | PathLike[str] | None = None,
    title: str | None = None,
    *,
    first: int = 1,
    last: int | None = None,
    phases: bool = False,
    panels: Sequence[str] | None = None,
    speed: float = USUAL_SPEED,
    width: int | None = None,
    max_frames: int | None = None,
    lagrange: int | None = None,
    plane: tuple[int, int] | None = None,
    offset: float = 0.0,
    turn: tuple[float, float] = TURN,
    sample: bool = True,
    projector: bool = False,
    smooth: bool = False,
) -> Any:
    """Write a .gif, .mp4, .html or .pdf and return its Path. With no path, play in the notebook.

    run: for HTML or the notebook, also a list of runs or a dictionary of named runs.
    first, last: the range of iterations, counted from 1. By default, all.
    phases: four frames for each iteration instead of one.
    smooth: all four phases, each held long enough to read, with motion between. Not for PDF.
    speed: frames a second. A smooth film has its usual pace at 2, and twice that at 4.
    width: in pixels, for the formats that have them. The height follows.
    max_frames: leave out iterations evenly, with a warning, to stay within this many frames.
    The other options are those of `plot_iteration`.
    """
    target = None if path is None else checked_path(path)
    kind, runs = target and target.suffix.lower(), named_runs(run)
    if title is not None and not isinstance(title, str):
        raise TypeError(f"title must be text or None; got {type(title).__name__}")
    for name, switch in {"phases": phases, "projector": projector, "smooth": smooth}.items():
        one_of(name, switch, (True, False))
    speed = real_number("speed", speed, 0.05, 50, " frames a second")
    width = None if width is None else whole_number("width", width, 200, 4000, " pixels")
    if len(runs) > 1 and kind not in (None, ".html"):
        raise ValueError(f"only .html can hold several runs; got {kind}")
    if smooth and kind == ".pdf":
        raise ValueError("a PDF cannot move: leave out smooth, or write .gif, .mp4 or .html")

    rate = SMOOTH_RATE if kind == ".mp4" else LIGHT_RATE
    moves = smooth * max(1, round(rate * MOVE_SECONDS * USUAL_SPEED / speed))
    shown, animations = PHASES if phases or smooth else (), {}
    for name, each in runs.items():
        replay = Replay(each, sample)
        ks = chosen_iterations(each.nit, first, last, max_frames, (len(shown) or 1) * (moves + 1))
        viewpoint = checked_viewpoint(replay, lagrange, plane, offset, turn)
        look = checked_panels(replay.n, panels), title, projector, width
        animations[name] = Animation(replay, ks, shown, moves, speed, viewpoint, *look)
    if target is None:
        from .widget import AnimationView  # Writing a file needs no widgets.

        return AnimationView(animations)
    with draft_of(target) as draft:
        if kind == ".html":
            write_page(animations, title, draft)
        else:
            write = {".gif": write_gif, ".mp4": write_mp4, ".pdf": write_pdf}[target.suffix.lower()]
            write(animations[name], draft)
    return target


def checked_path(given: str | PathLike[str]) -> Path:
    path = Path(given).expanduser()
    if path.suffix.lower() not in FORMATS:
        raise ValueError(f"path must end in one of {', '.join(FORMATS)}; got {str(given)!r}")
    if not path.parent.is_dir():
        raise FileNotFoundError(f"the folder {str(path.parent)!r} does not exist")
    if path.is_dir():
        raise IsADirectoryError(f"{str(path)!r} is a folder")
    return path
