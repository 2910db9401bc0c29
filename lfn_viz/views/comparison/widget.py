"""Several runs in one player, in step by their count of values of F."""

from collections.abc import Iterable
from typing import Any

from lfn_viz.draw import style
from lfn_viz.draw.canvas import Canvas
from lfn_viz.player.view import View
from lfn_viz.player.words import Words
from lfn_viz.solver.checks import whole_number
from lfn_viz.solver.record import Run

from .names import checked_runs, differences
from .progress import Progress
from .race import Race


def compare(
    *runs: Run, labels: Iterable[str] | None = None, nfev: int | None = None, sample: bool = True
) -> "Comparison":
    """Show two to six results of `minimize` side by side, after equally many values of F.

    labels: one for each run. By default they name the options in which the runs differ.
    nfev: the count of values at which to begin. By default, where the first run ends.
    sample: False draws from the records alone, and never calls F.

    `animate` saves the result as a film.
    """
    runs = tuple(checked_runs(runs, ", as in compare(a, b) or compare(*runs)"))
    whole_number("the number of runs", len(runs), 2, len(style.SERIES))
    names = differences(runs) if labels is None else list(map(str, labels))
    if isinstance(labels, str) or len(names) != len(runs):
        raise ValueError(f"labels must be {len(runs)} strings, one for each run; got {labels!r}")
    progress = [Progress(run, name, sample) for run, name in zip(runs, names, strict=True)]
    ends = [run.nfev for run in runs]
    race = Race(runs=progress, steps=range(1, max(ends) + 1))
    return Comparison(race, min(ends) if nfev is None else nfev)


class Comparison(View):
    """What `compare` returns. `nfev` can be set. Results: runs, labels, caption and error."""

    def __init__(self, race: Race, nfev: int) -> None:
        self.film = race
        self.runs = tuple(each.run for each in race.runs)
        self.labels = tuple(each.label for each in race.runs)
        super().__init__()
        self.nfev = nfev

    @property
    def nfev(self) -> int:
        """How many values of F each run has been allowed in the picture on show."""
        return self._index + 1

    @nfev.setter
    def nfev(self, nfev: int) -> None:
        self._show(whole_number("nfev", nfev, 1, len(self.film)) - 1)

    def _draw(self, canvas: Canvas, index: int) -> Words:
        self.film.draw(canvas, index)
        return self.film.words(index)

    def _timeline(self) -> dict[str, Any]:
        return self.film.timeline()
