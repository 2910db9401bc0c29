"""Calling a student's function, which may raise, return nothing, or change its arguments."""

import inspect
from copy import deepcopy
from typing import Any

import numpy as np

from lfn_viz.users_line import users_line

from .marking import NotAttempted, Wrong, changes, described


def call(answer: Any, where: str, *arguments: Any) -> Any:
    """The function's result, for copies of the arguments. `where` reads like "At iteration 3"."""
    if not callable(answer):
        raise Wrong(f"The check needs your function itself; it was given {type(answer).__name__}.")
    # A record is locked, and needs no copy.
    copies = [deepcopy(each) if isinstance(each, np.ndarray | list) else each for each in arguments]
    try:
        result = answer(*copies)
    except (Exception, SystemExit) as error:
        raise Wrong(f"{where} your function raised {described(error)}{users_line(error)}") from None
    finally:
        for place, (original, copy) in enumerate(zip(arguments, copies, strict=True)):
            if copy is not original and not np.array_equal(original, copy):
                changes.get().append(f"changes its argument {_name(answer, place)}")
    if result is None:
        raise Wrong(f"{where} your function gave None. Does it lack a return?")
    if result is Ellipsis:
        raise NotAttempted
    return result


def _name(function: Any, place: int) -> str:
    """The student's own name for the argument at this place, or else its number."""
    if inspect.isfunction(function) and place < function.__code__.co_argcount:
        return f"`{function.__code__.co_varnames[place]}`"
    return f"number {place + 1}"
