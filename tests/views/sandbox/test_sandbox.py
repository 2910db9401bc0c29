import gc
import math
import re
import unicodedata
import weakref
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import lfn_viz as lfn
from lfn_viz.draw import style
from lfn_viz.draw.text import number
from lfn_viz.views.sandbox.arguments import PRESETS
from lfn_viz.views.sandbox.layout import PITCH, PLANE, TILE, TILES

SCATTERED = np.array([(0.1, 0.2), (1.3, -0.2), (0.4, 1.1), (-0.9, 0.5), (-0.3, -1.2), (1.1, 0.9)])


def wavy(x):
    return np.sin(x[0]) + np.exp(x[1]) + x[0] * x[1]


def kkt(points):
    """W of (2.16), with x₀ at the origin."""
    border = np.column_stack([np.ones(len(points)), points])
    return np.block([[(points @ points.T) ** 2 / 2, border], [border.T, np.zeros((3, 3))]])


def least_norm(points, values):
    """The interpolant of least ‖∇²Q‖_F and its Hessian, found without W."""

    def terms(p):
        x, y = np.moveaxis(np.asarray(p, float), -1, 0)
        return np.stack([x**0, x, y, x * x / 2, x * y / np.sqrt(2), y * y / 2], axis=-1)

    linear, square = np.hsplit(terms(points), 2)
    across = np.linalg.svd(linear)[0][:, 3:].T
    bend = np.linalg.pinv(across @ square) @ across @ values
    c = np.append(np.linalg.pinv(linear) @ (values - square @ bend), bend)
    return lambda p: terms(p) @ c, np.array([[c[3], c[4] / 2**0.5], [c[4] / 2**0.5, c[5]]])


def column(view, name):
    return np.array([row[name] for row in view.table()])


def figure(view):
    return view._canvas.figure


def cells(view, drawn, row):
    """From left to right: max |ℓ|, σ, the score and the change."""
    texts = drawn(figure(view), f"numbers/row {row}")
    return [text.get_text() for text in sorted(texts, key=lambda text: text.get_position())]


def control(view, description):
    groups = [group for row in view.widget.children[1:] for group in row.children]
    controls = [each for group in groups for each in getattr(group, "children", [group])]
    return next(each for each in controls if each.description == description)


def pixel(place):
    """For a view of [-2, 2]²."""
    x, y = np.divide(place, 4) + 0.5
    return PLANE.left + x * PLANE.width, PLANE.top + (1 - y) * PLANE.height


def send(view, action, x, y):
    message = {"type": "pointer", "name": "test", "action": action, "x": x, "y": y}
    view._hear(view._player, message, [])


def drag(view, *places):
    """With one place, this is a click."""
    send(view, "down", *pixel(places[0]))
    for place in places[1:]:
        send(view, "move", *pixel(place))
    send(view, "up", *pixel(places[-1]))


@pytest.mark.parametrize(
    ("trial", "beta", "sigma", "squared_norms"),
    [
        ((0.5, 0.5), "3/32", "1/16 1/4 3/16 1/4", "16 16 16/3 0"),
        (
            (0.1, 1.1),
            "363/20000",
            "111/10000 121/2500 121/10000 121/100",
            "10000/111 10000/121 10000/121 0",
        ),
        ((1, -1), "3", "3/2 7 5/2 1", "2/3 4/7 2/5 0"),
    ],
)
def test_the_collinear_example_is_exact(trial, beta, sigma, squared_norms):
    def exact(text):
        return [float(Fraction(word)) for word in text.split()]

    view = lfn.sandbox("collinear", trial=trial)
    assert_array_equal(view.points, [(-1, 0), (0, 0), (1, 0), (0, 1)])
    assert_allclose(column(view, "alpha"), [0.5, 2, 0.5, 0], rtol=1e-12)
    assert_allclose(column(view, "beta"), exact(beta) * 4, rtol=1e-12)
    assert_allclose(column(view, "sigma"), exact(sigma), rtol=1e-12)
    changes = column(view, "frobenius_change")
    assert_allclose((changes / view.eta) ** 2, exact(squared_norms), rtol=1e-12)
    hessian = view.model.hessian
    view.drop(3)
    assert_allclose(view.model.hessian, hessian, atol=1e-12)
    assert_allclose(view.set.lagrange(3)(SCATTERED), SCATTERED[:, 1] / trial[1], atol=1e-12)
    assert "ℓ₄⁺ is linear" in view.caption


