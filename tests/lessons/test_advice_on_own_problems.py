"""The advice of lessons 7 to 10, tried on unlike functions. Each bound leaves room for rounding."""

from functools import partial

import numpy as np
import pytest
import scipy.optimize
from numpy.linalg import norm

import lfn_viz as lfn

method_alone = partial(lfn.minimize, check=False)  # A check would mend what the advice is about.


def problem(function, x0, minimizer, rho_beg=0.5):
    return lfn.Problem("", function, x0, minimizer=minimizer, rho_beg=rho_beg)


def tilted_quadratic(x):
    return np.geomspace(1, 100, len(x)) @ np.cumsum(x - 1) ** 2


def round_bowl(x):
    return (x - 1) @ (x - 1)


def unequal_separate_variables(x):
    return np.geomspace(1, 1000, len(x)) @ np.cosh(x - 1)


def parabola_errors(x):
    return np.array([x[0] - 1, 10 * (x[1] - x[0] ** 2)])


def ring_errors(x):
    return np.array([x[0] - 1, x[1], 50 * (norm(x) - 1)])


def squares(errors):
    return lambda x: errors(x) @ errors(x)


# At each minimiser the least eigenvalue of the Hessian is 2, and for the parabola 0.4.
BOWL = problem(round_bowl, [-1.3, 0.4, 0.2], [1, 1, 1])
STRAIGHT = problem(lambda x: (sum(x - 1) ** 2 + 500 * (x[0] - x[1]) ** 2) / 2, [-1.2, 1], [1, 1])
PARABOLA = problem(squares(parabola_errors), [-1.2, 1], [1, 1])
RING = problem(squares(ring_errors), [-0.3, 1.1], [1, 0])


def with_noise(smooth, noise, seeds=5, **options):
    """The median distance from the minimiser, and the median number of values."""
    versions = [lfn.problems.noisy(smooth, noise, seed) for seed in range(seeds)]
    runs = [method_alone(F, **options) for F in versions]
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


@pytest.mark.parametrize("bend", [lambda x: x**2, lambda x: 2 * x - 1], ids=["curved", "straight"])
def test_it_is_the_poor_model_of_a_narrow_valley_that_stops_a_coarse_run(bend):
    def miss(steepness, m):
        valley = problem(
            lambda x: (x[0] - 1) ** 2 + steepness * (x[1] - bend(x[0])) ** 2, [-1.2, 1], [1, 1]
        )
        return with_noise(valley, 1e-4, m=m, rho_end=hidden_within(1e-4, 0.4))[0]

    assert miss(steepness=100, m=5) > 0.8
    assert miss(steepness=100, m=6) < 0.2
    assert miss(steepness=1, m=5) < 0.2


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


def six_hump_camel(point):
    x, y = point
    return (4 - 2.1 * x**2 + x**4 / 3) * x**2 + x * y + 4 * (y**2 - 1) * y**2


CAMEL = problem(six_hump_camel, [1.1, 0.1], [0.0898, -0.7127])


@pytest.mark.parametrize("smooth", [CAMEL, lfn.problems.himmelblau])
def test_a_rho_beg_below_the_distance_to_travel_can_lead_to_another_minimiser(smooth):
    travel = norm(np.subtract(smooth.x0, smooth.minimizer))
    narrow, *wide = (
        with_noise(smooth, 1e-4, rho_beg=share * travel, rho_end=1e-3)[0]
        for share in (0.1, 0.5, 0.6, 0.75, 0.9)
    )
    assert narrow < 0.1 and max(wide) > 1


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
def test_the_method_stays_at_a_saddle_and_the_check_tells(saddle):
    run = lfn.minimize(saddle, [0, 0])
    stop = run.iterations[-1]
    assert norm(stop.x) < 1e-6
    assert not run.success and run.check.fun < stop.fun - 0.05


@pytest.mark.parametrize("smooth", [BOWL, lfn.problems.himmelblau])
def test_the_scatter_about_a_line_shows_noise_that_very_close_points_hide(smooth):
    def scatter(F, spacing):
        places = np.arange(20)
        values = [F(np.add(smooth.x0, 0.0123 + spacing * i)) for i in places]
        return np.ptp(values - np.polyval(np.polyfit(places, values, 1), places)) / 2

    def rounded(x):
        return round(smooth(x), 2)

    assert scatter(rounded, 1e-9) < 1e-9
    assert scatter(rounded, 1e-3) == pytest.approx(0.005, rel=0.5)
    assert scatter(lfn.problems.noisy(smooth, 0.005), 1e-3) == pytest.approx(0.005, rel=0.5)


