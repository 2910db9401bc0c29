"""A view that can draw only some of its frames, as when a user's panel raises."""

import pytest
from playwright.sync_api import expect

expect.set_options(timeout=30_000)

CELL = """
import lfn_viz as lfn
view = lfn.explore(lfn.problems.beale, panels=["close-up"], max_evals=20)

def draw_all_but_two(canvas, index, draw=view._draw):
    if index in (2, 8):
        raise KeyError(f"<b>{index}</b>")
    return draw(canvas, index)

view._draw = draw_all_but_two
view
"""


@pytest.fixture(scope="module")
def notebook(lab, browser):
    with lab.notebook(browser, CELL) as opened:
        yield opened
        assert not opened.script_errors


@pytest.fixture
def player(notebook):
    player = notebook.player()
    player.press("Home")
    shows(player, 0)
    return player


def shows(player, index):
    expect(player).to_have_attribute("data-index", str(index))
    if index in (2, 8):
        expect(player.locator(".lfn-error")).to_have_text(f"KeyError: '<b>{index}</b>'")
        expect(player).to_contain_text(f"iteration {index // 4 + 1} could not be drawn")
    else:
        expect(player.locator(".lfn-error")).to_be_hidden()
        expect(player.locator("img")).to_have_css("opacity", "1")


def test_the_error_shows_on_its_own_frame_only(notebook, player):
    notebook.wait_until("8 in view._failures")  # It was fetched ahead.
    shows(player, 0)
    for key, index in [("Right", 1), ("Right", 2), ("Right", 3), ("Left", 2), ("Left", 1)]:
        player.press(f"Arrow{key}")
        shows(player, index)
        notebook.wait_until(f"view._index == {index} and (view.error is None) == {index != 2}")


def test_play_stops_at_the_error_and_can_go_on(player):
    player.locator("select").select_option("10 phase")
    for index in (2, 8):
        player.get_by_text("Play", exact=True).click()
        shows(player, index)


def test_python_is_told_too_and_the_view_goes_on(notebook, player):
    notebook.wait_until("view._index == 0")
    # They are compared at once, since the browser may ask for the frame again, and so fail anew.
    notebook.python(
        "try:\n    view.k = 3\nexcept KeyError as error:\n    same = error is view.error"
    )
    assert notebook.python(expression="same") == "True"
    shows(player, 8)
    player.press("ArrowRight")
    shows(player, 9)
    # The kernel hears of the viewer's phase a little later.
    notebook.wait_until("view._index == 9")
    notebook.python("view.k = 2")
    shows(player, 5)


def test_a_slider_that_is_moved_on_that_frame_leaves_no_lasting_error(notebook, player):
    player.get_by_text("Choose").click()
    notebook.wait_until("view._index == 2")
    notebook.python("view.m.value = 6")
    shows(player, 2)
    player.press("ArrowRight")
    shows(player, 3)
