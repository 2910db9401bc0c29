"""What a run may claim once ρ can fall no further. The paper simply stops there.

doubts.py reads the run for signs that its answer may be wrong, second_search.py checks a doubtful
answer, and this file gives the verdict.
"""

import numpy as np

from lfn_viz.method import rules
from lfn_viz.method.arrays import Vector, norm
from lfn_viz.method.iteration import Outcome, State

from . import doubts
from .doubts import Evidence
from .loop import loop
from .objective import Objective
from .options import SCALED_RHO_BEG, Options
from .record import Receiver
from .safeguards import misfits, spread
from .second_search import Findings, check, points_for_valleys
from .status import MESSAGES, Ending, Status

TOLERATED_MISFIT = 0.1  # of the spread of the values. A model that misses by more shows nothing.


def solve(objective: Objective, receive: Receiver) -> Ending:
    """Iterate to the end, and say whether x can be trusted."""
    options = objective.options
    first_fit, last = loop(objective, receive)
    if _is_beside_failure(last.state, objective.failures):
        return Ending(Status.BLOCKED)
    if not _has_sound_model(last, options):
        return Ending(Status.UNCONFIRMED)

    success = Status.CONVERGED if last.state.rho == options.rho_end else Status.ROUNDING
    run = Evidence(
        options=options,
        first=first_fit,
        last=last.state.fit,
        rho=last.state.rho,
        points=options.scaled(np.array(objective.points)),
        values=np.array(objective.values),
        had_failures=bool(objective.failures),
    )
    if not options.safeguards or not doubts.is_doubtful(run):
        return Ending(success)

    found = check(objective, run)
    seen = _what_was_seen(run, found)
    if found.sizes is not None:
        return _ending(Status.UNCONFIRMED, seen, _advice(run, found, found.sizes))
    if not doubts.has_settled(run) and not _roughness_is_harmless(run, found):
        return _ending(Status.UNCONFIRMED, seen, "So x may not be a minimiser.", _cut_short(found))
    return _ending(success, seen, MESSAGES[success], _cut_short(found))


# The tests


def _is_beside_failure(state: State, failures: list[Vector]) -> bool:
    return any(norm(x - state.fit.best_point) <= doubts.NEAR * state.rho for x in failures)


def _has_sound_model(last: Outcome, options: Options) -> bool:
    """The paper asks for (2.6) or (2.10). Without safeguards, Q may also miss its own points."""
    fit, rho = last.state.fit, last.state.rho
    has_remote_point = rules.rule_1_allows_model_iteration(fit.distances.max(), rho)
    if has_remote_point and not last.accurate:
        return False
    return options.safeguards or np.abs(misfits(fit)).max() <= TOLERATED_MISFIT * spread(fit)


def _roughness_is_harmless(run: Evidence, found: Findings) -> bool:
    """F has not settled, but the check found nothing lower. Could it have, if there were any?

    Not if it saw only noise, and not along a wall that crosses two axes. A wall across one axis
    is a bound, and the other axes run along it.
    """
    rises_above_noise = any(axis.size for axis in found.axes)
    return rises_above_noise and _axes_with_jumps(run, found) <= 1 and not found.was_cut_short


def _axes_with_jumps(run: Evidence, found: Findings) -> int:
    """Only a jump that is high enough to explain the roughness counts."""
    return sum(axis.jump > doubts.SETTLED * run.last_spread for axis in found.axes)


# The words, in plain ASCII like those of status.py


def _ending(status: Status, *sentences: str) -> Ending:
    return Ending(status, " ".join(sentence for sentence in sentences if sentence))


def _what_was_seen(run: Evidence, found: Findings) -> str:
    first, last = _one_digit(run.first_spread), _one_digit(run.last_spread)
    if doubts.never_varied(run):
        return "F had one value at every point of the run."
    if _is_mostly_noise(run, found):
        return (
            f"F is rough: its noise is about {_one_digit(found.noise)}, and it varied by only "
            f"{first} over the first points."
        )
    if doubts.has_settled(run):
        return ""
    if _axes_with_jumps(run, found):
        return (
            f"F jumps by {last} beside x. If that is a penalty, use a solver with constraints, "
            "such as SciPy's COBYQA."
        )
    return f"F is rough: it still varies by {last} near x, against {first} over the first points."


def _is_mostly_noise(run: Evidence, found: Findings) -> bool:
    return found.noise > doubts.SETTLED * run.first_spread


def _advice(run: Evidence, found: Findings, sizes: Vector) -> str:
    """A new run whose first steps are the sizes at which F responds."""
    scale = ", ".join(_one_digit(size / SCALED_RHO_BEG) for size in sizes)
    advice = (
        "The method stopped, but a check then found a lower F. Start again from this x with "
        f"scale=[{scale}] and m={points_for_valleys(len(sizes))}, and with the default radii."
    )
    rho_beg = run.options.scaled(sizes).max()
    if _is_mostly_noise(run, found) and rho_beg > run.options.rho_beg:
        advice += f" Or change only rho_beg, to a larger one such as {_one_digit(rho_beg)}."
    return advice


def _one_digit(number: float) -> str:
    """Such as 40 or 2e-06."""
    return f"{float(f'{number:.1g}'):g}"


def _cut_short(found: Findings) -> str:
    return "A last check of x was cut short by max_evals." if found.was_cut_short else ""