@pytest.mark.parametrize("m", [4, 5, 6])
def test_the_starting_sets_are_the_solvers(m):
    run = lfn.minimize(wavy, [0, 0], m, max_evals=m)
    assert_array_equal(lfn.sandbox(f"start {m}", wavy).points, run.evaluated_points)


@pytest.mark.parametrize("m", [3, 4, 5, 6])
def test_the_numbers_agree_with_direct_calculation(m, drawn):
    points, trial, delta = SCATTERED[:m], np.array([0.6, -0.7]), 0.8
    view = lfn.sandbox(points, wavy, trial=trial, delta=delta)
    values = wavy(points.T)
    best, (model, hessian) = points[values.argmin()], least_norm(points, values)
    assert view.eta == pytest.approx(wavy(trial) - model(trial))
    distances = np.linalg.norm(points - best, axis=1)
    scaled = (points - best) / distances.max()
    assert view.condition_number == pytest.approx(np.linalg.cond(kkt(scaled)))

    disc = np.linspace(0, delta, 200)[:, None] * np.exp(2j * np.pi * np.linspace(0, 1, 2000))
    disc = best + np.stack([disc.real, disc.imag], axis=-1)
    for t, row in enumerate(view.table()):
        new = np.vstack([points[:t], trial, points[t + 1 :]])
        sigma = np.linalg.det(kkt(new)) / np.linalg.det(kkt(points))
        change = least_norm(new, wavy(new.T) - model(new))[1]
        expected = {
            "peak": np.abs(least_norm(points, np.eye(m)[t])[0](disc)).max(),
            "sigma": sigma,
            "score": max(1, distances[t] / delta) ** 6 * sigma,
            "frobenius_change": np.linalg.norm(change),
        }
        row["peak"] = row["largest_lagrange"]
        for (name, value), text in zip(expected.items(), cells(view, drawn, t), strict=True):
            assert row[name] == pytest.approx(value, rel=1e-4)
            assert text.strip("()") == number(row[name])
        view.drop(t)
        assert_allclose(view.model.hessian, hessian + change, atol=1e-9)
        assert_allclose(view.model(new), wavy(new.T))
        view.undo()


@pytest.mark.parametrize("m", [4, 5, 6])
def test_the_choice_is_the_solvers(m):
    compared = 0
    for it in lfn.minimize(lfn.problems.rosenbrock, m=m).iterations[:40]:
        if it.kind == "trust-region" and it.dropped is not None and it.delta == it.rho:
            view = lfn.sandbox(
                it.points, lfn.problems.rosenbrock, trial=it.trial_point, delta=it.rho
            )
            assert view.choice == it.dropped
            compared += 1
    assert compared


def test_the_pictures_show_each_lagrange_function(drawn):
    view = lfn.sandbox(SCATTERED[:5])
    view.lagrange.value = 2
    functions = [least_norm(view.points, row)[0] for row in np.eye(5)]
    for name, level in (("zero", 0), ("one", 1)):
        xy = drawn(figure(view), f"plane/{name}")[0].get_xydata()
        assert_allclose(functions[2](2 * xy[np.isfinite(xy[:, 0])]), level, atol=0.01)
        xy = drawn(figure(view), f"tiles/{name}")[0].get_xydata()
        tiles, within = np.divmod(xy[np.isfinite(xy[:, 0])] + 1e-6, PITCH)
        rows = 2 * (2 - tiles[:, 1]) + tiles[:, 0]
        assert set(rows) == set(range(5))
        for j, function in enumerate(functions):
            assert_allclose(function(4 * within[rows == j] / TILE - 2), level, atol=0.02)


