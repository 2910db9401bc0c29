"""Small programs such as users write."""

import math

import numpy as np
import pytest
import scipy.optimize
from scipy.integrate import solve_ivp
from scipy.interpolate import interp1d

import lfn_viz as lfn


def assert_solved(run, x, tolerance=1e-4):
    assert run.success, run.message
    assert run.x == pytest.approx(x, abs=tolerance)


def test_the_function_of_the_readme():
    run = lfn.minimize(lambda x: (x[0] - 1) ** 2 + 5 * (x[1] - x[0] ** 2) ** 2, [-1, 1])
    assert_solved(run, (1, 1))
    assert run.nfev == run.iterations[-1].nfev < 200


def test_a_line_through_data_given_as_args():
    t = np.arange(10.0)
    run = lfn.minimize(
        lambda p, t, y: np.sum((p[0] * t + p[1] - y) ** 2), [0, 0], args=(t, 2 * t - 3)
    )
    assert_solved(run, (2, -3))


def test_one_variable():
    assert_solved(lfn.minimize(lambda x: math.cosh(x[0] - 2), [0]), [2])


def test_a_maximum_by_a_change_of_sign():
    run = lfn.minimize(lambda x: -x[0] * x[1] * math.exp(-x[0] - x[1]), [0.5, 2], rho_beg=0.2)
    assert_solved(run, (1, 1))


def test_a_likelihood_that_is_nan_for_a_negative_spread():
    y = np.array([4.1, 5.3, 4.8, 5.9, 5.0, 4.4])

    def cost(p):
        return np.sum(np.log(p[1]) + 0.5 * ((y - p[0]) / p[1]) ** 2) if p[1] > 0 else np.nan

    assert_solved(lfn.minimize(cost, [4, 0.8]), (y.mean(), y.std()))


def test_a_rate_in_a_differential_equation():
    t = np.linspace(0, 4, 9)

    def misfit(p):
        y = solve_ivp(lambda t, y: -p[0] * y, (0, 4), [p[1]], t_eval=t).y[0]
        return np.sum((y - 2 * np.exp(-0.7 * t)) ** 2)

    assert_solved(lfn.minimize(misfit, [1, 1], rho_beg=0.2), (0.7, 2), 1e-2)


def test_a_start_that_is_already_the_answer():
    first = lfn.minimize(lfn.problems.himmelblau)
    assert_solved(lfn.minimize(lfn.problems.himmelblau, first.x), (3, 2))


def test_a_local_minimum_among_many_is_kept():
    def rastrigin(x):
        return 20 + np.sum(x * x - 10 * np.cos(2 * np.pi * x))

    assert_solved(lfn.minimize(rastrigin, [2, -1], rho_beg=0.1), (1.98991, -0.99496))


def test_a_variable_that_f_ignores():
    run = lfn.minimize(lambda x: (x[0] - 1) ** 2, [3, 3])
    assert run.success and run.x[0] == pytest.approx(1)


def test_a_flat_bottom():
    run = lfn.minimize(lambda x: max(0, x @ x - 1) ** 2, [2, 2])
    assert run.success and run.fun == 0


def test_a_sum_of_absolute_values():
    assert_solved(lfn.minimize(lambda x: abs(x[0] - 1) + abs(x[1] + 2), [0, 0]), (1, -2))


def test_a_penalty_far_from_the_answer():
    run = lfn.minimize(lambda x: 1e6 if x[0] < 0 else (x[0] - 2) ** 2 + x[1] ** 2, [0.5, 1])
    assert_solved(run, (2, 0))


def test_a_penalty_that_keeps_one_variable_below_a_bound():
    assert_solved(lfn.minimize(lambda x: 1e10 if x[0] > 1 else (x[0] - 2) ** 2, [0.3]), [1])


def test_values_in_single_precision():
    run = lfn.minimize(lambda x: np.float32(1 + (x[0] - 1) ** 2 + 3 * (x[1] - 2) ** 2), [0.2, 0.3])
    assert_solved(run, (1, 2), 2e-3)


def test_fresh_noise_at_every_call():
    random = np.random.default_rng(1)
    run = lfn.minimize(lambda x: x @ x + random.normal(0, 1e-3), [3, -2], rho_end=1e-3)
    assert_solved(run, (0, 0), 0.2)


def test_a_rough_answer_from_one_radius():
    run = lfn.minimize(lfn.problems.himmelblau, [2.5, 1.5], rho_beg=0.1, rho_end=0.1)
    assert_solved(run, (3, 2), 0.2)
    assert run.nfev == run.iterations[-1].nfev


def test_a_log_of_the_calls_agrees_with_the_run():
    log = []

    def logged(x):
        log.append((x[0] - 2e4) ** 2 + x[1] ** 2)
        return log[-1]

    run = lfn.minimize(logged, [20003, 1])
    assert_solved(run, (2e4, 0))
    assert run.evaluated_values.tolist() == log[: run.nfev] and run.fun == min(log[: run.nfev])


def test_through_scipy():
    result = scipy.optimize.minimize(scipy.optimize.rosen, [-1.2, 1], method=lfn.scipy_method)
    assert_solved(result, (1, 1))


def test_a_budget_that_is_too_small_is_no_success():
    run = lfn.minimize(lfn.problems.rosenbrock, max_evals=30)
    assert (run.status, run.nfev) == (lfn.Status.BUDGET, 30)


def test_a_table_that_raises_outside_its_range():
    w = np.linspace(15200, 15260, 61)
    spectrum = interp1d(w, 1 - np.exp(-(((w - 15233) / 8) ** 2)), "cubic")
    assert_solved(lfn.minimize(lambda x: spectrum(x[0]) + (x[1] - 1) ** 2, [15230, 0]), (15233, 1))


def test_a_square_root_far_from_zero():
    def F(x):
        return (x[0] - 20050) ** 2 / 100 + math.sqrt(x[0] - 20000) + x[1] ** 2

    assert_solved(lfn.minimize(F, [20040, 1]), (20046.327, 0), 1e-3)


def test_a_budget_that_just_suffices():
    assert_solved(lfn.minimize(lambda x: x @ x, [1e-3, 2], max_evals=40), (0, 0))


def test_noise_far_from_zero():
    for seed in range(5):
        F = lfn.problems.noisy(lambda x: (x[0] - 2e4) ** 2 + (x[1] - 1) ** 2, 1e-3, seed)
        assert_solved(lfn.minimize(F, [20003, 0]), (2e4, 1), 0.1)


def test_a_fit_in_its_own_units():
    t = np.arange(0, 600, 60)

    def misfit(p):
        return np.sum((p[0] * np.exp(-p[1] * t) - 4000 * np.exp(-0.005 * t)) ** 2)

    run = lfn.minimize(misfit, [3000, 0.01], scale="auto")
    assert run.success and run.x == pytest.approx((4000, 0.005), rel=1e-4)


def test_a_program_that_reads_the_advice():
    t = np.linspace(0, 5e-9)

    def misfit(p):
        with np.errstate(all="ignore"):
            return np.sum((p[0] * np.exp(-t / p[1]) - 2e-6 * np.exp(-t / 1.5e-9)) ** 2)

    run = lfn.minimize(misfit, [1e-6, 1e-9])
    assert run.status == lfn.Status.UNCONFIRMED
    sizes = run.message.partition("scale=[")[2].partition("]")[0]
    again = lfn.minimize(misfit, run.x, scale=[float(size) for size in sizes.split(",")])
    assert again.success and again.x == pytest.approx((2e-6, 1.5e-9), rel=1e-4, abs=0)
