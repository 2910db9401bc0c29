"""Inputs that break solvers of this kind. S is a bowl with its bottom at (3, 4)."""

import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from endings import following_advice
from numpy.testing import assert_allclose

import lfn_viz as lfn
from lfn_viz import Status

R = lfn.problems.rosenbrock
every_m = pytest.mark.parametrize("m", [4, 5, 6])


def S(x):
    return (x[0] - 3) ** 2 + (x[1] - 4) ** 2


def brown(x):
    return (x[0] - 1e6) ** 2 + (x[1] - 2e-6) ** 2 + (x[0] * x[1] - 2) ** 2


def never(x):
    pytest.fail("F was called")


def same_path(run, other):
    return np.array_equal(run.evaluated_points, other.evaluated_points)


@every_m
@pytest.mark.parametrize("value", [np.nan, np.inf, np.ma.masked])
def test_no_finite_value(value, m):
    run = lfn.minimize(lambda x: value, [0, 0], m)
    assert (run.status, run.success, run.x.tolist()) == (Status.NO_FINITE_VALUE, False, [0, 0])
    assert run.nfev <= m
    assert "NaN" in run.message


@every_m
@pytest.mark.parametrize("bad", [np.nan, np.inf, 1e300, 1e30])
@pytest.mark.parametrize("rho_beg", [1, 5])
def test_failures_away_from_the_minimiser(bad, m, rho_beg):
    def fenced(x):
        return bad if x[0] < -0.5 or x[1] > 4.5 else S(x)

    run = lfn.minimize(fenced, [0, 0], m, rho_beg)
    assert run.success
    assert_allclose(run.x, [3, 4], atol=1e-5)
    for it in run.iterations:
        assert np.isfinite(it.model.hessian).all()
        assert it.failed.tolist() == [fenced(x) != S(x) for x in it.points]
    assert run.iterations[0].failed.any()
    last = run.iterations[-1]
    assert not last.failed.any()
    assert np.abs(last.model(last.points) - last.values).max() <= 1e-7 * np.ptp(last.values)


def test_a_failure_at_x0_itself():
    run = lfn.minimize(lambda x: S(x) if x.any() else np.nan, [0, 0])
    assert_allclose(run.x, [3, 4], atol=1e-5)


@every_m
def test_a_wall_of_failures_is_no_success(m):
    run = lfn.minimize(lambda x: np.nan if x[0] > 0.5 else S(x), [0, 0], m)
    assert run.fun == S(run.x) == pytest.approx(S([0.5, 4]), abs=1e-3)
    assert (run.status, run.success) == (Status.BLOCKED, False)
    assert f"at {np.isnan(run.evaluated_values).sum()} of the points" in run.message


@pytest.mark.parametrize(
    ("returned", "named"),
    [
        (np.ones(2), r"shape \(2,\)"),
        ([], r"shape \(0,\)"),
        (None, "None"),
        ("1", "str"),
        (1j, "complex"),
    ],
)
def test_a_wrong_return_is_named_with_its_x(returned, named):
    with pytest.raises((TypeError, ValueError), match=named + r".* x = \[1.5, 2.0\]"):
        lfn.minimize(lambda x: returned, [1.5, 2])


@pytest.mark.parametrize(
    "wrap",
    [np.array, lambda v: [v], lambda v: np.full((1, 1), v), Fraction, Decimal, np.longdouble],
)
def test_one_number_in_any_wrapper(wrap):
    assert same_path(lfn.minimize(lambda x: wrap(S(x)), [0, 0]), lfn.minimize(S, [0, 0]))


def test_an_objective_that_changes_its_argument():
    def vandal(x):
        value = S(x)
        x[:] = np.nan
        return value

    assert same_path(lfn.minimize(vandal, [0, 0]), lfn.minimize(S, [0, 0]))


@pytest.mark.parametrize("x0", [[1, 2], (1.0, 2.0), np.array([1, 2]), np.float32([1, 2])])
def test_any_form_of_x0(x0):
    reference = np.array([1.0, 2.0])
    assert same_path(lfn.minimize(S, x0), lfn.minimize(S, reference))
    assert list(x0) == reference.tolist() == [1, 2]
    assert reference.flags.writeable


