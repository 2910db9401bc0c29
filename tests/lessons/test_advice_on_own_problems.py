"""The advice of lessons 7 to 10, tried on unlike functions. Each bound leaves room for rounding."""

import numpy as np
import pytest
from numpy.linalg import norm

import lfn_viz as lfn


def problem(function, x0, minimizer, rho_beg=0.5):
    return lfn.Problem("", function, x0, minimizer=minimizer, rho_beg=rho_beg)


def tilted_quadratic(x):
    return np.geomspace(1, 100, len(x)) @ np.cumsum(x - 1) ** 2


def separate_variables(x):
    return np.sum(np.exp(x - 1) - x)


def parabola_errors(x):
    return np.array([x[0] - 1, 10 * (x[1] - x[0] ** 2)])


def ring_errors(x):
    return np.array([x[0] - 1, x[1], 50 * (norm(x) - 1)])


def squares(errors):
    return lambda x: errors(x) @ errors(x)


# At each minimiser the least eigenvalue of the Hessian is 2, and for the parabola 0.4.
BOWL = problem(lambda x: (x - 1) @ (x - 1), [-1.3, 0.4, 0.2], [1, 1, 1])
STRAIGHT = problem(lambda x: (sum(x - 1) ** 2 + 500 * (x[0] - x[1]) ** 2) / 2, [-1.2, 1], [1, 1])
PARABOLA = problem(squares(parabola_errors), [-1.2, 1], [1, 1])
RING = problem(squares(ring_errors), [-0.3, 1.1], [1, 0])


def with_noise(smooth, noise, seeds=5, **options):
    """The median distance from the minimiser, and the median number of values."""
    versions = [lfn.problems.noisy(smooth, noise, seed) for seed in range(seeds)]
    runs = [lfn.minimize(F, check=False, **options) for F in versions]
    return np.median([(norm(run.x - smooth.minimizer), run.nfev) for run in runs], axis=0)


def hidden_within(noise, least_eigenvalue):
    return 2 * np.sqrt(noise / least_eigenvalue)


@pytest.mark.parametrize(("valley", "noise", "least"), [(PARABOLA, 1e-4, 0.4), (RING, 1e-3, 2)])
def test_in_a_curved_valley_rho_end_must_be_well_below_what_noise_hides(valley, noise, least):
    R = hidden_within(noise, least)
    coarse, _ = with_noise(valley, noise, rho_end=R)
    fine, _ = with_noise(valley, noise, rho_end=R / 100)
    assert coarse > 0.8
    assert fine < 0.5


@pytest.mark.parametrize("smooth", [BOWL, STRAIGHT])
def test_a_needless_cut_in_rho_costs_about_m_values_and_keeps_the_answer(smooth):
    R, m = hidden_within(1e-4, 2), 2 * len(smooth.x0) + 1
    _, enough = with_noise(smooth, 1e-4, rho_end=R / 10)
    distance, spent = with_noise(smooth, 1e-4, rho_end=R / 10_000)
    assert distance < R
    assert m / 2 < (spent - enough) / 3 < 2 * m


@pytest.mark.parametrize("smooth", [BOWL, lfn.problems.himmelblau])
def test_with_noise_rho_beg_may_be_as_large_as_the_distance_to_travel(smooth):
    travel = norm(np.subtract(smooth.x0, smooth.minimizer))
    assert with_noise(smooth, 0.01, rho_beg=1e-6, rho_end=1e-6)[0] > travel / 2
    for rho_beg in (travel / 10, travel):
        assert with_noise(smooth, 0.01, rho_beg=rho_beg, rho_end=1e-3)[0] < travel / 10


@pytest.mark.parametrize("smooth", [BOWL, lfn.problems.himmelblau])
def test_two_more_digits_in_f_give_one_more_in_the_minimiser(smooth):
    rough, _ = with_noise(smooth, 1e-2, rho_end=1e-4)
    fine, _ = with_noise(smooth, 1e-10, rho_end=1e-8)
    assert 3 < np.log10(rough / fine) < 5


@pytest.mark.parametrize(
    "saddle",
    [
        lambda x: x @ x + 3 * x[0] * x[1] + sum(x**4),
        lambda x: 2 * np.cosh(x[0]) + 2 * np.cosh(x[1]) - 3 * np.sin(x[0] * x[1]),
    ],
)
def test_a_different_start_exposes_a_saddle_that_passed_without_the_check(saddle):
    stuck = lfn.minimize(saddle, [0, 0], check=False)
    assert stuck.success and norm(stuck.x) < 1e-6
    assert lfn.minimize(saddle, [0.3, -0.1], check=False).fun < stuck.fun - 0.05


def test_whether_extra_points_save_values_depends_on_f():
    def full_over_usual(F):
        start = np.linspace(-0.7, 0.4, 10)
        return lfn.minimize(F, start, 66, 0.3).nfev / lfn.minimize(F, start, 21, 0.3).nfev

    assert full_over_usual(tilted_quadratic) < 0.5
    assert full_over_usual(separate_variables) > 1.15


def test_half_the_digits_cost_half_the_price_only_from_a_near_start():
    def share(F, **options):
        coarse, fine = (lfn.minimize(F, rho_end=end, **options).nfev for end in (1e-3, 1e-6))
        return coarse / fine

    assert share(lfn.problems.trigonometric(20)) < 0.7
    assert share(RING) > 0.7


@pytest.mark.parametrize("smooth", [PARABOLA, lfn.problems.beale])
def test_scale_succeeds_where_most_choices_of_rho_beg_fail(smooth):
    units = np.array([1e3, 1e-5])
    start = units * [0.37, 0.21]

    def miss(**options):
        run = lfn.minimize(lambda x: smooth(x / units), start, check=False, **options)
        return norm(run.x / units - smooth.minimizer)

    assert miss(scale="auto") < 1e-3
    assert np.median([miss(rho_beg=rho, max_evals=200) for rho in (1e-5, 0.1, 100)]) > 0.05


@pytest.mark.parametrize(("errors", "smooth"), [(parabola_errors, PARABOLA), (ring_errors, RING)])
def test_squared_errors_are_easier_than_absolute_ones(errors, smooth):
    creased = problem(lambda x: np.abs(errors(x)).sum(), smooth.x0, smooth.minimizer)
    assert norm(lfn.minimize(smooth).x - smooth.minimizer) < 1e-4
    assert norm(lfn.minimize(creased).x - smooth.minimizer) > 0.1


@pytest.mark.parametrize("smooth", [PARABOLA, lfn.problems.helical_valley])
def test_conjugate_gradients_need_about_as_many_values_as_the_exact_step(smooth):
    exact, cg = (lfn.minimize(smooth, subproblem=kind) for kind in ("exact", "cg"))
    assert norm(cg.x - smooth.minimizer) < 1e-3
    assert 0.5 < cg.nfev / exact.nfev < 2
