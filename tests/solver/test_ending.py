"""The check before success does no harm, and sees through dates, tiny starts, walls and noise."""

import math
import re
import warnings

import numpy as np
import pytest
from fits import advice_in
from numpy.testing import assert_allclose

import lfn_viz as lfn
from lfn_viz import Status
from lfn_viz.problems import himmelblau, noisy
from lfn_viz.solver import loop
from lfn_viz.solver.probes import Steps, measure_axis, noise_near


def checked(run):
    return run.nfev > run.iterations[-1].nfev


def squares(model, t, truth):
    return lambda x: np.sum((model(t, *x) - model(t, *truth)) ** 2)


def bowl(x):
    return (x[0] - 2) ** 2 + (x[1] - 1) ** 2


def far_bowl(x):
    return (x[0] - 2e4) ** 2 + (x[1] - 1) ** 2


# The check can only add knowledge


def after_the_run(F, x0, otherwise):
    """F for as long as the method itself runs, and `otherwise` in the check."""
    own_values, calls = lfn.minimize(F, x0).iterations[-1].nfev, []

    def changing(x):
        calls.append(x)
        return F(x) if len(calls) <= own_values else otherwise()

    return changing, calls


def raising(error):
    def fail():
        raise error

    return fail


@pytest.mark.parametrize(
    "otherwise",
    [
        *(raising(kind()) for kind in (ValueError, RuntimeError, StopIteration)),
        *(lambda value=value: value for value in (None, 1j, math.nan, -math.inf, [1, 2])),
    ],
)
def test_whatever_f_does_in_the_check_is_a_failed_value(otherwise):
    F, calls = after_the_run(far_bowl, (20003, 0), otherwise)
    run = lfn.minimize(F, (20003, 0))
    assert run.success and checked(run) and run.nfev == len(calls)
    assert_allclose(run.x, (2e4, 1), atol=1e-5)
    assert np.isnan(run.evaluated_values[run.iterations[-1].nfev :]).all()


def test_an_interrupt_in_the_check_interrupts_and_keeps_the_answer():
    F, _ = after_the_run(far_bowl, (20003, 0), raising(KeyboardInterrupt()))
    with pytest.raises(KeyboardInterrupt) as caught:
        lfn.minimize(F, (20003, 0))
    assert_allclose(caught.value.partial_run.x, (2e4, 1), atol=1e-5)


@pytest.mark.parametrize("extreme", [5e-324, 1e-300, 1e-150, 1e150, 1e307])
@pytest.mark.parametrize("F", [lambda x: 1.0, lambda x: (x[0] - 1) ** 2, noisy(lambda x: 0, 1)])
def test_the_check_copes_with_a_variable_of_any_magnitude(F, extreme):
    run = lfn.minimize(F, (2, extreme), scale="auto")
    assert checked(run) and run.fun <= run.iterations[-1].fun
    assert np.isfinite(run.evaluated_points).all()


def test_the_check_draws_no_floating_point_warning():
    F, _ = after_the_run(far_bowl, (20003, 0), lambda: np.exp(1e4))
    with warnings.catch_warnings(record=True, action="always") as caught:
        assert lfn.minimize(F, (20003, 0)).success
    assert not caught


@pytest.mark.parametrize("F", [lambda x: x @ x, noisy(lambda x: x @ x, 1e-3)])
def test_a_budget_that_ends_in_the_check_leaves_a_success(F):
    whole = lfn.minimize(F, (1e-3, 2))
    assert "cut short" not in whole.message
    for budget in range(whole.iterations[-1].nfev, whole.nfev, 3):
        run = lfn.minimize(F, (1e-3, 2), max_evals=budget)
        assert run.success and run.nfev == budget and "cut short" in run.message
    assert lfn.minimize(F, (1e-3, 2), max_evals=whole.nfev).message == whole.message


@pytest.mark.parametrize(
    ("F", "x0", "level"),
    [
        (far_bowl, (20003, 0), 1e-3),
        (lambda x: bowl(x) if x[0] > 0 else math.nan, (0.5, 0), 1e-4),
    ],
)
def test_noise_denies_no_true_success(F, x0, level):
    runs = [lfn.minimize(noisy(F, level, seed), x0) for seed in range(40)]
    assert all(run.success and checked(run) and F(run.x) < 10 * level for run in runs)