def test_w_and_h_are_shown_on_request(drawn):
    view = lfn.sandbox("collinear")
    assert not drawn(figure(view), "numbers/W 0 0")
    view.matrices.value = True
    W = kkt(view.points)
    for name, matrix in (("W", W), ("H", np.linalg.inv(W))):
        for (i, j), entry in np.ndenumerate(matrix.round(12)):
            assert drawn(figure(view), f"numbers/{name} {i} {j}")[0].get_text() == number(entry)


@pytest.mark.parametrize(
    ("points", "condition", "words", "curve"),
    [
        ("four on a line", 1, "x₁, x₂, x₃ and x₄ lie on one line", lambda x, y: y),
        ("six on a circle", 1, "one conic", lambda x, y: np.hypot(x, y) - 1.25),
        ([(-1, -1), (0, 0), (1, 1)], 2, "All the points lie on one line", lambda x, y: x - y),
        ([(-1, 0), (1, 0), (0.5, 0), (0, 1), (0, -1), (0, 0.5)], 1, "conic", lambda x, y: x * y),
        ([(-1, 0), (1, 0), (0, 1), (1, 0)], 1, "x₂ and x₄ coincide", None),
    ],
)
def test_a_degenerate_set_is_explained(points, condition, words, curve, drawn):
    view = lfn.sandbox(points)
    assert view._player.showing["heading"] == f"Condition ({condition}) fails"
    assert words in view.caption
    assert (view.condition_number, view.choice, view.eta) == (np.inf, None, None)
    if curve:
        xy = 2 * drawn(figure(view), "plane/degenerate")[0].get_xydata()
        assert np.isfinite(xy).sum() > 100
        assert np.nanmax(np.abs(curve(*xy.T))) < 0.01
    for action in (view.table, view.drop, lambda: view.set, lambda: view.model):
        with pytest.raises(lfn.DegenerateSetError):
            action()
    view.matrices.value = True
    assert drawn(figure(view), "numbers/W 0 0")
    assert not drawn(figure(view), "numbers/H 0 0")
    view.move(1, (0.3, -0.6))
    assert view.condition_number < 1e6
    assert view.error is None


@pytest.mark.parametrize("points", ["start 5", "six on a circle", [(0, 0), (1, 0), (0, 1), (1, 0)]])
def test_the_legend_names_what_is_drawn_and_nothing_else(points, drawn):
    def names_in(panel):
        names = (*style.LINES, *style.MARKS)
        return {name for name in names if drawn(figure(view), f"{panel}/{name}")}

    view = lfn.sandbox(points)
    assert names_in("legend") == names_in("plane")
    if view.choice is not None:
        view.drop()
        assert names_in("legend") == names_in("plane") >= {"left"}
    view.trial = None
    assert names_in("legend") == names_in("plane")


def test_the_best_point_may_leave_only_for_a_lower_one(drawn):
    def distance_from(centre):
        return lambda x: np.sum((x - centre) ** 2)

    kept = lfn.sandbox("start 5", distance_from(0), trial=(0.2, 0.2))
    beaten = lfn.sandbox("start 5", distance_from(0.2), trial=(0.2, 0.2))
    assert column(kept, "score").argmax() == column(beaten, "score").argmax() == 0
    assert kept.choice != 0 and beaten.choice == 0
    assert cells(kept, drawn, 0)[2].startswith("(")
    assert not cells(beaten, drawn, 0)[2].startswith("(")


def test_a_drop_with_zero_sigma_is_a_lesson_too(drawn):
    view = lfn.sandbox("collinear", trial=(0.5, 0))
    assert cells(view, drawn, 3)[3] == "singular"
    view.drop(3)
    assert view._player.showing["heading"] == "Condition (2) fails"
    view.undo()
    assert_array_equal(view.trial, (0.5, 0))


