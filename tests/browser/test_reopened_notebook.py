"""What docs/teaching.md says of a notebook that is saved, and opened again with a new kernel."""

from jupyter_driver import KERNEL
from playwright.sync_api import expect

CELLS = (
    "import lfn_viz as lfn\nview = lfn.explore(lfn.problems.beale)\nview",
    "lfn.plot_iteration(view.run, view.k, view.phase)",
)
SAVE_WIDGET_STATE = "@jupyter-widgets/jupyterlab-manager:saveWidgetState"


def save_and_reopen(notebook):
    page = notebook.page
    notebook.player()
    expect(page.locator(".jp-OutputArea img")).to_have_count(2, timeout=60_000)
    notebook.command("docmanager:save")
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
    page.reload()
    page.wait_for_function(f"{KERNEL}?.status === 'idle'")
    return page.locator(".jp-OutputArea")


def test_a_figure_keeps_its_picture_and_a_player_does_if_widget_state_is_saved(lab, browser):
    with lab.notebook(browser, *CELLS) as notebook:
        outputs = save_and_reopen(notebook)
        expect(outputs.first).to_contain_text("model not found", timeout=60_000)
        expect(outputs.last.locator("img")).to_be_visible()

        notebook.command(SAVE_WIDGET_STATE)
        try:
            notebook.command("notebook:run-all-cells")
            outputs = save_and_reopen(notebook)
            expect(outputs.first.locator(".lfn-stage img")).to_be_visible(timeout=60_000)
        finally:
            notebook.command(SAVE_WIDGET_STATE)
