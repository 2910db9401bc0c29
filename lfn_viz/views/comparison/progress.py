"""Runs in step by their count of values of F: where each one stands, and the words for it."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lfn_viz.draw.text import DIGITS, bracketed, course, digits_for, number
from lfn_viz.player.words import Words
from lfn_viz.solver.record import Run
from lfn_viz.views.explorer.frame import Frame
from lfn_viz.views.explorer.replay import Replay

_MOST_DIGITS = 12  # of F, for which a title has room
_NEAR = 0.005  # Components that differ by a smaller share may look alike in the fewest digits.
MOST_COMPONENTS = 10  # of x that are shown
_FEW_COMPONENTS = 3  # in the caption, if x has too many to show them all


class Component(NamedTuple):
    x: float
    digits: int  # that its own run's first step calls for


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

    def best_point(self, nfev: int) -> list[Component]:
        """In the user's units. Empty if F has given no value yet."""
        if np.isnan(self.best[:nfev]).all():
            return []
        x = self.run.evaluated_points[np.nanargmin(self.best[:nfev])]
        first_steps = self.run.scale * self.run.options.rho_beg
        return list(map(Component, x.tolist(), map(digits_for, x, first_steps)))


def places(runs: Sequence[Progress], nfev: int) -> list[list[str]]:
    """The components of each run's best x, as text. Those that are equal read alike."""
    points = [each.best_point(nfev) for each in runs]

    def rivals(axis: int) -> list[Component]:
        return [x[axis] for x in points if axis < len(x)]

    return [[_beside(own, rivals(axis)) for axis, own in enumerate(x)] for x in points]


def _beside(own: Component, rivals: list[Component]) -> str:
    """With the most digits of any that is near it. It is itself one of the rivals."""
    digits = max(each.digits for each in rivals if math.isclose(each.x, own.x, rel_tol=_NEAR))
    unseen = 10.0 ** -(digits + 1)  # Rounding must not part 1234.4999 from 1234.5001.
    x = next(each.x for each in rivals if math.isclose(each.x, own.x, rel_tol=unseen))
    return number(x, digits)


def results(runs: Sequence[Progress], nfev: int) -> list[str]:
    """The best F of each run, with the digits that tell the runs apart."""
    values = [each.best_after(nfev) for each in runs]

    def kinds(digits: int) -> int:
        return len({number(value, digits) for value in values})

    digits = max(range(DIGITS, _MOST_DIGITS + 1), key=kinds)  # The fewest win a tie.
    return ["no value yet" if np.isnan(F) else f"best F = {number(F, digits)}" for F in values]


def words(runs: Sequence[Progress], nfev: int) -> Words:
    heading = "After 1 value of F" if nfev == 1 else f"After {nfev} values of F"
    of_each = list(zip(runs, places(runs, nfev), results(runs, nfev), strict=True))
    caption = " ".join(_sentence(each, nfev, x, result) for each, x, result in of_each)
    plots = " ".join(_plotted(each, nfev) for each in runs)
    return Words(heading, caption, f"A close-up of each run, and plots of best F and ρ. {plots}")


def _plotted(progress: Progress, nfev: int) -> str:
    """What the plots show of one run, as far as the cursor."""
    known = progress.best[:nfev][np.isfinite(progress.best[:nfev])]
    fall = f"F has fallen by {number(known[0] - known[-1])}" if known.size else "F has no value"
    rho = progress.rho[:nfev]
    return f"{progress.label}: {fall}, and {course('ρ', rho[0], rho[-1])}."


def _sentence(progress: Progress, nfev: int, x: list[str], result: str) -> str:
    stage = progress.stage(nfev)
    if nfev >= progress.run.nfev:
        stage += f" after {progress.run.nfev} values"
    if x:
        most = MOST_COMPONENTS if len(x) <= MOST_COMPONENTS else _FEW_COMPONENTS
        stage += f", best x = {bracketed(x, most)}"
    return f"{progress.label}: {stage}, {result}."
