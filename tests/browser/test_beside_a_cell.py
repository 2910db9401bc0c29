"""An explorer that plays on the widgets' own thread, while a cell runs on the main one."""

import pytest

EXPLORER = """
import sys, threading, time
import numpy as np
import lfn_viz as lfn

calls_beside = 0

def valley(x):
    global calls_beside
    calls_beside += threading.current_thread() is not threading.main_thread()
    time.sleep(0.0002)
    return 100 * (x[1] - x[0] ** 2) ** 2 + (1 - x[0]) ** 2

def loud(x):
    print("F is called")
    return x @ x + 1e-9 * np.random.rand()

loud_run = lfn.minimize(loud, [1, 2], max_evals=12)
stdout = sys.stdout
view = lfn.explore(valley, [-1.2, 1], panels=["close-up"])
view
"""
# It waits for the first call of F on the other thread, so that the two are sure to overlap.
OPENING = """
calls_beside, draws = 0, []
np.random.seed(0)
deadline = time.monotonic() + 30
while not calls_beside and time.monotonic() < deadline:
    time.sleep(0.001)
"""
PRINTING = """
for i in range(1000):
    draws.append(np.random.rand())
    print("line", i)
    time.sleep(0.002)
"""
# What this F prints and draws is still hidden, since the cell has the main thread.
PLOTTING = """
for i in range(1000):
    if i % 200 == 0:
        lfn.plot_iteration(loud_run, 1 + i // 200, panels=["close-up"])
    draws.append(np.random.rand())
    print("line", i)
"""
OUTPUT = """position => jupyterapp.shell.currentWidget.content.model.cells.get(position)
    .outputs.toJSON().map(output => output.text ?? output.evalue).join("")"""


@pytest.fixture(scope="module")
def opened(lab, browser):
    with lab.notebook(browser, EXPLORER, "", own_thread=True) as notebook:
        player = notebook.player()
        player.locator("select").select_option("5 step")
        player.get_by_text("Play", exact=True).click()
        yield notebook


@pytest.mark.parametrize("loop", [PRINTING, PLOTTING], ids=["printing", "plotting"])
def test_the_cell_is_untouched(loop, opened):
    opened.page.evaluate(
        """source => {
            const book = jupyterapp.shell.currentWidget.content;
            book.activeCellIndex = 1;
            book.activeCell.model.sharedModel.setSource(source);
        }""",
        OPENING + loop + "calls_meanwhile = calls_beside",
    )
    opened.command("notebook:run-cell")
    assert int(opened.python(expression="calls_meanwhile")) > 0
    lines = opened.page.evaluate(OUTPUT, 1).splitlines()
    assert lines == [f"line {i}" for i in range(1000)]
    assert opened.python(expression="draws == list(np.random.RandomState(0).rand(1000))") == "True"
    assert opened.python(expression="sys.stdout is stdout") == "True"
