"""Runs are named whatever their `args` hold, and SciPy's result serves as its run."""

import numpy as np
import pytest
import scipy.optimize
from numpy.testing import assert_array_equal
from scipy.sparse import csr_array, csr_matrix

import lfn_viz as lfn
from lfn_viz.views.comparison.names import differences, named_runs


class Refusing:
    def __eq__(self, other):
        raise RuntimeError("no comparison")

    def __repr__(self):
        raise RuntimeError("no text")

    def __getattr__(self, name):
        raise KeyError(name)


class Wordy:
    def __repr__(self):
        return "word " * 10_000


def list_that_holds_itself():
    items = []
    items += [items] * 5
    return items


AWKWARD = {
    "csr_matrix": csr_matrix(np.eye(5)),
    "csr_array": csr_array(np.eye(5)),
    "((0, 0), (1, 1, 1, …))": [np.zeros(2), np.ones(7)],
    "Refusing": Refusing(),
    "(Refusing, 1)": [Refusing(), 1],
    "Wordy": Wordy(),
    "((…, …, …, …), (…, …, …, …), (…, …, …, …), …)": list_that_holds_itself(),
    "2.0": np.array(2.0),
    "{'rate': 2}": {"rate": 2},
}


def solve(data, m=5):
    return lfn.minimize(lambda x, data: x @ x, [1, 2], m, args=(data,), max_evals=8)


@pytest.mark.parametrize("words", AWKWARD)
def test_any_args_have_a_short_name(words):
    data = AWKWARD[words]
    assert differences([solve(data), solve(0.5)]) == [f"args = ({words})", "args = (0.5)"]
    assert differences([solve(data, 5), solve(data, 6)]) == ["m = 5", "m = 6"]


def test_args_that_read_alike_leave_the_runs_numbered():
    runs = [solve(csr_matrix(size * np.eye(2))) for size in (1, 2)]
    assert differences(runs) == ["run 1", "run 2"]


def test_compare_and_animate_take_any_args(tmp_path):
    runs = [solve(list(AWKWARD.values()), m) for m in (5, 6)]
    assert lfn.compare(*runs).labels == ("m = 5", "m = 6")
    assert lfn.animate(runs).choice.value == "m = 5"
    assert lfn.animate(runs[0], tmp_path / "run.gif", last=1).stat().st_size > 1000


@pytest.fixture(scope="module")
def results():
    problem = lfn.problems.quadratic_2d
    return [
        scipy.optimize.minimize(problem, problem.x0, method=lfn.scipy_method, options={"m": m})
        for m in (5, 6)
    ]


def test_scipys_result_is_named_as_its_run(results):
    a, b = results
    assert named_runs(a) == named_runs(a.run)
    assert named_runs([a, b.run]) == {"m = 5": a.run, "m = 6": b.run}
    assert named_runs({"few": a, "many": b}) == {"few": a.run, "many": b.run}


def test_scipys_result_is_drawn_as_its_run(results):
    a, b = results
    assert lfn.compare(a, b).runs == (a.run, b.run)
    assert lfn.animate(a).caption == lfn.animate(a.run).caption
    (line,) = lfn.figures.chart({"a": a}).axes[0].lines[:1]
    assert_array_equal(line.get_ydata()[:9], np.minimum.accumulate(a.run.evaluated_values)[:9])
    with pytest.raises(TypeError, match="dictionary from names"):
        lfn.figures.chart(a)


def test_the_triangle_takes_scipys_result(solved, drawn):
    run = solved("quadratic_2d")
    figure = lfn.figures.hessian_triangle(scipy.optimize.OptimizeResult(run=run), 2)
    assert drawn(figure, "triangle/title")[0].get_text() == "Iteration 2, to scale"
