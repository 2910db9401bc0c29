"""How answers are tried. A wrong or missing answer gives a verdict, never an exception."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .folding import as_html

# An exercise tries an answer, and raises Wrong or returns what it has seen to be right.
Exercise = Callable[[Any], str]
EXERCISES: dict[str, Exercise] = {}


@dataclass(frozen=True, repr=False)
class Verdict:
    """`passed` is None if the exercise has not been attempted."""

    passed: bool | None
    message: str
    _figure: Any = None

    def __bool__(self) -> bool:
        return bool(self.passed)

    def __repr__(self) -> str:
        return {True: "✓ ", False: "✗ ", None: ""}[self.passed] + self.message

    def _repr_html_(self) -> str | None:
        return self._figure and as_html(self) + as_html(self._figure)


class Wrong(Exception):
    """Says what is wrong with an answer. A second argument is a figure to show with it."""


class _Unattempted(Exception):
    pass


def exercise(function: Exercise) -> Exercise:
    """Register an exercise under its function's name."""
    EXERCISES[function.__name__] = function
    return function


def mark(try_answer: Exercise, answer: Any) -> Verdict:
    try:
        return Verdict(True, try_answer(_attempted(answer)))
    except _Unattempted:
        return Verdict(None, "Not attempted yet: put your answer in place of the dots.")
    except Wrong as fault:
        return Verdict(False, *fault.args)


def call(answer: Any, where: str, *arguments: Any) -> Any:
    """Call the student's function, on copies of any arrays. `where` reads like "At iteration 3"."""
    if not callable(answer):
        raise Wrong(f"The check needs your function itself; it was given {type(answer).__name__}.")
    try:
        result = answer(*(a.copy() if isinstance(a, np.ndarray) else a for a in arguments))
    except Exception as error:
        raise Wrong(f"{where} your function raised {type(error).__name__}: {error}") from None
    if result is None:
        raise Wrong(f"{where} your function gave None. Does it lack a return?")
    return _attempted(result)


def expect(
    got: Any, wanted: Any, where: str, slips: Mapping[str, Any] | None = None, rtol: float = 1e-6
) -> None:
    """Raise Wrong unless they agree.

    `slips` maps advice to the result of a likely mistake, or to `...`, which stands for any result.
    """
    if agree(got, wanted, rtol):
        return
    fault = f"{where} you have {_shown(got)}, but it should be {_shown(wanted)}."
    advice = [text for text, result in (slips or {}).items() if agree(got, result, rtol)]
    raise Wrong(" ".join([fault, *advice[:1]]))


def _attempted(answer: Any) -> Any:
    if answer is Ellipsis:
        raise _Unattempted
    return answer


def agree(got: Any, wanted: Any, rtol: float = 1e-6) -> bool:
    if wanted is Ellipsis:
        return True
    if isinstance(wanted, str):
        return isinstance(got, str) and got == wanted
    try:
        got, wanted = np.asarray(got, dtype=float), np.asarray(wanted, dtype=float)
    except (TypeError, ValueError):
        return False
    return got.shape == wanted.shape and bool(
        np.abs(got - wanted).max() <= rtol * np.abs(wanted).max()
    )


def _shown(value: Any) -> str:
    if isinstance(value, np.ndarray) and value.size > 9:
        return f"an array of shape {value.shape} that begins {_shown(value.ravel()[:3])}"
    if isinstance(value, np.ndarray | float):
        return " ".join(np.array2string(np.asarray(value), precision=4, separator=", ").split())
    return str(value) if isinstance(value, np.generic) else repr(value)
