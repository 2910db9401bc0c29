"""The explorer in real JupyterLab: keys, clicks and drags, and the state that they leave."""

import re
from ast import literal_eval

import pytest
from playwright.sync_api import expect

from lfn_viz.draw.spoken import spoken

expect.set_options(timeout=30_000)

CELLS = (
    "import math, time\nimport lfn_viz as lfn\nview = lfn.explore(lfn.problems.rosenbrock)\nview",
    "space = lfn.explore(lfn.problems.quadratic_3d)\nspace",
    "space",
    "picky = lfn.explore(lambda x: x @ x + math.sqrt(x[0] + 3), [1, 1], rho_end=0.01)\npicky",
    "lfn.animate(lfn.minimize(lfn.problems.beale), last=4, speed=10)",
    "lfn.explore(lfn.problems.beale, panels=['close-up'], plain=True)",
    "lfn.figures.step_curve([1, 1], [[1, 0], [0, 3]])",
)
SPY = """
def spy(view):
    heard, view._pointer = [], lambda *event: (heard.append(event), time.sleep(0.2), turn(*event))
    turn = type(view)._pointer.__get__(view)
    return heard
"""


@pytest.fixture(scope="module")
def opened(lab, browser):
    with lab.notebook(browser, *CELLS) as notebook:
        notebook.player()
        yield notebook
        assert not notebook.script_errors


@pytest.fixture
def player(opened):
    """The Rosenbrock explorer, with the focus, on its first frame."""
    player = opened.player()
    player.focus()
    opened.page.keyboard.press("Home")
    shows(player, 0)
    yield player
    opened.page.evaluate("document.fullscreenElement && document.exitFullscreen()")


def shows(player, index):
    expect(player).to_have_attribute("data-index", str(index))


def control(player, description):
    rows = player.locator("xpath=ancestor::*[contains(@class, 'lfn-view')]")
    label = player.page.get_by_text(description, exact=True)
    return rows.locator(".widget-inline-hbox").filter(has=label)


def drag_slider(player, description, share):
    slider, mouse = control(player, description), player.page.mouse
    track = slider.locator(".slider-container").bounding_box()
    slider.locator(".noUi-handle, .ui-slider-handle").hover()
    mouse.down()
    mouse.move(track["x"] + share * track["width"], track["y"] + track["height"] / 2, steps=8)
    mouse.up()


def test_it_fits_the_window_with_its_controls(opened):
    room = opened.page.locator(".jp-NotebookPanel-notebook").bounding_box()["height"]
    for position in (0, 1):
        box = opened.player(position).locator("xpath=ancestor::*[contains(@class, 'lfn-view')]")
        assert 350 < box.bounding_box()["height"] < room


def test_keys_and_buttons_step_by_phase_and_by_iteration(opened, player):
    cell = opened.page.evaluate("jupyterapp.shell.currentWidget.content.activeCellIndex")
    keys = {"ArrowRight": 1, "PageDown": 2, "ArrowDown": 6, "PageUp": 5, "ArrowLeft": 4}
    for key, index in (keys | {"ArrowUp": 0}).items():
        opened.page.keyboard.press(key)
        shows(player, index)
    assert opened.page.evaluate("jupyterapp.shell.currentWidget.content.activeCellIndex") == cell
    for text, index in {"»": 4, "›": 5, "Update": 7, "‹": 6, "«": 2}.items():
        player.get_by_text(text, exact=True).click()
        shows(player, index)
    player.locator(".lfn-slider").fill("40")
    shows(player, 158)
    opened.wait_until("(view.k, view.phase) == (40, 'choose')")
    caption = literal_eval(opened.python(expression="view.caption"))
    expect(player.locator(".lfn-caption")).to_have_text(caption)
    expect(player.locator(".lfn-voice")).to_contain_text(spoken(caption))
    assert "Close-up: Q 40 is a" in player.locator("img").get_attribute("alt")
    opened.python("view.k = 9")
    shows(player, 34)


def test_the_notebook_keeps_its_keys_when_the_player_has_no_focus(opened, player):
    player.locator(".lfn-words").click()
    player.blur()
    opened.page.evaluate("jupyterapp.shell.currentWidget.content.activate()")
    opened.page.keyboard.press("ArrowDown")
    opened.page.wait_for_function("jupyterapp.shell.currentWidget.content.activeCellIndex === 1")
    shows(player, 0)


