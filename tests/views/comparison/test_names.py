"""Runs are named whatever their `args` hold, and SciPy's result serves as its run."""

from functools import partial
from pathlib import Path

import numpy as np
import pytest
import scipy.optimize
from ipywidgets.embed import dependency_state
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


def list_that_holds_itself():
    items = []
    items += [items] * 5
    return items


AWKWARD = [
    (csr_matrix(np.eye(5)), "…"),
    (csr_array(np.eye(5)), "…"),
    (np.arange(8).reshape(2, 4), "(0, 1, 2, …)"),
    ([np.zeros(2), np.ones(7)], "(…, …)"),
    (Refusing(), "…"),
    ([Refusing(), 1], "(…, 1)"),
    (list_that_holds_itself(), "(…, …, …, …)"),
    (np.array(2.0), "(2)"),
    (np.float32(0.25), "0.25"),
    (True, "True"),
    (10**5000, "…"),
]
SECRET = "my-token"


def solve(data, m=5):
    return lfn.minimize(lambda x, data: x @ x, [1, 2], m, args=(data,), max_evals=8)


@pytest.mark.parametrize("case", AWKWARD)
def test_any_args_have_a_short_name(case):
    data, words = case
    assert differences([solve(data), solve(0.5)]) == [f"args = ({words})", "args = (0.5)"]
    assert differences([solve(data, 5), solve(data, 6)]) == ["m = 5", "m = 6"]


def test_args_that_read_alike_leave_the_runs_numbered():
    runs = [solve(csr_matrix(size * np.eye(2))) for size in (1, 2)]
    assert differences(runs) == ["run 1", "run 2"]


def test_compare_and_animate_take_any_args(tmp_path):
    runs = [solve(AWKWARD, m) for m in (5, 6)]
    assert lfn.compare(*runs).labels == ("m = 5", "m = 6")
    assert lfn.animate(runs).choice.value == "m = 5"
    assert lfn.animate(runs[0], tmp_path / "run.gif", last=1).stat().st_size > 1000


@pytest.mark.parametrize(
    "wrap",
    [str, str.encode, Path, ValueError, lambda s: [s], lambda s: {s: s}, lambda s: np.array([s])],
)
def test_only_the_numbers_of_args_are_shown(wrap):
    def F(x, secret, weight):
        return weight * x @ x

    runs = [lfn.minimize(F, [1, 2], args=(wrap(f"{SECRET}{w}"), w), max_evals=8) for w in (1, 2)]
    labels = differences(runs)
    assert SECRET not in str(labels)
    assert [label[-4:] for label in labels] == [", 1)", ", 2)"]


def test_nothing_that_f_was_given_is_in_a_page_or_a_saved_notebook(tmp_path):
    def F(x, secret):
        if x[0] < -0.3:  # Only pictures go there.
            raise ValueError(secret)
        return x @ x

    options = {"x0": [1, 2], "max_evals": 8, "rho_beg": 0.5}
    runs = [
        lfn.minimize(F, args=(SECRET,), **options),
        lfn.minimize(partial(F, secret=SECRET), **options),
    ]
    panel = partial(lambda ax, it, secret: ax.plot(it.values), secret=SECRET)
    panels = ["overview", panel]
    page = lfn.animate(runs, tmp_path / "runs.html", last=1, panels=panels)
    saved = [page.read_text("utf-8"), repr(runs), runs[1]._repr_html_()]
    for view in (lfn.compare(*runs), lfn.animate(runs, panels=panels), *map(lfn.explore, runs)):
        saved.append(str(view._repr_mimebundle_()))
        saved.append(str(dependency_state(view.widget)))
    assert [text for text in saved if SECRET in text] == []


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
