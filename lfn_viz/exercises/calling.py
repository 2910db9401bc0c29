"""Calling a student's function, which may raise, return nothing, or change its arguments."""

import inspect
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import FrozenInstanceError
from itertools import islice
from typing import Any

import numpy as np

from lfn_viz.solver.record import Iteration, Run
from lfn_viz.users_line import users_line

from .marking import ON_A_COPY, NotAttempted, Wrong, changes, described

MOST_ITEMS = 1000  # No answer is this long, so an iterator with more is taken to be endless.


class NoResult(Wrong):
    """The function raised an exception, or returned None."""


def call(answer: Any, where: str, *arguments: Any) -> Any:
    """The function's result, for copies of the arguments. `where` reads like "At iteration 3"."""
    if not callable(answer):
        raise Wrong(f"The check needs your function itself; it was given {type(answer).__name__}.")
    copies = [deepcopy(each) if _can_change(each) else each for each in arguments]
    result = error = None
    try:
        result = listed(answer(*copies))
    except KeyboardInterrupt:
        raise
    except BaseException as raised:  # sys.exit() too
        error = raised

    for place, (original, copy) in enumerate(zip(arguments, copies, strict=True)):
        change = f"changes its argument {_name(answer, place)}"
        if _can_change(original) and not np.array_equal(original, copy):
            changes.get().append(change)
        if _refused_a_change(original, error):
            raise Wrong(f"{where} your function {change}, which is locked. {ON_A_COPY}")
    if error is not None:
        message = f"{where} your function raised {described(error)}{users_line(error)}"
        raise NoResult(message) from error
    if result is None:
        raise NoResult(f"{where} your function gave None. Does it lack a return?")
    if result is Ellipsis:
        raise NotAttempted
    return result


def listed(given: Any) -> Any:
    """An iterator, such as a generator, as a list. Anything else stays as it is."""
    if not isinstance(given, Iterator):
        return given
    items = list(islice(given, MOST_ITEMS + 1))
    if len(items) > MOST_ITEMS:
        raise ValueError(f"the result has more than {MOST_ITEMS} items")
    return items


def _can_change(argument: Any) -> bool:
    return isinstance(argument, np.ndarray | list)


def _refused_a_change(argument: Any, error: BaseException | None) -> bool:
    """A record is locked, so an attempt to change it shows as an error."""
    if error is None or not isinstance(argument, Run | Iteration):
        return False
    return isinstance(error, FrozenInstanceError) or "is read-only" in described(error)


def _name(function: Any, place: int) -> str:
    """The student's own name for the argument at this place, or else its number."""
    if inspect.isfunction(function) and place < function.__code__.co_argcount:
        return f"`{function.__code__.co_varnames[place]}`"
    return f"number {place + 1}"
