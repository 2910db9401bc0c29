"""Calls of F: the budget, the log of values, and what counts as a failed value."""

import math
import numbers
from collections.abc import Callable
from decimal import Decimal
from functools import partial
from typing import Any

import numpy as np

from lfn_viz.method.arrays import Mask, Matrix, Vector, read_only

from .options import Options
from .status import Status, Stop

LARGEST_VALUE = 1e250  # Leaves room to divide by ρ² without overflow.
LARGEST_JUMP = 1e12  # A value this many times all the others is a penalty, not a measurement.
ONE_ARGUMENT = "F gets all the variables as one array. For f(x, y), pass `lambda p: f(*p)`."
UNDEFINED = "If F is undefined there, return NaN and the method will turn back, or lower rho_beg."


class Objective:
    """F as the method sees it, in the units of `options`. It logs every call, in the user's."""

    def __init__(self, fun: Callable[..., Any], options: Options) -> None:
        self._fun, self.options = fun, options
        self.users_error_state = partial(np.errstate, **np.geterr())
        self.points: list[Vector] = []
        self.values: list[float] = []
        self.best_point, self.best_value = options.x0, math.nan
        self.failures: list[Vector] = []  # where F failed, in the method's units

    def __call__(self, x: Vector) -> float:
        if len(self.values) >= self.options.max_evals:
            raise Stop(Status.BUDGET)
        if not np.isfinite(point := self.options.unscaled(x)).all():
            raise Stop(Status.DEGENERATE, "The model overflowed. Try scaling F, or pass scale=.")
        try:
            with self.users_error_state():
                value = one_real_number(self._fun(point.copy(), *self.options.args), point)
        except BaseException as error:
            note = f"F was called at x = {point.tolist()}"
            if isinstance(error, TypeError) and "required positional argument" in str(error):
                note += f". {ONE_ARGUMENT}"
            elif isinstance(error, ValueError | ArithmeticError) and self.values:
                note += f". {UNDEFINED}"
            error.add_note(note)
            raise
        self.points.append(point)
        self.values.append(value)
        if value < self.best_value or (math.isnan(self.best_value) and not math.isnan(value)):
            self.best_point, self.best_value = read_only(point), value
        if value < -LARGEST_VALUE:
            raise Stop(Status.DIVERGED)
        return value

    def value_or_stand_in(self, values: Vector, failed: Mask, x: Vector) -> float:
        """F(x), for a model that fits these values, of which some may be stand-ins already."""
        value = self(x)
        if value < LARGEST_JUMP or not has_failed(value, values[~failed]):
            return value
        self.failures.append(x)
        return _stand_in(values[~failed])

    def with_stand_ins(self, points: Matrix, values: Vector) -> tuple[Vector, Mask]:
        """The values of a starting set made fit for a model, and which of them failed."""
        lowest = np.sort(values[values < LARGEST_VALUE])[:2]  # Two, as the lowest may well be 0.
        if not lowest.size:
            self.failures.extend(points)
            raise Stop(Status.NO_FINITE_VALUE)
        failed = read_only(np.array([has_failed(value, lowest) for value in values]))
        self.failures.extend(points[failed])
        return np.where(failed, _stand_in(values[~failed]), values), failed


def one_real_number(returned: Any, x: Vector) -> float:
    """Unwrap what F returned, or say what is wrong with it."""
    if isinstance(returned, float):
        return float(returned)
    if np.ma.is_masked(returned) and np.size(returned) == 1:
        return math.nan
    array = np.asarray(returned, dtype=object)
    if array.size != 1:
        found = f"{type(returned).__name__} of shape {array.shape}"
        raise ValueError(f"F must return one real number, but gave {found} at x = {x.tolist()}")
    item = array.item()
    is_real = isinstance(item, numbers.Real | Decimal | np.bool_)
    if not is_real and (isinstance(item, numbers.Complex | str) or not hasattr(item, "__float__")):
        found = "None" if item is None else f"{type(item).__name__} {item!r}"
        raise TypeError(f"F must return one real number, but gave {found} at x = {x.tolist()}")
    try:
        return float(item)
    except OverflowError:
        return math.inf if item > 0 else -math.inf


def has_failed(value: float, sound_values: Vector) -> bool:
    """Is this value NaN, infinite, or so large that it would drown the others?"""
    ceiling = LARGEST_JUMP * max(1.0, float(np.abs(sound_values).max()))
    return not value < min(LARGEST_VALUE, ceiling)


def _stand_in(sound_values: Vector) -> float:
    """What the model fits where F failed: worse than any sound value, but of their size."""
    worst = float(sound_values.max())
    return worst + (float(np.ptp(sound_values)) or abs(worst) or 1.0)
