"""What a run's message says beyond its status. It is plain ASCII, as in status.py."""

import numpy as np

from lfn_viz.method.degeneracy import most_points

from .bowl import FEW
from .digits import digits_for
from .objective import Objective
from .options import SCALED_RHO_BEG
from .record import Iteration
from .safeguards import SMALL
from .second_opinion import Findings
from .status import Ending, Status

_WALL = (
    "F jumps, soars or fails close by. If that is a penalty or a bound, use a solver with "
    "constraints, such as SciPy's COBYQA."
)
_MANY = "In so many variables Nelder-Mead needs one too, so make F smooth if you can."


def doubt(found: Findings) -> str:
    """Why finding nothing lower is no proof, if it is none."""
    if found.is_cut_short:
        return "max_evals left too few values to check it. Allow more."
    if not any(axis.responds for axis in found.axes):
        return "F failed, or hardly changed, along every axis. Try another start."
    # A wall across one axis is a bound, and the other axes run along it. No axis runs along a wall
    # that crosses two, so the way down may have been missed.
    if sum(axis.wall for axis in found.axes) > 1:
        return _WALL
    return _cause(found) if len(found.axes) > FEW else ""


def message(objective: Objective, found: Findings, confirmed: str) -> str:
    """`confirmed` is what the run says if the check neither refutes nor doubts it."""
    check, value = found.check, objective.best_value
    gain = value - check.fun if check.refutes else np.inf
    before, after = (f"{F:.{digits_for(F, beside=gain)}g}" for F in (value, check.fun))
    stopped = f"The method stopped at F = {before}, which"
    took = f"A check by Nelder-Mead took {check.nfev} more values"
    if check.refutes:
        went_on = f"{took}, and went on to F = {after}."
        parts = [f"{stopped} is not a minimum.", went_on, _cause(found), _advice(objective, found)]
    elif why := doubt(found):
        nothing = f"{took}, and found nothing clearly lower." if check.nfev else ""
        parts = [f"{stopped} may not be a minimum.", nothing, why]
    else:
        parts = [confirmed, f"{took}, and found no better point beyond the accuracy of the run."]
    if found.errors:
        parts.append(f"In the check, F raised {' and '.join(dict.fromkeys(found.errors))}.")
    return " ".join(filter(None, parts))


def postscript(ending: Ending, objective: Objective, iterations: list[Iteration]) -> str:
    """Where the run left the paper, and what may explain a run that came to no end of its own."""
    words = ""
    on_the_way = (it for it in iterations if it.fun > objective.best_value)
    if refitted := [it.k for it in on_the_way if {"forget", "restart"} & set(it.repairs)]:
        words += f" A safeguard fitted the model afresh, first in iteration {refitted[0]}."
    status, _, check = ending  # A check gives advice of its own.
    if status not in (Status.BUDGET, Status.DIVERGED, Status.DEGENERATE, Status.BLOCKED):
        return words
    if objective.failures:
        words += f" F failed (NaN, infinite or huge) at {len(objective.failures)} of the points."
    options = objective.options
    sizes = [options.rho_beg, *np.abs(options.x0[options.x0 != 0])]
    if status == Status.BUDGET:
        sizes.append(max(options.rho_beg, *np.abs(objective.best_point)))
    if not check and options.scale is None and max(sizes) > 1000 * min(sizes):
        words += " Not every variable suits rho_beg, so start again from this x with scale='auto'."
    return words


def _cause(found: Findings) -> str:
    """Only what the check has measured."""
    if found.noise:
        seen = f"F has noise of about {found.noise:.1g}"
    elif any(axis.stairs for axis in found.axes):
        seen = "F is level in places, as when it or a variable is rounded"
    elif any(axis.wall for axis in found.axes):
        return _WALL
    elif any(axis.crease for axis in found.axes):
        seen = "F seems to have a crease there"
    elif any(axis.is_rough for axis in found.axes):
        seen = "F is rough on a fine scale"
    else:
        return ""
    cause = f"{seen}, and the method needs a smooth F."
    return f"{cause} {_MANY}" if len(found.axes) > FEW else cause


def _advice(objective: Objective, found: Findings) -> str:
    """A new run that can succeed, if there is one."""
    options, check, cause = objective.options, found.check, _cause(found)
    if found.is_cut_short:
        return "Start again from this x, with a larger max_evals."
    if doubt(found) or (cause == _WALL and len(check.x) > 1):  # A new run would fare no better.
        return ""
    moves = np.abs(check.x - objective.best_point)
    sizes = np.maximum([axis.size for axis in found.axes], moves / 100)
    in_use = options.scaled(sizes)
    is_well_scaled = max(1e-4, in_use.max() / 100) < in_use.min() < 100
    was_near_zero = abs(objective.best_value) < abs(check.fun) / 1000  # which spoils the sizes
    if is_well_scaled and not cause and options.rho_end > 1e-3 * options.rho_beg:
        return "Use a smaller rho_end."
    if is_well_scaled or was_near_zero or (cause and not found.noise):
        return "To confirm the new x, start again from it, with the default radii."
    scale = ", ".join(f"{float(f'{size:.1g}'):g}" for size in sizes / SCALED_RHO_BEG)
    m = most_points(len(sizes)) if len(sizes) <= SMALL else 2 * len(sizes) + 1
    return f"Start again from this x with scale=[{scale}] and m={m}, and with the default radii."
