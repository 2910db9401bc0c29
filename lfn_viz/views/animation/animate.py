"""`animate`: a run as a file, or as a film that plays in the notebook."""

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Any

from lfn_viz.solver.checks import one_of, real_number, whole_number
from lfn_viz.solver.record import Run
from lfn_viz.views.comparison.names import named_runs
from lfn_viz.views.explorer.figure import panel_types
from lfn_viz.views.explorer.frame import TURN, checked_viewpoint
from lfn_viz.views.explorer.replay import Replay

from .film import cut_film
from .formats import checked_path, save
from .production import Production


def animate(
    run: Run | Sequence[Run] | Mapping[str, Run],
    path: str | PathLike[str] | None = None,
    title: str | None = None,
    *,
    first: int = 1,
    last: int | None = None,
    phases: bool = False,
    panels: Sequence[str] | None = None,
    speed: float = 2.0,
    width: int | None = None,
    max_frames: int | None = None,
    lagrange: int | None = None,
    plane: tuple[int, int] | None = None,
    offset: float = 0.0,
    turn: tuple[float, float] = TURN,
) -> Any:
    """Write a .gif, .mp4, .html or .pdf and return its Path. With no path, play in the notebook.

    run: for HTML or the notebook, also a list of runs or a dictionary of named runs.
    first, last: the range of iterations, counted from 1. By default, all.
    phases: four frames for each iteration instead of one.
    speed: frames a second.
    width: in pixels, for the formats that have them. The height follows.
    max_frames: leave out iterations evenly, with a warning, to stay within this many frames.
    The other options are those of `plot_iteration`.
    """
    destination = None if path is None else checked_path(path)
    if title is not None and not isinstance(title, str):
        raise TypeError(f"title must be text or None; got {type(title).__name__}")
    one_of("phases", phases, (True, False))
    films = {}
    for name, each in named_runs(run).items():
        replay = Replay(each)
        panel_types(replay.n, panels)
        viewpoint = checked_viewpoint(replay, lagrange, plane, offset, turn)
        films[name] = cut_film(replay, first, last, phases, max_frames, viewpoint)
    speed = real_number("speed", speed, 0.05, 50, " frames a second")
    width = None if width is None else whole_number("width", width, 200, 4000, " pixels")
    production = Production(films, title, panels, speed, width)
    if destination is None:
        from .widget import Screening  # Writing a file needs no widgets.

        return Screening(production)
    save(production, destination)
    return destination