def test_one_variable():
    run = lfn.minimize(lambda x, centre: (x - centre) ** 2, 7, args=(2,))
    assert run.x.shape == (1,)
    assert run.x[0] == pytest.approx(2)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        *(
            ({"x0": x0}, "x0 must be a point")
            for x0 in ([], [[1, 2]], [1, np.nan], "12", [1j], None)
        ),
        *(({"m": m}, "m must be an integer from 4 to 6") for m in (3, 7, 4.5, True)),
        *(({"rho_beg": r}, "rho_beg must be a number from") for r in (0, -1, np.nan, np.inf, "1")),
        *(({"rho_end": r}, "rho_end must be a number from .* to 1") for r in (0, -1, np.nan, 2)),
        *(({"max_evals": n}, "max_evals must be an integer of at least 1") for n in (0, 2.5)),
        ({"x0": [1e17, 1e17]}, "rho_beg = 1 is too small to move x0"),
        ({"x0": np.zeros(2000)}, r"at most 6000.* GB"),
        ({"x0": np.zeros(120), "m": 7000}, r"at most 6000.* GB"),
        ({"update": "bfgs"}, "update must be one of 'least-change'"),
        ({"rules": "easy"}, "rules must be one of"),
        ({"subproblem": "dogleg"}, "subproblem must be one of"),
        ({"safeguards": "no"}, "safeguards must be one of"),
        ({"update": "diagonal", "m": 4}, r"m must be 2n\+1 = 5"),
        ({"callback": 3}, "callback must be a function"),
        *(({name: 1e-3}, f"no argument '{name}'. Use rho_end") for name in ("tol", "xatol")),
        *(({name: 99}, "Use max_evals") for name in ("maxiter", "maxfun", "maxfev")),
        ({"rhobeg": 1}, "Use rho_beg"),
        ({"npt": 5}, r"Use m\."),
        *(({name: [(0, 1)] * 2}, "COBYQA") for name in ("bounds", "constraints")),
        ({"verbose": True}, "no argument 'verbose'. The options are x0, m, "),
    ],
)
def test_a_bad_argument_is_named_before_any_evaluation(given, message):
    with pytest.raises((ValueError, TypeError), match=message):
        lfn.minimize(never, **{"x0": [0, 0]} | given)


@every_m
@pytest.mark.parametrize("subproblem", ["exact", "cg"])
@pytest.mark.parametrize("fun", [lambda x: x @ x, lambda x: (2 - np.cos(x[0]) + x[1] ** 2) ** 2])
def test_starting_at_a_minimiser(fun, m, subproblem):
    run = lfn.minimize(fun, [0, 0], m, subproblem=subproblem)
    assert (run.status, run.x.tolist()) == (Status.CONVERGED, [0, 0])
    assert run.nit < 200


@every_m
@pytest.mark.parametrize(
    ("fun", "x0", "rho_end", "minimiser"),
    [(lambda x: S(x) + 10, [0, 0], 1e-14, [3, 4]), (R.function, R.x0, 1e-80, [1, 1])],
)
def test_a_final_radius_below_rounding(fun, x0, rho_end, minimiser, m):
    run = lfn.minimize(fun, x0, m, rho_end=rho_end)
    assert (run.status, run.success) == (Status.ROUNDING, True)
    assert "Rounding" in run.message
    assert_allclose(run.x, minimiser, atol=1e-6)


@every_m
@pytest.mark.parametrize("scale", [1e-150, 1e150])
def test_extreme_sizes_of_f(scale, m):
    run = lfn.minimize(lambda x: scale * S(x), [0, 0], m)
    assert run.success
    assert_allclose(run.x, [3, 4], atol=1e-5)
    assert all(np.isfinite(it.frobenius_change) for it in run.iterations)


@every_m
@pytest.mark.parametrize("rho_beg", [0.5, 1, 2])
def test_browns_badly_scaled_function(m, rho_beg):
    run = lfn.minimize(brown, [1, 1], m, rho_beg)
    assert run.fun < 1e-8 or not run.success
    again = following_advice(brown, run)
    assert again.success and again.x == pytest.approx([1e6, 2e-6], rel=1e-2)


