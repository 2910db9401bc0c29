"""The sandbox, opened on an iteration of a run."""

import math

import numpy as np
import pytest
from numpy.linalg import norm
from numpy.testing import assert_allclose, assert_array_equal

import lfn_viz as lfn
from lfn_viz.problems import beale, collinear, himmelblau, rosenbrock
from lfn_viz.views.sandbox.layout import PLANE
from lfn_viz.views.sandbox.widget import Sandbox


def far_and_high(x):
    return 7 + himmelblau(x - 1e4)


def with_a_cliff(x):
    if x[0] + x[1] > 2.1 or x[0] < -1.5:
        return math.nan
    return (x[0] - 2) ** 2 + 3 * (x[1] - 1) ** 4


def with_ties(x):
    return round(x @ x, 1)


RUNS = {
    "rosenbrock": (rosenbrock, {}),
    "four points": (beale, {"m": 4}),
    "six points": (himmelblau, {"m": 6}),
    "remote points": (himmelblau, {"model_iterations": False}),
    "collinear": (collinear, {}),
    "far and high": (far_and_high, {"x0": (1e4 + 1, 1e4 + 1), "rho_end": 1e-7}),
    "stand-ins": (with_a_cliff, {"x0": (-1, 2), "rho_end": 1e-2}),
    "ties": (with_ties, {"x0": (1.5, 0.5), "rho_end": 1e-2}),
}


@pytest.fixture(scope="module")
def iterations():
    return lfn.minimize(rosenbrock).iterations


@pytest.fixture
def without_pictures(monkeypatch):
    monkeypatch.setattr(Sandbox, "_redraw", lambda self: None)


def column(box, name):
    return np.array([row[name] for row in box.table()])


def texts(box, drawn, name):
    return [artist.get_text() for artist in drawn(box._canvas.figure, name)]


def assert_agrees(box, it):
    assert_array_equal(box.points, it.points)
    assert_array_equal(column(box, "value"), it.values)
    assert_array_equal(box.model.hessian, it.model.hessian)
    assert_array_equal(box.set.origin, it.best_point)
    assert box.choice == it.dropped
    if it.dropped is None:
        assert box.trial is None
        return

    assert box.eta == pytest.approx(it.eta, rel=1e-9, abs=0)
    assert_array_equal(box.trial, it.trial_point)
    assert_allclose(column(box, "omega"), it.omega, rtol=1e-12)
    assert_allclose(column(box, "sigma"), it.sigma, atol=1e-4 * it.sigma.max())
    assert_allclose(column(box, "score"), it.scores, atol=1e-4 * it.scores.max())
    if "forget" in it.repairs:  # The run then fitted Q afresh, and the caption says so.
        return

    size = max(norm(it.model.hessian), norm(it.new_model.hessian))
    change = column(box, "frobenius_change")[it.dropped]
    assert change == pytest.approx(it.frobenius_change, rel=1e-3, abs=1e-7 * size)

    box.drop()
    assert_array_equal(box.model.centre, it.new_model.centre)
    assert box.model.value == it.new_model.value
    assert norm(box.model.hessian - it.new_model.hessian) <= 1e-4 * size
    slope = it.new_model.slope
    assert norm(box.model.slope - slope) <= 1e-4 * (norm(slope) + size * it.delta)


@pytest.mark.parametrize("name", RUNS)
def test_every_iteration_agrees_with_the_run(name, without_pictures):
    F, options = RUNS[name]
    for it in lfn.minimize(F, **options).iterations:
        assert_agrees(lfn.sandbox(it, F), it)


def test_both_radii_are_drawn_and_rho_stays_within_delta(iterations, drawn):
    it = iterations[10]
    box = lfn.sandbox(it, rosenbrock)
    assert box.choice != lfn.sandbox(it.points, rosenbrock, trial=box.trial, delta=it.delta).choice

    def width(name):
        (circle,) = drawn(box._canvas.figure, f"plane/{name}")
        return np.ptp(circle.get_xdata())

    assert width("delta") / width("rho") == pytest.approx(it.delta / it.rho)
    box.delta.value = it.rho / 2
    distances = norm(it.points - it.best_point, axis=1)
    assert_allclose(column(box, "omega"), np.maximum(1, distances / (it.rho / 2)) ** 3)
    assert not drawn(box._canvas.figure, "plane/rho")


def test_an_edit_keeps_the_memory_of_the_model(iterations):
    it = iterations[10]
    box = lfn.sandbox(it, rosenbrock)
    box.move(0, it.points[0] + 1e-9)
    assert_allclose(box.model.hessian, it.model.hessian, rtol=1e-5)
    box.move(0, it.points[0] + 0.1)
    assert_allclose(box.model(box.points), rosenbrock(box.points.T))


def test_a_model_iteration_drops_the_furthest_point_whatever_the_scores(iterations, drawn):
    it = next(it for it in iterations if it.kind == "model" and it.scores.argmax() != it.dropped)
    box = lfn.sandbox(it, rosenbrock)
    assert box.choice == norm(it.points - it.best_point, axis=1).argmax()
    assert "(2.3)" in box.caption and "(2.23)" not in box.caption
    assert "(2.3)" in texts(box, drawn, "numbers/note")[-1]
    box.drop(it.best)
    assert "(2.3)" in box.caption and "(2.23)" not in box.caption
    box.trial = it.best_point
    assert "(2.23)" in box.caption  # Rule 2


