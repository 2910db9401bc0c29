"""Labelled numbers and arrays as a table, so that a lesson's code need not format them."""

from collections.abc import Mapping
from html import escape
from itertools import groupby
from typing import Any

import numpy as np

# A label that ends in this sign has numbers that depend on the path of a run. Each gets the sign.
ABOUT = "≈"
DIGITS = 3
# An exact number below this, or below this share of its array's greatest, is a rounding error.
NOISE = 1e-12
# Up to here a large number is written in full: 1234, and not 1.23e+03.
LONGEST_IN_FULL = 1e6


def table(rows: Mapping[Any, Any]) -> str:
    """A row for each label. A value that is itself a dictionary fills a column for each label."""
    lines = []
    for columns, rows_with_them in groupby(rows.items(), key=lambda row: _columns(row[1])):
        if columns:
            lines.append("<th></th>" + "".join(map(_heading, columns)))
        for label, value in rows_with_them:
            lines.append(_heading(label) + _cells(label, value))
    return "<table>" + "".join(f"<tr>{line}</tr>" for line in lines) + "</table>"


def _columns(value: Any) -> list[Any]:
    return list(value) if isinstance(value, Mapping) else []


def _heading(label: Any) -> str:
    words = str(label).removesuffix(ABOUT).rstrip()
    # The class keeps Jupyter from reading text between dollar signs as mathematics.
    return f'<th class="tex2jax_ignore mathjax_ignore">{escape(words)}</th>'


def _cells(label: Any, value: Any) -> str:
    if isinstance(value, Mapping):
        texts = [_text(entry, _is_rough(label, column)) for column, entry in value.items()]
    else:
        texts = [_text(value, _is_rough(label))]
    return "".join(f"<td><pre>{escape(text)}</pre></td>" for text in texts)


def _is_rough(*labels: Any) -> bool:
    return any(str(label).endswith(ABOUT) for label in labels)


def _text(value: Any, rough: bool) -> str:
    """A number, a vector or a matrix, rounded. Anything else is shown as it prints."""
    try:
        array = np.asarray(value)
    except ValueError:  # Its rows differ in length.
        return str(value)
    is_real = array.dtype.kind in "iuf"
    if not is_real or array.ndim > 2 or array.size == 0:
        return str(value)

    if not rough:
        array = _without_noise(array)
    sign = ABOUT if rough else ""
    if array.ndim == 0:
        return sign + _number(array.item())

    rows = [[_number(entry) for entry in row] for row in np.atleast_2d(array).tolist()]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = []
    for row in rows:
        entries = [sign + entry.rjust(width) for entry, width in zip(row, widths, strict=True)]
        lines.append("[" + "  ".join(entries) + "]")  # nbval reads a comma as part of a number.
    return "\n".join(lines)


def _without_noise(array: np.ndarray) -> np.ndarray:
    if array.dtype.kind != "f":  # Whole numbers are exact.
        return array
    sizes = np.abs(array)
    greatest = sizes.max(initial=1, where=np.isfinite(sizes))
    return np.where(sizes < NOISE * greatest, 0, array)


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
