"""Checks of arguments, whose errors name the argument and what it may be."""

import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lfn_viz.method.arrays import read_only

NO_LIMIT = sys.maxsize


def finite_array(name: str, given: Any, dimensions: int, wanted: str) -> NDArray[np.float64]:
    """A read-only float64 copy of an argument, or an error that names the argument."""
    problem = f"{name} must be {wanted}"
    try:
        array = np.array(given, ndmin=1)
        if array.dtype.kind in "cSU":
            raise TypeError(array.dtype)
        array = np.asarray_chkfinite(array, float)
    except (TypeError, ValueError):
        raise ValueError(f"{problem}; got {given!r}") from None
    if array.ndim != dimensions or array.size == 0:
        raise ValueError(f"{problem}; got shape {array.shape}")
    return read_only(array)


def whole_number(name: str, given: Any, least: int, most: int | None = None, why: str = "") -> int:
    """An integer argument, or an error that names it and its range."""
    is_whole = isinstance(given, int | np.integer) and not isinstance(given, bool)
    if not is_whole or given < least or (most is not None and given > most):
        allowed = f"of at least {least}" if most is None else f"from {least} to {most}"
        raise ValueError(f"{name} must be an integer {allowed}{why}; got {given!r}")
    return int(given)


def row_number(name: str, given: Any, points: NDArray[np.float64]) -> int:
    return whole_number(name, given, 0, len(points) - 1, " (rows count from 0)")


def limit(name: str, given: Any) -> int:
    """A limit on a count, which may be written as 1e4, or as infinity."""
    if isinstance(given, float) and (given.is_integer() or given == np.inf):
        given = int(min(given, NO_LIMIT))
    return whole_number(name, given, 1)


def real_number(name: str, given: Any, least: float, most: float, why: str = "") -> float:
    """A real argument, or an error that names it and its range."""
    is_real = isinstance(given, int | float | np.integer | np.floating)
    if not is_real or isinstance(given, bool) or not least <= float(given) <= most:
        raise ValueError(f"{name} must be a number from {least:g} to {most:g}{why}; got {given!r}")
    return float(given)


def text_or_none(name: str, given: Any) -> None:
    if given is not None and not isinstance(given, str):
        raise TypeError(f"{name} must be text or None; got {type(given).__name__}")


def one_of(name: str, given: Any, allowed: tuple[Any, ...]) -> None:
    """Refuse an argument that is not among the allowed ones."""
    if given not in allowed:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, allowed))}; got {given!r}")