@pytest.mark.parametrize(
    ("F", "x0", "least"),
    [
        (lfn.problems.powell_singular, None, 0),  # flat: more digits move x a long way
        (lambda x: (x[0] * x[1] - 2) ** 2, (1, 3), 0),  # a whole curve of minimisers
        (lambda x: (x[0] - 1) ** 2, (3, 3), 0),  # an idle variable
        (lambda x: np.float32(himmelblau(x) + 3), (2.5, 1.5), 3),
        (lambda x: 20 + np.sum(x * x - 10 * np.cos(2 * np.pi * x)), (2.05, -2.05), 7.959662),
    ],
)
def test_a_true_local_minimum_is_confirmed(F, x0, least):
    run = lfn.minimize(F, x0, scale="auto")
    assert run.success and checked(run)
    assert run.fun == pytest.approx(least, abs=1e-5)


def test_a_gain_within_a_ripple_denies_nothing():
    def rippled(x, phase):
        return far_bowl(x) + 1e-3 * np.sin(1e5 * x[0] + phase) * np.sin(1.3e5 * x[1])

    assert all(lfn.minimize(rippled, (20003.3, 0.2), args=phase).success for phase in range(10))


def test_the_check_takes_the_runs_kind_of_step_and_its_cost_is_linear(monkeypatch):
    monkeypatch.setattr(loop, "exact_step", lambda *given: pytest.fail("the exact step"))
    problem, n = lfn.problems.trigonometric(20), 20
    run = lfn.minimize(problem, scale=np.ones(n), subproblem="cg")
    assert run.success and 0 < run.nfev - run.iterations[-1].nfev < 25 * (n + 1)


# False successes, and advice that works

DATES = 2460000 + np.linspace(-0.32, 0.32, 81)
PEAK = squares(lambda t, a, c: a * np.exp(-0.5 * ((t - c) / 0.04) ** 2), DATES, (3, 2460000))
DECAY = squares(lambda t, a, b, c: a * np.exp(-b * t) + c, np.linspace(0, 5, 30), (3, 0.8, 0.4))


@pytest.mark.parametrize(
    ("F", "x0", "truth"),
    [
        (PEAK, (2, 2459999.97), (3, 2460000)),
        *((DECAY, (2, 1, c), (3, 0.8, 0.4)) for c in (1e-8, 1e-12, -1e-30)),
    ],
)
def test_a_date_or_a_tiny_start_gets_a_scale_that_solves_it(F, x0, truth):
    run = lfn.minimize(F, x0, scale="auto")
    assert run.status == Status.UNCONFIRMED
    assert advice_in(run.message).keys() == {"scale", "m"}
    again = lfn.minimize(F, run.x, **advice_in(run.message))
    assert again.success
    assert_allclose(again.x, truth, rtol=0, atol=1e-5)


def test_a_narrow_dip_with_x_at_its_bottom_is_a_success():
    run = lfn.minimize(PEAK, (3, 2460000), scale="auto")
    assert run.success and run.fun == 0 and "rough" in run.message


def walled(height):
    return lambda x: height if x[0] + x[1] > 2 else bowl(x)


@pytest.mark.parametrize("height", [1e10, 1e6, 100])
@pytest.mark.parametrize("x0", [(-1, 1), (-0.7, 0.2)])
def test_a_penalty_wall_is_no_success(height, x0):
    run = lfn.minimize(walled(height), x0)
    assert not run.success
    assert f"F jumps by {height:g} beside x" in run.message and "COBYQA" in run.message


def test_a_wall_a_few_bits_from_x_is_not_taken_for_noise():
    run = lfn.minimize(lambda x: 1e6 if x[0] + x[1] > 2 + 7e-14 else bowl(x), (-1, 1))
    assert not run.success and "jumps" in run.message


