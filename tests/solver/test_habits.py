"""What a user types by habit, from Python and SciPy, works or names the way."""

import math
import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
import scipy.optimize
from numpy.testing import assert_allclose

import lfn_viz as lfn


def note_on(solve, *arguments, **options):
    with pytest.raises(TypeError) as caught:
        solve(*arguments, **options)
    return caught.value.__notes__[0]


def test_a_function_of_a_plain_number_is_told_to_write_x0():
    assert "write x[0]" in note_on(lfn.explore, lambda x: x * x / 8 - math.cos(x - 1), [0.5, 1])
    if np.lib.NumpyVersion(np.__version__) >= "2.4.0":  # Before that, one element is a number.
        assert "write x[0]" in note_on(lfn.explore, lambda x: x * x / 8 - math.cos(x - 1), 0.5)


def test_missing_arguments_name_args_and_a_star_only_where_the_counts_fit():
    def sse(p, t, y):
        return np.sum((p[0] * t + p[1] - y) ** 2)

    of_two = note_on(lfn.minimize, sse, [0, 0])
    assert "args=" in of_two and "*p" not in of_two
    of_three = note_on(lfn.minimize, sse, [0, 0, 0])
    assert "args=" in of_three and "*p" in of_three


def in_new_process(code, path):
    start = "import pickle, sys, pathlib, lfn_viz as lfn; path = pathlib.Path(sys.argv[1])\n"
    return subprocess.check_output([sys.executable, "-c", start + code, path], text=True)


@pytest.mark.parametrize(("pickler", "keeps_f"), [("pickle", False), ("cloudpickle", True)])
def test_a_run_of_a_notebooks_function_loads_in_a_new_process(pickler, keeps_f, tmp_path):
    save = f"""
import {pickler}
def cost(x, a):
    return (x[0] - a) ** 2 + x[1] ** 2
run = lfn.minimize(cost, [0, 1], args=3)
assert pickle.loads(pickle.dumps(run)).objective is cost
path.write_bytes({pickler}.dumps(run))
"""
    in_new_process(save, tmp_path / "run")
    run = pickle.loads((tmp_path / "run").read_bytes())
    assert_allclose(run.x, (3, 0), atol=1e-5)
    if keeps_f:
        assert run.objective(run.x, *run.options.args) == run.fun
    else:
        assert run.objective is None and run.options.args == ()
    assert lfn.explore(run).error is None


class Fit:
    def cost(self, x):
        return (x[0] - 1) ** 2 + x[1] ** 4


def test_an_object_that_holds_a_run_of_its_own_method_is_pickled_in_finite_size():
    fit = Fit()
    run = lfn.minimize(fit.cost, [0, 1])
    alone = len(pickle.dumps(run))
    fit.run = run
    saved = pickle.dumps(fit)
    back = pickle.loads(saved).run
    assert len(saved) < 3 * alone and back.objective(back.x) == run.fun


def test_runs_of_the_named_problems_keep_their_f_in_a_new_process(tmp_path):
    runs = [lfn.minimize(problem, max_evals=30) for problem in lfn.problems.named().values()]
    (tmp_path / "runs").write_bytes(pickle.dumps(runs))
    load = "print(sum(r.objective(r.x) == r.fun for r in pickle.loads(path.read_bytes())))"
    assert int(in_new_process(load, tmp_path / "runs")) == len(runs)


def test_the_table_says_where_x_is_in_the_users_units():
    himmelblau = lfn.problems.himmelblau
    for x0, answer in [((1, 1), (3, 2)), ((-1, 1), (-2.805118, 3.131312))]:
        table = pd.DataFrame(lfn.minimize(himmelblau, x0, scale=[2, 0.5]).table())
        assert_allclose(table[["x1", "x2"]].iloc[-1], answer, atol=1e-5)
        assert_allclose([himmelblau(x) for x in table[["x1", "x2"]].to_numpy()], table.fun)
    for n, columns in [(10, 10), (11, 0)]:
        row = lfn.minimize(lfn.problems.trigonometric(n), max_evals=30).table()[0]
        assert [name for name in row if name[0] == "x"] == [f"x{j + 1}" for j in range(columns)]


def test_scipys_maxiter_holds_when_the_explorer_solves_again():
    options = {"maxiter": 5}
    result = scipy.optimize.minimize(
        scipy.optimize.rosen, [-1.2, 1], method=lfn.scipy_method, options=options
    )
    view = lfn.explore(result)
    view.m.value = 6
    again = lfn.explore(view.run)
    again.x0 = (0, 0)
    for run in (view.run, again.run):
        assert run is not result.run and run.nit == 5 and "maxiter" in run.message


@pytest.mark.parametrize(
    ("fun", "remedy"),
    [
        (lambda x: (x @ x, 2 * x), r"F\(x\)\[0\]"),
        (lambda x: float(x[0] - 0.5) ** 0.5 + x[1] ** 2, "return NaN"),
    ],
)
def test_a_gradient_or_a_complex_value_gets_its_remedy(fun, remedy):
    with pytest.raises((ValueError, TypeError), match=remedy):
        lfn.minimize(fun, (1, 1))
