"""The State in which the sandbox opens on an Iteration of a run."""

from dataclasses import replace
from typing import Any

import numpy as np

from lfn_viz.draw.plane import Plane, window_round
from lfn_viz.draw.text import number, point_name
from lfn_viz.method.arrays import Function, Vector, distances_to, norm
from lfn_viz.method.interpolation import PointSet
from lfn_viz.solver.objective import add_note
from lfn_viz.solver.record import Iteration
from lfn_viz.views.explorer.replay import value_taken_in

from .arguments import checked_delta, checked_point, remembering
from .state import State

_NEAR = 4  # times Δ. The window does not grow to hold a point that is further away.
_SAME_F = 1e-6  # Values of F agree if they differ by this share of their spread,
_LAST_DIGITS = 1e-12  # or by this share of their size.
_SAME_CHANGE = 0.01  # Changes to the Hessian agree to within this share,
_NO_CHANGE = 1e-6  # or this share of ‖∇²Q‖.
_THE_WAY = (
    "Pass the run's own F, as in sandbox(it, run.objective). If the run had scale= or args=, "
    "pass `lambda x: F(x * run.scale, *run.options.args)`, since an Iteration is in x / scale."
)


def state_of(it: Iteration, fun: Any, trial: Any = None, delta: Any = None) -> State:
    """If `trial` or `delta` is None, it is the iteration's."""
    _require_a_set_to_show(it)
    if fun is None:
        raise TypeError(f"An Iteration holds no F, and new points need its values. {_THE_WAY}")
    checked = remembering(fun)
    _require_the_same_function(it, checked)

    radius = it.delta if delta is None else checked_delta(delta)
    tried = None if it.trial_value is None else it.trial_point
    point = tried if trial is None else checked_point("trial", trial)
    state = State(
        fun=_with_recorded_values(it, checked),
        points=it.points,
        trial=point,
        delta=radius,
        window=_window(it, point, radius),
        old_model=it.model,
        iteration=it,
        is_model_iteration=it.kind == "model",
    )
    if trial is None and delta is None:
        return replace(state, remark=_remark(it, state))
    return state


def _require_a_set_to_show(it: Iteration) -> None:
    n = len(it.best_point)
    if n != 2:
        raise ValueError(f"The sandbox is a plane, and this run has n = {n}. Use explore(run).")
    if it.arrays is None:
        raise ValueError("This run kept no points or models. Solve again with record=True.")
    if it.arrays.set_type is not PointSet:
        raise ValueError(
            "The sandbox needs interpolation points and full Hessians, so it cannot show a "
            'Broyden run, or one with update="diagonal". Use explore(run).'
        )


def _require_the_same_function(it: Iteration, fun: Function) -> None:
    points, values = it.points[~it.failed], it.values[~it.failed]
    allowed = _SAME_F * np.ptp(values) + _LAST_DIGITS * np.abs(values).max()
    for x, recorded in zip(points, values, strict=True):
        try:
            value = fun(x)
        except Exception as error:
            add_note(error, f"The run had a value of F at x = {x.tolist()}. {_THE_WAY}")
            raise
        if abs(value - recorded) > allowed:
            raise ValueError(
                f"F is {value} at x = {x.tolist()}, where the run had {recorded}. {_THE_WAY} "
                "A noisy F cannot repeat a run, but sandbox(it.points, F) takes its points."
            )


def _with_recorded_values(it: Iteration, fun: Function) -> Function:
    """F as the run's model saw it, with a stand-in wherever it failed."""
    recorded = dict(zip(map(tuple, it.points), it.values.tolist(), strict=True))
    if it.eta is not None:
        recorded[tuple(it.trial_point)] = value_taken_in(it)
    return lambda x: recorded[tuple(x)] if tuple(x) in recorded else fun(x)


def _window(it: Iteration, trial: Vector | None, delta: float) -> Plane:
    """Round the trust region, the points near it, and any trial point."""
    is_near = distances_to(it.best_point, it.points) <= _NEAR * delta
    shown = [*it.points[is_near], it.best_point - delta, it.best_point + delta]
    if trial is not None:
        shown.append(trial)
    return window_round(np.array(shown))


def _remark(it: Iteration, state: State) -> str:
    """What the run did that the picture does not show, if anything."""
    swaps = state.swaps
    if it.trial_value is None:
        return "The step was too short to try (2.2), so no point left."
    if it.dropped is None:
        return "The run found W too nearly singular, and restarted."
    if swaps is None or swaps.choice != it.dropped:
        return f"The run, at the limits of rounding, dropped {point_name(it.dropped)}."
    allowed = _SAME_CHANGE * it.frobenius_change + _NO_CHANGE * norm(it.model.hessian)
    least_change = swaps.eta * it.new_lagrange(it.dropped).hessian
    if norm(it.new_model.hessian - it.model.hessian - least_change) > allowed:
        change = number(it.frobenius_change)
        return f"The run did not keep to (1.19): its new model differs, with a change of {change}."
    return ""
