"""Lesson 9's remedies for few digits and for whole numbers, tried on unlike functions."""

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
    """Each run on shown(F), and how far above the least value of F it ends."""
    rng, found = np.random.default_rng(0), []
    for F, minimizer in SMOOTH:
        n, least = len(minimizer), F(np.array(minimizer, float))
        for x0 in minimizer + rng.uniform(-2, 1, (6, n)) * [1, 0.6, 1][:n]:
            run = lfn.minimize(lambda x, F=F: shown(F(x)), x0, m_of_n(n), 1, 1e-4, record=False)
            found.append((run, F(run.x) - least))
    return found


def false_successes(runs):
    return sum(run.success and excess > 0.1 for run, excess in runs)


def two_decimals(value):
    return float(f"{value:.2f}")


def shows_the_sign(run):
    """Equal values alone are no sign: a large constant gives them at the true minimiser too."""
    above = run.evaluated_values - run.fun
    return np.sum(above == 0) >= 5 and above[above > 0].min() > 0.009


@pytest.fixture(scope="module")
def rounded():
    return runs_from_six_starts(two_decimals, lambda n: 2 * n + 1)


def test_two_decimals_give_false_successes_and_the_values_show_it(rounded):
    assert false_successes(rounded) >= 4
    assert np.mean([shows_the_sign(run) for run, _ in rounded if run.success]) > 0.9


def test_every_digit_removes_the_false_successes():
    runs = runs_from_six_starts(float, lambda n: 2 * n + 1)
    assert max(excess for _, excess in runs) < 0.01
    assert not any(shows_the_sign(run) for run, _ in runs)


def test_a_larger_m_fails_less_often(rounded):
    runs = runs_from_six_starts(two_decimals, lambda n: (n + 1) * (n + 2) // 2)
    assert false_successes(runs) < false_successes(rounded)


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


def wrong_numbers(m):
    """Of 32 runs that round N inside F, how many report success with another N than the best."""
    rng, count = np.random.default_rng(0), 0
    for F, best in WHOLE.items():
        for x0 in rng.uniform((2, 1), (20, 3), (8, 2)):
            run = lfn.minimize(lambda x, F=F: F(max(1, int(x[0])), x[1]), x0, m, 1, 1e-4)
            count += run.success and int(run.x[0]) != best
    return count


@pytest.mark.parametrize("m", [5, 6])
def test_rounding_a_whole_number_inside_f_gives_false_successes_with_either_m(m):
    assert wrong_numbers(m) >= 4


@pytest.mark.parametrize(("F", "best"), WHOLE.items())
def test_a_loop_over_the_whole_number_finds_the_best(F, best):
    least = {
        N: lfn.minimize(lambda y, N=N: F(N, y[0]), [2], rho_end=1e-4).fun for N in range(1, 21)
    }
    assert min(least, key=least.get) == best
