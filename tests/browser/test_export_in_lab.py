"""`animate` writes a file from a notebook."""

from playwright.sync_api import expect

CELL = """
import time, lfn_viz as lfn

run = lfn.minimize(lfn.problems.beale)
lfn.animate(run, "slow.gif", last=4, panels=lambda ax, it: time.sleep(0.7));
"""


def test_the_progress_bar_shows_and_then_leaves_nothing(lab, browser):
    with lab.notebook(browser, CELL, runs=False) as notebook:
        notebook.page.evaluate("void jupyterapp.commands.execute('notebook:run-all-cells')")
        outputs = notebook.page.locator(".jp-OutputArea")
        expect(outputs).to_contain_text("/4", timeout=60_000)
        notebook.wait_until("__import__('os').path.exists('slow.gif')")
        expect(outputs).to_have_text("")
        expect(outputs.locator("[data-mime-type*=stderr]")).to_have_count(0)
