"""Whatever a drag or a click on a picture does, keys do too."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import lfn_viz as lfn


@pytest.fixture
def press(ask):
    def send(view, handle, key="arrow", x=0, y=0):
        ask(view, "pointer", action="key", handle=handle, key=key, x=x, y=y)
        return {each["name"]: each for each in view._player.showing["timeline"]["handles"]}

    return send


def test_large_and_small_steps_reach_the_places_of_the_collinear_example(press):
    box = lfn.sandbox("collinear")
    press(box, "trial", x=-2, y=2)
    assert_array_equal(box.trial, (0, 1))
    for _ in range(4):
        handles = press(box, "trial", x=0.1, y=0.1)
    assert_allclose(box.trial, (0.1, 1.1), rtol=1e-15)
    assert handles["trial"]["words"] == "The trial point is at (0.1, 1.1)"
    assert [row["sigma"] for row in box.table()] == pytest.approx([0.0111, 0.0484, 0.0121, 1.21])
    for _ in range(40):
        press(box, "3", y=-0.1)
    assert box.points[3].tolist() == [0, 0] and box.choice is None
    press(box, "3", x=100)
    assert 1.5 < box.points[3, 0] < 2  # It stays in view.


def test_enter_is_a_click_and_the_hints_say_which(press):
    box = lfn.sandbox("collinear")
    handles = press(box, "3", "enter")
    assert box.points[3].tolist() == [0.5, 0.5]
    assert handles["trial"]["words"] == "There is no trial point"
    assert "swaps" in handles["0"]["hint"] and "try a new point" not in box.caption
    press(box, "trial", x=2)
    assert_array_equal(box.trial, (1, 0.5))

    box._editing = True
    handles = press(box, "trial", "enter")
    assert box.points[-1].tolist() == [1, 0.5]
    assert "removes" in handles["4"]["hint"] and "adds" in handles["trial"]["hint"]
    assert list(press(box, "0", "enter")) == ["0", "1", "2", "3", "trial"]
    press(box, "0", "undo")
    assert len(box.points) == 5
    box.trial = None
    assert box.caption.endswith("Click an empty place to add a point, or a point to remove it.")


def test_a_key_towards_undefined_ground_gets_words(press):
    box = lfn.sandbox("collinear", lambda x: x @ x if x[1] < 1.1 else np.nan)
    press(box, "3", y=1)
    assert box._player.status["error"].startswith("F is undefined at (0, 1.25)")
    assert box.points[3].tolist() == [0, 1]


@pytest.mark.parametrize(("name", "panels"), [("beale", "surface"), ("quadratic_3d", "overview")])
def test_arrows_turn_as_a_drag_does(name, panels, press, ask, solved):
    by_key, by_drag = (lfn.explore(solved(name), panels=panels) for _ in range(2))
    handles = press(by_key, "turn", x=1, y=-0.1)
    ask(by_drag, "pointer", action="down", x=100, y=100)
    ask(by_drag, "pointer", action="up", x=130, y=103)
    assert by_key.turn == by_drag.turn == (-75, 23.5)
    assert handles["turn"]["words"] == "View from azimuth minus 75°, elevation 23.5°"


@pytest.mark.parametrize("x0", [(300.0,), (300.0, -0.002)])
def test_the_start_moves_with_no_call_of_f_and_enter_solves_from_its_ring(x0, press, ask):
    calls = []

    def F(x):
        calls.append(x)
        return np.sum((x / x0 - 2) ** 2)

    view = lfn.explore(F, x0, scale="auto", sample=False, panels="overview")
    calls.clear()
    left, top, width, height = press(view, "start", x=2, y=1)["start"]["box"]
    assert not calls and view.x0.tolist() == list(x0)
    other = lfn.explore(view.run, sample=False, panels="overview")
    for action in ("down", "up"):
        ask(other, "pointer", action=action, x=left + width / 2, y=top + height / 2)
    press(view, "start", "enter")
    assert (view.x0 > x0).all()
    assert_allclose(view.x0, other.x0)
