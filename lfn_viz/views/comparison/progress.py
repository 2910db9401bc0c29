"""Runs in step by their count of values of F: where each one stands, and the words for it."""

from bisect import bisect_right
from collections.abc import Sequence

import numpy as np

from lfn_viz.draw.text import number
from lfn_viz.solver.record import Run
from lfn_viz.views.explorer.frame import Frame
from lfn_viz.views.explorer.replay import Replay

_DIGITS = 3  # of a component of x, and one more for each power of ten by which it exceeds ρ_beg
_MOST_DIGITS = 12  # of F, for which a title has room
MOST_COMPONENTS = 10  # of x that are shown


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

        rho_after = [run.iterations[0].rho, *(it.new_rho for it in run.iterations)]
        counts = range(1, run.nfev + 1)
        self.rho = np.array([rho_after[self._iterations_done(nfev)] for nfev in counts])

    def _iterations_done(self, nfev: int) -> int:
        return bisect_right(self._spent, nfev)

    def frame(self, nfev: int) -> Frame:
        """The last frame of the run that needs no more than this many values."""
        k = self._iterations_done(nfev)
        if k == 0:
            return Frame(self.replay, 1, "model")
        return Frame(self.replay, k, "update")

    def is_starting(self, nfev: int) -> bool:
        """Is there no model yet?"""
        return nfev < len(self.replay.iteration(1).points)

    def stage(self, nfev: int) -> str:
        if nfev >= self.run.nfev:
            return "finished" if self.run.success else "stopped"
        if self._iterations_done(nfev) == 0:
            return "starting" if self.is_starting(nfev) else "first model"
        return f"iteration {self.frame(nfev).k}"

    def best_after(self, nfev: int) -> float:
        return float(self.best[min(nfev, self.run.nfev) - 1])

    def place(self, nfev: int, most: int = MOST_COMPONENTS) -> str:
        """The best x in the user's units, to at most so many components. Empty if there is none."""
        if np.isnan(self.best[:nfev]).all():
            return ""
        x = self.run.evaluated_points[np.nanargmin(self.best[:nfev])]
        in_first_steps = np.abs(x / self.run.scale) / self.run.options.rho_beg
        digits = _DIGITS + np.log10(np.clip(in_first_steps, 1, 1e12)).astype(int)
        shown = list(map(number, x[:most], digits))
        if len(x) > most:
            shown.append("…")
        return shown[0] if len(x) == 1 else f"({', '.join(shown)})"


def results(runs: Sequence[Progress], nfev: int) -> list[str]:
    """The best F of each run, with the digits that tell the runs apart."""
    values = [each.best_after(nfev) for each in runs]

    def kinds(digits: int) -> int:
        return len({number(value, digits) for value in values})

    digits = max(range(_DIGITS, _MOST_DIGITS + 1), key=kinds)  # The fewest win a tie.
    return ["no value yet" if np.isnan(F) else f"best F = {number(F, digits)}" for F in values]


def words(runs: Sequence[Progress], nfev: int) -> tuple[str, str]:
    """The heading and the caption."""
    heading = "After 1 value of F" if nfev == 1 else f"After {nfev} values of F"
    with_results = zip(runs, results(runs, nfev), strict=True)
    return heading, " ".join(_sentence(each, nfev, result) for each, result in with_results)


def _sentence(progress: Progress, nfev: int, result: str) -> str:
    stage = progress.stage(nfev)
    if nfev >= progress.run.nfev:
        stage += f" after {progress.run.nfev} values"
    if place := progress.place(nfev):
        stage += f", best x = {place}"
    return f"{progress.label}: {stage}, {result}."
