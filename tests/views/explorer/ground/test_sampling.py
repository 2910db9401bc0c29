"""Drawing a user's function. A pretend clock stands in for slow ones."""

import logging
import math
import pickle
import random
import threading

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp

import lfn_viz as lfn
from lfn_viz.cli import main
from lfn_viz.draw.contours import unit_grid
from lfn_viz.views.explorer.ground import quick_ground, sampling

X, Y = np.moveaxis(unit_grid(41), -1, 0)


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    now = [0.0]
    for module in (sampling, quick_ground):
        monkeypatch.setattr(module, "perf_counter", lambda: now[0])
    return now


@pytest.fixture
def words(drawn):
    return lambda figure, name: " ".join(text.get_text() for text in drawn(figure, name))


def bowl(x):
    return (x[0] - 1) ** 2 + 2 * (x[1] + 1) ** 2 + x[0] * x[1]


def sampler_of(fun, *args):
    return sampling.Sampler(lfn.minimize(fun, [0.5, 0], args=args, max_evals=2))


def sample(fun, *args):
    return sampler_of(fun, *args).sample(lambda grid: grid, 41, seconds=1.0).values


def test_a_problem_that_takes_many_points_is_called_only_a_few_times():
    calls = []

    def fun(x, a):
        return calls.append(1) or a * x[0] + x[1] ** 2

    assert_allclose(sample(lfn.Problem("mine", fun, (0, 0), vectorized=True), 3), 3 * X + Y**2)
    assert len(calls) < 10


@pytest.mark.parametrize("claims", [False, True])
def test_a_function_of_one_point_is_sampled_point_by_point(claims):
    problem = lfn.Problem("mine", lambda x: math.pow(x[0], 2) + x[1], (0, 0), vectorized=claims)
    assert_allclose(sample(problem), X**2 + Y, atol=1e-12)


def test_f_is_given_one_point_at_a_time():
    shapes = set()
    lfn.explore(
        lambda x: shapes.add(np.shape(x)) or bowl(x), [0, 0], panels=["overview", "surface"]
    )
    assert shapes == {(2,)}


def test_gaps_are_left_where_the_function_raises():
    values = sample(lambda x: math.log(x[0] + 0.33))
    assert (np.isnan(values) == (unit_grid(len(values))[..., 0] < -0.33)).all()


@pytest.mark.parametrize(("cost", "is_drawn"), [(0.002, True), (0.02, True), (0.3, False)])
def test_a_slow_function_stays_within_the_time(cost, is_drawn, clock):
    def slow(x):
        clock[0] += cost
        return float(x[0] ** 2 + x[1])

    sampler = sampler_of(slow)
    for calls_on_the_way_out in (60, 0):  # The way out from the run is tried once.
        clock[0] = 0
        values = sampler.sample(lambda grid: grid, 41, seconds=1.0).values
        assert clock[0] < 1.3 + (calls_on_the_way_out * cost if is_drawn else 0)
    assert (values is not None) == is_drawn
    if is_drawn:
        assert_allclose(values, X**2 + Y, atol=1e-12)


def test_a_very_slow_function_is_drawn_from_the_values_of_the_run(clock, drawn, words):
    def slow(x):
        clock[0] += 5
        return bowl(x)

    run = lfn.minimize(slow, [0, 0], max_evals=15)
    figure = lfn.plot_iteration(run, 2)
    assert (run.nfev, clock[0]) == (15, 5 * 16)
    assert "too slow" in words(figure, "close-up/note")
    assert "run’s values" in words(figure, "overview/title")
    assert any(map(len, drawn(figure, "overview/ground")[0].get_paths()))


def valley(x):
    return 100 * (x[1] - x[0] ** 2) ** 2 + (1 - x[0]) ** 2


def taking(seconds, fun, clock):
    def slow(x):
        clock[0] += seconds(x)
        return fun(x)

    return slow


