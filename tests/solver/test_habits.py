"""What a user types by habit, from Python and SciPy, works or names the way."""

import math
import pickle
import subprocess
import sys
from dataclasses import dataclass, replace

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


@pytest.mark.parametrize("pickler", ["pickle", "cloudpickle"])
def test_a_run_of_a_notebooks_function_loads_in_a_new_process(pickler, tmp_path):
    save = f"""
import {pickler}
def cost(x, a):
    return (x[0] - a) ** 2 + x[1] ** 2
path.write_bytes({pickler}.dumps(lfn.minimize(cost, [0, 1], args=3)))
"""
    in_new_process(save, tmp_path / "run")
    run = pickle.loads((tmp_path / "run").read_bytes())
    assert_allclose(run.x, (3, 0), atol=1e-5)
    assert lfn.explore(run).error is None
    with_f = replace(run, objective=lambda x: (x[0] - 3) ** 2 + x[1] ** 2)  # as the docs say
    assert lfn.explore(with_f).error is None


def test_a_mistyped_member_of_a_model_names_no_private_class():
    with pytest.raises(AttributeError, match="'Quadratic' object has no attribute 'hesian'"):
        _ = lfn.minimize(lfn.problems.beale).iterations[0].model.hesian


def test_a_callback_whose_annotations_are_undefined_names_is_called():
    quote = "" if sys.version_info >= (3, 14) else "'"
    names = {"seen": []}
    source = f"def watch(intermediate_result: {quote}Lost{quote}): seen.append(intermediate_result)"
    exec(source, names)
    result = scipy.optimize.minimize(
        scipy.optimize.rosen, [0, 0], method=lfn.scipy_method, callback=names["watch"]
    )
    assert [each.nit for each in names["seen"]] == list(range(1, result.nit + 1))


@pytest.mark.parametrize(
    ("make", "limit"),
    [
        (lambda: lfn.InterpolationSet(np.eye(8000, 200)), "at most 6000"),
        (lambda: lfn.InterpolationSet(np.eye(3000, 1500)), r"at most 7e\+07"),
        (lambda: lfn.minimize(sum, start_points=np.eye(3000, 1500)), r"at most 7e\+07"),
        (lambda: lfn.problems.trigonometric(20000), "from 1 to 2998"),
    ],
)
def test_a_size_that_would_take_gigabytes_is_refused(make, limit):
    with pytest.raises(ValueError, match=limit):
        make()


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


@pytest.mark.parametrize("slots", [False, True])
@pytest.mark.parametrize("solve", [lfn.minimize, lfn.explore])
def test_a_frozen_exception_reaches_the_user_with_the_work_so_far(solve, slots):
    @dataclass(frozen=True, slots=slots)
    class Refused(Exception):
        code: int

    def F(x):
        if x[0] < 0.5:
            raise Refused(7)
        return x @ x

    with pytest.raises(Refused) as caught:
        solve(F, (3, 1))
    assert caught.value.code == 7 and caught.value.partial_run.nfev >= 5
    assert "F was called at" in caught.value.__notes__[0]
