"""The check keeps its own books, stays within the budget, and can spoil no run."""

import math
import warnings

import numpy as np
import pytest
import scipy.optimize
from numpy.testing import assert_allclose, assert_array_equal

import lfn_viz as lfn
from lfn_viz import Status
from lfn_viz.problems import noisy
from lfn_viz.solver.probes import measure_axis, noise_at


def flat(x):
    """The method is right, but its values show no bowl."""
    return (x[0] - 2) ** 2 + (x[1] - 1) ** 4


def creased(x):
    """The method stops short."""
    return (x[0] - 1) ** 2 + 5 * abs(x[1] - x[0] ** 2)


def counting(F):
    calls = []
    return lambda x: calls.append(x) or F(x), calls


@pytest.mark.parametrize("scale", [None, (2, 0.5)])
@pytest.mark.parametrize("F", [flat, creased])
def test_the_record_is_the_methods_alone(F, scale):
    counted, calls = counting(F)
    run = lfn.minimize(counted, (0, 0), scale=scale)
    bare = lfn.minimize(F, (0, 0), scale=scale, check=False)
    assert bare.check is None and bare.success and "check" not in bare.message
    assert run.nfev == bare.nfev == run.iterations[-1].nfev == len(calls) - run.check.nfev
    assert_array_equal(run.evaluated_points, bare.evaluated_points)
    assert_array_equal(run.evaluated_values, bare.evaluated_values)
    assert run.success == (F is flat) != run.check.refutes
    answer = bare if run.success else run.check
    assert_array_equal(run.x, answer.x)
    assert run.fun == answer.fun and run.check.fun == F(run.check.x) <= bare.fun


def test_a_sweep_of_rho_beg_counts_the_methods_own_values():
    problem = lfn.problems.trigonometric(5, 0)
    run, bare = (lfn.minimize(problem, rho_beg=1e-5, check=check) for check in (True, False))
    assert run.success and run.nfev == bare.nfev


def test_scipys_count_is_of_every_call():
    counted, calls = counting(creased)
    result = scipy.optimize.minimize(counted, (0, 0), method=lfn.scipy_method)
    assert result.nfev == len(calls) > result.run.nfev and not result.success


def test_a_printed_run_gives_the_cost_and_both_values():
    run = lfn.minimize(creased, (0, 0))
    for text in (repr(run), run._repr_html_()):
        assert f"{run.nfev}, and {run.check.nfev} more in the check" in text
        assert f"F = {run.iterations[-1].fun:.3g}" in text and f"F = {run.fun:.3g}" in text
    assert "check" not in repr(lfn.minimize(lfn.problems.rosenbrock))


def test_the_check_can_be_left_out_wherever_options_go():
    view = lfn.explore(creased, (0, 0), check=False)
    options = {"check": False}
    scipys = scipy.optimize.minimize(creased, (0, 0), method=lfn.scipy_method, options=options)
    for each in (view, lfn.explore(scipys)):
        each.m.value = 6
        assert each.run.options.m == 6 and each.run.check is None
    with pytest.raises(ValueError, match="check must be one of True, False"):
        lfn.minimize(flat, (1, 0), check="no")


def test_without_the_check_the_other_safeguards_stay():
    run = lfn.minimize(lfn.problems.rosenbrock, check=False)
    assert any("origin" in it.repairs for it in run.iterations)
    blocked = lfn.minimize(lambda x: x @ x if x[0] > 1 else math.nan, (3, 1), check=False)
    assert blocked.status == Status.BLOCKED


@pytest.mark.parametrize("F", [flat, creased])
def test_a_budget_that_ends_before_the_check_does_leaves_no_success(F):
    whole = lfn.minimize(F, (0, 0))
    total = whole.nfev + whole.check.nfev
    for budget in [*range(whole.nfev, total, 23), total - 1]:
        counted, calls = counting(F)
        run = lfn.minimize(counted, (0, 0), max_evals=budget)
        assert len(calls) == budget and run.nfev == whole.nfev
        assert not run.success and "max_evals" in run.message
        assert run.status == Status.BUDGET or run.check.refutes
    assert lfn.minimize(F, (0, 0), max_evals=total).message == whole.message


def test_a_bowl_needs_no_budget_for_a_check():
    own = lfn.minimize(lfn.problems.himmelblau).nfev
    assert lfn.minimize(lfn.problems.himmelblau, max_evals=own).success


