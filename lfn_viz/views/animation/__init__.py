"""`animate`: a run or a race as a file, or as a film that plays in the notebook."""

import warnings
from inspect import signature
from os import PathLike
from typing import Any

import numpy as np

from lfn_viz.files import draft_of, writable_path
from lfn_viz.solver.checks import one_of, real_number, text_or_none, whole_number
from lfn_viz.views.comparison.names import named_runs
from lfn_viz.views.comparison.progress import Progress
from lfn_viz.views.comparison.race import Race
from lfn_viz.views.explorer.panels import Panels, checked_panels
from lfn_viz.views.explorer.phases import PHASES
from lfn_viz.views.explorer.replay import Replay
from lfn_viz.views.explorer.viewpoint import TURN, checked_viewpoint
from lfn_viz.views.film import Film

from .gif import write_gif
from .mp4 import VIDEO_RATE, write_mp4
from .page import write_page
from .pdf import write_pdf
from .run_film import MOVE_SECONDS, USUAL_SPEED, RunFilm

FORMATS = (".gif", ".mp4", ".html", ".pdf")
_WRITERS_OF_ONE_FILM = {".gif": write_gif, ".mp4": write_mp4, ".pdf": write_pdf}

LEAST_SPEED, MOST_SPEED = 0.05, 50  # Browsers play no GIF faster than 50 frames a second.
LEAST_WIDTH, MOST_WIDTH = 200, 4000
SMALL_FILM_RATE = 12.5  # frames a second of a smooth film that is not a video, to keep it small


def animate(
    run: Any,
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
    plain: bool = False,
    caption: bool = True,
) -> Any:
    """Write a .gif, .mp4, .html or .pdf and return its Path. With no path, play in the notebook.

    run: a result of `minimize` or of `compare`. For HTML or the notebook, also a list of runs or
        a dictionary of named runs.
    first, last: the range of iterations, or of a race's values of F, from 1. By default, all.
    phases: four frames for each iteration instead of one.
    smooth: all four phases, each held long enough to read, with motion between. Not for PDF.
    speed: frames a second. A smooth film has no fixed time for a frame, so there it sets the pace
        instead: 2 is the usual pace, 1 is half as fast, and 4 is twice as fast.
    width: in pixels, for the formats that have them. The height follows.
    max_frames: leave out iterations evenly, with a warning, to stay within this many frames.
    The other options are those of `plot_iteration`.
    """
    arguments = dict(locals())
    # Check the options first, so that a mistake costs no drawing.
    target = None if path is None else writable_path(path, FORMATS)
    suffix = target.suffix.lower() if target else ""
    text_or_none("title", title)
    for name in ("phases", "sample", "projector", "smooth", "plain", "caption"):
        one_of(name, arguments[name], (True, False))
    speed = real_number("speed", speed, LEAST_SPEED, MOST_SPEED, " frames a second")
    if width is not None:
        width = whole_number("width", width, LEAST_WIDTH, MOST_WIDTH, " pixels")
    if smooth and suffix == ".pdf":
        raise ValueError("a PDF cannot move: leave out smooth, or write .gif, .mp4 or .html")

    look: dict[str, Any] = {
        "speed": speed,
        "width": width,
        "title": None if suffix == ".html" else title,  # A page has it as text.
        "projector": projector,
        "plain": plain,
        "has_caption": caption,
        "is_played": suffix not in _WRITERS_OF_ONE_FILM,
    }
    films: dict[str, Film] = {}
    race = getattr(run, "film", None)  # To name the class of `run` would load ipywidgets.
    if isinstance(race, Race):
        _refuse_for_a_race(arguments)
        runs = [
            Progress(each.run, each.label, sample and each.replay.may_sample) for each in race.runs
        ]
        counts = _chosen(len(race), "values of F", first, last, max_frames)
        films["race"] = Race(runs=runs, steps=counts, **look)
    else:
        shown_phases = PHASES if phases or smooth else ()
        rate = VIDEO_RATE if suffix == ".mp4" else SMALL_FILM_RATE
        moves = max(1, round(rate * MOVE_SECONDS * USUAL_SPEED / speed)) if smooth else 0
        frames_each = (len(shown_phases) or 1) * (1 + moves)
        for name, each in named_runs(run).items():
            replay = Replay(each, sample)
            films[name] = RunFilm(
                replay=replay,
                steps=_chosen(each.nit, "iterations", first, last, max_frames, frames_each),
                phases=shown_phases,
                moves=moves,
                viewpoint=checked_viewpoint(replay, lagrange, plane, offset, turn, plain),
                panels=checked_panels(replay.n, panels, plain),
                **look,
            )

    if target is None:
        from .widget import AnimationView  # Imported here, as writing a file needs no widgets.

        return AnimationView(films)
    with draft_of(target) as draft:
        if suffix == ".html":
            write_page(films, title, draft)
        elif len(films) > 1:
            raise ValueError(
                f"only .html can hold several runs; got {suffix}. Or pass compare(*runs)"
            )
        else:
            _WRITERS_OF_ONE_FILM[suffix](films.popitem()[1], draft)
    return target


def _refuse_for_a_race(arguments: dict[str, Any]) -> None:
    defaults = signature(animate).parameters
    for name in ("phases", "smooth", "panels", "lagrange", "plane", "offset", "turn"):
        if not np.array_equal(arguments[name], defaults[name].default):
            raise ValueError(
                f"a race has its own picture, with a frame for each value of F, so it takes no "
                f"{name}=. For that, animate one of its runs, as in animate(race.runs[0])"
            )


def _chosen(
    most: int, unit: str, first: Any, last: Any, max_frames: Any, frames_each: int = 1
) -> list[int]:
    """`first` to `last`, thinned evenly if at `frames_each` they come to more than `max_frames`."""
    first = whole_number("first", first, 1, most, f" ({unit} count from 1)")
    last = most if last is None else min(most, whole_number("last", last, first))
    count = last - first + 1
    kept = count
    if max_frames is not None:
        max_frames = whole_number("max_frames", max_frames, 2 * frames_each)  # for both ends
        kept = min(count, max_frames // frames_each)
    if kept < count:
        message = f"Showing {kept} of {count} {unit}, the first and last among them."
        warnings.warn(message, stacklevel=3)  # at the user's call of `animate`
    return np.rint(np.linspace(first, last, kept)).astype(int).tolist()
