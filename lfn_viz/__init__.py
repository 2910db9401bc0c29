"""Run, record and draw Powell's least-Frobenius-norm method of derivative-free optimisation.

The names in `__all__` are the public API. Those that draw are imported on first use, so that
solving loads neither matplotlib nor ipywidgets.
"""

from importlib import import_module as _import_module
from typing import Any as _Any

from . import problems
from .method.degeneracy import DegenerateSetError
from .solver.minimize import minimize
from .solver.points import InterpolationSet
from .solver.problem import Problem
from .solver.record import Iteration, Run
from .solver.status import Status

__version__ = "0.5.0"

_LAZY_MODULES = ("exercises", "experiments", "figures")
_LAZY_FUNCTIONS = {
    "animate": "views.animation",
    "compare": "views.comparison.widget",
    "explore": "views.explorer.widget",
    "plot_iteration": "views.explorer.figure",
    "sandbox": "views.sandbox.widget",
    "scipy_method": "solver.scipy_method",
    "symmetric_broyden": "solver.broyden",
}

__all__ = [
    "DegenerateSetError",
    "InterpolationSet",
    "Iteration",
    "Problem",
    "Run",
    "Status",
    "minimize",
    "problems",
    *_LAZY_MODULES,
    *_LAZY_FUNCTIONS,
]


def __getattr__(name: str) -> _Any:
    if name in _LAZY_MODULES:
        return _import_module(f".{name}", __name__)
    if name in _LAZY_FUNCTIONS:
        return getattr(_import_module(f".{_LAZY_FUNCTIONS[name]}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)