def test_a_fit_of_an_epidemic_is_not_sampled_where_its_equations_are_stiff(clock, words):
    def infected(rates):
        def change(t, state):
            clock[0] += 5e-5
            if clock[0] > 30:
                pytest.fail(f"drawing hangs at {rates}")
            caught = rates[0] * state[0] * state[1]
            return -caught, caught - rates[1] * state[1]

        return solve_ivp(change, (0, 57), (0.99, 0.01), t_eval=np.arange(58), rtol=1e-6).y[1]

    data = infected((0.45, 0.12))
    run = lfn.minimize(lambda p: np.sum((infected(p) - data) ** 2), [1, 0.5], scale="auto")
    assert_allclose(run.x, (0.45, 0.12), atol=1e-4)
    clock[0] = 0
    window = sampling.Sampler(run).sample(lambda grid: np.add(grid, (0.6, 0.3)), 161, seconds=1.0)
    rates = np.add(unit_grid(len(window.values)), (0.6, 0.3))
    assert window.unsampled[rates[..., 1] < -0.3].all()
    assert not window.unsampled[((rates > 0) & (rates < 1)).all(axis=-1)].any()
    assert (np.isnan(window.values) == window.unsampled).all()
    assert "not sampled where slow" in window.note
    clock[0] = 0
    figure = lfn.plot_iteration(run, 1)
    assert clock[0] < 10
    legend = words(figure, "legend/entry")
    assert "not sampled" in legend and "undefined" not in legend


@pytest.mark.parametrize("n", [1, 2, 5])
@pytest.mark.parametrize("side", [-1, 1])
def test_sampling_stops_on_the_side_where_calls_grow_slow(n, side, clock):
    def seconds(x):
        return 1e-4 * (1 + math.exp(min(600, 30 * (side * x[0] - 2))))

    run = lfn.minimize(taking(seconds, lambda x: x @ x, clock), np.full(n, 0.5))
    basis, clock[0] = 5 * np.eye(n)[:2], 0
    found = sampling.Sampler(run).sample(lambda grid: grid @ basis, 41, 1.0)
    assert clock[0] < 10
    points = unit_grid(len(found.values), len(basis)) @ basis
    assert found.unsampled[side * points[..., 0] > 2.4].all()
    assert not found.unsampled[side * points[..., 0] < 1.9].any()
    sampled = ~found.unsampled
    assert_allclose(found.values[sampled], np.sum(points**2, axis=-1)[sampled])


@pytest.mark.parametrize("held_up", [[0.5], [0.05] * 6])
def test_a_busy_machine_leaves_no_ground_out(held_up, clock):
    delays = []
    sampler = sampler_of(taking(lambda x: delays.pop() if delays else 1e-5, bowl, clock))
    delays[:] = [*held_up, *[1e-5] * 8]
    found = sampler.sample(lambda grid: grid, 41, seconds=1.0)
    assert not delays
    assert not found.unsampled.any() and np.isfinite(found.values).all()


def test_a_slow_view_does_not_blank_the_next(clock):
    run = lfn.minimize(taking(lambda x: 1 if 0.6 < x[0] < 0.9 else 1e-5, bowl, clock), [0, 0])
    sampler = sampling.Sampler(run)
    assert sampler.sample(lambda grid: 0.75 + 0.1 * grid, 41, 0.15).note == "F is too slow to draw"
    assert sampler.sample(lambda grid: 0.1 * grid, 41, 0.15).values is not None


@pytest.mark.parametrize(("side", "seconds"), [(101, 0.15), (161, 1.5)])
def test_a_slow_valley_is_whole_or_its_grid_is_called_coarse(side, seconds, clock):
    def sample_of(fun):
        run = lfn.minimize(taking(lambda x: 0.002, fun, clock), [-1.2, 1])
        return sampling.Sampler(run).sample(lambda grid: 2 * grid, side, seconds)

    whole = sample_of(valley)
    assert_allclose(whole.values, valley(np.moveaxis(2 * unit_grid(side), -1, 0)), atol=0.05)
    assert whole.note == ""
    broken = sample_of(lambda x: np.log1p(valley(x)))
    count = len(broken.values)
    assert broken.note == f"F is on a coarse grid of {count} × {count}"


def test_an_interrupt_names_the_way_to_draw_without_f(capsys):
    interrupts = []

    def fun(x):
        if interrupts:
            raise KeyboardInterrupt
        return bowl(x)

    run = lfn.minimize(fun, [0, 0])
    interrupts.append(True)
    with pytest.raises(KeyboardInterrupt) as caught:
        lfn.plot_iteration(run, 1)
    (note,) = caught.value.__notes__
    assert "sample=False" in note
    print("heard")
    assert capsys.readouterr().out == "heard\n"


