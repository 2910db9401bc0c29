"""No key that is pressed in a view edits the notebook or moves in it. Saving and running work."""

from string import ascii_lowercase

import nbformat
import pytest
from playwright.sync_api import expect

expect.set_options(timeout=60_000)

CELLS = (
    "import lfn_viz as lfn\nruns = 0",
    "box = lfn.sandbox('collinear')\nbox",
    "view = lfn.explore(lfn.problems.quadratic_3d, max_evals=30, sample=False)\nview",
    "runs += 1\nlfn.figures.step_curve([1, 1], [[1, 0], [0, 3]])",
    "'the last cell'",
)
SANDBOX, EXPLORER, CURVE = 1, 2, 3
BOOK = "jupyterapp.shell.currentWidget.content"
STATE = f"""({{
    cells: {BOOK}.widgets.map(({{model, inputHidden, outputHidden}}) =>
        [model.id, model.type, model.sharedModel.source, inputHidden, outputHidden]),
    selected: {BOOK}.selectedCells.map(cell => cell.model.id),
    scroll: {BOOK}.outerNode.scrollTop,
}})"""
# Notebook 7 takes keys on their way down, which is the harder case. So here JupyterLab does too.
TAKE_KEYS_EARLY = "document.addEventListener('keydown', jupyterapp, true)"
ARROWS = ["ArrowDown", "ArrowUp", "ArrowRight", "ArrowLeft"]
KEYS = [
    *ascii_lowercase,
    *("d", "d", "1", "Shift+M", "Shift+Z", "Delete", "Backspace", "Alt+Enter"),
    *("Control+z", "Control+Shift+Z", "Control+y", "Control+Shift+ArrowUp", "Control+Shift+Minus"),
    *ARROWS,
    *(f"Shift+{arrow}" for arrow in ARROWS),
    *("PageDown", "PageUp", "End", "Home"),
]
CONTROLS = {
    "a player": (EXPLORER, ".lfn-player"),
    "a picture that does not play": (SANDBOX, ".lfn-player"),
    "a point's handle": (SANDBOX, ".lfn-handle"),
    "the scene's handle": (EXPLORER, ".lfn-handle[data-name=turn]"),
    "a button of the player": (EXPLORER, ".lfn-play"),
    "the player's slider": (EXPLORER, ".lfn-slider"),
    "the speed menu": (EXPLORER, ".lfn-bar select"),
    "the plane menu": (EXPLORER, ".lfn-controls select >> nth=1"),
    "a slider": (CURVE, ".noUi-handle"),
    "a slider's number": (CURVE, ".widget-readout"),
    "a switch": (SANDBOX, "[type=checkbox]"),
    "a button": (SANDBOX, ".lfn-controls button:text('choice')"),
    "the numbers": (SANDBOX, ".lfn-tables"),
}


@pytest.fixture(scope="module")
def notebook(lab, browser):
    with lab.notebook(browser, *CELLS, viewport={"width": 1280, "height": 1600}) as opened:
        opened.player(2)
        opened.page.evaluate(TAKE_KEYS_EARLY)
        opened.player(0).get_by_role("button", name="Numbers").click()
        yield opened
        assert not opened.script_errors


def cell_of(notebook, index):
    return notebook.page.locator(f".jp-Cell[data-windowed-list-index='{index}']")


def type_in_the_code(notebook, index):
    """So that there is an edit to undo, and the focus is in the editor."""
    cell_of(notebook, index).locator(".cm-line").last.click()
    notebook.page.keyboard.press("End")
    notebook.page.keyboard.type(" ")


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


@pytest.mark.parametrize("name", CONTROLS)
def test_no_key_changes_the_notebook_and_escape_returns_to_the_cell(notebook, name):
    page, (index, selector) = notebook.page, CONTROLS[name]
    notebook.python("box.points = 'collinear'")
    type_in_the_code(notebook, index)
    control = cell_of(notebook, index).locator(selector).first
    control.focus()
    before = page.evaluate(STATE)
    for key in KEYS:
        press(page, key)
        assert page.evaluate(STATE) == before, key
    expect(control).to_be_focused()
    press(page, "Escape")
    expect(cell_of(notebook, index)).to_be_focused()
    press(page, "ArrowDown")
    page.wait_for_function(f"{BOOK}.activeCellIndex === {index + 1}")


@pytest.mark.parametrize("dragged", [".lfn-handle >> nth=3", ".noUi-handle"])
def test_ctrl_z_after_a_drag_undoes_the_drag_and_not_the_code(notebook, dragged):
    page = notebook.page
    notebook.python("box.points = 'collinear'; state = box._state")
    expect(notebook.player(0).locator(".lfn-handle").nth(3)).to_have_accessible_name(
        "x 4 is at (0, 1)"
    )
    type_in_the_code(notebook, SANDBOX)
    cells = page.evaluate(STATE)["cells"]
    place = cell_of(notebook, SANDBOX).locator(dragged).bounding_box()
    x, y = place["x"] + place["width"] / 2, place["y"] + place["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x - 30, y, steps=3)
    page.mouse.up()
    notebook.wait_until("box._state is not state and box._press is None")
    press(page, "Control+z")
    notebook.wait_until("box._state is state")
    assert page.evaluate(STATE)["cells"] == cells


def test_after_a_click_beside_a_control_b_adds_no_cell_and_escape_finds_the_views_own(notebook):
    page = notebook.page
    type_in_the_code(notebook, 0)
    cell_of(notebook, EXPLORER).get_by_text("offset in Δ").click()
    press(page, "b", "Escape", "ArrowDown")
    page.wait_for_function(f"{BOOK}.activeCellIndex === {EXPLORER + 1}")
    assert len(page.evaluate(STATE)["cells"]) == len(CELLS)


@pytest.mark.parametrize("position", range(3), ids=["speed", "Lagrange", "plane"])
def test_arrows_change_the_choice_of_a_menu(notebook, position):
    menu = cell_of(notebook, EXPLORER).locator("select").nth(position)
    menu.select_option(index=0)
    menu.press("ArrowDown")
    expect(menu).to_have_js_property("selectedIndex", 1)


def test_space_on_the_scene_plays(notebook):
    player = notebook.player(1)
    player.locator(".lfn-handle[data-name=turn]").press(" ")
    expect(player.locator(".lfn-play")).to_have_text("Pause")
    press(notebook.page, " ")
    expect(player.locator(".lfn-play")).to_have_text("Play")


@pytest.mark.parametrize("selector", [".lfn-player", "select", ".noUi-handle"])
def test_saving_and_running_work_from_a_view(notebook, lab, selector):
    page, cell = notebook.page, cell_of(notebook, CURVE)
    type_in_the_code(notebook, CURVE)
    source = page.evaluate(STATE)["cells"][CURVE][2]
    cell.locator(selector).first.press("x")
    press(page, "Control+s")
    page.wait_for_function("!jupyterapp.shell.currentWidget.context.model.dirty")
    path = lab.folder / page.evaluate("jupyterapp.shell.currentWidget.context.path")
    assert nbformat.read(path, 4).cells[CURVE].source == source

    for keys in ("Control+Enter", "Shift+Enter"):
        runs = int(notebook.python("", "runs"))
        cell.locator(selector).first.press(keys)
        notebook.wait_until(f"runs == {runs + 1}")
        notebook.player(2)
