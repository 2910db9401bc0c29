"""The exported page, opened from disk with no kernel."""

import base64
import io

import numpy as np
from PIL import Image
from playwright.sync_api import expect

import lfn_viz as lfn
from lfn_viz.draw.palette import with_palette
from lfn_viz.views.explorer.figure import Painter
from lfn_viz.views.explorer.frame import Frame, Viewpoint
from lfn_viz.views.explorer.replay import Replay

TITLE = "</script><!-- frames --><b>$title_1 & café"


def test_it_steps_plays_and_switches_runs_without_any_request(browser, solved, tmp_path):
    runs = {"m = 4": solved("rosenbrock", m=4), "</script><i>3-D": solved("helical_valley")}
    path = lfn.animate(runs, tmp_path / "a page.html", TITLE, last=5, phases=True, speed=20)
    page, requests, errors = browser.new_page(viewport={"width": 1280, "height": 720}), [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))
    page.goto(path.as_uri())
    player = page.locator(".lfn-player")
    expect(player).to_have_attribute("data-index", "0")
    assert page.title() == page.locator("h1").text_content() == TITLE
    assert page.locator("#choice option").all_text_contents() == list(runs)

    player.locator(".lfn-slider").fill("4")
    player.press("ArrowRight")
    player.press("PageDown")
    expect(player).to_have_attribute("data-index", "14")
    expect(player.locator(".lfn-heading")).to_contain_text("Iteration 4 of")
    url = player.locator("canvas").evaluate("canvas => canvas.toDataURL()")
    shown = Image.open(io.BytesIO(base64.b64decode(url.partition(",")[2])))
    frame = Frame(Replay(runs["m = 4"]), 4, "choose", Viewpoint())
    direct = with_palette(Painter(2).draw(frame).image())
    assert (np.asarray(shown.convert("RGB")) != np.asarray(direct.convert("RGB"))).mean() < 1e-4

    page.select_option("#choice", index=1)
    page.keyboard.press("Home")
    expect(player.locator(".lfn-caption")).to_contain_text("at the 7 points")
    page.keyboard.press(" ")
    expect(player).to_have_attribute("data-index", "19")
    player.get_by_text("Full screen").click()
    page.wait_for_function("document.fullscreenElement?.matches('.lfn-player')")

    assert [url for url in requests if not url.startswith("data:")] == [path.as_uri()]
    assert not errors
    page.close()
