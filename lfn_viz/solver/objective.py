"""Calls of F: the budget, the log of values, and what counts as a failed value."""

import math
import numbers
import re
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
MORE_ARGUMENTS = "For F(x, t, y), give what follows x as `args=(t, y)`."
NOT_A_NUMBER = "x is an array, even if there is one variable: write x[0] for the first."
NO_REAL_NUMBER = "F must return one real number, but gave"
WITH_GRADIENT = "If that is (value, gradient), pass `lambda x: F(x)[0]`."
UNDEFINED = "If F is undefined there, return NaN and the method will turn back, or lower rho_beg."


class Objective:
    """F as the method sees it, in the units of `options`. It logs its calls, in the user's."""

    def __init__(self, fun: Callable[..., Any], options: Options) -> None:
        self._fun = fun
        self.options = options
        self.users_error_state = partial(np.errstate, **np.geterr())
        self.points: list[Vector] = []
        self.values: list[float] = []
        self.failures: list[Vector] = []  # where F failed in the run, in the method's units
        self.best_point = options.x0
        self.best_value = math.nan

    def __call__(self, x: Vector) -> float:
        if len(self.values) >= self.options.max_evals:
            raise Stop(Status.BUDGET)
        point = self.options.unscaled(x)
        if not np.isfinite(point).all():
            raise Stop(Status.DEGENERATE, "The model overflowed. Try scaling F, or pass scale=.")
        try:
            with self.users_error_state():
                value = self.evaluate(point)
        except BaseException as error:
            add_note(error, self._note_on(error, point))
            raise
        self._log(point, value)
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

    def evaluate(self, point: Vector) -> float:
        """F at a point in the user's units, outside the log and the budget."""
        return one_real_number(self._fun(point.copy(), *self.options.args), point)

    def _log(self, point: Vector, value: float) -> None:
        self.points.append(point)
        self.values.append(value)
        is_first_number = math.isnan(self.best_value) and not math.isnan(value)
        if value < self.best_value or is_first_number:
            self.best_point = read_only(point)
            self.best_value = value

    def _note_on(self, error: BaseException, point: Vector) -> str:
        """Where F raised, and the likely mend."""
        where = f"F was called at x = {point.tolist()}"
        if isinstance(error, TypeError) and (mend := _mend_of_call(error, len(point))):
            return f"{where}. {mend}"
        if isinstance(error, ValueError | ArithmeticError) and self.values:
            return f"{where}. {UNDEFINED}"
        return where


def add_note(error: BaseException, note: str) -> None:
    """As `error.add_note`, which an exception that is a frozen dataclass refuses."""
    vars(error).setdefault("__notes__", []).append(note)


def _mend_of_call(error: TypeError, n: int) -> str:
    """For an F that was written to be called in another way."""
    if missing := re.search(r"missing (\d+) required positional argument", str(error)):
        has_one_for_each_variable = int(missing[1]) == n - 1
        return f"{ONE_ARGUMENT} {MORE_ARGUMENTS}" if has_one_for_each_variable else MORE_ARGUMENTS
    if "arrays can be converted to" in str(error):  # numpy's words, as from math.cos(x)
        return NOT_A_NUMBER
    return ""


def one_real_number(returned: Any, x: Vector) -> float:
    """Unwrap what F returned, or say what is wrong with it."""
    if isinstance(returned, float):
        return float(returned)
    if np.ma.is_masked(returned) and np.size(returned) == 1:
        return math.nan
    array = np.asarray(returned, dtype=object)
    if array.size != 1:
        found = f"{type(returned).__name__} of shape {array.shape}"
        is_pair = (
            isinstance(returned, tuple) and len(returned) == 2 and hasattr(returned[1], "__len__")
        )
        remedy = f". {WITH_GRADIENT}" if is_pair else ""
        raise ValueError(f"{NO_REAL_NUMBER} {found} at x = {x.tolist()}{remedy}")
    item = array.item()
    if not _is_real(item):
        found = "None" if item is None else f"{type(item).__name__} {item!r}"
        remedy = f". {UNDEFINED}" if isinstance(item, numbers.Complex) else ""
        raise TypeError(f"{NO_REAL_NUMBER} {found} at x = {x.tolist()}{remedy}")
    try:
        return float(item)
    except OverflowError:
        return math.inf if item > 0 else -math.inf


def has_failed(value: float, sound_values: Vector) -> bool:
    """Is this value NaN, infinite, or so large that it would drown the others?"""
    ceiling = LARGEST_JUMP * max(1.0, float(np.abs(sound_values).max()))
    return not value < min(LARGEST_VALUE, ceiling)


def _is_real(item: Any) -> bool:
    if isinstance(item, numbers.Real | Decimal | np.bool_):
        return True
    return hasattr(item, "__float__") and not isinstance(item, numbers.Complex | str)


def _stand_in(sound_values: Vector) -> float:
    """What the model fits where F failed: worse than any sound value, but of their size."""
    worst = float(sound_values.max())
    margin = float(np.ptp(sound_values)) or abs(worst) or 1.0
    return worst + margin
