"""Runs in step by their count of values of F: where each one stands."""

from bisect import bisect_right

import numpy as np

from lfn_viz.solver.record import Run
from lfn_viz.views.explorer.frame import Frame
from lfn_viz.views.explorer.replay import Replay


class Progress:
    """One run. `best` and `rho` have an entry for each count of values, from 1."""

    def __init__(self, run: Run, label: str, sample: bool) -> None:
        self.run = run
        self.label = label
        self.replay = Replay(run, sample)
        self._spent = [it.nfev for it in run.iterations]  # by the end of each iteration

        values = run.evaluated_values.copy()
        values[self.replay.failures] = np.nan
        self.best = np.fmin.accumulate(values)

        rho_after = np.array([run.iterations[0].rho, *(it.new_rho for it in run.iterations)])
        self.rho = rho_after[np.searchsorted(self._spent, range(1, run.nfev + 1), "right")]

    def frame(self, nfev: int) -> Frame:
        """The last frame of the run that needs no more than this many values."""
        k = bisect_right(self._spent, nfev)
        if k == 0:
            return Frame(self.replay, 1, "model")
        return Frame(self.replay, k, "update")

    def is_starting(self, nfev: int) -> bool:
        """Is there no model yet?"""
        return nfev < len(self.replay.iteration(1).points)

    def has_ended(self, nfev: int) -> bool:
        return nfev >= self.run.nfev

    def stage(self, nfev: int) -> str:
        if self.has_ended(nfev):
            return "finished" if self.run.success else "stopped"
        if nfev < self._spent[0]:
            return "starting" if self.is_starting(nfev) else "first model"
        return f"iteration {self.frame(nfev).k}"
