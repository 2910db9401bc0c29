from unittest.mock import patch

import lfn_viz as lfn
from lfn_viz.exercises.comparing import expect
from lfn_viz.exercises.marking import EXERCISES, Wrong, check


def mark(try_answer, answer):
    with patch.dict(EXERCISES, trial=try_answer):
        return check("trial", answer)


def test_a_fault_can_bring_a_figure():
    def with_figure(answer):
        raise Wrong("a < b", lfn.figures.chart({"F": [3, 2]}))

    verdict = mark(with_figure, 1)
    assert verdict.message == "a < b"
    assert "✗ a &lt; b" in verdict._repr_html_()
    assert "data:image/png" in verdict._repr_html_()


def test_an_account_stands_in_for_a_slip_and_there_is_no_html_without_a_figure():
    verdict = mark(lambda got: expect(got, 1, "Here", slips={"Two.": 2}, account="Other."), 3)
    assert verdict.message.endswith("Other.")
    assert verdict._repr_html_() is None
