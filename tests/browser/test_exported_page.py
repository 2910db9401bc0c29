"""The exported page, opened from disk with no kernel."""

import base64
import io

from PIL import Image
from playwright.sync_api import expect

import lfn_viz as lfn
from lfn_viz.draw.canvas import Canvas
from lfn_viz.views.explorer.figure import draw_frame
from lfn_viz.views.explorer.frame import Frame
from lfn_viz.views.explorer.layout.page import lay_out
from lfn_viz.views.explorer.replay import Replay
from lfn_viz.views.explorer.viewpoint import Viewpoint

TITLE = "</script><!-- frames --><b>$title_1 & café"


def test_it_steps_plays_and_switches_runs_without_any_request(
    browser, solved, tmp_path, assert_same_colours
):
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
    frame = Frame(Replay(runs["m = 4"]), 4, "choose", Viewpoint(predicts=True))
    assert_same_colours(shown, draw_frame(Canvas(), lay_out(2), frame).image())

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


def test_full_screen_is_offered_only_where_a_frame_allows_it(browser, solved, tmp_path):
    lfn.animate(solved("beale"), tmp_path / "film.html", last=1, sample=False)
    frame = '<iframe src="film.html" sandbox="allow-scripts" {}></iframe>'  # as of another site
    course = tmp_path / "course.html"
    course.write_text(frame.format("") + frame.format("allowfullscreen"))
    page = browser.new_page()
    page.goto(course.as_uri())
    forbidden, allowed = (page.locator("iframe").nth(i).content_frame for i in (0, 1))
    expect(allowed.get_by_text("Full screen")).to_be_visible()
    expect(forbidden.get_by_text("Numbers")).to_be_visible()
    expect(forbidden.get_by_text("Full screen")).to_be_hidden()
    page.close()


def test_predict_first_in_a_plain_page_is_answered_by_the_full_caption(browser, solved, tmp_path):
    run = solved("beale")
    path = lfn.animate(run, tmp_path / "plain.html", last=1, phases=True, plain=True)
    short, full = (
        lfn.explore(run, k=1, phase="step", plain=plain).caption for plain in (True, False)
    )
    with browser.new_page() as page:
        page.goto(path.as_uri())
        player = page.locator(".lfn-player")
        player.press("ArrowRight")
        expect(player.locator(".lfn-caption")).to_have_text(short)
        player.get_by_text("More").click()
        player.get_by_text("Predict first").click()
        expect(player.locator(".lfn-caption")).to_have_text(full)
