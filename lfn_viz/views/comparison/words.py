"""What a race says of its runs, after so many values of F."""

import textwrap

import numpy as np

from lfn_viz.draw.text import bracketed, course, number
from lfn_viz.method.arrays import Vector
from lfn_viz.player.words import Words
from lfn_viz.solver.digits import digits_for
from lfn_viz.views.explorer.panels.parts.log_plot import ROUNDING
from lfn_viz.views.explorer.words.outcome import what_check_found

from .progress import Progress

MOST_COMPONENTS = 10  # of x that are shown
_FEW_COMPONENTS = 3  # in the caption, if x has too many to show them all
_MOST_DIGITS = 13  # of F, for which a title has room
_LONGEST_LABEL = 45  # letters, in a plain caption


def place(progress: Progress, runs: list[Progress], nfev: int) -> list[str]:
    """The components of its best x, with the digits that any run's first step calls for."""
    if np.isnan(progress.best[:nfev]).all():
        return []
    x = progress.run.evaluated_points[np.nanargmin(progress.best[:nfev])]
    rivals = [each.run for each in runs if each.replay.n == len(x)]
    first_steps = np.min([run.scale * run.options.rho_beg for run in rivals], axis=0)
    return list(map(_component, x, map(digits_for, x, first_steps)))


def _component(x: float, digits: int) -> str:
    """It is rounded twice, so that 1234.4999 and 1234.5001 read alike."""
    return number(float(f"{x:.{digits + 2}g}"), digits)


def results(runs: list[Progress], nfev: int) -> list[str]:
    """The best F of each run, with the digits that show its last fall and tell the runs apart."""
    pool = np.concatenate([each.best[:nfev] for each in runs])
    texts = []
    for F in _tied([each.best[:nfev][-1] for each in runs]):
        gaps = np.abs(pool - F)
        least_gap = gaps.min(where=gaps > ROUNDING * abs(F), initial=abs(F))
        digits = min(digits_for(F, beside=10 * least_gap), _MOST_DIGITS)
        texts.append("no value yet" if np.isnan(F) else f"best F = {number(F, digits)}")
    return texts


def _tied(scores: list[float]) -> Vector:
    """Those that exceed the least only by rounding become equal to it."""
    least = np.fmin.reduce(scores)
    return np.where(np.isclose(scores, least, ROUNDING, atol=0), least, scores)


def words(runs: list[Progress], nfev: int, plain: bool = False) -> Words:
    heading = "After 1 value of F" if nfev == 1 else f"After {nfev} values of F"
    of_each = zip(runs, results(runs, nfev), strict=True)
    caption = " ".join(_sentence(each, nfev, place(each, runs, nfev), F) for each, F in of_each)
    if plain:
        return Words(heading, _leader(runs, nfev), f"A plot of each run's best F. {caption}")
    plots = " ".join(_plotted(each, nfev) for each in runs)
    return Words(heading, caption, f"A close-up of each run, and plots of best F and ρ. {plots}")


def _leader(runs: list[Progress], nfev: int) -> str:
    feat = "has the lowest F"
    scores = [each.best[:nfev][-1] for each in runs]
    if all(each.has_ended(nfev) for each in runs) and any(each.run.success for each in runs):
        feat = "was the first to succeed"
        scores = [each.run.nfev if each.run.success else np.nan for each in runs]
    leaders = np.flatnonzero(_tied(scores) == np.fmin.reduce(scores))
    if len(leaders) != 1:
        return "No run is ahead of all the others."
    return f"{textwrap.shorten(runs[leaders[0]].label, _LONGEST_LABEL, placeholder='…')} {feat}."


def _plotted(progress: Progress, nfev: int) -> str:
    """What the plots show of one run, as far as the cursor."""
    known = progress.best[:nfev][np.isfinite(progress.best[:nfev])]
    fall = f"F has fallen by {number(known[0] - known[-1])}" if known.size else "F has no value"
    rho = progress.rho[:nfev]
    return f"{progress.label}: {fall}, and {course('ρ', rho[0], rho[-1])}."


def _sentence(progress: Progress, nfev: int, x: list[str], result: str) -> str:
    stage = progress.stage(nfev)
    if progress.has_ended(nfev):
        stage += f" after {progress.run.nfev} values"
    if x:
        most = MOST_COMPONENTS if len(x) <= MOST_COMPONENTS else _FEW_COMPONENTS
        stage += f", best x = {bracketed(x, most)}"
    if progress.has_ended(nfev) and (check := what_check_found(progress.run)):
        result += f"; a {check}"
    return f"{progress.label}: {stage}, {result}."
