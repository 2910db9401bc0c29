"""Setting a result beside the right one, and saying how they differ.

A message must not blame code that is right. So it names a slip, which is a likely mistake, only if
that slip gives the student's very result. Otherwise it may add an account of how the right result
comes about, which is true whatever the mistake.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .calling import call
from .marking import EXERCISES, Wrong
from .tables import NOISE, greatest

RTOL = 1e-6
MOST_SHOWN = 9  # An array with more entries is shown only where it first differs.
LONGEST_ROW_SHOWN = 4

# From the words that name a slip to the result that it gives
Slips = Mapping[str, Any]


class Case(NamedTuple):
    """One call of an answer."""

    where: str  # opens the message, as in "At iteration 3"
    arguments: tuple[Any, ...]
    wanted: Any
    slips: Slips
    account: str = ""


Cases = Callable[[], Iterator[Case]]


def expect(
    got: Any,
    wanted: Any,
    where: str,
    *,
    slips: Slips | None = None,
    account: str = "",
    rtol: float = RTOL,
) -> None:
    """Raise Wrong unless they agree."""
    got = numbers(got, np.shape(wanted), where)  # A wrong type or shape has its own message.
    if agree(got, wanted, rtol):
        return
    fitting = (slip for slip, its_result in (slips or {}).items() if agree(got, its_result, rtol))
    raise Wrong(f"{where} {difference(got, wanted, rtol)} {next(fitting, account)}".rstrip())


def exercise_of_cases(praise: str, rtol: float = RTOL) -> Callable[[Cases], None]:
    """Like `exercise`, for a function that only yields Cases. In `praise`, {} is their number."""

    def register(cases: Cases) -> None:
        EXERCISES[cases.__name__] = partial(_try_cases, cases, praise, rtol)

    return register


def _try_cases(cases: Cases, praise: str, rtol: float, answer: Any) -> str:
    """A slip is named only if it explains all the results. Every case has the same slips."""
    tried = [(case, call(answer, case.where, *case.arguments)) for case in cases()]

    def explains_all(slip: str) -> bool:
        return all(agree(got, case.slips[slip], rtol) for case, got in tried)

    first, _ = tried[0]
    slip = next(filter(explains_all, first.slips), "")
    for case, got in tried:
        expect(got, case.wanted, case.where, account=slip or case.account, rtol=rtol)
    return praise.format(len(tried))


def agree(got: Any, wanted: Any, rtol: float = RTOL) -> bool:
    """The same word, both None, or equal to within `rtol` of the greatest wanted number."""
    if isinstance(wanted, str | None):
        return isinstance(got, str | None) and got == wanted
    try:
        got = numbers(got, np.shape(wanted), where="")
    except Wrong:
        return False
    return bool(_are_close(got, wanted, rtol).all())


def numbers(given: Any, shape: tuple[int, ...], where: str) -> np.ndarray:
    """`given` as an array of this shape, or else Wrong. Axes of length 1 do not count."""
    array = _real_array(given)
    if array is None:
        raise Wrong(f"{where} you have {given!r:.80}, where real numbers belong.")
    if array.squeeze().shape != tuple(length for length in shape if length != 1):
        wanted = f"have shape {shape}" if shape else "be one number"
        raise Wrong(f"{where} your result has shape {array.shape}, but it should {wanted}.")
    return array.reshape(shape)


def difference(got: Any, wanted: Any, rtol: float = RTOL) -> str:
    """Such as "you have 2, but it should be 3." Large arrays must have the same shape."""
    place = ""
    if np.size(wanted) > MOST_SHOWN:
        differs = ~_are_close(got, wanted, rtol)
        index = np.argwhere(differs)[0].tolist()
        if got.shape[-1] <= LONGEST_ROW_SHOWN:
            index = index[:-1]  # the whole row
        place = f" at index {index}"
        got = got[tuple(index)]
        wanted = np.asarray(wanted)[tuple(index)]
    look_alike = shown(got) == shown(wanted)
    digits = 9 if look_alike else 4
    return f"you have {shown(got, digits)}{place}, but it should be {shown(wanted, digits)}."


def shown(value: Any, digits: int = 4) -> str:
    """Numbers, rounded and in brackets. Anything else as Python writes it."""
    array = _real_array(value)
    if array is None:
        return f"{value!r:.80}"
    if array.ndim == 0:
        return f"{float(array):.{digits}g}"
    is_rounding = np.abs(array) < NOISE * greatest(array)
    rows = np.where(is_rounding, 0, array)
    return "[" + ", ".join(shown(row, digits) for row in rows) + "]"


def _real_array(given: Any) -> np.ndarray | None:
    try:
        array = np.asarray(given)
        if array.dtype == object:  # such as fractions
            return np.reshape([float(each) for each in array.flat], array.shape)
        return array.astype(float, casting="same_kind")
    except (TypeError, ValueError, OverflowError):
        return None


def _are_close(got: np.ndarray, wanted: Any, rtol: float) -> np.ndarray:
    return np.isclose(got, wanted, rtol=0, atol=rtol * greatest(wanted), equal_nan=True)
