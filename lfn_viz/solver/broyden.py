"""The symmetric Broyden method of Section 1: least change, when gradients are at hand."""

from __future__ import annotations  # so that help() does not spell out ArrayLike

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lfn_viz.method import rules
from lfn_viz.method.arrays import Matrix, Vector, norm, read_only
from lfn_viz.method.quadratic import Quadratic
from lfn_viz.method.subproblems import exact_step
from lfn_viz.method.update import symmetric_broyden_update

from .checks import finite_array, real_number
from .fitted import fitted
from .minimize import carry_out
from .objective import Objective, has_failed
from .options import (
    GREATEST_RHO_BEG,
    LEAST_RHO_BEG,
    LEAST_RHO_END,
    RHO_BEG,
    checked_options,
    resolution,
)
from .problem import Problem
from .record import Arrays, Iteration, Receiver, Run
from .status import Ending, Status

_SOUND = read_only(np.zeros(1, dtype=bool))  # The one point of a model is never a failed one.
SMALL_SLOPE = 1e-5  # of the first gradient. F can then fall by little more than rounding errors.

Gradient = Callable[[Vector], ArrayLike]


class Trial(NamedTuple):
    """F and ∇F at the end of a step, set against what the model predicted."""

    step: Vector
    point: Vector
    value: float
    slope: Vector | None  # None where F or ∇F fails
    predicted: float
    ratio: float


def symmetric_broyden(
    fun: Callable[..., Any],
    x0: ArrayLike | None = None,
    gradient: Gradient | None = None,
    *,
    delta: float = RHO_BEG,
    first_hessian: ArrayLike | None = None,
    tolerance: float = 1e-10,
    max_evals: int | None = None,
    callback: Receiver | None = None,
) -> Run:
    """Minimise `fun(x)` with the models (1.5), changing their Hessians as little as (1.7) allows.

    gradient: the function ∇F. A Problem may bring its own, with x0 and the first Δ.
    delta: the first trust region radius.
    first_hessian: the symmetric matrix B₁. The default is the identity.
    tolerance: stop when ‖∇F‖ has fallen to this fraction of its first value.

    Each Iteration has one point and ρ = 0. The result is otherwise that of `minimize`.
    """
    if gradient is None and isinstance(fun, Problem):
        gradient = fun.gradient
    if not callable(gradient):
        raise TypeError(f"gradient must be a function that gives ∇F at x; got {gradient!r}")
    real_number("delta", delta, LEAST_RHO_BEG, GREATEST_RHO_BEG)
    real_number("tolerance", tolerance, 0, 1)
    options = checked_options(fun, x0=x0, rho_beg=delta, rho_end=LEAST_RHO_END, max_evals=max_evals)
    options = replace(options, m=1, rho_end=0.0, record=True, update="broyden")

    n = len(options.x0)
    wanted = f"a symmetric matrix of shape ({n}, {n})"
    B = np.eye(n) if first_hessian is None else first_hessian
    B = finite_array("first_hessian", B, 2, wanted)
    if B.shape != (n, n) or not np.allclose(B, B.T, rtol=1e-12, atol=0):
        raise ValueError(f"first_hessian must be {wanted}; got {first_hessian!r}")
    solver = partial(_solve, gradient=gradient, B=B, tolerance=tolerance)
    return carry_out(solver, fun, options, callback)


def _solve(
    objective: Objective, receive: Receiver, *, gradient: Gradient, B: Matrix, tolerance: float
) -> Ending:
    x0 = objective.options.x0
    delta = objective.options.rho_beg
    value = objective(x0)
    slope = _gradient_at(x0, gradient, objective) if np.isfinite(value) else None
    if slope is None:
        return Ending(Status.NO_FINITE_VALUE, "F or its gradient is not finite at x0.")
    model = _with_formula(Quadratic.explicit(x0, value, slope, B), delta)  # (1.5)
    reason_to_stop = partial(_reason_to_stop, first_slope=norm(slope), tolerance=tolerance)

    ending = reason_to_stop(model, delta)
    while ending is None:
        trial = _try_step(model, delta, gradient, objective)
        new_model = _updated(model, trial)
        new_delta = rules.next_delta(delta, rho=0.0, length=norm(trial.step), ratio=trial.ratio)
        ending = reason_to_stop(new_model, new_delta)
        receive(_record(model, new_model, delta, new_delta, trial, ending, objective))
        model, delta = new_model, new_delta
    return ending


