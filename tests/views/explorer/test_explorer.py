"""The explorer from Python, and the widget rows of the hard inputs."""

import gc
import math
import weakref

import ipywidgets
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import lfn_viz as lfn
from lfn_viz.player.frames import canvas_for


def bowl(x):
    return (x[0] - 1) ** 2 + 3 * (x[1] + 0.5) ** 2 + x[0] * x[1]


def picture(view):
    return view._player.showing["png"]


def open_widgets():
    return len(getattr(ipywidgets.widgets.widget, "_instances", None) or ipywidgets.Widget.widgets)


@pytest.fixture
def view():
    return lfn.explore(bowl, [-1, 1], rho_end=1e-3)


@pytest.mark.parametrize(("name", "value"), [("m", 6), ("rho_beg", 0.25), ("rho_end", 1e-5)])
def test_each_slider_gives_the_run_that_minimize_gives(name, value, view):
    before = picture(view)
    getattr(view, name).value = value
    direct = lfn.minimize(bowl, [-1, 1], **({"rho_end": 1e-3} | {name: value}))
    assert_array_equal(view.run.evaluated_points, direct.evaluated_points)
    assert picture(view) != before
    assert getattr(view, name).continuous_update is False


def test_the_radii_push_each_other_with_one_solve():
    starts = []
    view = lfn.explore(bowl, [-1, 1], callback=lambda it: starts.append(it.k == 1))
    view.rho_end.value = 5
    assert view.rho_beg.value == view.run.options.rho_beg == 5
    view.rho_beg.value = 1e-4
    assert view.rho_end.value == view.run.options.rho_end == 1e-4
    assert sum(starts) == 3
    assert view.error is None


def test_ranges_may_shrink_under_their_values(view):
    view.m.value, view.lagrange.value = 6, 3
    view.m.value = 5
    assert view.lagrange.value == 3
    view.lagrange.value, view.k = 4, view.run.nit
    view.m.value, view.rho_end.value = 4, 1
    assert (view.error, view.lagrange.value, view.k) == (None, "auto", view.run.nit)


def test_an_error_shows_and_the_last_good_picture_stays(ask):
    view = lfn.explore(lambda x: bowl(x) + math.sqrt(x[0] + 4), [-1, 1])
    run, before = view.run, picture(view)
    view.rho_beg.value = 10
    assert isinstance(view.error, ValueError)
    assert "F was called at x = [-11.0, 1.0]" in view._player.status["error"]
    assert (view.run, picture(view)) == (run, before)
    assert ask(view, "frame", index=5)["png"] != before
    view.rho_beg.value = 0.5
    assert (view.error, view._player.status) == (None, {})


def test_a_failing_frame_is_still_answered(view, ask, monkeypatch):
    monkeypatch.setattr(view, "_picture", lambda *_: 1 / 0)
    assert ask(view, "frame", index=1) is None
    assert isinstance(view.error, ZeroDivisionError)


def test_a_drag_is_answered_by_its_new_picture(ask):
    view = lfn.explore(lfn.problems.quadratic_3d)
    ask(view, "pointer", action="down", x=200, y=200)
    ask(view, "pointer", action="move", x=230, y=210)
    assert view._player.showing["to"] == "test"
    view.k = 2
    assert view._player.showing["to"] is None


def test_position_follows_the_browser_but_not_its_guesses(view, ask):
    assert ask(view, "frame", index=9, isGuess=True)["heading"].endswith("step")
    assert (view.k, view.phase) == (1, "model")
    ask(view, "state", index=6)
    assert (view.k, view.phase) == (2, "choose")
    view.k, view.phase = 3, "update"
    assert view._player.showing["index"] == 11
    assert view._player.showing["caption"] == view.caption