def test_jumps(player):
    player.get_by_text("Next model iteration").click()
    expect(player.locator(".lfn-heading")).to_contain_text("(model iteration): before the step")
    player.get_by_text("Next cut in ρ").click()
    expect(player.locator(".lfn-caption")).to_contain_text("ρ falls to")


def test_play_runs_and_pause_acts_at_once(opened, player):
    player.locator("select").select_option("20 step")
    player.get_by_text("Play", exact=True).click()
    opened.page.wait_for_function("p => p.dataset.index >= 60", arg=player.element_handle())
    opened.page.keyboard.press(" ")
    paused = player.get_attribute("data-index")
    assert int(paused) % 4 == 0
    opened.wait_until(f"view.k == {int(paused) // 4 + 1}")
    opened.page.wait_for_timeout(300)
    shows(player, paused)
    expect(player.locator(".lfn-play")).to_have_text("Play")


def test_predict_first_asks_before_it_shows(opened, player):
    player.get_by_text("Predict first").click()
    opened.wait_until("view.predict_first")
    opened.page.keyboard.press("PageDown")
    expect(player.locator(".lfn-words")).to_contain_text(re.compile(r"^Predict: Where .*\? .*\.$"))
    shows(player, 0)
    opened.page.keyboard.press("PageDown")
    shows(player, 1)
    opened.python("view.predict_first = False")
    expect(player.get_by_text("Predict first")).to_have_attribute("aria-pressed", "false")


def test_a_question_asked_while_the_kernel_is_busy_stays_until_the_frame_changes(opened, player):
    words, version = player.locator(".lfn-words"), int(player.get_attribute("data-version"))
    with opened.busy_kernel():
        player.get_by_text("Predict first").click()
        player.get_by_text("›").click()
        expect(words).to_contain_text("Predict: Where")
    expect(player).to_have_attribute("data-version", str(version + 1))
    assert words.inner_text().startswith("Predict: Where")
    shows(player, 0)
    opened.python("view.k = 2")
    expect(words).to_contain_text("Iteration 2")
    opened.python("view.predict_first = False")


@pytest.mark.parametrize(
    ("description", "share", "outcome"),
    [("m", 1, "m == 6"), ("ρ_beg", 0.6, "rho_beg < 0.1"), ("ρ_end", 0.6, "rho_end > 1e-5")],
)
def test_each_slider_solves_once_and_changes_the_picture(
    description, share, outcome, opened, player
):
    version, before = int(player.get_attribute("data-version")), player.locator("img").screenshot()
    drag_slider(player, description, share)
    expect(player).to_have_attribute("data-version", str(version + 1))
    opened.wait_until(f"view.run.options.{outcome} and view._version == {version + 1}")
    assert player.locator("img").screenshot() != before


def test_the_menu_picks_a_lagrange_function(opened, player):
    control(player, "Lagrange").locator("select").select_option(label="ℓ₂")
    opened.wait_until("view._frame_at(0).row == view.lagrange.value == 1")


def test_a_click_on_the_overview_moves_the_start(opened, player):
    opened.page.mouse.click(*opened.pixel(player, 42 + 0.75 * 242, 26 + 190))
    opened.wait_until("abs(view.x0 - (1, 0.75)).max() < 0.03")


def test_full_screen_goes_to_the_picture_and_keeps_the_controls_in_reach(opened, player):
    version = int(player.get_attribute("data-version"))
    player.get_by_text("Full screen").click()
    expect(player).to_have_attribute("data-version", str(version + 1))
    opened.wait_until("view._projector and not space._projector")
    opened.page.keyboard.press("PageDown")
    shows(player, 1)
    fills = "p => p.querySelector('img').naturalHeight >= 600"
    opened.page.wait_for_function(fills, arg=player.element_handle())
    picture, words = (player.locator(part).bounding_box() for part in ("img", ".lfn-words"))
    assert picture["width"] == 1280 and picture["height"] >= 600
    assert picture["y"] + picture["height"] <= words["y"] < words["y"] + words["height"] < 720
    expect(control(player, "m")).to_be_hidden()
    player.get_by_role("button", name="More").click()
    expect(control(player, "m")).to_be_in_viewport(ratio=1)
    player.get_by_text("Leave full screen").click()
    opened.wait_until("not view._projector")
    expect(player).to_have_attribute("data-version", str(version + 2))
    expect(player.get_by_role("button", name="More")).to_be_hidden()
    expect(player.locator(".lfn-full")).to_have_text("Full screen")