def test_drawing_is_silent(capsys, caplog):
    def noisy(x):
        print(x)
        logging.getLogger("theirs").warning("called")
        return bowl(x)

    view = lfn.explore(noisy, [0, 0])
    assert capsys.readouterr().out.count("\n") == len(caplog.records) == view.run.nfev
    logging.getLogger("theirs").warning("still heard")
    assert len(caplog.records) == view.run.nfev + 1


def test_a_picture_between_two_runs_does_not_change_the_second(words, monkeypatch):
    # Other tests leave threads behind, which would count as a user's.
    monkeypatch.setattr(threading, "enumerate", lambda: [threading.current_thread()])

    def fun(x):
        return bowl(x) + 1e-3 * (np.random.randn() + random.random())  # noqa: NPY002

    seconds = []
    for draws in (False, True):
        np.random.seed(1), random.seed(1)  # noqa: NPY002
        first = lfn.minimize(fun, [0, 0])
        if draws:
            assert words(lfn.plot_iteration(first, -1), "close-up/note") == "F is noisy here"
            assert words(lfn.plot_iteration(first, 1), "close-up/note") == ""
        seconds.append(lfn.minimize(fun, [0, 0]).evaluated_values.tolist())
    assert seconds[0] == seconds[1]


@pytest.mark.parametrize("n", [1, 2, 3])
def test_sample_false_never_calls_f(n, tmp_path, ask, words):
    calls = []

    def costly(x):
        return calls.append(x) or float(np.cosh(x - 1).sum())

    view = lfn.explore(costly, np.zeros(n), sample=False)
    run = view.run
    ask(view, "frame", index=9)
    figure = lfn.plot_iteration(run, 2, sample=False, panels=["close-up", *["surface"] * (n == 2)])
    lfn.animate(run, tmp_path / "out.gif", last=2, sample=False)
    lfn.compare(run, run, sample=False)
    assert len(calls) == run.nfev
    assert "not sampled" in words(figure, "close-up/note")
    view.rho_beg.value = 0.5
    assert len(calls) == run.nfev + view.run.nfev


@pytest.mark.parametrize("flag", ["--no-sample", "--no-s"])
def test_the_command_can_leave_f_alone(flag, tmp_path, capsys):
    (tmp_path / "paid.py").write_text(
        "def f(x):\n    open(__file__ + '.log', 'a').write('.')\n    return x @ x"
    )
    words = ["animate", f"{tmp_path / 'paid.py'}:f", str(tmp_path / "out.gif"), "--x0", "1", "2"]
    assert main([*words, "--last", "2", flag]) == 0
    assert f"nfev: {len((tmp_path / 'paid.py.log').read_text())}\n" in capsys.readouterr().out


def test_a_function_that_has_changed_is_not_drawn(drawn, words):
    shift = [0.0]
    view = lfn.explore(lambda x: bowl(x - shift[0]), [0, 0])
    shift[0] = 0.3
    figure = lfn.plot_iteration(view.run, 3)
    assert "F has changed" in words(figure, "close-up/note")
    assert "run’s values" in words(figure, "overview/title")
    assert not drawn(figure, "close-up/ground")

    def map_of_f():
        return drawn(view._canvas.figure, "overview/ground")[0].get_paths()[0].vertices.mean(axis=0)

    before, view.rho_beg.value = map_of_f(), 0.9  # A new run is of the new F, and so is its map.
    assert drawn(view._canvas.figure, "close-up/ground")
    assert_allclose(map_of_f() - before, 0.3, atol=0.1)


@pytest.mark.parametrize("n", [2, 3, 6])
@pytest.mark.parametrize("noise", [0, 1e-4])
def test_a_change_that_the_first_and_best_points_do_not_feel_is_seen(n, noise, words):
    weight, rng = [1.0], np.random.default_rng(0)

    def fun(x):
        return (
            7 + (x[0] - 2) ** 2 + x[1:-1] @ x[1:-1] + weight[0] * x[-1] ** 2 + noise * rng.normal()
        )

    run = lfn.minimize(fun, 5 * np.eye(n)[0], max_evals=60)
    assert "changed" not in words(lfn.plot_iteration(run, 1, panels="close-up"), "close-up/note")
    weight[0] = 3.0
    assert "changed" in words(lfn.plot_iteration(run, 1, panels="close-up"), "close-up/note")


