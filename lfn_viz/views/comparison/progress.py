"""Runs in step by their count of values of F: where each one stands, and the words for it."""

from bisect import bisect_right
from collections.abc import Sequence

import numpy as np

from lfn_viz.draw.text import number
from lfn_viz.solver.record import Run
from lfn_viz.views.explorer.frame import Frame
from lfn_viz.views.explorer.replay import Replay


class Progress:
    """One run. `best` and `rho` have an entry for each count of values, from 1."""

    def __init__(self, run: Run, label: str, sample: bool) -> None:
        self.run, self.label, self.replay = run, label, Replay(run, sample)
        self._counts = [it.nfev for it in run.iterations]
        values = run.evaluated_values.copy()
        values[self.replay.failures] = np.nan
        self.best = np.fmin.accumulate(values)
        radii = np.array([run.iterations[0].rho, *(it.new_rho for it in run.iterations)])
        self.rho = radii[np.searchsorted(self._counts, np.arange(run.nfev) + 1, "right")]

    def frame(self, nfev: int) -> Frame:
        """The last frame of the run that needs no more than this many values."""
        k = bisect_right(self._counts, nfev)
        return Frame(self.replay, max(k, 1), "update" if k else "model")

    def is_starting(self, nfev: int) -> bool:
        """Is there no model yet?"""
        return nfev < len(self.replay.iteration(1).points)

    def stage(self, nfev: int) -> str:
        if nfev >= self.run.nfev:
            return "finished" if self.run.success else "stopped"
        if nfev < self._counts[0]:
            return "starting" if self.is_starting(nfev) else "first model"
        return f"iteration {self.frame(nfev).k}"

    def result(self, nfev: int) -> str:
        best = self.best[min(nfev, self.run.nfev) - 1]
        return "no value yet" if np.isnan(best) else f"best F = {number(best)}"


def words(runs: Sequence[Progress], nfev: int) -> tuple[str, str]:
    """The heading and the caption."""
    states = []
    for each in runs:
        total = f" after {each.run.nfev} values" * (nfev >= each.run.nfev)
        states.append(f"{each.label}: {each.stage(nfev)}{total}, {each.result(nfev)}.")
    return f"After {nfev} value{'s' * (nfev > 1)} of F", " ".join(states)
