"""Several runs in one player, in step by their count of values of F."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from lfn_viz.draw import style
from lfn_viz.draw.canvas import Canvas
from lfn_viz.player.view import View
from lfn_viz.player.words import Words
from lfn_viz.solver.checks import whole_number
from lfn_viz.solver.record import Run

from .figure import HEIGHT, WIDTH, draw_comparison
from .names import checked_runs, differences
from .progress import Progress, words

SAMPLED_FRAMES = 40
SPARE = " 0000"  # for each run


def compare(
    *runs: Run, labels: Iterable[str] | None = None, nfev: int | None = None, sample: bool = True
) -> "Comparison":
    """Show two to six results of `minimize` side by side, after equally many values of F.

    labels: one for each run. By default they name the options in which the runs differ.
    nfev: the count of values at which to begin. By default, where the first run ends.
    sample: False draws from the records alone, and never calls F.
    """
    runs = tuple(checked_runs(runs, ", as in compare(a, b) or compare(*runs)"))
    whole_number("the number of runs", len(runs), 2, len(style.SERIES))
    names = differences(runs) if labels is None else _checked_labels(labels, len(runs))
    progress = [Progress(run, name, sample) for run, name in zip(runs, names, strict=True)]
    if nfev is None:
        nfev = min(run.nfev for run in runs)
    return Comparison(progress, nfev)


def _checked_labels(labels: Any, count: int) -> list[str]:
    if isinstance(labels, Iterable) and not isinstance(labels, str):
        names = list(labels)
        if len(names) == count and all(isinstance(name, str) for name in names):
            return names
    raise ValueError(f"labels must be {count} strings, one for each run; got {labels!r}")


def _longest_words(progress: Sequence[Progress], most: int) -> str:
    """Of some of the frames, with a little to spare for the others."""
    counts = np.unique(np.linspace(1, most, SAMPLED_FRAMES).astype(int))
    longest = max((words(progress, int(nfev)).speech for nfev in counts), key=len)
    return longest + SPARE * len(progress)


class Comparison(View):
    """What `compare` returns. `nfev` can be set. Results: runs, labels, caption and error."""

    def __init__(self, progress: Sequence[Progress], nfev: int) -> None:
        self._progress = progress
        self._most = max(each.run.nfev for each in progress)
        self._room = _longest_words(progress, self._most)
        super().__init__()
        self.nfev = nfev

    @property
    def runs(self) -> tuple[Run, ...]:
        return tuple(each.run for each in self._progress)

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(each.label for each in self._progress)

    @property
    def nfev(self) -> int:
        """How many values of F each run has been allowed in the picture on show."""
        return self._index + 1

    @nfev.setter
    def nfev(self, nfev: int) -> None:
        self._show(whole_number("nfev", nfev, 1, self._most) - 1)

    def _draw(self, canvas: Canvas, index: int) -> Words:
        draw_comparison(canvas, self._progress, index + 1)
        return words(self._progress, index + 1)

    def _timeline(self) -> dict[str, Any]:
        """Frame i shows the runs after i + 1 values."""
        cuts: set[int] = set()
        for each in self._progress:
            frames_before_a_cut = np.flatnonzero(np.diff(each.rho) < 0)
            cuts.update((frames_before_a_cut + 1).tolist())
        ends = {each.run.nfev - 1 for each in self._progress}
        return {
            "steps": self._most,
            "unit": "value",
            "phases": [],
            "jumps": {"Next cut in ρ": sorted(cuts), "Next finish": sorted(ends)},
            "room": self._room,
            "width": WIDTH,
            "height": HEIGHT,
        }
