"""A verdict keeps its symbols in a notebook, and can be printed in any code page."""

import re
from pathlib import Path

import pytest
from IPython.lib.pretty import pretty

from lfn_viz import exercises
from lfn_viz.exercises import Verdict, check, folded


@pytest.mark.parametrize(
    ("message", "printed"),
    [
        ("‖d‖ is below ½ρ, so Δ⁺ = Δ", "||d|| is below (1/2)rho, so delta^+ = delta"),
        ("ℓ₁ is 10⁻¹³ on “x”, at −2½", 'l1 is 10^-13 on "x", at -2(1/2)'),
        ("∇ café", r"\u2207 caf\xe9"),
    ],
)
def test_a_verdict_is_printed_in_ascii_and_shown_as_it_is(message, printed):
    verdict = Verdict(True, message)
    assert str(verdict) == repr(verdict) == f"[right] {printed}"
    assert pretty(verdict) == f"✓ {message}"


def test_every_symbol_of_our_own_checks_has_a_spelling():
    for path in Path(exercises.__file__).parent.glob("*.py"):
        if path.name not in ("spelling.py", "tables.py", "folding.py"):
            lines = [line.partition("  # ")[0] for line in path.read_text("utf-8").splitlines()]
            symbols = "".join(re.findall(r"[^\0-\x7f]", "".join(lines)))
            assert "\\" not in repr(Verdict(False, symbols)), path.name


def test_a_folded_result_is_printed_in_ascii():
    assert str(folded({"ρ ≈": 0.1})).isascii()


def test_an_answer_whose_annotations_are_undefined_names_is_called():
    def broyden_update(B, d, y):
        B += 1
        return B

    # Since Python 3.14, annotations are evaluated when they are first asked for.
    broyden_update.__annotate__ = lambda form: {"B": Undefined}  # noqa: F821
    assert "changes its argument `B`" in check("broyden_update", broyden_update).message