def test_a_click_drops_a_point_and_the_caption_compares():
    view = lfn.sandbox("collinear")
    drag(view, (0.02, 0.03))
    assert_array_equal(view.points[1], (0.5, 0.5))
    assert view.trial is None
    assert "drops x₄ instead" in view.caption
    assert "keeps the best point unless the trial point is lower" in view.caption
    control(view, "Undo").click()
    control(view, "Method’s choice").click()
    assert_array_equal(view.points, [(-1, 0), (0, 0), (1, 0), (0.5, 0.5)])
    assert "drops x₄ too" in view.caption
    drag(view, (-1, 1))
    assert_array_equal(view.trial, (-1, 1))


def test_a_drag_is_one_change_and_stays_in_view():
    view = lfn.sandbox("collinear")
    view.snap.value = False
    drag(view, (0, 1), (0.3, 1.2), (0.71, 1.33))
    assert_allclose(view.points[3], (0.71, 1.33))
    drag(view, (0.5, 0.5), (0, -1), (0, -30))
    assert -2 < view.trial[1] < -1.5
    view.undo()
    assert_array_equal(view.trial, (0.5, 0.5))
    view.undo()
    assert_array_equal(view.points[3], (0, 1))
    assert control(view, "Undo").disabled
    assert control(view, "Set").value == "collinear"


def test_snapping_reaches_exact_degeneracy():
    line = lfn.sandbox([(-1.1, -0.53), (0.1, 0.07), (1.3, 0.67), (0, 1), (1, -1)])
    circle = lfn.sandbox("six on a circle")
    circle.move(0, (1.5, 0))
    for view, start, end in ((line, (1, -1), (0.62, 0.36)), (circle, (1.5, 0), (1.21, 0.38))):
        for snaps in (False, True):
            view.snap.value = snaps
            drag(view, start, end)
            assert np.isinf(view.condition_number) == snaps
            view.undo()


def test_clicks_add_and_remove_within_the_limits():
    view = lfn.sandbox("start 5")
    view.lagrange.value = 4
    control(view, "Click adds or removes").value = True
    drag(view, (1.01, 0.99))
    assert_array_equal(view.points[5], (1, 1))
    drag(view, (-1, -1))
    assert "Six points" in view._player.status["error"]
    for place in [(1, 1), (-1, 0), (0, -1), (0, 0)]:
        drag(view, place)
    assert "Three points" in str(view.error)
    assert_array_equal(view.points, [(0, 0), (1, 0), (0, 1)])
    assert view.lagrange.value == 2