@pytest.mark.parametrize("smooth", [PARABOLA, lfn.problems.himmelblau])
def test_a_large_constant_costs_digits_and_subtracting_it_afterwards_is_too_late(smooth):
    def miss(constant):
        run = method_alone(lambda x: smooth(x) + constant - constant, smooth.x0, None, 0.5, 1e-8)
        return norm(run.x - smooth.minimizer)

    assert miss(0) < 1e-6 < 1e-5 < miss(1e12)


def test_whether_extra_points_save_values_depends_on_f():
    def full_over_usual(F):
        start = np.linspace(-0.7, 0.4, 10)
        return method_alone(F, start, 66, 0.3).nfev / method_alone(F, start, 21, 0.3).nfev

    assert full_over_usual(tilted_quadratic) < 0.5
    assert full_over_usual(unequal_separate_variables) < 0.8  # Interaction is not what decides.
    assert full_over_usual(round_bowl) > 1.15


def test_a_narrow_valley_costs_more_than_50n_values_even_if_it_is_straight():
    def narrow(x):
        return np.geomspace(1, 1000, len(x)) @ np.cumsum(x - 1) ** 2

    start = np.linspace(-0.7, 0.4, 10)
    assert method_alone(narrow, start, rho_beg=0.3).nfev > 70 * 10
    assert method_alone(round_bowl, start, rho_beg=0.3).nfev < 10 * 10


def test_half_the_digits_cost_half_the_price_only_from_a_near_start():
    def share(F, **options):
        coarse, fine = (method_alone(F, rho_end=end, **options).nfev for end in (1e-3, 1e-6))
        return coarse / fine

    assert share(lfn.problems.trigonometric(20)) < 0.7
    assert share(RING) > 0.7
    assert share(scipy.optimize.rosen, x0=-np.ones(10), rho_beg=0.5) > 0.7


@pytest.mark.parametrize("smooth", [PARABOLA, lfn.problems.beale])
def test_scale_succeeds_where_most_choices_of_rho_beg_fail(smooth):
    units = np.array([1e3, 1e-5])
    start = units * [0.37, 0.21]

    def miss(**options):
        run = method_alone(lambda x: smooth(x / units), start, **options)
        return norm(run.x / units - smooth.minimizer)

    assert miss(scale="auto") < 1e-3
    assert np.median([miss(rho_beg=rho, max_evals=200) for rho in (1e-5, 0.1, 100)]) > 0.05


@pytest.mark.parametrize("smooth", [PARABOLA, lfn.problems.beale])
def test_sizes_need_only_the_right_power_of_ten(smooth):
    units = np.array([1e3, 1e-5])
    start = units * [0.37, 0.21]

    def F(x):
        return smooth(x / units)

    for sizes in (units * [3, 1 / 3], units * [1 / 3, 3]):
        assert norm(method_alone(F, start, scale=sizes).x / units - smooth.minimizer) < 1e-3


@pytest.mark.parametrize("factor", [1e-12, 1, 1e12])
@pytest.mark.parametrize("smooth", [PARABOLA, lfn.problems.beale])
def test_a_pilots_ratios_and_one_chosen_size_serve_in_any_units_of_f(smooth, factor):
    units = np.array([1e3, 1e-5])
    start = units * [0.37, 0.21]

    def F(x):
        return factor * smooth(x / units)

    pilot = method_alone(F, start, rho_beg=1e-6, max_evals=6)
    measured = np.abs(np.diag(pilot.iterations[0].model.hessian)) ** -0.5
    run = method_alone(F, start, scale=start[0] * measured / measured[0])
    assert norm(run.x / units - smooth.minimizer) < 1e-3


def test_a_pilot_with_long_steps_measures_the_wrong_sizes():
    def size(rho_beg):
        pilot = method_alone(lfn.problems.himmelblau, rho_beg=rho_beg, max_evals=6)
        return abs(pilot.iterations[0].model.hessian[0, 0]) ** -0.5

    assert size(rho_beg=1000) < size(rho_beg=0.1) / 100