@pytest.mark.parametrize("normal", [(1, 1), (2, 0)])
def test_a_wall_is_seen_even_if_the_method_stops_well_short_of_it(normal):
    random = np.random.default_rng(5)
    least = {(1, 1): 0.5, (2, 0): 1}[normal]
    for height in np.geomspace(10, 1e4, 40):
        run = lfn.minimize(
            lambda x, height: bowl(x) + (height if x @ normal > 2 else 0),
            random.uniform(-2, 0.9, 2),
            args=height,
            max_evals=300,
        )
        assert not run.success or run.fun < least + 1e-4


def test_a_minimiser_close_to_a_wall_is_a_success():
    run = lfn.minimize(lambda x: 1e6 if x[0] + x[1] > 3.0005 else bowl(x), (0.3, 0.2), rho_beg=0.5)
    assert run.success and run.fun < 1e-10


def test_a_minimiser_on_a_bound_is_a_success_with_a_remark():
    run = lfn.minimize(lambda x: 1e10 if x[0] > 1 else (x[0] - 2) ** 2, [0.3])
    assert run.success and run.x == pytest.approx(1, abs=1e-5) and "jumps" in run.message


def test_a_constant_is_checked_and_named():
    run = lfn.minimize(lambda x: 5.0, (0, 0))
    assert run.success and checked(run) and run.x.tolist() == [0, 0]
    assert run.message.startswith("F had one value at every point")
    assert np.abs(run.evaluated_points).max() <= 1000


@pytest.mark.parametrize(
    ("F", "x0"),
    [
        (walled(1e10), (3, 3)),
        (walled(1e6), (3, 3)),
        (lambda x: (x[0] * x[1] - 1) ** 2, (0, 0)),
        (lambda x: (x[0] * x[1] + 1) ** 2, (0, 0)),
        (lambda x: -np.sin(4 * x[1]) * np.sin(x[0]) * np.cos(x[0]) ** 2, (0, 0)),
    ],
)
def test_a_plateau_or_a_saddle_is_left(F, x0):
    run = lfn.minimize(F, x0)
    assert not run.success and run.fun < F(np.array(x0)) - 0.1


@pytest.mark.parametrize("seed", range(15))
def test_first_points_that_see_only_noise_get_a_larger_rho_beg(seed):
    F = noisy(himmelblau, 0.01, seed)
    run = lfn.minimize(F, rho_beg=1e-4)
    assert not run.success
    assert 0.002 <= float(re.search(r"noise is about (\S+),", run.message)[1]) <= 0.06
    rho_beg = float(re.search(r"rho_beg, to a larger one such as (\S+)\.", run.message)[1])
    for again in (
        lfn.minimize(F, rho_beg=rho_beg),
        lfn.minimize(F, run.x, **advice_in(run.message)),
    ):
        assert again.success and himmelblau(again.x) < 0.1


def test_nothing_but_noise_is_no_success():
    assert not any(lfn.minimize(noisy(lambda x: 0, 1, seed), (1, 2)).success for seed in range(10))


def test_a_wish_to_maximise_is_told_the_way():
    with pytest.raises(TypeError, match="minimise -F"):
        lfn.minimize(bowl, (0, 0), maximize=True)
    assert "minimise -F" in lfn.minimize(lambda x: 5 - x @ x, (1, 2)).message


# The two measurements


@pytest.mark.parametrize("width", [3e-9, 0.04, 70])
@pytest.mark.parametrize("centre", [0, 1e-20, 30])
def test_a_size_comes_from_f_and_not_from_x(width, centre):
    def F(x):
        return ((x[0] - centre) / width) ** 2

    steps = Steps(least=1e-12, first=1e-6, greatest=1e3)
    axis = measure_axis(F, np.array([centre]), 0, np.ones(1), steps, wanted=0.25)
    assert axis.size == pytest.approx(width / 2, rel=1e-4) and not axis.jump


def test_noise_is_measured_through_a_quadratic():
    x, spacing = np.array([1.0, 2.0]), np.array([0.1, 0.3])
    assert noise_near(bowl, x, spacing) < 1e-14
    found = [noise_near(noisy(bowl, 0.01, seed), x, spacing) for seed in range(50)]
    assert np.median(found) == pytest.approx(0.02, rel=0.3)