@pytest.mark.parametrize("vectorized", [False, True])
def test_an_f_that_stores_its_parameters_is_left_at_the_answer(vectorized, tmp_path):
    model = {}

    def fun(x):
        model["parameters"] = x
        return bowl(x) + x[0] ** 4

    problem = lfn.Problem("mine", fun, (0, 0), vectorized=vectorized)
    run = lfn.minimize(problem, rho_end=0.01)
    for draw in (
        lambda: lfn.plot_iteration(run, 2),
        lambda: lfn.plot_iteration(run, 2, ax=Figure().add_subplot()),
        lambda: lfn.animate(run, tmp_path / "a.gif", last=2, panels="surface"),
        lambda: lfn.compare(run, run),
    ):
        model.clear()
        draw()
        assert np.array_equal(model["parameters"], run.x)

    view = lfn.explore(run, panels="overview")
    view.rho_end = 0.5
    assert np.array_equal(model["parameters"], view.run.x) and (view.run.x != run.x).any()


def test_a_run_that_lost_its_function_can_still_be_drawn(drawn):
    run = pickle.loads(pickle.dumps(lfn.minimize(lambda x: bowl(x), [0, 0])))
    assert drawn(lfn.plot_iteration(run, 2), "close-up/model")
    view = lfn.explore(run)
    with pytest.raises(ValueError, match="no F"):
        view.x0 = (1, 1)


def test_ripples_are_not_noise(words):
    def rastrigin(x):
        return 20 + np.sum(x**2 - 10 * np.cos(2 * np.pi * x))

    run = lfn.minimize(rastrigin, [2.5, 2.5])
    assert words(lfn.plot_iteration(run, 3), "close-up/note") == ""
    found = sampling.Sampler(run).sample(lambda grid: 6 * grid, 101, 1.0)
    assert found.note == ""
    assert_allclose(found.values, np.apply_along_axis(rastrigin, -1, 6 * unit_grid(101)))


AREAS = np.linspace(800, 4000, 9)


def line_fit(p):
    return np.sum((p[0] + p[1] * AREAS - 70000 - 135 * AREAS) ** 2)


@pytest.mark.parametrize("window", [None, ((-2e4, 1.5e5), (-50, 250))])
@pytest.mark.parametrize("scale", [None, (1e5, 100)])
def test_the_overview_shows_a_badly_scaled_valley_in_the_users_units(window, scale, drawn, words):
    run = lfn.minimize(lfn.Problem("line", line_fit, (0, 0), window=window), scale=scale)
    figure = lfn.plot_iteration(run, -1)
    (path,) = drawn(figure, "overview/path")
    assert_allclose(path.get_xydata()[-1], run.scale * run.iterations[-1].x)
    view = path.axes.viewLim
    assert (np.ptp(path.get_xydata(), axis=0) > 0.2 * view.size).all()
    assert min(len(path.axes.get_xticks()), len(path.axes.get_yticks())) >= 2
    if window:
        assert_allclose(view.get_points().T, window)
    lowest = drawn(figure, "overview/ground")[0].get_paths()[0].vertices
    assert np.median([line_fit(p) for p in lowest]) < 0.02 * line_fit((0, 0))
    assert ("scaled" in words(figure, "close-up/note")) == (scale is not None)


def test_where_f_is_undefined_is_hatched_and_in_the_legend(drawn, words):
    def likelihood(x):
        return np.log(x[1]) + ((x[0] - 170) ** 2 + 64) / (2 * x[1] ** 2) if x[1] > 0 else np.nan

    figure = lfn.plot_iteration(lfn.minimize(likelihood, [0, 1]), 1)
    (region,) = drawn(figure, "overview/undefined")
    assert region.get_hatch()
    assert abs(region.get_paths()[0].vertices[:, 1].max()) < region.axes.viewLim.height / 100
    assert "F undefined" in words(figure, "legend/entry")
    assert "undefined" not in words(
        lfn.plot_iteration(lfn.minimize(bowl, [0, 0]), 1), "legend/entry"
    )
