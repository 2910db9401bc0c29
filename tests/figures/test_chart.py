import numpy as np
import pytest
from numpy.testing import assert_array_equal

import lfn_viz as lfn


def test_each_kind_of_curve_is_plotted_under_its_name(solved):
    run = solved("rosenbrock")
    figure = lfn.figures.chart({"_run $": run, "pair": ([2, 4], [5, 6]), "values": [3, 0, 1]})
    best, pair, values, zeros = figure.axes[0].lines
    assert_array_equal(best.get_ydata(), np.minimum.accumulate(run.evaluated_values))
    assert_array_equal(pair.get_xydata(), [[2, 5], [4, 6]])
    assert_array_equal(values.get_xydata(), [[1, 3], [2, np.nan], [3, 1]])
    assert_array_equal(zeros.get_xdata(), [2])
    names = [text.get_text() for text in figure.legends[0].get_texts()]
    assert names == ["_run $", "pair", "values", "exactly 0"]
    assert not figure.axes[0].texts


def test_equal_curves_have_their_markers_in_different_places():
    values = np.arange(100.0, 0, -1)
    lines = lfn.figures.chart({"a": values, "b": values}).axes[0].lines
    a, b = (set(values[start::gap]) for start, gap in (line.get_markevery() for line in lines))
    assert a and b and not a & b


@pytest.mark.parametrize(("curve", "message"), [([1, -1], "negative"), (([1], [1, 2]), "lengths")])
def test_a_curve_that_cannot_be_drawn_is_named(curve, message):
    with pytest.raises(ValueError, match=f"'mine'.*{message}"):
        lfn.figures.chart({"mine": curve})