def test_a_click_enlarges_a_small_picture():
    view = lfn.sandbox("start 5")
    for row in (3, 0, 5):
        send(view, "down", TILES.left + row % 2 * PITCH + 9, TILES.top + row // 2 * PITCH + 9)
        assert view.lagrange.value == row % 5


def test_every_control_goes_to_both_ends():
    view = lfn.sandbox()
    for name in PRESETS:
        control(view, "Set").value = name
        assert_array_equal(view.points, lfn.sandbox(name).points)
        for power in (view.delta.min, view.delta.max):
            view.delta.value = 10**power
            assert view._state.delta == view.delta.value
            assert view.error is None
        view.matrices.value ^= True
        assert view.error is None


@pytest.mark.parametrize(("scale", "shift"), [(1e-12, 0), (1e12, 0), (1e-3, 1e3)])
def test_size_and_place_do_not_matter(scale, shift):
    plain = lfn.sandbox(SCATTERED[:5], wavy, trial=(0.6, -0.7), delta=1)
    view = lfn.sandbox(
        SCATTERED[:5] * scale + shift,
        lambda x: wavy((x - shift) / scale),
        trial=plain.trial * scale + shift,
        delta=scale,
    )
    assert view.condition_number == pytest.approx(plain.condition_number)
    for name, power in (("score", 0), ("largest_lagrange", 0), ("frobenius_change", -2)):
        assert_allclose(column(view, name), column(plain, name) * scale**power, rtol=1e-6)
    view.move(0, (40 * scale + shift, shift))
    assert np.abs(view._state.window.project(view.points)).max() < 1


@pytest.mark.parametrize(
    ("action", "words"),
    [
        (lambda view: view.move(4, (0, 0)), "j must be an integer from 0 to 3"),
        (lambda view: view.move(0, (0, np.nan)), "x must be a point"),
        (lambda view: view.move(0, (1e200, 0)), "x must be a point"),
        (lambda view: view.move(0, (-1.5, 0)), "F must be finite"),
        (lambda view: view.add((1, 2, 3)), "x must be a point"),
        (lambda view: view.remove(-1), "j must be"),
        (lambda view: view.drop(1.5), "t must be"),
        (lambda view: setattr(view, "trial", "here"), "trial must be a point"),
        (lambda view: setattr(view, "points", "circle"), "six on a circle"),
        (lambda view: setattr(view, "points", np.eye(2)), "3 to 6 rows"),
        (lambda view: setattr(view, "points", np.eye(3)), "3 to 6 rows"),
        (lambda view: lfn.sandbox(delta=0), "delta must be"),
        (lambda view: lfn.sandbox(fun=3), "not callable"),
        (lambda view: lfn.sandbox(fun=lambda x: x), "one real number"),
        (lambda view: lfn.sandbox(fun=lambda x, y: x), "lambda p: f"),
    ],
)
def test_bad_input_is_named_and_loses_nothing(action, words):
    view = lfn.sandbox("collinear", lambda x: x @ x if x[0] > -1.2 else np.nan)
    before = view._player.showing
    with pytest.raises((ValueError, TypeError), match=words):
        action(view)
    assert view._player.showing == before
    assert not view._past


def test_a_drag_stops_where_f_fails():
    view = lfn.sandbox("collinear", lambda x: x @ x if x[1] < 1.6 else 1 / 0)
    drag(view, (0, 1), (0, 1.5), (0, 1.75))
    assert isinstance(view.error, ZeroDivisionError)
    assert_array_equal(view.points[3], (0, 1.5))
    view.undo()
    assert view.error is None
    assert_array_equal(view.points[3], (0, 1))


def test_a_noisy_function_holds_still():
    noise = np.random.default_rng(0)
    view = lfn.sandbox(fun=lambda x: noise.normal())
    values = column(view, "value")
    view.move(0, (0.1, 0.1))
    assert_array_equal(column(view, "value")[1:], values[1:])


def test_a_reused_figure_matches_a_new_one():
    view = lfn.sandbox("six on a circle")
    view.move(0, (1.5, 0))
    view.drop()
    view.points = SCATTERED * 50
    view.points = "collinear"
    new = lfn.sandbox("collinear")
    assert view._player.showing["png"] == new._player.showing["png"]


def test_a_sandbox_that_is_not_shown_is_freed():
    view = lfn.sandbox()
    view.drop()
    reference, slider = weakref.ref(view), view.delta
    del view
    gc.collect()
    assert reference() is None
    assert slider.comm is None


@pytest.mark.parametrize(("preset", "clicks"), [("collinear", 2), ("four on a line", 1)])
def test_a_click_that_cannot_swap_gets_plain_words(preset, clicks):
    view = lfn.sandbox(preset)
    for row in range(clicks):
        drag(view, view.points[row])
    shown = view._player.status["error"]
    assert "Undo" in shown and "Error" not in shown


def test_a_drag_to_where_f_raises_gets_words_and_moves_nothing(ask):
    view = lfn.sandbox([(1, 0), (1, 1), (2, 0), (2, 1)], lambda x: math.log(x[0] - 0.6) + x[1])
    points, trial = view.points.copy(), view.trial.copy()
    window = view._state.window
    for start in (points[0], trial):
        for action, place in (("down", start), ("up", (0.5, 0))):
            across, up = (window.project(place) + 1) / 2
            x, y = PLANE.left + across * PLANE.width, PLANE.top + (1 - up) * PLANE.height
            ask(view, "pointer", action=action, x=x, y=y)
        words = view._player.status["error"]
        assert re.match(r"F is undefined at \(0\.5\d*, 0\), so no point has moved there", words)
    assert_array_equal([*view.points, view.trial], [*points, trial])
    with pytest.raises(ValueError, match=r"math domain|positive input") as raised:
        view.move(0, (0, 0))
    assert raised.value.__notes__ == ["F was called at x = (0.0, 0.0)."]


def test_a_trial_point_on_the_best_point_leaves_the_method_no_swap():
    view = lfn.sandbox("collinear", trial=(0, 0))
    assert "each swap that the method may make gives a singular W" in view.caption


def test_numbers_keep_before_and_after_a_drop_apart():
    def tables():
        return view._picture(0)[1].tables()

    view = lfn.sandbox("collinear", trial=(1.5, 1.5))
    offered = tables()[0]
    view.drop(1)  # The best point gives its row to the worst.
    now, before, *_ = tables()
    assert "before the drop" in before.title and before.rows == offered.rows
    assert before.rows[1][:2] == ["x₂, kept as the best", "0"]
    values, peaks = (map(number, column(view, name)) for name in ("value", "largest_lagrange"))
    names = ["x₁", "x₂", "x₃", "x₄"]
    assert now.title == "Points"
    assert now.rows == [list(row) for row in zip(names, values, peaks, strict=True)]


@pytest.mark.parametrize("scale", [1e-9, 1, 1e7])
@pytest.mark.parametrize("shift", [0, 70, 3e10])
def test_each_axis_has_true_ticks_that_stand_apart(scale, shift, drawn):
    view = lfn.sandbox(scale * (SCATTERED[:4] + np.array([shift, -shift])), lambda x: x @ x)
    window, axes = view._state.window, figure(view).axes[0]

    def read(text):
        text = re.sub(r"(?<![\d×])10(?=[⁻⁰¹²³⁴-⁹])", "1×10", text).replace("×10", "e")
        return float(unicodedata.normalize("NFKC", text).replace("−", "-"))

    note = [text.get_text() for text in drawn(figure(view), "plane/note")]
    origin = [read(x) for x in note[1].strip("()").split(", ")] if note else (0, 0)
    for i, axis in enumerate((axes.xaxis, axes.yaxis)):
        labels = axis.get_ticklabels()
        places = [origin[i] + read(label.get_text()) - window.centre[i] for label in labels]
        assert len(places) > 1
        assert_allclose(np.divide(places, window.half_width), axis.get_ticklocs(), atol=1e-3)
        boxes = [label.get_window_extent() for label in labels]
        assert not any(a.overlaps(b) for a, b in pairwise(boxes))


@pytest.mark.parametrize("trial", [(1, 0), (1.03, 0.02)])
def test_a_click_removes_a_point_that_is_under_the_trial_point(trial):
    view = lfn.sandbox("collinear", trial=trial)
    control(view, "Click adds or removes").value = True
    drag(view, trial)
    assert_array_equal(view.points, [(-1, 0), (0, 0), (0, 1)])


def test_what_is_set_before_it_is_shown_is_how_it_opens():
    view = lfn.sandbox("start 5")
    view.trial = None
    undo = control(view, "Undo")  # which shows it
    assert undo.disabled and control(view, "Set").value == "start 5"
    drag(view, (1, 0), (1.5, 0.5))
    assert not undo.disabled and control(view, "Set").value == "your own"
    for _ in range(2):
        view._key("0", "undo", np.zeros(2))
    assert undo.disabled and view.trial is None and control(view, "Set").value == "start 5"
    view.undo()  # Python can go further back.
    assert view.trial is not None
