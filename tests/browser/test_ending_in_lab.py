"""In real JupyterLab, a run that stops short says so on screen."""

import re

from playwright.sync_api import expect

CELL = """import numpy as np
import lfn_viz as lfn
t, y = np.arange(1, 7), np.array([7, 8, 9, 10, 12, 15])
view = lfn.explore(lambda x: np.abs(x[0] + x[1] * t - y).sum(), [0, 0])
view"""


def test_a_fit_by_least_deviations_ends_with_what_the_check_found(lab, browser):
    with lab.notebook(browser, CELL) as notebook:
        player = notebook.player()
        player.focus()
        notebook.page.keyboard.press("End")
        cost = notebook.python(expression="view.run.check.nfev")
        ending = rf"stops at \(.*\).*not a minimum.* {cost} more values.*F\s=\s3\b.*new x is \("
        caption = player.locator(".lfn-caption")
        expect(caption).to_contain_text(re.compile(ending), timeout=30_000)
        expect(caption).to_be_in_viewport(ratio=1)
