import copy
import pickle
import subprocess
import sys
import warnings

import numpy as np
import pandas as pd
import pytest
import scipy.optimize

import lfn_viz as lfn
from lfn_viz.solver.minimize import replay

LARGE = lfn.problems.trigonometric(12)


def test_solving_loads_numpy_alone():
    code = (
        "import sys, lfn_viz as lfn; lfn.minimize(lfn.problems.beale);"
        "print(*{name.split('.')[0] for name in sys.modules})"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "numpy" in loaded
    assert not {"matplotlib", "ipywidgets", "anywidget", "IPython", "scipy"} & set(loaded)


@pytest.mark.parametrize("problem", [lfn.problems.rosenbrock, LARGE], ids=repr)
@pytest.mark.parametrize("subproblem", ["exact", "cg"])
def test_recording_and_watching_never_change_the_run(problem, subproblem):
    def look(it):
        return it.model.hessian, it.lagrange(0)

    full = lfn.minimize(problem, record=True, subproblem=subproblem, callback=look)
    light = lfn.minimize(problem, record=False, subproblem=subproblem)
    assert np.array_equal(full.evaluated_points, light.evaluated_points)
    assert full.table() == light.table()
    for again, original in zip(replay(light, 30, 33), full.iterations[29:33], strict=True):
        assert np.array_equal(again.points, original.points)
        assert np.array_equal(again.model.hessian, original.model.hessian)


def test_large_runs_keep_scalars_and_say_how_to_keep_more():
    it = lfn.minimize(LARGE, max_evals=30).iterations[0]
    assert it.step.shape == (12,)
    with pytest.raises(AttributeError, match="record=True"):
        it.points  # noqa: B018


def test_recorded_arrays_are_read_only():
    run = lfn.minimize(lfn.problems.beale)
    names = ("points", "values", "step", "x", "best_point", "alpha", "tau", "sigma", "omega")
    for it in run.iterations:
        arrays = [getattr(it, name) for name in names] + [it.model.hessian, it.model.slope]
        assert not any(array.flags.writeable for array in arrays if array is not None)


def test_the_table_and_the_summary():
    run = lfn.minimize(lfn.problems.beale)
    table = pd.DataFrame(run.table())
    assert table.k.tolist() == list(range(1, run.nit + 1))
    assert table.trial_value.count() == run.nfev - 5
    assert table.fun.is_monotonic_decreasing
    for summary in (repr(run), run._repr_html_()):
        assert "(3, 0.5)" in summary and len(summary) < 800


@pytest.mark.parametrize(
    ("fun", "args"), [(lfn.problems.beale, ()), (lambda x, token: x @ x, ("my-token",))]
)
def test_a_pickle_holds_the_record_but_neither_f_nor_its_args(fun, args):
    result = scipy.optimize.minimize(fun, [1.0, 2.0], args, method=lfn.scipy_method)
    content = pickle.dumps(result)
    run, back = result.run, pickle.loads(content).run
    assert back.objective is None and b"my-token" not in content
    assert "my-token" not in repr(run.options)
    assert back.table() == run.table() and back.message == run.message
    assert np.array_equal(back.iterations[1].model.hessian, run.iterations[1].model.hessian)
    assert run.objective is copy.copy(run).objective is copy.deepcopy(run).objective is fun


def test_a_large_record_is_warned_of_before_f_is_called():
    def F(x):
        assert len(warned) == 1
        return x @ x

    with pytest.warns(UserWarning, match=r"about 6\.4 MB for each iteration") as warned:
        lfn.minimize(F, np.ones(400), record=True, max_evals=2)
    assert warned[0].filename == __file__
    with warnings.catch_warnings(action="error"):
        lfn.minimize(sum, np.ones(400), max_evals=2)
        lfn.minimize(sum, np.ones(100), record=True, max_evals=2)
