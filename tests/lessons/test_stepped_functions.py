"""Lesson 9's remedies for few digits, noise and whole numbers, tried on unlike functions."""

import numpy as np
import pytest

import lfn_viz as lfn


def straight_valley(x):
    return (sum(x - 1) ** 2 + 500 * (x[0] - x[1]) ** 2) / 2


def lifted_valley_with_a_gap(x):
    return np.nan if x[1] < -0.5 else 1e6 + lfn.problems.rosenbrock(x)


# Each F, with its minimiser
SMOOTH = [
    (lfn.problems.rosenbrock, (1, 1)),
    (straight_valley, (1, 1)),
    (lifted_valley_with_a_gap, (1, 1)),
    (lfn.problems.helical_valley, (1, 0, 0)),
]


def runs_from_six_starts(shown, m_of_n):
    """Each run on shown(F), and how far above the least value of F the method stops."""
    rng, found = np.random.default_rng(0), []
    for F, minimizer in SMOOTH:
        n, least = len(minimizer), F(np.array(minimizer, float))
        for x0 in minimizer + rng.uniform(-2, 1, (6, n)) * [1, 0.6, 1][:n]:
            run = lfn.minimize(lambda x, F=F: shown(F(x)), x0, m_of_n(n), 1, 1e-4, record=False)
            found.append((run, F(run.iterations[-1].x) - least))
    return found


def stopped_short(runs):
    return [run for run, excess in runs if excess > 0.1]


def two_decimals(value):
    return float(f"{value:.2f}")


def shows_the_sign(run):
    """Equal values alone are no sign: a large constant gives them at the true minimiser too."""
    above = run.evaluated_values - run.iterations[-1].fun
    return np.sum(above == 0) >= 5 and above[above > 0].min() > 0.009


@pytest.fixture(scope="module")
def rounded():
    return runs_from_six_starts(two_decimals, lambda n: 2 * n + 1)


def test_two_decimals_stop_the_method_short_and_the_values_and_the_check_show_it(rounded):
    assert len(stopped_short(rounded)) >= 4
    assert not any(run.success for run in stopped_short(rounded))
    assert np.mean([shows_the_sign(run) for run, _ in rounded]) > 0.9


def test_with_every_digit_the_method_does_not_stop_short():
    runs = runs_from_six_starts(float, lambda n: 2 * n + 1)
    assert max(excess for _, excess in runs) < 0.01
    assert not any(shows_the_sign(run) for run, _ in runs)


def test_a_larger_m_fails_less_often(rounded):
    runs = runs_from_six_starts(two_decimals, lambda n: (n + 1) * (n + 2) // 2)
    assert len(stopped_short(runs)) < len(stopped_short(rounded))


def test_noise_stops_the_method_short_and_less_often_with_a_larger_m():
    rng = np.random.default_rng(0)

    def with_noise(value):
        return value + rng.uniform(-0.005, 0.005)

    usual = stopped_short(runs_from_six_starts(with_noise, lambda n: 2 * n + 1))
    full = stopped_short(runs_from_six_starts(with_noise, lambda n: (n + 1) * (n + 2) // 2))
    assert len(full) < len(usual)
    assert not any(run.success for run in usual + full)


def stock(N, y):
    return 3 * N + 400 / N + 20 * (y - 1.4) ** 2


def coupled(N, y):
    return (N - 9.3) ** 2 / 4 + 5 * (y - np.sqrt(N)) ** 2


def lifted_and_steep(N, y):
    return 1e6 + 100 * np.cosh((N - 14) / 5) + 1e4 * (y - 10 / N) ** 2


def with_a_gap(N, y):
    return np.nan if y <= 0 else np.log(N / 7) ** 2 + y - np.log(y)


# Each F of a whole number N and a real y, with its best N
WHOLE = {stock: 12, coupled: 9, lifted_and_steep: 14, with_a_gap: 7}


@pytest.mark.parametrize("m", [5, 6])
def test_rounding_a_whole_number_inside_f_stops_the_method_short_with_either_m(m):
    rng, wrong = np.random.default_rng(0), 0
    for F, best in WHOLE.items():
        for x0 in rng.uniform((2, 1), (20, 3), (8, 2)):
            run = lfn.minimize(lambda x, F=F: F(max(1, int(x[0])), x[1]), x0, m, 1, 1e-4)
            N, y = run.iterations[-1].x
            wrong += int(N) != best
            if run.success:  # Even with a wrong N, it is a minimum of the rounded F.
                assert all(F(max(1, int(N) + step), y) >= run.fun for step in (-1, 1))
    assert wrong >= 4


@pytest.mark.parametrize(("F", "best"), WHOLE.items())
def test_a_loop_over_the_whole_number_finds_the_best(F, best):
    least = {
        N: lfn.minimize(lambda y, N=N: F(N, y[0]), [2], rho_end=1e-4).fun for N in range(1, 21)
    }
    assert min(least, key=least.get) == best