def test_a_short_step_can_be_tried_after_all(iterations):
    it = next(it for it in iterations if it.trial_value is None)
    assert "too short" in lfn.sandbox(it, rosenbrock).caption
    box = lfn.sandbox(it, rosenbrock, trial=it.trial_point)
    assert box.eta == pytest.approx(rosenbrock(it.trial_point) - it.model(it.trial_point))
    assert "too short" not in box.caption


def test_a_remote_point_is_an_arrow_that_can_be_clicked(drawn, ask):
    def remoteness(it):
        return norm(it.points - it.best_point, axis=1).max() / it.delta

    run = lfn.minimize(himmelblau)
    it = max((it for it in run.iterations if it.kind == "model"), key=remoteness)
    box = lfn.sandbox(it, himmelblau)
    window = box._state.window
    assert window.half_width < remoteness(it) * it.delta
    box.trial = it.best_point + 0.9 * it.step
    assert box._state.window is window

    direction = window.project(it.points[it.dropped])
    place = 0.955 * direction / np.abs(direction).max()
    (arrows,) = drawn(box._canvas.figure, "plane/remote")
    assert norm(arrows.get_offsets() - place, axis=1).min() < 0.01
    x, y = (PLANE.left, PLANE.top) + PLANE.width / 2 * (1 + place * (1, -1))
    for action in ("down", "up"):
        ask(box, "pointer", action=action, x=x, y=y)
    assert box._state.dropped == it.dropped


def test_the_caption_names_the_stand_ins():
    run = lfn.minimize(with_a_cliff, (-1, 2), rho_end=1e-2)
    box = lfn.sandbox(run.iterations[0], with_a_cliff)
    assert "stands in for F at x₄" in box.caption
    box.remove(3)
    assert "x₄." not in box.caption
    it = next(it for it in run.iterations if it.trial_failed)
    assert "the trial point." in lfn.sandbox(it, with_a_cliff).caption


def test_the_caption_says_where_the_run_did_otherwise(iterations):
    assert "The run" not in lfn.sandbox(iterations[10], rosenbrock).caption
    run = lfn.minimize(rosenbrock, update="least-norm", max_evals=20)
    it = max(run.iterations, key=lambda it: it.frobenius_change)
    box = lfn.sandbox(it, rosenbrock)
    assert "did not keep to (1.19)" in box.caption
    box.trial = it.best_point + it.step / 2
    assert "The run" not in box.caption


def test_a_run_that_breaks_down_can_be_opened_throughout():
    """Ever longer steps down one axis leave the points on a line."""
    run = lfn.minimize(lambda x: (x[0] - 1e7) ** 2 + x[1] ** 2, [0, 0])
    k = next(it.k for it in run.iterations if it.rule == "Restart")
    for it in run.iterations[max(k - 4, 0) : k]:
        box = lfn.sandbox(it, run.objective)
        assert box.choice == it.dropped or box.caption.startswith("The run")
    assert "restarted" in box.caption


def test_a_run_with_scale_and_args_opens_in_the_way_that_the_error_names():
    def F(x, stretch):
        return himmelblau(x / (stretch, 1))

    run = lfn.minimize(F, (1000, 1), scale=(1000, 1), args=(1000,))
    it = next(it for it in run.iterations if it.dropped is not None)
    with pytest.raises(TypeError) as caught:
        lfn.sandbox(it, F)
    assert "*run.options.args" in caught.value.__notes__[-1]
    with pytest.raises(ValueError, match=r"where the run had .* F\(x \* run.scale"):
        lfn.sandbox(it, lambda x: F(x, 1000))
    assert_agrees(lfn.sandbox(it, lambda x: F(x * run.scale, *run.options.args)), it)


def test_another_function_is_refused_early_and_late(iterations):
    for it in (iterations[0], iterations[-1]):
        with pytest.raises(TypeError, match=r"sandbox\(it, run.objective\)"):
            lfn.sandbox(it)
        with pytest.raises(ValueError, match="run's own F"):
            lfn.sandbox(it, lambda x: 1.01 * rosenbrock(x))


@pytest.mark.parametrize(
    ("solve", "words"),
    [
        (lambda: lfn.minimize(lfn.problems.quadratic_3d), "n = 3"),
        (lambda: lfn.minimize(himmelblau, record=False), "record=True"),
        (lambda: lfn.minimize(himmelblau, update="diagonal"), "diagonal"),
        (lambda: lfn.symmetric_broyden(himmelblau), "Broyden"),
    ],
)
def test_a_run_that_the_sandbox_cannot_show_is_refused(solve, words):
    run = solve()
    with pytest.raises(ValueError, match=words):
        lfn.sandbox(run.iterations[0], run.objective)
    with pytest.raises(TypeError, match="one iteration of the run"):
        lfn.sandbox(run, run.objective)


def test_another_model_gets_the_remark_even_if_its_change_has_the_same_size():
    F = lfn.problems.himmelblau
    for it in lfn.minimize(F, update="least-norm", max_evals=14).iterations[1:]:
        box = lfn.sandbox(it, F)
        has_remark = "did not keep to (1.19)" in box.caption
        box.drop()
        gap = np.linalg.norm(box.model.hessian - it.new_model.hessian)
        assert has_remark == (gap > 0.01 * it.frobenius_change)