def test_jumps_lead_to_model_iterations_and_cuts(view):
    to_model, to_cut = view._player.showing["timeline"]["jumps"].values()
    records = view.run.iterations
    assert [i // 4 + 1 for i in to_model] == [it.k for it in records if it.kind == "model"]
    assert [i // 4 + 1 for i in to_cut] == [
        it.k for it in records if it.next_action == "reduce-rho"
    ]


def test_a_click_on_the_overview_moves_the_start(ask):
    view = lfn.explore(lfn.problems.himmelblau, k=3)
    left, top, width, height = view._player.showing["timeline"]["areas"][0]["box"]
    for action in ("down", "up"):
        ask(view, "pointer", action=action, x=left + 0.1 * width, y=top + 0.2 * height)
    assert_allclose(view.x0, [-4, 3])
    assert_allclose(view.run.x, [-2.805, 3.131], atol=1e-3)
    assert view.k == 1


def test_three_dimensions_turn_and_cut(ask):
    view = lfn.explore(lfn.problems.quadratic_3d)
    assert (view.m.min, view.m.max) == (5, 10)
    pictures, (azimuth, elevation) = {picture(view)}, view.turn
    for action, x, y in (("down", 100, 100), ("move", 140, 100), ("up", 140, 120)):
        ask(view, "pointer", action=action, x=x, y=y)
    assert view.turn == (azimuth - 20, elevation + 10)
    pictures.add(picture(view))
    for control, value in ((view.plane, (0, 2)), (view.offset, 0.5), (view.lagrange, 6)):
        control.value = value
        pictures.add(picture(view))
    view.predict_first = True
    assert len(pictures | {picture(view)}) == 6


@pytest.mark.parametrize("n", [1, 4, 12])
def test_any_dimension_can_be_explored(n, ask):
    view = lfn.explore(lambda x: float(np.sum(np.cosh(x - 1))), np.zeros(n), max_evals=60)
    view.rho_beg.value = 0.3
    assert ask(view, "frame", index=10**6)["heading"].startswith(f"Iteration {view.run.nit} of")
    assert view.error is None


def test_own_starting_points_move_with_the_start():
    points = np.array([[0, 0], [1, 0], [0, 1], [1, 1.5]])
    view = lfn.explore(bowl, start_points=points)
    view.x0 = (2, 3)
    assert_allclose(view.run.iterations[0].points, points + np.array([2, 3]))
    assert view.m.disabled


def test_bad_assignments_are_refused_and_lose_nothing(view):
    run = view.run
    for name, value in (("k", 0), ("phase", "x"), ("x0", [1]), ("x0", [1, np.nan]), ("turn", 5)):
        with pytest.raises(ValueError, match=f"{name} must"):
            setattr(view, name, value)
    assert view.run is run


def test_drawing_never_adds_to_nfev(view, ask):
    nfev = view.run.nfev
    ask(view, "frame", index=20)
    assert view.run.nfev == nfev == lfn.minimize(bowl, [-1, 1], rho_end=1e-3).nfev


def test_display_gives_one_widget_and_a_picture(view):
    data, _ = view._repr_mimebundle_()
    assert set(data) == {"application/vnd.jupyter.widget-view+json", "image/png", "text/plain"}


def test_fifty_reruns_leave_nothing_behind(ask):
    made, counts = [], []
    for _ in range(50):
        view = lfn.explore(bowl, [-1, 1], max_evals=8, panels="close-up")
        view._repr_mimebundle_()
        ask(view, "shown")
        ask(view, "hidden")  # as when the cell is run again
        made.append(weakref.ref(view))
        if len(made) in (5, 50):
            gc.collect()
            counts.append(open_widgets())
    assert sum(reference() is not None for reference in made) == 1
    assert counts[0] == counts[1]


def test_a_view_on_screen_outlives_its_name_but_few_keep_a_figure(ask):
    shown = []
    for _ in range(6):
        view = lfn.explore(bowl, [-1, 1], max_evals=8, panels="close-up")
        view._repr_mimebundle_()
        shown.append(weakref.ref(view))
    gc.collect()
    assert canvas_for.cache_info().currsize == 4
    assert ask(shown[0](), "frame", index=1)["png"]


@pytest.mark.repeats  # the fifty reruns
def test_five_hundred_slider_moves_leave_nothing_behind():
    view = lfn.explore(lambda x: x[0] ** 2 + x[1] ** 4, [-1, 1], max_evals=7, panels="close-up")
    counts = []
    for move in range(1, 501):
        view.rho_beg.value = 0.2 + move % 50 / 100
        if move in (100, 500):
            gc.collect()
            counts.append(len(gc.get_objects()))
    assert counts[1] - counts[0] < 400  # less than one object a move


def test_a_finished_run_or_the_name_of_a_problem_can_be_explored(solved):
    run = lfn.minimize(bowl, [-1, 1], m=4, scale=(2, 3), rules="simple")
    view = lfn.explore(run, k=-1)
    assert (view.run, view.k) == (run, run.nit)
    view.m.value = 6
    direct = lfn.minimize(bowl, [-1, 1], m=6, scale=(2, 3), rules="simple")
    assert_array_equal(view.run.evaluated_points, direct.evaluated_points)
    assert lfn.explore("rosenbrock").run.objective is lfn.problems.rosenbrock
    assert "gradient" in lfn.explore(lfn.symmetric_broyden(lfn.problems.quadratic_2d)).caption
    with pytest.raises(ValueError, match="'rosenbrock'"):
        lfn.explore("rosenbrok")
    with pytest.raises(TypeError, match="keeps its own options"):
        lfn.explore(run, m=6)


@pytest.mark.parametrize("projector", [False, True])
def test_the_surface_turns_and_a_click_on_a_scaled_overview_is_in_the_users_units(projector, ask):
    problem = lfn.Problem(
        "mine", lambda x: bowl(x / (1e3, 1)), (-900, 1), window=((-2e3, 2e3), (-2, 2))
    )
    view = lfn.explore(problem, scale="auto", panels=["overview", "surface"], plain=True)
    ask(view, "position", index=0, projector=projector)
    told, (azimuth, elevation) = view._player.showing["timeline"], view.turn
    assert told["plain"]
    (left, top, width, height), (x, y, *_) = (area["box"] for area in told["areas"])
    for action, moved in (("down", 50), ("up", 70)):
        ask(view, "pointer", action=action, x=x + moved, y=y + moved)
    assert view.turn == (azimuth - 10, elevation + 10)
    for action in ("down", "up"):
        ask(view, "pointer", action=action, x=left + 0.75 * width, y=top + 0.75 * height)
    assert_allclose([view.x0, view.run.scale], [(1000, -1), (1000, 1)])


def test_the_plain_form_has_a_short_legend(drawn):
    view = lfn.explore(lambda x: np.cosh(x[0]), [1.0], panels=["close-up"], plain=True)
    entries = [text.get_text() for text in drawn(view._canvas.figure, "legend/entry")]
    assert entries == ["model Q", "trust region, radius Δ", "point", "best"]


def test_a_slider_goes_back_when_its_solve_fails(ask):
    view = lfn.explore(lambda x: x @ x + math.sqrt(x[0] + 3), [1, 1], rho_end=0.01)
    run = view.run
    view.rho_beg.set_state({"value": 10})  # as the browser does
    assert isinstance(view.error, ValueError)
    view.rho_end.set_state({"value": 10})  # which pushes the other
    ask(view, "state", index=0, predicts=True)
    assert view.error is None and view.run is run
    assert (view.rho_beg.value, view.rho_end.value) == (1, 0.01)
