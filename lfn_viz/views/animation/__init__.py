"""`animate`: a run as a file, or as a film that plays in the notebook."""

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Any

from lfn_viz.draw.figure import makes_its_own_figure
from lfn_viz.files import draft_of, writable_path
from lfn_viz.solver.checks import one_of, real_number, text_or_none, whole_number
from lfn_viz.solver.record import Run
from lfn_viz.views.comparison.names import named_runs
from lfn_viz.views.explorer.panels import Panels, checked_panels
from lfn_viz.views.explorer.phases import PHASES
from lfn_viz.views.explorer.replay import Replay
from lfn_viz.views.explorer.viewpoint import TURN, checked_viewpoint

from .frames import USUAL_SPEED, Animation, chosen_iterations, moves_between_stops
from .gif import write_gif
from .mp4 import VIDEO_RATE, write_mp4
from .page import write_page
from .pdf import write_pdf

FORMATS = (".gif", ".mp4", ".html", ".pdf")
_WRITERS_OF_ONE_FILM = {".gif": write_gif, ".mp4": write_mp4, ".pdf": write_pdf}
LEAST_SPEED, MOST_SPEED = 0.05, 50  # Browsers play no GIF faster than 50 frames a second.
LEAST_WIDTH, MOST_WIDTH = 200, 4000
SMALL_FILM_RATE = 12.5  # frames a second of a smooth film that is not a video, to keep it small


@makes_its_own_figure(advice="pass width= in pixels")
def animate(
    run: Run | Sequence[Run] | Mapping[str, Run],
    path: str | PathLike[str] | None = None,
    title: str | None = None,
    *,
    first: int = 1,
    last: int | None = None,
    phases: bool = False,
    panels: Panels = None,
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
    speed: frames a second. A smooth film has no fixed time for a frame, so there it sets the pace
        instead: 2 is the usual pace, 1 is half as fast, and 4 is twice as fast.
    width: in pixels, for the formats that have them. The height follows.
    max_frames: leave out iterations evenly, with a warning, to stay within this many frames.
    The other options are those of `plot_iteration`.
    """
    # Check the options first, so that a mistake costs no drawing.
    target = None if path is None else writable_path(path, FORMATS)
    suffix = None if target is None else target.suffix.lower()  # None is the notebook.
    runs = named_runs(run)
    text_or_none("title", title)
    one_of("phases", phases, (True, False))
    one_of("projector", projector, (True, False))
    one_of("smooth", smooth, (True, False))
    speed = real_number("speed", speed, LEAST_SPEED, MOST_SPEED, " frames a second")
    if width is not None:
        width = whole_number("width", width, LEAST_WIDTH, MOST_WIDTH, " pixels")
    if len(runs) > 1 and suffix not in (None, ".html"):
        raise ValueError(f"only .html can hold several runs; got {suffix}")
    if smooth and suffix == ".pdf":
        raise ValueError("a PDF cannot move: leave out smooth, or write .gif, .mp4 or .html")

    # A stop is a still picture: one for each iteration, or one for each of its phases.
    # The moves are the frames that lead from one stop to the next. Only a smooth film has any.
    shown_phases = PHASES if phases or smooth else ()
    stops_an_iteration = len(shown_phases) or 1
    moves = 0
    if smooth:
        frames_a_second = VIDEO_RATE if suffix == ".mp4" else SMALL_FILM_RATE
        moves = moves_between_stops(frames_a_second, speed)
    frames_each = stops_an_iteration * (1 + moves)

    # An Animation only says what each frame is. It is drawn when it is played or written.
    animations = {}
    for name, each_run in runs.items():
        replay = Replay(each_run, sample=sample)
        ks = chosen_iterations(
            each_run.nit, first=first, last=last, max_frames=max_frames, frames_each=frames_each
        )
        animations[name] = Animation(
            replay=replay,
            ks=ks,
            phases=shown_phases,
            moves=moves,
            speed=speed,
            viewpoint=checked_viewpoint(replay, lagrange, plane, offset, turn),
            panels=checked_panels(replay.n, panels),
            title=title,
            projector=projector,
            width=width,
        )

    if target is None:
        from .widget import AnimationView  # Imported here, as writing a file needs no widgets.

        return AnimationView(animations)
    with draft_of(target) as draft:
        if suffix in _WRITERS_OF_ONE_FILM:
            _WRITERS_OF_ONE_FILM[suffix](animations[name], draft)
        else:
            write_page(animations, title, draft)
    return target
