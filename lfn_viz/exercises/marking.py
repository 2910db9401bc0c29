"""Verdicts. Any answer at all, wrong or missing, gets a verdict and never an exception."""

from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass, replace
from traceback import format_exception_only
from typing import Any

import numpy as np

from lfn_viz.solver.checks import one_of

from .borrowing import PIECES
from .folding import as_html
from .spelling import in_ascii

# An exercise tries an answer. It raises Wrong, or returns what it has seen to be right.
Exercise = Callable[[Any], str]
EXERCISES: dict[str, Exercise] = {}

# What the answer that is being marked has done to its arguments, as in "changes its argument `B`"
changes: ContextVar[list[str]] = ContextVar("changes")
ON_A_COPY = (
    "Work on a copy: `a += b`, `a[i] = b` and `a.sort()` change the original, "
    "but `a = a + b` and `sorted(a)` do not."
)


@dataclass(frozen=True, repr=False)
class Verdict:
    """`passed` is None if the exercise has not been attempted."""

    passed: bool | None
    message: str
    _figure: Any = None

    def __bool__(self) -> bool:
        return bool(self.passed)

    def __repr__(self) -> str:
        return in_ascii(self._with_sign())

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(self._with_sign())  # A notebook can show every symbol.

    def _repr_html_(self) -> str | None:
        if self._figure is None:
            return None  # Jupyter then shows the plain text.
        return as_html(self._with_sign()) + as_html(self._figure)

    def _with_sign(self) -> str:
        if self.passed is None:
            return self.message
        sign = "✓" if self.passed else "✗"
        return f"{sign} {self.message}"


class Wrong(Exception):
    """Says what is wrong with an answer, perhaps with a figure."""

    def __init__(self, message: str, figure: Any = None) -> None:
        super().__init__(message)
        self.figure = figure


class NotAttempted(Exception):
    """The answer is still the lesson's three dots. No student's code raises this."""


def exercise(try_answer: Exercise) -> None:
    """Register a function as what a lesson calls with `check("the function's name", answer)`."""
    EXERCISES[try_answer.__name__] = try_answer


def check(name: str, answer: Any) -> Verdict:
    """Try an answer to the exercise of this name, and say what is wrong with it, if anything."""
    one_of("name", name, tuple(sorted(EXERCISES)))
    changes.set([])
    verdict = _verdict(EXERCISES[name], answer)
    if not changes.get():
        return verdict
    change = changes.get()[0]
    # A piece of lesson 11's loop must leave its arguments alone. Other answers get a remark.
    if name in PIECES:  # This comes before any other fault, of which it may be the cause.
        return Verdict(False, f"Your function {change}, which the caller still needs. {ON_A_COPY}")
    remark = f"Your function {change}, which could surprise a caller. {ON_A_COPY}"
    return replace(verdict, message=f"{verdict.message}\n{remark}")


def _verdict(try_answer: Exercise, answer: Any) -> Verdict:
    try:
        if answer is Ellipsis:
            raise NotAttempted
        with np.errstate(all="ignore"):  # A NaN gets a verdict, and needs no warning as well.
            return Verdict(True, try_answer(answer))
    except NotAttempted:
        return Verdict(None, "Not attempted yet: put your answer in place of the dots.")
    except Wrong as fault:
        return Verdict(False, str(fault), fault.figure)
    except (Exception, SystemExit) as error:  # Even comparing or printing an object can raise.
        return Verdict(False, f"The check cannot read your answer: {described(error)}")


def described(error: BaseException) -> str:
    """Such as "NameError: name 'y' is not defined"."""
    return "".join(format_exception_only(error)).strip()
