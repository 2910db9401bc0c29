"""The symmetric Broyden method of Section 1: least change, when gradients are at hand."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from lfn_viz.method import rules
from lfn_viz.method.arrays import Matrix, Vector, norm, read_only
from lfn_viz.method.quadratic import Quadratic
from lfn_viz.method.subproblems import exact_step
from lfn_viz.method.update import symmetric_broyden_update

from .checks import finite_array, real_number
from .minimize import carry_out
from .objective import Objective, has_failed
from .options import RHO_BEG, checked_options, resolution
from .problem import Problem
from .record import Arrays, Iteration, Receiver, Run
from .status import Status, Stop

_SOUND = read_only(np.zeros(1, dtype=bool))  # The one point of a model is never a failed one.


def symmetric_broyden(
    fun: Callable[..., Any],
    x0: ArrayLike | None = None,
    gradient: Callable[[Vector], ArrayLike] | None = None,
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
    real_number("delta", delta, 1e-100, 1e100)
    real_number("tolerance", tolerance, 0, 1)
    options = checked_options(fun, x0=x0, rho_beg=delta, rho_end=1e-300, max_evals=max_evals)
    options = replace(options, m=1, rho_end=0.0, record=True, update="broyden")

    n = len(options.x0)
    wanted = f"a symmetric matrix of shape ({n}, {n})"
    B = np.eye(n) if first_hessian is None else first_hessian
    B = finite_array("first_hessian", B, 2, wanted)
    if B.shape != (n, n) or not np.allclose(B, B.T, rtol=1e-12, atol=0):
        raise ValueError(f"first_hessian must be {wanted}; got {first_hessian!r}")
    return carry_out(partial(_solve, gradient, B, tolerance), fun, options, callback)


def _solve(
    gradient: Callable[[Vector], ArrayLike],
    B: Matrix,
    tolerance: float,
    objective: Objective,
    receive: Receiver,
) -> NoReturn:
    x, delta = objective.options.x0, objective.options.rho_beg
    value = objective(x)
    slope = _gradient_at(x, gradient, objective) if np.isfinite(value) else None
    if slope is None:
        raise Stop(Status.NO_FINITE_VALUE, "F or its gradient is not finite at x0.")
    model, first_slope = Quadratic.explicit(x, value, slope, B), norm(slope)  # (1.5)
    stop = _reason_to_stop(model, delta, first_slope, tolerance)

    while not stop:
        step = exact_step(model, delta)[0]  # (1.2)
        x = model.centre + step
        value, new_model, values = objective(x), model, read_only(np.array([model.value]))
        slope = None if has_failed(value, values) else _gradient_at(x, gradient, objective)
        if slope is None:
            objective.failures.append(x)
        elif (x != model.centre).any():
            B = symmetric_broyden_update(model.hessian, x - model.centre, slope - model.slope)
            moved = Quadratic.explicit(x, value, slope, B)  # (1.10)
            new_model = moved if value < model.value else replace(model, matrix=B)  # (1.3)
        predicted = -float(model.rise(step))
        ratio = (model.value - value) / predicted if slope is not None and predicted > 0 else 0.0
        new_delta = rules.next_delta(delta, 0.0, norm(step), ratio)  # (1.4)
        stop = _reason_to_stop(new_model, new_delta, first_slope, tolerance)
        iteration = Iteration(
            k=len(objective.values) - 1,
            kind="trust-region",
            rho=0.0,
            delta=delta,
            best=0,
            best_point=model.centre,
            best_value=model.value,
            step=read_only(step),
            predicted=predicted,
            trial_value=value,
            trial_failed=slope is None,
            ratio=ratio,
            eta=value - model.value + predicted,
            frobenius_change=norm(new_model.hessian - model.hessian),
            next_action="stop" if stop else "trust-region",
            rule="Section 1",
            reason="the run is over" if stop else "∇F is not yet small",
            new_rho=0.0,
            new_delta=new_delta,
            x=objective.best_point,
            fun=objective.best_value,
            nfev=len(objective.values),
            arrays=Arrays(model.centre[np.newaxis], values, _SOUND, model, new_model, np.zeros(1)),
        )
        receive(iteration)
        model, delta = new_model, new_delta
    raise stop


def _gradient_at(
    x: Vector, gradient: Callable[[Vector], ArrayLike], objective: Objective
) -> Vector | None:
    """∇F(x), or None where it is not finite."""
    with objective.users_error_state():
        slope = np.array(gradient(x.copy()), ndmin=1)
    if slope.shape != x.shape or slope.dtype.kind not in "fiu":
        raise ValueError(
            f"gradient must return {len(x)} real numbers, but gave {slope!r} at x = {x.tolist()}"
        )
    return slope.astype(float) if np.isfinite(slope).all() else None


def _reason_to_stop(model: Quadratic, delta: float, first: float, tolerance: float) -> Stop | None:
    if norm(model.slope) <= tolerance * first:
        return Stop(Status.CONVERGED, "The gradient has fallen to the tolerance.")
    if not np.isfinite(model.hessian).all() or delta > 1e100:
        return Stop(Status.DIVERGED)
    if delta >= resolution(model.centre):
        return None
    if norm(model.slope) <= 1e-5 * first:
        return Stop(Status.ROUNDING, "Rounding errors ended the run with the gradient small.")
    return Stop(Status.UNCONFIRMED, "No step lowers F, yet the gradient is not small. Check it.")
