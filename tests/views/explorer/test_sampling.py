"""Contours of any objective. A pretend clock stands in for slow ones."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import lfn_viz as lfn
from lfn_viz.draw.contours import unit_grid
from lfn_viz.views.explorer import sampling as sampler

X, Y = np.moveaxis(unit_grid(41), -1, 0)


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    now = [0.0]
    monkeypatch.setattr(sampler, "perf_counter", lambda: now[0])
    return now


def sample(fun, *args):
    return sampler.Sampler(fun, args).sample(lambda grid: grid, 41, seconds=1.0)


def test_a_function_of_many_points_is_called_only_a_few_times():
    calls = []
    assert_allclose(sample(lambda x, a: calls.append(1) or a * x[0] + x[1] ** 2, 3), 3 * X + Y**2)
    assert len(calls) < 30


@pytest.mark.parametrize(
    "fun",
    [
        lambda x: math.pow(x[0], 2) + x[1],
        lambda x: np.sum(x[:1] ** 2) + x[1],  # has the right shape for many points, but is wrong
        lambda x: np.array([x[0].item() ** 2 + x[1].item()]),
    ],
)
def test_a_function_of_one_point_is_sampled_point_by_point(fun):
    assert_allclose(sample(fun), X**2 + Y, atol=1e-12)


def test_gaps_are_left_where_the_function_raises():
    values = sample(lambda x: math.log(x[0] + 0.33))
    assert (np.isnan(values) == (unit_grid(len(values))[..., 0] < -0.33)).all()


@pytest.mark.parametrize(("cost", "is_drawn"), [(0.002, True), (0.02, True), (0.3, False)])
def test_a_slow_function_stays_within_the_time(cost, is_drawn, clock):
    def slow(x):
        clock[0] += cost
        return float(x[0] ** 2 + x[1])

    values = sample(slow)
    assert clock[0] < 1.3
    assert (values is not None) == is_drawn
    if is_drawn:
        assert_allclose(values, X**2 + Y, atol=1e-12)


def test_a_very_slow_function_is_drawn_from_the_values_of_the_run(clock, drawn):
    def slow(x):
        clock[0] += 5
        return (x[0] - 1) ** 2 + 2 * (x[1] + 1) ** 2

    run = lfn.minimize(slow, [0, 0], max_evals=15)
    figure = lfn.plot_iteration(run, 2)
    assert run.nfev == 15
    assert clock[0] == 5 * 16
    assert "too slow" in drawn(figure, "close-up/title")[0].get_text()
    assert "run’s values" in drawn(figure, "overview/title")[0].get_text()
    assert np.isfinite(drawn(figure, "overview/F")[0].get_xydata()).any()
