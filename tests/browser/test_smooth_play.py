"""A timeline with `seconds` and `stops`, in a notebook and on a page."""

import json
import re

import pytest
from playwright.sync_api import expect

import lfn_viz as lfn

SMOOTH = {"seconds": [2, 0.1, 0.1, 3, 0.1, 0.1, 0.1, 2], "stops": [0, 3, 7]}
CELL = f"""import lfn_viz as lfn
film = lfn.animate(lfn.minimize(lfn.problems.beale), last=8, panels=["history"])
film._timeline = lambda: type(film)._timeline(film) | {SMOOTH} | {{"playsAtOnce": False}}
film._redraw()
film"""
WATCH = """player => {
    window.seen = [];
    new MutationObserver(() => seen.push([+player.dataset.index, performance.now()]))
        .observe(player, {attributeFilter: ["data-index"]});
}"""


@pytest.fixture(scope="module", params=["notebook", "page"])
def player(request, browser, tmp_path_factory):
    if request.param == "notebook":
        with request.getfixturevalue("lab").notebook(browser, CELL) as notebook:
            yield notebook.player()
            assert not notebook.script_errors
        return
    path = tmp_path_factory.mktemp("smooth") / "film.html"
    lfn.animate(lfn.minimize(lfn.problems.beale), path, last=8, panels=["history"])
    text = re.sub('"steps": 8', json.dumps({"steps": 8} | SMOOTH)[1:-1], path.read_text("utf-8"))
    path.write_text(text, "utf-8")
    with browser.new_page() as page:
        page.goto(path.as_uri())
        yield page.locator(".lfn-player")


def frames_until(player, last, act):
    """Each frame that shows after the act, with the time at which it came."""
    player.evaluate("() => { seen.length = 0; }")
    act()
    expect(player).to_have_attribute("data-index", str(last), timeout=30_000)
    return dict(player.evaluate("() => seen"))


def test_keys_run_from_stop_to_stop_and_play_holds_at_each(player):
    expect(player).to_have_attribute("data-index", "0")
    player.evaluate(WATCH)
    for key, frames in (("Right", [1, 2, 3]), ("Right", [4, 5, 6, 7]), ("Left", [6, 5, 4, 3])):
        seen = frames_until(player, frames[-1], lambda key=key: player.press(f"Arrow{key}"))
        assert list(seen) == frames
        player.page.wait_for_timeout(300)
        expect(player).to_have_attribute("data-index", str(frames[-1]))
        expect(player.locator(".lfn-play")).to_have_text("Play")

    frames_until(player, 0, lambda: player.press("Home"))
    player.locator("select").select_option(label="2×")
    seen = frames_until(player, 7, lambda: player.press(" "))
    assert list(seen) == [1, 2, 3, 4, 5, 6, 7]
    assert seen[4] - seen[3] > 1000  # 3 s at twice the pace. A slow machine only lengthens it.
