import re
from xml.etree import ElementTree

import numpy as np
import pytest

from _lfn_viz_nbval import RULES
from lfn_viz.exercises import folded


def cells(part):
    page = ElementTree.fromstring(folded(part)._repr_html_())
    return [["".join(cell.itertext()) for cell in row] for row in page.iter("tr")]


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (123456789, "123456789"),
        (np.float64(2 / 3), "0.667"),
        (1234.56, "1235"),
        (999.7, "1000"),
        (-2.5e-9, "-2.5e-09"),
        (3.2e-17, "3.2e-17"),
        ([3e-17, -1e-16, 1e-40], "[3e-17  -1e-16  0]"),
        (0.3125 + 1e-15, "0.312"),
        (0.3125 - 1e-15, "0.312"),
        ((1e5, -1e-10, np.inf, np.nan), "[100000  0  inf  nan]"),
        ([[6.0, -1e-16], [-0.25, 5]], "[    6  0]\n[-0.25  5]"),
        ("as it is", "as it is"),
        ([[1], [2, 3]], "[[1], [2, 3]]"),
        ([], "[]"),
        (None, "None"),
    ],
)
def test_a_value_is_rounded_beside_its_label(value, text):
    assert cells({"x": value}) == [["x", text]]


def test_dictionaries_fill_columns_and_a_sign_marks_a_row_or_a_column():
    rows = {"a": {"m": 5, "F ≈": 1e-17}, "b ≈": {"m": 6, "F ≈": [1, 2.0]}, 3: {"n": 1}}
    assert cells(rows) == [
        ["", "m", "F"],
        ["a", "5", "≈1e-17"],
        ["b", "≈6", "[≈1  ≈2]"],
        ["", "n"],
        ["3", "1"],
    ]


def test_an_entry_is_rounding_only_beside_larger_ones_of_its_own_row():
    rows = {
        "early": {"count": 5, "F": 2.0, "slope": [1e-17, 0]},
        "late": {"count": 80, "F": 3e-17, "slope": [1e-9, 1e-25]},
    }
    assert cells(rows)[1:] == [["early", "5", "2", "[0  0]"], ["late", "80", "3e-17", "[1e-09  0]"]]


def test_labels_and_words_stay_text():
    assert cells({"<b>": {"a & b": "</pre>"}}) == [["", "a & b"], ["<b>", "</pre>"]]


def test_nbval_sees_no_difference_between_marked_numbers():
    def as_compared(number):
        html = folded({"F ≈": number, "B ≈": [[number, 1], [2, 3]]})._repr_html_()
        for pattern, replacement in RULES.items():
            html = re.sub(pattern, replacement, html)
        return html

    assert len({as_compared(number) for number in (0, 7, -1.5e-17, 12345.6, 3e20)}) == 1


def test_a_small_number_beside_a_large_one_is_not_rounded_to_zero():
    shown = cells({"run": {"first F": 1e9, "last F": 1e-4, "gap": 1e-15}})
    assert shown[1] == ["run", "1e+09", "0.0001", "0"]