@pytest.mark.parametrize("shape", [np.sin, lambda t: np.exp(-(t**2))], ids=["wave", "peak"])
def test_a_date_needs_a_size_of_its_own(shape):
    date, days = 2.46e6, np.linspace(-10, 10, 21)

    def misfit(x):
        return np.sum((x[0] * shape((days + date - x[1]) / 3) - 3 * shape((days - 2) / 3)) ** 2)

    given, auto = (lfn.minimize(misfit, [2, date], scale=sizes) for sizes in ((1, 10), "auto"))
    assert given.success and given.x == pytest.approx([3, date + 2], abs=1e-3)
    assert not auto.success or abs(auto.x[1] - given.x[1]) > 1


@pytest.mark.parametrize("smooth", [PARABOLA, lfn.problems.beale])
def test_jumps_in_a_simulation_stop_the_method_early(smooth):
    def stepped(x):
        return smooth([x[0], np.round(x[1] / 0.05) * 0.05])

    starts = [(-1.2, 1), (0.2, -0.4), (0.1, 0.3)]
    for F, low, high in [(smooth, 0, 1e-8), (stepped, 1e-4, np.inf)]:
        assert low <= np.median([method_alone(F, x0, rho_beg=0.5).fun for x0 in starts]) < high


@pytest.mark.parametrize("smooth", [PARABOLA, BOWL])
def test_a_sine_keeps_a_variable_within_its_limit(smooth):
    def limited(z):
        return np.array([0.5 * np.sin(z[0] / 0.5), *z[1:]])

    start = [0, *smooth.x0[1:]]
    bounds = [(-0.5, 0.5)] + [(None, None)] * (len(start) - 1)
    best = scipy.optimize.minimize(smooth, start, method="L-BFGS-B", bounds=bounds).x
    run = method_alone(lambda z: smooth(limited(z)), start, rho_beg=0.1)
    assert limited(run.x) == pytest.approx(best, abs=1e-3)


@pytest.mark.parametrize(("errors", "smooth"), [(parabola_errors, PARABOLA), (ring_errors, RING)])
def test_the_check_exposes_a_stop_on_a_crease(errors, smooth):
    run = lfn.minimize(lambda x: np.abs(errors(x)).sum(), smooth.x0, rho_beg=0.5)
    assert not run.success
    assert run.check.fun < 0.8 * run.iterations[-1].fun


@pytest.mark.parametrize(("errors", "smooth"), [(parabola_errors, PARABOLA), (ring_errors, RING)])
def test_after_a_stop_on_a_crease_the_range_of_the_values_has_shrunk_as_rho(errors, smooth):
    run = method_alone(lambda x: 1000 + np.abs(errors(x)).sum(), smooth.x0, rho_beg=0.5)
    ranges = {}
    for it in run.iterations:
        is_near = norm(run.evaluated_points[: it.nfev] - it.x, axis=1) <= 10 * it.rho
        ranges[it.rho] = np.ptp(run.evaluated_values[: it.nfev][is_near])
    assert 0.6 < np.polyfit(*np.log(list(ranges.items())[1:]).T, 1)[0] < 1.4


def test_a_picture_calls_f_hundreds_of_times():
    calls = []
    run = method_alone(lambda x: calls.append(x) or round_bowl(x), [0.3, 0.2])
    lfn.plot_iteration(run, 1, "step")
    assert len(calls) - run.nfev > 100


@pytest.mark.parametrize(("errors", "smooth"), [(parabola_errors, PARABOLA), (ring_errors, RING)])
def test_squared_errors_are_easier_than_absolute_ones(errors, smooth):
    creased = problem(lambda x: np.abs(errors(x)).sum(), smooth.x0, smooth.minimizer)
    assert norm(method_alone(smooth).x - smooth.minimizer) < 1e-4
    assert norm(method_alone(creased).x - smooth.minimizer) > 0.1


@pytest.mark.parametrize("smooth", [PARABOLA, lfn.problems.helical_valley])
def test_conjugate_gradients_need_about_as_many_values_as_the_exact_step(smooth):
    exact, cg = (method_alone(smooth, subproblem=kind) for kind in ("exact", "cg"))
    assert norm(cg.x - smooth.minimizer) < 1e-3
    assert 0.5 < cg.nfev / exact.nfev < 2