@pytest.mark.parametrize("seed", range(20))
def test_bad_scaling_does_not_fake_a_success(seed):
    random = np.random.default_rng(seed)
    scales, centre = random.permutation([1e-3, 1, 1e3]), 3 * random.normal(size=3)

    def bowl(x):
        squares = np.sum((scales * (x - centre)) ** 2)
        return squares + 1e-6 * squares**2

    run = following_advice(bowl, lfn.minimize(bowl, np.zeros(3)))
    assert run.success and np.abs(run.x - centre).max() < 1e-3, run


@every_m
@pytest.mark.parametrize(
    "fun",
    [np.sum, lambda x: -R(x), lambda x: x[0] + x[1] ** 2, lambda x: -np.inf if x[0] > 0 else S(x)],
)
def test_unbounded_functions(fun, m):
    run = lfn.minimize(fun, R.x0, m)
    assert run.status in (Status.DIVERGED, Status.BUDGET)
    assert not run.success


@pytest.mark.parametrize("budget", [1, 4, 5, 6, 13])
def test_the_budget(budget):
    seen = []

    def logged(x):
        seen.append((R(x), x.tolist()))
        return R(x)

    run = lfn.minimize(logged, R.x0, max_evals=budget)
    assert len(seen) == run.nfev == budget
    assert (run.fun, run.x.tolist()) == min(seen)
    assert (run.status, run.success) == (Status.BUDGET, False)


def test_a_callback_can_stop_the_run():
    def enough(it):
        if it.k == 9:
            raise StopIteration

    run = lfn.minimize(R, callback=enough)
    last = run.iterations[-1]
    assert (run.status, run.success, run.nit) == (Status.CALLBACK, False, 9)
    assert (last.x.tolist(), last.fun, last.nfev) == (run.x.tolist(), run.fun, run.nfev)


@pytest.mark.parametrize("call", [1, 3, 20])
@pytest.mark.parametrize("kind", [ZeroDivisionError, KeyboardInterrupt, StopIteration])
def test_an_exception_surfaces_with_the_work_so_far(kind, call):
    error, seen = kind(), []

    def fragile(x):
        seen.append(x.tolist())
        if len(seen) == call:
            raise error
        return R(x)

    with pytest.raises(kind) as caught:
        lfn.minimize(fragile, R.x0)
    assert caught.value is error
    assert str(seen[-1]) in error.__notes__[0]
    run = error.partial_run
    assert (run.status, run.success) == (Status.INTERRUPTED, False)
    assert run.evaluated_points.tolist() == seen[:-1]


def test_the_users_floating_point_settings_hold_inside_f():
    with np.errstate(divide="raise"), pytest.raises(FloatingPointError):
        lfn.minimize(lambda x: 1 / x[0], [0, 0])


def test_a_function_of_several_arguments_is_shown_the_mend():
    for fun in (lambda x, y: x * y, lfn.Problem("product", lambda x, y, z: x * y * z, [1, 2, 3])):
        with pytest.raises(TypeError) as caught:
            lfn.minimize(fun, getattr(fun, "x0", [1, 2]))
        assert "lambda p: f(*p)" in caught.value.__notes__[0]


def test_a_domain_error_comes_with_advice_that_works():
    def cost(x, log=math.log):
        return 3 * log(x[1]) + ((x[0] - 1) ** 2 + 0.1) / x[1] ** 2

    with pytest.raises(ValueError) as caught:
        lfn.minimize(cost, [0, 0.5])
    note = caught.value.__notes__[0]
    assert "[0.0, -0.5]" in note and "return NaN" in note and "rho_beg" in note
    run = lfn.minimize(cost, [0, 0.5], args=lambda s: math.log(s) if s > 0 else math.nan)
    assert run.success
    assert_allclose(run.x, [1, math.sqrt(0.2 / 3)], atol=1e-5)


def test_limits_may_be_floats_and_a_default_rho_end_gives_way():
    assert lfn.minimize(R, max_evals=2e1).nfev == 20
    assert lfn.minimize(S, [0, 0], max_evals=np.inf).success
    run = lfn.minimize(lambda x: S(1e7 * x), [0, 0], rho_beg=1e-7)
    assert run.success
    assert_allclose(run.x, [3e-7, 4e-7], rtol=1e-5)
    assert lfn.minimize(R, rho_beg=1e-7, max_evals=1).options.rho_end < 1e-7
    with pytest.raises(ValueError, match="rho_end"):
        lfn.minimize(R, rho_beg=1e-7, rho_end=1e-6)