def _try_step(model: Quadratic, delta: float, gradient: Gradient, objective: Objective) -> Trial:
    step, _ = exact_step(model, delta)  # (1.2)
    x = model.centre + step
    value = objective(x)
    slope = None
    if not has_failed(value, np.array([model.value])):
        slope = _gradient_at(x, gradient, objective)
    if slope is None:
        objective.failures.append(x)

    predicted = -float(model.rise(step))
    ratio = 0.0
    if slope is not None and predicted > 0:
        ratio = (model.value - value) / predicted
    return Trial(step, x, value, slope, predicted, ratio)


def _updated(model: Quadratic, trial: Trial) -> Quadratic:
    """The model with the least change to B (1.8), about the better of the two points (1.3)."""
    d = trial.point - model.centre
    if trial.slope is None or not d.any():
        return model
    B = symmetric_broyden_update(model.hessian, d, trial.slope - model.slope)
    if trial.value < model.value:
        moved = Quadratic.explicit(trial.point, trial.value, trial.slope, B)  # (1.10)
        return _with_formula(moved, norm(d))
    return replace(model, matrix=B)


def _with_formula(model: Quadratic, radius: float) -> Quadratic:
    """A model has only one point, so its formula is made true this far along each axis."""
    return fitted(model, model.centre + radius * np.eye(len(model.centre)))


def _record(
    model: Quadratic,
    new_model: Quadratic,
    delta: float,
    new_delta: float,
    trial: Trial,
    ending: Ending | None,
    objective: Objective,
) -> Iteration:
    return Iteration(
        k=len(objective.values) - 1,
        kind="trust-region",
        rho=0.0,
        delta=delta,
        best=0,
        best_point=model.centre,
        best_value=model.value,
        step=read_only(trial.step),
        predicted=trial.predicted,
        trial_value=trial.value,
        trial_failed=trial.slope is None,
        ratio=trial.ratio,
        eta=trial.value - model.value + trial.predicted,
        frobenius_change=norm(new_model.hessian - model.hessian),
        next_action="stop" if ending else "trust-region",
        rule="Section 1",
        reason="the run is over" if ending else "∇F is not yet small",
        new_rho=0.0,
        new_delta=new_delta,
        x=objective.best_point,
        fun=objective.best_value,
        nfev=len(objective.values),
        arrays=Arrays(
            points=model.centre[np.newaxis],
            values=read_only(np.array([model.value])),
            failed=_SOUND,
            model=model,
            new_model=new_model,
            distances=np.zeros(1),
        ),
    )


def _gradient_at(x: Vector, gradient: Gradient, objective: Objective) -> Vector | None:
    """∇F(x), or None where it is not finite."""
    with objective.users_error_state():
        slope = np.array(gradient(x.copy()), ndmin=1)
    if slope.shape != x.shape or slope.dtype.kind not in "fiu":
        raise ValueError(
            f"gradient must return {len(x)} real numbers, but gave {slope!r} at x = {x.tolist()}"
        )
    return slope.astype(float) if np.isfinite(slope).all() else None


def _reason_to_stop(
    model: Quadratic, delta: float, *, first_slope: float, tolerance: float
) -> Ending | None:
    if norm(model.slope) <= tolerance * first_slope:
        return Ending(Status.CONVERGED, "The gradient has fallen to the tolerance.")
    if not np.isfinite(model.hessian).all() or delta > GREATEST_RHO_BEG:
        return Ending(Status.DIVERGED)
    if delta >= resolution(model.centre):
        return None
    if norm(model.slope) <= SMALL_SLOPE * first_slope:
        return Ending(Status.ROUNDING, "Rounding errors ended the run with the gradient small.")
    return Ending(Status.UNCONFIRMED, "No step lowers F, yet the gradient is not small. Check it.")