def test_a_presenters_keys_step_whichever_control_was_touched_last(opened, player):
    count_cells = "jupyterapp.shell.currentWidget.content.widgets.length"
    settings = opened.python(expression="view.m.value, view.lagrange.value")
    speed = player.locator("select")
    speed_before = speed.input_value()
    handle = control(player, "m").locator(".noUi-handle")
    player.get_by_text("Full screen").click()
    player.get_by_role("button", name="More").click()
    for presses, touched in enumerate((player, speed, handle), 1):
        touched.focus()
        for key in ("b", "PageDown", "PageDown", "PageUp"):
            opened.page.keyboard.press(key)
        shows(player, presses)
    assert opened.page.evaluate(count_cells) == len(CELLS)
    assert speed.input_value() == speed_before
    assert opened.python(expression="view.m.value, view.lagrange.value") == settings


def test_the_step_curve_follows_a_slider_during_the_drag(opened):
    curve = opened.player(6)
    version, mouse = curve.get_attribute("data-version"), opened.page.mouse
    handle = control(curve, "γ₁").locator(".noUi-handle")
    for _ in range(5):  # A player above may still be changing its height, after full screen.
        handle.hover()
        mouse.down()
        if "noUi-active" in handle.get_attribute("class"):
            break
        mouse.up()
    box = handle.bounding_box()
    mouse.move(box["x"] - 30, box["y"], steps=4)
    expect(curve).not_to_have_attribute("data-version", version)
    mouse.up()


def test_the_plain_form_keeps_all_but_three_controls_behind_more(opened):
    player = opened.player(5)
    view = player.locator("xpath=ancestor::*[contains(@class, 'lfn-view')]")
    in_sight = view.locator("button, select, input, .noUi-handle").filter(visible=True)
    expect(in_sight).to_have_text(["‹", "Play", "›", "More"])
    player.get_by_text("›").click()
    shows(player, 1)
    player.get_by_role("button", name="More").click()
    expect(control(player, "ρ_beg")).to_be_visible()
    expect(player.get_by_text("Predict first")).to_be_visible()
    player.get_by_role("button", name="Less").click()
    expect(in_sight).to_have_count(4)


def test_a_drag_turns_the_scene_without_a_queue_and_a_twin_follows(opened):
    player, mouse = opened.player(1), opened.page.mouse
    opened.python(SPY + "space.turn = (0, 0); heard = spy(space)")
    mouse.move(*opened.pixel(player, 200, 200))
    mouse.down()
    mouse.move(*opened.pixel(player, 300, 240), steps=100)
    mouse.up()
    opened.wait_until("heard and heard[-1][0] == 'up'")
    assert literal_eval(opened.python(expression="space.turn")) == pytest.approx((-50, 20), abs=1)
    assert int(opened.python(expression="len(heard)")) < 70
    version = opened.python(expression="space._version")
    twin = opened.player(2)
    expect(twin).to_have_attribute("data-version", version)
    twin.get_by_text("»").click()
    shows(twin, 4)


def test_an_error_shows_in_the_widget_over_the_last_good_picture(opened):
    player = opened.player(3)
    version = player.get_attribute("data-version")
    drag_slider(player, "ρ_beg", 1)
    expect(player.locator(".lfn-error")).to_contain_text("ValueError")
    assert player.get_attribute("data-version") == version
    player.get_by_text("›").click()
    shows(player, 1)


def test_an_animation_plays_by_itself(opened):
    shows(opened.player(4), 3)


def test_a_cell_run_again_has_one_picture_and_frees_the_old_view(opened, player):
    opened.python(
        "import gc, weakref; old = weakref.ref(view); Out.clear(); _ = __ = ___ = _1 = None"
    )
    for _ in range(2):
        opened.page.evaluate("jupyterapp.shell.currentWidget.content.activeCellIndex = 0")
        opened.command("notebook:run-cell")
        opened.player()
    assert opened.page.locator(".jp-Cell").first.locator("img").count() == 1
    opened.wait_until("old() not in lfn.player.view._displayed")
