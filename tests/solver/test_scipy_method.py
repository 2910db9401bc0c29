from functools import partial

import numpy as np
import pytest
from scipy import optimize

import lfn_viz as lfn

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
