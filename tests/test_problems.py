import numpy as np
import pytest
from numpy.testing import assert_allclose

import lfn_viz as lfn
from lfn_viz import problems

every_problem = pytest.mark.parametrize("problem", problems.named().values(), ids=repr)


def differences(fun, x, h=1e-4):
    return np.array([(fun(x + step) - fun(x - step)) / (2 * h) for step in h * np.eye(len(x))])


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("rosenbrock", 24.2),
        ("beale", 14.203125),
        ("helical_valley", 2500),
        ("powell_singular", 215),
    ],
)
def test_published_starting_values(name, value):
    problem = problems.named()[name]
    assert problem(problem.x0) == pytest.approx(value)


@every_problem
def test_minimiser_and_derivatives(problem):
    assert problem(problem.minimizer) == pytest.approx(0, abs=1e-20)
    x = np.add(problem.x0, 0.3)
    if problem.gradient:
        assert_allclose(problem.gradient(x), differences(problem, x), rtol=1e-5)
    if problem.hessian:
        expected = differences(lambda y: differences(problem, y), x)
        assert_allclose(problem.hessian(x), expected, atol=1e-5 * np.abs(expected).max())


@every_problem
def test_many_points_at_once(problem):
    points = np.random.default_rng(0).normal(size=(7, len(problem.x0)))
    for fun in (problem, problems.noisy(problem, 0.5)):
        assert fun.vectorized
        assert_allclose(fun(points.T), [fun(x) for x in points], rtol=1e-12)


def test_the_trigonometric_function_follows_its_seed():
    one, again, other = (problems.trigonometric(20, seed) for seed in (1, 1, 2))
    assert one.x0 == again.x0 != other.x0
    assert (one.rho_beg, one.rho_end) == (0.1, 1e-6)
    typical = np.median(one(np.random.default_rng(0).uniform(-99, 99, (20, 200))))
    assert 0.3 < typical / (20**2 * 1e4) < 3  # as Section 3 says


def test_noise_is_uniform_seeded_and_repeatable():
    x = np.random.default_rng(0).normal(size=(2, 5000))
    one, other = (problems.noisy(lambda x: 0 * x[0], 0.1, seed)(x) for seed in (1, 2))
    assert_allclose(np.sort(one), np.linspace(-0.1, 0.1, 5000), atol=0.005)
    assert abs(np.corrcoef(one, other)[0, 1]) < 0.05
    noisy = problems.noisy(problems.quadratic_2d, 1e-4)
    run = lfn.minimize(noisy)
    assert np.array_equal(run.evaluated_values, lfn.minimize(noisy).evaluated_values)
    assert problems.quadratic_2d(run.x) < 1e-3
