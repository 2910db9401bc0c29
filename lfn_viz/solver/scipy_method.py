"""The method as a custom minimiser for `scipy.optimize.minimize`."""

import inspect
import math
import warnings
from collections.abc import Callable
from typing import Any

from numpy.typing import ArrayLike
from scipy.optimize import OptimizeResult, OptimizeWarning

from lfn_viz.method.loop import solve

from .checks import whole_number
from .driver import carry_out
from .minimize import minimize
from .options import checked_options
from .record import Iteration
from .status import Status, Stop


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
    `tol` is `rho_end`, unless that is given too. The result's `run` is the whole Run.
    """
    if bounds is not None:
        raise ValueError("this method cannot keep to bounds; try method='COBYQA'")
    if constraints is not None and (not isinstance(constraints, list | tuple) or constraints):
        raise ValueError("this method cannot keep to constraints; try method='COBYQA'")
    if callback is not None and not callable(callback):
        raise TypeError(f"callback must be a function or None; got {type(callback).__name__}")
    last = math.inf if maxiter is None else _count("maxiter", maxiter)
    wants_result = callback is not None and _parameter_names(callback) == {"intermediate_result"}
    settings = checked_options(fun, x0=x0, args=args, **_translated(options))

    def watch(it: Iteration) -> None:
        if callback is not None and wants_result:
            so_far = OptimizeResult(x=settings.unscaled(it.x), fun=it.fun, nit=it.k, nfev=it.nfev)
            callback(intermediate_result=so_far)
        elif callback is not None:
            callback(settings.unscaled(it.x))
        if it.k >= last and it.next_action != "stop":
            raise Stop(Status.BUDGET, "All maxiter iterations are spent.")

    run = carry_out(solve, fun, settings, watch)
    if disp:
        print(run)
    names = ("x", "fun", "nfev", "nit", "success", "status", "message")
    return OptimizeResult({name: getattr(run, name) for name in names}, run=run)


def _translated(options: dict[str, Any]) -> dict[str, Any]:
    """SciPy's options under our names. As in SciPy, what is of no use draws a warning."""
    given = {name: value for name, value in options.items() if value is not None}
    for name in ("jac", "hess", "hessp"):
        if given.pop(name, None) is not None:
            warnings.warn(f"This method does not use derivatives ({name}).", RuntimeWarning, 4)
    if "tol" in given:
        given.setdefault("rho_end", given.pop("tol"))
    if "maxfev" in given:
        if "max_evals" in given:
            raise ValueError("maxfev and max_evals mean the same: give only one")
        given["max_evals"] = _count("maxfev", given.pop("maxfev"))
    unknown = given.keys() - _parameter_names(minimize)
    if unknown:
        warnings.warn(f"Unknown solver options: {', '.join(sorted(unknown))}", OptimizeWarning, 4)
    return {name: value for name, value in given.items() if name not in unknown}


def _count(name: str, given: Any) -> int:
    """SciPy's users write limits such as 1e4."""
    is_whole_float = isinstance(given, float) and given.is_integer()
    return whole_number(name, int(given) if is_whole_float else given, 1)


def _parameter_names(function: Callable[..., object]) -> set[str]:
    try:
        return set(inspect.signature(function).parameters)
    except ValueError:  # Some built-in functions do not tell.
        return set()