def changing(otherwise, grace=0):
    """`flat` until `grace` calls after the method's last."""
    allowed, calls = lfn.minimize(flat, (0, 0)).nfev + grace, []
    return lambda x: calls.append(x) or (flat(x) if len(calls) <= allowed else otherwise(x))


def raising(error):
    def fail(x):
        raise error

    return fail


@pytest.mark.parametrize(
    "otherwise",
    [
        *(raising(kind()) for kind in (ValueError, ConnectionError, StopIteration)),
        *(lambda x, value=value: value for value in (None, 1j, math.nan, -math.inf, [1, 2])),
    ],
)
def test_a_check_in_which_f_only_fails_keeps_the_answer_but_cannot_vouch_for_it(otherwise):
    run = lfn.minimize(changing(otherwise), (0, 0))
    assert run.status == Status.UNCONFIRMED and not run.check.refutes and "F failed" in run.message
    assert_allclose(run.x, (2, 1), atol=1e-2)
    assert np.isfinite(run.evaluated_values).all()


def test_a_check_in_which_f_stops_answering_cannot_vouch_either():
    whole = lfn.minimize(flat, (0, 0))
    run = lfn.minimize(changing(raising(ConnectionError()), whole.check.nfev // 2), (0, 0))
    assert not run.success and "F raised ConnectionError" in run.message


def test_an_f_that_raises_far_from_x_is_confirmed_and_the_error_is_named():
    def table(x):
        if abs(x[1]) > 50:
            raise KeyError(x)
        return (x[0] - 1) ** 2

    run = lfn.minimize(table, (3, 3))
    assert run.success and "F raised KeyError" in run.message


def test_an_interrupt_in_the_check_interrupts_and_keeps_the_answer():
    with pytest.raises(KeyboardInterrupt) as caught:
        lfn.minimize(changing(raising(KeyboardInterrupt())), (0, 0))
    assert_allclose(caught.value.partial_run.x, (2, 1), atol=1e-2)


@pytest.mark.parametrize("extreme", [5e-324, 1e-300, 1e-150, 1e150, 1e307])
@pytest.mark.parametrize("F", [lambda x: 1.0, lambda x: (x[0] - 1) ** 2, noisy(lambda x: 0, 1)])
def test_the_check_copes_with_a_variable_of_any_magnitude(F, extreme):
    counted, calls = counting(F)
    run = lfn.minimize(counted, (2, extreme), scale="auto")
    assert run.check.fun <= run.iterations[-1].fun and np.isfinite(calls).all()


def test_the_check_draws_no_warning_and_leaves_the_global_random_state():
    before = np.random.get_state()[1].copy()  # noqa: NPY002
    with warnings.catch_warnings(record=True, action="always") as caught:
        lfn.minimize(changing(lambda x: np.exp(1e4)), (0, 0))
        lfn.minimize(creased, (0, 0))
    assert not caught
    assert_array_equal(np.random.get_state()[1], before)  # noqa: NPY002


@pytest.mark.parametrize("width", [3e-9, 0.04, 70])
@pytest.mark.parametrize("centre", [0, 30])
def test_a_size_comes_from_f_and_not_from_x(width, centre):
    def F(x):
        return ((x[0] - centre) / width) ** 2

    axis = measure_axis(F, np.array([centre]), 0, np.array([1e-4]), wanted=0.25)
    assert width / 2 < axis.size < 2 * width
    assert axis.responds and not (axis.wall or axis.stairs or axis.crease)


@pytest.mark.parametrize(
    ("F", "shape"),
    [
        (lambda x: abs(x[0] - 3), "crease"),
        (lambda x: round((x[0] - 3) ** 2, 3), "stairs"),
        (lambda x: 3 - x[0] if x[0] <= 3 else 1e6 + x[0], "wall"),
    ],
)
def test_the_shape_along_an_axis(F, shape):
    axis = measure_axis(F, np.array([3.0]), 0, np.array([1e-4]), wanted=0.05)
    assert [name for name in ("crease", "stairs", "wall") if getattr(axis, name)] == [shape]


def test_noise_is_measured_through_a_quadratic():
    x, magnitudes = np.array([1.0, 2.0]), np.array([1e13, 3e13])
    assert noise_at(lambda x: x @ x, x, magnitudes) < 1e-13
    found = [noise_at(noisy(lambda x: x @ x, 0.01, seed), x, magnitudes) for seed in range(50)]
    assert 0.008 < np.median(found) < 0.025
