import ast

import pytest
from playwright.sync_api import expect

from lfn_viz.views.sandbox.figure import PLANE

CELLS = (
    "import lfn_viz as lfn\nbox = lfn.sandbox('collinear')\nbox",
    "runs = [lfn.minimize(lfn.problems.rosenbrock, m=m) for m in (4, 6)]\n"
    "race = lfn.compare(*runs, labels=['<b>four</b>', 'six'], nfev=20)\nrace",
)
PATIENCE = 60  # seconds


@pytest.fixture(scope="module")
def notebook(lab, browser):
    with lab.notebook(browser, *CELLS) as opened:
        opened.player(1)
        yield opened
        assert not opened.script_errors


class Hand:
    def __init__(self, notebook):
        self.notebook, self.mouse = notebook, notebook.page.mouse
        self.view = notebook.page.locator(".lfn-view").first
        self.player = notebook.player()

    def drag(self, start, *ends):
        """In a view of [-2, 2]². With no end, this is a click."""
        for i, (x, y) in enumerate((start, *ends)):
            at = PLANE.left + PLANE.width * (x + 2) / 4, PLANE.top + PLANE.height * (2 - y) / 4
            self.mouse.move(*self.notebook.pixel(self.player, *at), steps=8 if i else 1)
            if not i:
                self.mouse.down()
        self.mouse.up()


def sees(player, words):
    expect(player.locator(".lfn-words")).to_contain_text(words, timeout=1000 * PATIENCE)


def becomes(notebook, expression, expected):
    notebook.wait_until(f"({expression}) == {expected!r}")


@pytest.fixture
def hand(notebook):
    notebook.python("box.points = 'collinear'; box.matrices.value = box._editing.value = False")
    hand = Hand(notebook)
    sees(hand.player, "4 points. The largest |ℓ| in the trust region is 2.")
    yield hand
    assert notebook.python("", "box.error") == "None"


def test_it_fits_the_window(hand):
    room = hand.notebook.page.locator(".jp-WindowedPanel-outer").first.bounding_box()
    assert hand.view.bounding_box()["height"] <= room["height"]


def test_a_drag_snaps_onto_the_line_and_undo_takes_it_back(notebook, hand):
    hand.drag((0, 1), (0.9, 0.8), (0.51, 0.02))
    sees(hand.player, "Condition (2) fails")
    becomes(notebook, "box.points[3].tolist(), box._press", ([0.5, 0], None))
    assert "x 4 is at (0.5, 0)" in hand.player.locator("img").get_attribute("alt")
    expect(hand.player.locator(".lfn-voice")).to_contain_text("one line")
    hand.view.get_by_role("button", name="Undo").click()
    becomes(notebook, "box.points[3].tolist()", [0, 1])


def test_the_grabbed_marker_follows_the_pointer_while_python_is_busy(notebook, hand):
    x, y = notebook.pixel(hand.player, PLANE.left + PLANE.width / 2, PLANE.top + PLANE.height / 4)
    marker = hand.player.locator(".lfn-marker")
    notebook.python("import time; box._pointer = lambda *event: time.sleep(0.5)")
    hand.mouse.move(x, y)
    hand.mouse.down()
    hand.mouse.move(x + 40, y - 20, steps=4)
    box = marker.bounding_box()
    middle = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    hand.mouse.up()
    expect(marker).to_be_hidden(timeout=1000 * PATIENCE)
    notebook.python("del box._pointer")
    assert middle == pytest.approx((x + 40, y - 20), abs=1.5)


def test_the_trial_point_replaces_a_clicked_point_or_the_methods_choice(notebook, hand):
    hand.drag((0.5, 0.5), (1, -1))
    becomes(notebook, "box.trial.tolist()", [1, -1])
    hand.drag((-1, 0))
    sees(hand.player, "You dropped x₁. That gave σ = 1.5")
    sees(hand.player, "drops x₃ instead")
    hand.view.get_by_role("button", name="Undo").click()
    sees(hand.player, "would drop x₃")
    hand.view.get_by_role("button", name="Method’s choice").click()
    becomes(notebook, "box.points.tolist()", [[-1, 0], [0, 0], [1, -1], [0, 1]])


def test_points_are_added_and_removed(notebook, hand):
    hand.view.get_by_label("Click adds or removes").check()
    becomes(notebook, "box._editing.value", True)
    hand.drag((-1, -1))
    sees(hand.player, "5 points")
    hand.drag((1, 0))
    becomes(notebook, "box.points.tolist()", [[-1, 0], [0, 0], [0, 1], [-1, -1]])


def test_a_preset_and_the_matrices(notebook, hand):
    hand.view.locator("select:visible").first.select_option(label="six on a circle")
    sees(hand.player, "one conic")
    hand.view.get_by_label("W and H").check()
    becomes(notebook, "len(box.points), box.matrices.value", (6, True))


def test_a_comparison_steps_by_values_of_f(notebook):
    player = notebook.player(1)
    sees(player, "After 20 values of F. <b>four</b>: iteration")
    player.focus()
    notebook.page.keyboard.press("ArrowRight")
    sees(player, "After 21 values")
    becomes(notebook, "race.nfev", 21)
    first, last = sorted(ast.literal_eval(notebook.python("", "[run.nfev for run in runs]")))
    player.get_by_role("button", name="Next finish").click()
    sees(player, f"After {first} values")
    notebook.page.keyboard.press("End")
    sees(player, f"finished after {last} values")
    sees(player, f"finished after {first} values")
    notebook.python("race.nfev = 7")
    sees(player, "After 7 values")
