"""How answers are tried. A wrong or missing answer gives a verdict, never an exception."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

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


class Case(NamedTuple):
    """One call of an answer. `slips` maps advice to the result of a likely mistake."""

    where: str
    arguments: tuple[Any, ...]
    wanted: Any
    slips: Mapping[str, Any]


class Wrong(Exception):
    """Says what is wrong with an answer. A second argument is a figure to show with it."""


def exercise(function: Exercise) -> Exercise:
    """Register an exercise under its function's name."""
    EXERCISES[function.__name__] = function
    return function


def mark(try_answer: Exercise, answer: Any) -> Verdict:
    try:
        return Verdict(True, try_answer(_attempted(answer)))
    except NotImplementedError:
        return Verdict(None, "Not attempted yet: put your answer in place of the dots.")
    except Wrong as fault:
        return Verdict(False, *fault.args)


def call(answer: Any, where: str, *arguments: Any) -> Any:
    """Call the student's function, on copies of any arrays. `where` reads like "At iteration 3"."""
    if not callable(answer):
        raise Wrong(f"The check needs your function itself; it was given {type(answer).__name__}.")
    try:
        with np.errstate(all="ignore"):  # A NaN gets a verdict, and needs no warning as well.
            result = answer(*(a.copy() if isinstance(a, np.ndarray) else a for a in arguments))
            result = list(result) if isinstance(result, Iterator) else result
    except Exception as error:
        raise Wrong(f"{where} your function raised {type(error).__name__}: {error}") from None
    if result is None:
        raise Wrong(f"{where} your function gave None. Does it lack a return?")
    return _attempted(result)


def expect(
    got: Any, wanted: Any, where: str, slips: Mapping[str, Any] | None = None, rtol: float = 1e-6
) -> None:
    """Raise Wrong unless they agree. `slips` maps advice to the result of a likely mistake."""
    if not isinstance(wanted, str):
        got = numbers(got, np.shape(wanted), where)
    if agree(got, wanted, rtol):
        return
    advice = [text for text, result in (slips or {}).items() if agree(got, result, rtol)]
    place = ""
    if np.size(wanted) > 9:  # Show the first short row that differs, or else the first entry.
        first = np.argwhere(~_close(got, wanted, rtol))[0].tolist()
        index = tuple(first[:-1] if got.shape[-1] <= 4 else first)
        got, wanted, place = got[index], np.asarray(wanted)[index], f" at index {list(index)}"
    digits = 4 if shown(got, 4) != shown(wanted, 4) else 9
    fault = f"you have {shown(got, digits)}{place}, but it should be {shown(wanted, digits)}."
    raise Wrong(" ".join([where, fault, *advice[:1]]))


def expect_always(answer: Any, cases: list[Case], rtol: float = 1e-6) -> None:
    """Try every case. Advice is given only for a slip that explains all the results."""
    tried = [(case, call(answer, case.where, *case.arguments)) for case in cases]
    likely = [s for s in cases[0].slips if all(agree(got, c.slips[s], rtol) for c, got in tried)]
    for case, got in tried:
        expect(got, case.wanted, case.where, dict.fromkeys(likely, got), rtol)


def numbers(given: Any, shape: tuple[int, ...], where: str) -> np.ndarray:
    """Real numbers of this shape, in any container. Axes of length 1 do not count."""
    try:
        array = np.asarray(given)
        array = array.astype(float, casting="unsafe" if array.dtype == object else "same_kind")
    except (TypeError, ValueError, OverflowError):
        raise Wrong(f"{where} you have {given!r:.80}, where real numbers belong.") from None
    if array.squeeze().shape != np.empty(shape).squeeze().shape:
        wanted = f"have shape {shape}" if shape else "be one number"
        raise Wrong(f"{where} your result has shape {array.shape}, but it should {wanted}.")
    return array.reshape(shape)


def _attempted(answer: Any) -> Any:
    if answer is Ellipsis:
        raise NotImplementedError
    return answer


def agree(got: Any, wanted: Any, rtol: float = 1e-6) -> bool:
    """Equal, to within `rtol` of the greatest wanted number. `...` stands for any result."""
    if wanted is Ellipsis or isinstance(wanted, str):
        return wanted is Ellipsis or (isinstance(got, str) and got == wanted)
    try:
        return bool(_close(numbers(got, np.shape(wanted), ""), wanted, rtol).all())
    except Wrong:
        return False


def _close(got: np.ndarray, wanted: Any, rtol: float) -> np.ndarray:
    tolerance = rtol * np.abs(np.nan_to_num(wanted, posinf=0, neginf=0)).max(initial=0)
    return np.isclose(got, wanted, 0, tolerance, equal_nan=True)


def shown(value: Any, digits: int) -> str:
    if np.ndim(value):
        return f"[{', '.join(shown(each, digits) for each in value)}]"
    return repr(value) if isinstance(value, str) else f"{float(value):.{digits}g}"
