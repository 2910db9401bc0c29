"""Labelled numbers and arrays as a table, so that a lesson's code need not format them."""

from collections.abc import Mapping
from html import escape
from itertools import groupby
from typing import Any

import numpy as np

from lfn_viz.html_table import html_table

# A label that ends in this sign has numbers that depend on the path of a run. Each gets the sign.
ABOUT = "≈"
DIGITS = 3
# An exact number is a rounding error if it is tiny both beside the greatest in its row, and itself.
NOISE, GREATEST_NOISE = 1e-12, 1e-9
# Up to here a large number is written in full: 1234, and not 1.23e+03.
LONGEST_IN_FULL = 1e6


def table(rows: Mapping[Any, Any]) -> str:
    """A row for each label. A value that is itself a dictionary fills a column for each label."""
    tables = []
    for columns, rows_with_them in groupby(rows.items(), key=lambda row: _columns(row[1])):
        texts = [_row(label, value) for label, value in rows_with_them]
        tables.append(html_table(texts, columns, cell=lambda text: f"<pre>{escape(text)}</pre>"))
    return "".join(tables)


def _columns(value: Any) -> list[str]:
    return ["", *map(_heading, value)] if isinstance(value, Mapping) else []


def _heading(label: Any) -> str:
    return str(label).removesuffix(ABOUT).rstrip()


def _row(label: Any, value: Any) -> list[str]:
    entries = value if isinstance(value, Mapping) else {"": value}
    noise = min(NOISE * max(map(_size, entries.values()), default=0), GREATEST_NOISE)
    texts = [_heading(label)]
    for column, entry in entries.items():
        is_rough = str(label).endswith(ABOUT) or str(column).endswith(ABOUT)
        texts.append(_text(entry, is_rough, noise))
    return texts


def _as_array(value: Any) -> np.ndarray | None:
    """None unless it is a real number, vector or matrix."""
    try:
        array = np.asarray(value)
    except ValueError:  # Its rows differ in length.
        return None
    is_real = array.dtype.kind in "iuf"
    return array if is_real and array.ndim <= 2 and array.size else None


def _size(value: Any) -> float:
    """Of its greatest finite entry. Integers are counts, which say nothing of rounding."""
    array = _as_array(value)
    if array is None or array.dtype.kind != "f":
        return 0.0
    return greatest(array)


def greatest(array: Any) -> float:
    """The size of the greatest finite entry."""
    return np.abs(array).max(initial=0, where=np.isfinite(array))


def _text(value: Any, rough: bool, noise: float) -> str:
    """A number, a vector or a matrix, rounded. Anything else is shown as it prints."""
    array = _as_array(value)
    if array is None:
        return str(value)

    if not rough and array.dtype.kind == "f":  # Whole numbers are exact.
        array = np.where(np.abs(array) < noise, 0, array)
    sign = ABOUT if rough else ""
    if array.ndim == 0:
        return sign + _number(array.item())

    rows = [[_number(entry) for entry in row] for row in np.atleast_2d(array).tolist()]
    cells = np.char.rjust(rows, np.char.str_len(rows).max(axis=0))
    # nbval reads a comma as part of a number.
    return "\n".join("[" + "  ".join(sign + cell for cell in row) + "]" for row in cells)


def _number(number: float) -> str:
    if isinstance(number, int):
        return str(number)
    if number == 0:
        return "0"  # Also for -0.0.
    number = float(f"{number:.10g}")  # Its last bits must not decide which way 0.3125 is rounded.
    fills_the_digits = abs(number) >= 10 ** (DIGITS - 1)
    if fills_the_digits and abs(number) < LONGEST_IN_FULL:
        return f"{number:.0f}"
    return f"{number:.{DIGITS}g}"
