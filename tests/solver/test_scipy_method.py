import io
from functools import partial

import numpy as np
import pytest
from scipy import optimize

import lfn_viz as lfn
from lfn_viz.solver.status import MESSAGES

solve = partial(optimize.minimize, optimize.rosen, [-1.2, 1], method=lfn.scipy_method)


def test_the_result_carries_the_run():
    result, direct = solve(), lfn.minimize(optimize.rosen, [-1.2, 1])
    assert isinstance(result, optimize.OptimizeResult)
    assert np.array_equal(result.run.evaluated_points, direct.evaluated_points)
    assert (result.success, result.status, result.fun) == (True, 0, direct.fun)
    assert (result.nfev, result.nit, result.x.tolist()) == (direct.nfev, direct.nit, list(direct.x))
    assert "rho_end" in repr(result)


def test_args():
    result = optimize.minimize(lambda x, a: (x[0] - a) ** 2, 0, args=4, method=lfn.scipy_method)
    assert result.x == pytest.approx([4])


def test_tol_and_options(capsys):
    assert solve(tol=1e-2).run.iterations[-1].rho == 1e-2
    options = solve(tol=1e-2, options={"rho_end": 0.1, "m": 6, "disp": True}).run.options
    assert (options.rho_end, options.m) == (0.1, 6)
    assert "nfev" in capsys.readouterr().out


@pytest.mark.parametrize(("limit", "count"), [("maxfev", "nfev"), ("maxiter", "nit")])
def test_limits(limit, count):
    result = solve(options={limit: 2e1})
    assert (result[count], result.success, result.status) == (20, False, lfn.Status.BUDGET)


def test_both_kinds_of_callback():
    points = []
    result = solve(callback=points.append)
    assert np.array_equal(points, [it.x for it in result.run.iterations])

    def good_enough(intermediate_result):
        assert intermediate_result.fun == optimize.rosen(intermediate_result.x)
        if intermediate_result.fun < 1:
            raise StopIteration

    result = solve(callback=good_enough)
    assert (result.status, result.success) == (lfn.Status.CALLBACK, False)
    assert result.fun < 1 <= result.run.iterations[-2].fun


@pytest.mark.parametrize(
    "given",
    [
        {"bounds": [(0, 1), (0, 1)]},
        {"bounds": optimize.Bounds(0, 1)},
        {"constraints": {"type": "ineq", "fun": np.sum}},
        {"constraints": [optimize.LinearConstraint([1, 1], 0, 1)]},
        {"constraints": optimize.NonlinearConstraint(np.sum, 0, 1)},
    ],
)
def test_bounds_and_constraints_are_refused(given):
    with pytest.raises(ValueError, match=f"cannot keep to {next(iter(given))}"):
        solve(**given)


def test_what_is_of_no_use_draws_a_warning():
    with pytest.warns(RuntimeWarning, match="jac"):
        solve(jac=optimize.rosen_der, tol=0.1)
    with pytest.warns(optimize.OptimizeWarning, match="xatol"):
        solve(options={"xatol": 1}, tol=0.1)


@pytest.mark.parametrize(
    "given",
    [{"options": {"maxiter": np.inf}}, {"options": {"maxfev": np.inf}}, {"tol": 0}, {"tol": 2}],
)
def test_what_nelder_mead_accepts_is_accepted(given):
    result = solve(**given)
    assert result.success
    assert result.fun < {0: 1e-20, 2: 25, None: 1e-8}[given.get("tol")]


@pytest.mark.parametrize(
    ("options", "count", "expected"),
    [
        ({"maxiter": 2000}, "nit", 2000),
        ({"maxiter": np.inf}, "nfev", 1500),
        ({"maxfev": np.inf}, "nit", 1500),
    ],
)
def test_one_finite_limit_lifts_the_other_and_an_infinite_one_does_not(options, count, expected):
    result = solve(tol=0, options=options | {"update": "diagonal"})  # It crawls along the valley.
    assert (result[count], result.status) == (expected, lfn.Status.BUDGET)


def test_disp_prints_to_any_console(monkeypatch):
    console = io.TextIOWrapper(io.BytesIO(), encoding="cp1252")
    monkeypatch.setattr("sys.stdout", console)
    solve(options={"disp": True})
    console.seek(0)
    assert "rho_end" in console.read()
    assert all(message.isascii() for message in MESSAGES.values())
    assert repr(lfn.symmetric_broyden(lfn.problems.trigonometric(7))).isascii()
