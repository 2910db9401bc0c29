"""The method as a custom minimiser for `scipy.optimize.minimize`."""

from __future__ import annotations  # so that help() does not spell out ArrayLike

import inspect
import math
import sys
import warnings
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from numpy.typing import ArrayLike
from scipy.optimize import OptimizeResult, OptimizeWarning

from .checks import NO_LIMIT, limit, real_number
from .minimize import carry_out, solve
from .options import (
    LEAST_RHO_END,
    OPTION_NAMES,
    Options,
    advice_on,
    checked_options,
    default_budget,
)
from .record import Iteration

_UNEVALUATED: dict[str, Any] = {}
if sys.version_info >= (3, 14):  # Its signature() evaluates annotations, which may be undefined.
    from annotationlib import Format

    _UNEVALUATED = {"annotation_format": Format.STRING}


def scipy_method(
    fun: Callable[..., Any],
    x0: ArrayLike,
    args: Any = (),
    *,
    bounds: Any = None,
    constraints: Any = (),
    callback: Callable[..., object] | None = None,
    maxiter: int | None = None,
    disp: bool = False,
    **options: Any,
) -> OptimizeResult:
    """Use as `scipy.optimize.minimize(fun, x0, method=lfn.scipy_method)`.

    `options` takes the arguments of `lfn.minimize`, and SciPy's `maxfev`, `maxiter` and `disp`.
    `tol` is `rho_end`, unless that is given too. The result's `run` is the whole Run, and its
    `nfev` counts every call of F, those of the check too.
    """
    if bounds is not None:
        raise ValueError("this method cannot keep to bounds; try method='COBYQA'")
    is_empty_list = isinstance(constraints, list | tuple) and not constraints
    if constraints is not None and not is_empty_list:
        raise ValueError("this method cannot keep to constraints; try method='COBYQA'")
    if callback is not None and not callable(callback):
        raise TypeError(f"callback must be a function or None; got {type(callback).__name__}")
    last = NO_LIMIT if maxiter is None else limit("maxiter", maxiter)
    settings = _translated(fun, options | {"x0": x0, "args": args}, has_maxiter=last < NO_LIMIT)
    if maxiter is None and settings.max_evals == NO_LIMIT:
        # As for Nelder-Mead, one limit stays unless both go.
        last = default_budget(len(settings.x0))
    wants_result = callback is not None and _parameter_names(callback) == {"intermediate_result"}

    def watch(it: Iteration) -> None:
        if callback is not None and wants_result:
            so_far = OptimizeResult(x=settings.unscaled(it.x), fun=it.fun, nit=it.k, nfev=it.nfev)
            callback(intermediate_result=so_far)
        elif callback is not None:
            callback(settings.unscaled(it.x))

    run = carry_out(solve, fun, settings, watch, maxiter=last)
    if disp:
        print(run)
    names = ("x", "fun", "nit", "success", "status", "message")
    calls = run.nfev + (run.check.nfev if run.check else 0)
    return OptimizeResult({name: getattr(run, name) for name in names}, nfev=calls, run=run)


def _translated(fun: Callable[..., Any], options: dict[str, Any], has_maxiter: bool) -> Options:
    """SciPy's options under our names. As in SciPy, what is of no use draws a warning."""
    given = {name: value for name, value in options.items() if value is not None}
    for name in ("jac", "hess", "hessp"):
        if given.pop(name, None) is not None:
            _warn(f"This method does not use derivatives ({name}).", RuntimeWarning)
    if "maxfev" in given:
        if "max_evals" in given:
            raise ValueError("maxfev and max_evals mean the same: give only one")
        given["max_evals"] = limit("maxfev", given.pop("maxfev"))
    if has_maxiter:
        given.setdefault("max_evals", math.inf)
    tol = given.pop("tol", None)
    for name in sorted(given.keys() - set(OPTION_NAMES)):
        _warn(f"Unknown solver options: {name}. {advice_on(name)}", OptimizeWarning)
        del given[name]
    settings = checked_options(fun, **given)
    if tol is None or "rho_end" in given:
        return settings
    tol = max(real_number("tol", tol, 0, math.inf), LEAST_RHO_END)
    return replace(settings, rho_end=min(tol, settings.rho_beg))


def _warn(message: str, category: type[Warning]) -> None:
    """Points at the user's line, past `_translated`, `scipy_method` and SciPy's `minimize`."""
    warnings.warn(message, category, stacklevel=5)


def _parameter_names(function: Callable[..., object]) -> set[str]:
    try:
        return set(inspect.signature(function, **_UNEVALUATED).parameters)
    except ValueError:  # Some built-in functions do not tell.
        return set()
