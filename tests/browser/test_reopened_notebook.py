"""What docs/setting-up.md says of a saved notebook, and of players whose kernel has gone."""

import nbformat
import pytest
from jupyter_driver import KERNEL, Notebook, save_settings
from playwright.sync_api import expect

expect.set_options(timeout=60_000)

CELLS = (
    "import lfn_viz as lfn\nview = lfn.explore(lfn.problems.beale, max_evals=20)\nview",
    "lfn.sandbox()",
)
SESSION = "jupyterapp.shell.currentWidget.sessionContext"
RUN_IT = "choose Run ▸ Run All Above Selected Cell, and press Ctrl+Enter."


@pytest.fixture
def user_settings(lab):
    if lab.app != "lab":
        pytest.skip("`lfn-viz lab` starts JupyterLab")

    def choose(**settings):
        save_settings(lab.folder, "jupyterlab-manager/plugin", "@jupyter-widgets", **settings)

    yield choose
    choose()


def run_all(notebook):
    notebook.command("notebook:run-all-cells")
    notebook.player(0)


def assert_is_a_picture_with_no_controls(output):
    expect(output.locator("img")).to_be_visible()
    expect(
        output.locator("button, select, input, .noUi-handle").filter(visible=True)
    ).to_have_count(0)


def assert_is_a_player_without_its_kernel(output):
    assert_is_a_picture_with_no_controls(output)
    line = output.locator(".lfn-view").evaluate("v => getComputedStyle(v, '::before').content")
    assert RUN_IT in line


@pytest.mark.repeats  # test_a_week.py, for one more day
def test_players_reopen_as_pictures_day_after_day_and_live_while_their_kernel_does(
    lab, browser, user_settings
):
    settings_before = sorted((lab.folder / ".config").rglob("*jupyterlab-manager*/*"))
    with lab.notebook(browser, *CELLS) as notebook:
        notebook.player(0)
        notebook.save()
        notebook.reopen()
        notebook.player(0).get_by_text("»").click()
        notebook.wait_until("view.k == 2")

        for _day in (2, 3):
            outputs = notebook.reopen_next_day()
            for output in (outputs.nth(0), outputs.nth(1)):
                output.scroll_into_view_if_needed()
                expect(output).to_contain_text(RUN_IT)
                assert_is_a_picture_with_no_controls(output)
            notebook.save()

        run_all(notebook)
        expect(outputs.first.get_by_text("Play", exact=True)).to_be_visible()
    assert sorted((lab.folder / ".config").rglob("*jupyterlab-manager*/*")) == settings_before


@pytest.mark.repeats  # player/test_saving.py, in a browser
def test_the_file_does_not_grow_with_each_run(lab, browser, user_settings):
    with lab.notebook(browser, *CELLS) as notebook:
        notebook.player(0)
        first_size = (lab.folder / notebook.save()).stat().st_size
        for prepare in (run_all, run_all, Notebook.reopen_next_day, run_all):
            prepare(notebook)
            path = lab.folder / notebook.save()
            assert path.stat().st_size == pytest.approx(first_size, rel=0.01)
        nbformat.validate(nbformat.read(path, 4))

        notebook.command("notebook:clear-all-cell-outputs")
        assert "stand-in" not in (lab.folder / notebook.save()).read_text(encoding="utf-8")


@pytest.mark.repeats  # a player whose kernel ends
def test_a_user_who_saves_widget_state_gets_the_last_frame_and_no_controls(
    lab, browser, user_settings
):
    user_settings(saveState=True)
    with lab.notebook(browser, *CELLS) as notebook:
        notebook.python("view.k = 3")
        expect(notebook.player(0)).to_contain_text("Iteration 3 of")
        notebook.save()
        output = notebook.reopen_next_day().first
        expect(output).to_contain_text("Iteration 3 of")
        assert_is_a_player_without_its_kernel(output)


@pytest.mark.parametrize(
    "ending", ["restartKernel", pytest.param("shutdown", marks=pytest.mark.repeats)]
)
def test_a_player_whose_kernel_ends_puts_its_controls_away(ending, lab, browser):
    with lab.notebook(browser, CELLS[0]) as notebook:
        expect(notebook.player().get_by_text("Play", exact=True)).to_be_visible()
        notebook.page.evaluate(f"{SESSION}.{ending}()")
        assert_is_a_player_without_its_kernel(notebook.page.locator(".jp-OutputArea"))


LOSE_THE_ANSWERS = f"({KERNEL})._ws.onmessage = null"  # as while a laptop sleeps
COUNT_REQUESTS = f"""() => {{
    window.requests = 0;
    {KERNEL}.anyMessage.connect((_, {{msg, direction}}) => {{
        if (direction === "send" && msg.content.data?.content?.type === "frame") window.requests++;
    }});
}}"""


def test_play_goes_on_after_a_reconnection_that_lost_an_answer(lab, browser):
    cell = "import lfn_viz as lfn\nlfn.explore(lfn.problems.rosenbrock)"
    with lab.notebook(browser, cell) as notebook:
        page, player = notebook.page, notebook.player()
        player.locator("select").select_option("20 step")
        page.evaluate(LOSE_THE_ANSWERS)
        player.get_by_text("Play", exact=True).click()
        expect(player).to_contain_text("Waiting for Python")
        notebook.command("kernelmenu:reconnect-to-kernel")
        page.wait_for_function("document.querySelector('.lfn-player').dataset.index > 40")


def test_reconnections_pile_no_requests_on_a_busy_kernel(lab, browser):
    with lab.notebook(browser, CELLS[0]) as notebook:
        page, player = notebook.page, notebook.player()
        with notebook.busy_kernel():
            player.press("End")
            expect(player).to_contain_text("Waiting for Python")
            page.evaluate(COUNT_REQUESTS)
            for _ in range(3):
                page.evaluate(f"{KERNEL}.reconnect()")
            assert page.evaluate("requests") == 0
        expect(player).to_contain_text("the update")
