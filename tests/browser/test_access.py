"""With no mouse, or no sight: axe-core's rules, the keys, and what is announced."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import lfn_viz as lfn

CELLS = (
    "import lfn_viz as lfn\nbox = lfn.sandbox('collinear')\nbox",
    "view = lfn.explore('quadratic_2d', panels=['overview', 'surface'])\nview",
    "runs = [lfn.minimize(lfn.problems.helical_valley, m=m, max_evals=30) for m in (5, 7)]\n"
    "lfn.explore(runs[0], plain=True, sample=False)",
    "race = lfn.compare(*runs, nfev=1, sample=False)\nrace",
    "lfn.figures.step_curve([1, 1], [[1, 0], [0, 3]])",
    "lfn.animate(runs, last=1, sample=False)",
    "lfn.exercises.folded({'a': 1}, lfn.figures.chart({'a': [1, 2]}))",
)
PLAYERS = 6
WCAG = {"runOnly": {"type": "tag", "values": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"]}}
LISTEN = """voice => {
    window.heard = [];
    window.ear?.disconnect();
    window.ear = new MutationObserver(() => voice.textContent && heard.push(voice.textContent));
    ear.observe(voice, {childList: true, subtree: true});
}"""
QUIET = 600  # ms, which is longer than the voice waits


@pytest.fixture(scope="module")
def notebook(lab, browser):
    with lab.notebook(browser, *CELLS, viewport={"width": 1280, "height": 3600}) as opened:
        opened.player(PLAYERS - 1)
        yield opened
        assert not opened.script_errors


def violations(page, context=None):
    found = Axe().run(page, context, WCAG).response
    assert len(found["passes"]) > 10
    return [(rule["id"], node["html"]) for rule in found["violations"] for node in rule["nodes"]]


class Listener:
    def __init__(self, player):
        self.page = player.page
        self.page.wait_for_timeout(QUIET)
        player.locator("[aria-live=polite]").evaluate(LISTEN)

    def hears(self, *keys):
        """The one announcement that follows these keys."""
        for key in keys:
            self.page.keyboard.press(key)
        self.page.wait_for_function("heard.length")
        self.page.wait_for_timeout(QUIET)
        (words,) = self.page.evaluate("heard.splice(0)")
        return words


def focused(page):
    return page.evaluate("document.activeElement.ariaLabel ?? document.activeElement.textContent")


def test_lesson_fours_swaps_by_keys_alone(notebook):
    page, player = notebook.page, notebook.player()
    assert player.locator("[aria-live]").text_content() == ""  # It opens in silence.
    listener = Listener(player)
    player.focus()
    assert focused(page) == "Picture. Tab goes to its handles"
    changes = []
    for name, place in enumerate(["(minus 1, 0)", "(0, 0)", "(1, 0)", "(0, 1)"], 1):
        page.keyboard.press("Tab")
        assert focused(page) == f"x {name} is at {place}"
        words = listener.hears("Enter")
        assert f"You dropped x {name}." in words and "The method drops x 4" in words
        changes.append("no change to the Hessian" not in words.partition("The method")[0])
        assert "The method would drop x 4" in listener.hears("Control+z")
    assert changes == [True, True, True, False]

    assert listener.hears("Tab", "ArrowLeft", "Shift+ArrowUp").startswith(
        "The trial point is at (0.25, 0.525). The method would drop"
    )
    ring = page.locator(".lfn-handle:focus")
    assert ring.evaluate("ring => getComputedStyle(ring).outlineStyle") == "solid"
    page.keyboard.press("Tab")
    assert focused(page) == "Numbers"  # There is no trap.
    page.keyboard.press("Enter")
    expect(player.get_by_role("table")).to_have_count(3)
    expect(player.get_by_role("rowheader", name="x 4, the method’s choice")).to_be_visible()


def test_the_end_of_a_drag_is_announced_once_and_a_double_click_is_one_click(notebook):
    notebook.python("box.points = 'collinear'")
    page, player = notebook.page, notebook.player()
    listener = Listener(player)
    ring = player.locator(".lfn-handle").nth(3).bounding_box()
    x, y = ring["x"] + ring["width"] / 2, ring["y"] + ring["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    for shift in (20, 40):
        page.mouse.move(x + shift, y, steps=3)
        page.wait_for_timeout(QUIET)
    page.mouse.up()
    assert listener.hears().startswith("x 4 is at (0.")
    page.mouse.dblclick(x + 40, y)
    assert "You dropped x 4" in listener.hears()


def test_a_button_that_is_disabled_hands_the_keys_back(notebook):
    notebook.python("box.points = 'collinear'")
    button = notebook.page.get_by_role("button", name="Method’s choice")
    expect(button).to_be_enabled()
    button.press("Enter")
    expect(notebook.player()).to_be_focused()


def test_steps_and_questions_are_announced_once_and_play_only_at_its_end(notebook):
    page, player = notebook.page, notebook.player(1)
    listener = Listener(player)
    player.focus()
    assert "the step. The step (equation 1.2)" in listener.hears("ArrowRight")
    player.get_by_role("button", name="Predict first").press("Enter")
    page.wait_for_timeout(QUIET)
    assert listener.hears("ArrowRight").startswith("Predict: Which point will leave?")
    assert "leaves because" in listener.hears("ArrowRight")
    player.get_by_role("button", name="Predict first").press("Enter")

    player.get_by_label("Speed of play").select_option("2 phase")
    player.press(" ")
    page.wait_for_function("p => p.dataset.index >= 6", arg=player.element_handle())
    assert page.evaluate("heard") == []
    assert listener.hears(" ").startswith("Iteration ")


def test_keys_turn_the_surface_and_start_elsewhere(notebook):
    player = notebook.player(1)
    listener = Listener(player)
    player.focus()
    assert listener.hears("Tab", "ArrowRight").startswith("Next start at (")
    assert "matches F at the 5 points" in listener.hears("Enter")
    assert notebook.python("", "bool(view.x0[0] > lfn.problems.quadratic_2d.x0[0])") == "True"
    assert listener.hears("Tab", "ArrowLeft") == "View from azimuth minus 45°, elevation 22°."
    assert "the step" in listener.hears("PageDown")


def test_each_slider_speaks_its_real_value(notebook):
    page = notebook.page
    slider = page.get_by_role("slider", name="ρ end").first
    expect(slider).to_have_attribute("aria-valuetext", "1 times 10 to the minus 6")
    slider.press("ArrowRight")
    expect(slider).to_have_attribute("aria-valuetext", "1.26 times 10 to the minus 6")
    notebook.wait_until("view.run.options.rho_end > 1.2e-6")
    curve = notebook.player(4)
    curve.get_by_role("slider", name="Δ").press("ArrowRight")
    expect(curve.get_by_role("slider", name="Δ")).to_have_attribute("aria-valuetext", "1.05")
    expect(curve.locator(".lfn-transport").get_by_text("Δ")).to_be_visible()


def test_in_a_race_the_buttons_hold_still(notebook):
    player = notebook.player(3)
    player.evaluate("player => player.style.width = '560px'")
    tops = set()
    for nfev in (1, 9, 30):
        notebook.python(f"race.nfev = {nfev}")
        expect(player).to_have_attribute("data-index", str(nfev - 1))
        tops.add(player.locator(".lfn-play").evaluate("button => button.offsetTop"))
    assert len(tops) == 1


@pytest.mark.parametrize("theme", ["Light", "Dark"])
def test_axe_finds_no_violation_in_any_widget(notebook, theme):
    page = notebook.page
    notebook.command("apputils:change-theme", theme=f"JupyterLab {theme}")
    expect(page.locator("body")).to_have_attribute("data-jp-theme-name", f"JupyterLab {theme}")
    page.locator("#jupyterlab-splash").wait_for(state="detached")
    page.evaluate("""() => {
        for (const button of document.querySelectorAll(".lfn-bar > button:not([hidden])")) {
            if (button.textContent === "More" || button.ariaExpanded === "false") button.click();
        }
        document.querySelector(".jp-OutputArea details").open = true;
    }""")
    expect(page.locator(".lfn-tables:has(table)")).to_have_count(4)
    notebook.player().locator(".lfn-handle").first.focus()
    try:
        assert violations(page, ".lfn-view, .jp-OutputArea details") == []
    finally:
        notebook.command("apputils:change-theme", theme="JupyterLab Light")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_no_violation_on_an_exported_page(browser, solved, tmp_path, scheme):
    runs = [solved("beale", m=m) for m in (4, 6)]
    path = lfn.animate(runs, tmp_path / "page.html", last=1, phases=True, sample=False)
    page = browser.new_page(color_scheme=scheme)
    page.goto(path.as_uri())
    listener = Listener(page.locator(".lfn-player"))
    assert "the step" in listener.hears("ArrowRight")
    page.get_by_role("button", name="Numbers").press("Enter")
    expect(page.get_by_role("table")).to_have_count(2)
    page.get_by_role("button", name="Predict first").press("Enter")
    assert listener.hears("ArrowRight").startswith("Predict: ")
    assert violations(page) == []
    page.close()
