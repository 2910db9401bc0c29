"""A smooth film, in a notebook and on a page."""

import re

import pytest
from playwright.sync_api import expect

import lfn_viz as lfn

FILM = {"last": 1, "panels": ["history"], "smooth": True}
CELL = f"import lfn_viz as lfn\nlfn.animate(lfn.minimize(lfn.problems.beale), **{FILM})"
WATCH = """player => {
    window.seen = [];
    window.stallAt = null;
    new MutationObserver(() => {
        const index = Number(player.dataset.index);
        const now = performance.now();
        seen.push([index, {time: now, caption: player.querySelector(".lfn-caption").textContent}]);
        while (index === stallAt && performance.now() < now + 500);
    }).observe(player, {attributeFilter: ["data-index"]});
}"""


@pytest.fixture(
    scope="module", params=["page", pytest.param("notebook", marks=pytest.mark.repeats)]
)
def player(request, browser, tmp_path_factory):
    if request.param == "notebook":
        with request.getfixturevalue("lab").notebook(browser, CELL) as notebook:
            yield notebook.player()
            assert not notebook.script_errors
        return
    path = tmp_path_factory.mktemp("smooth") / "film.html"
    lfn.animate(lfn.minimize(lfn.problems.beale), path, **FILM)
    with browser.new_page() as page:
        page.goto(path.as_uri())
        yield page.locator(".lfn-player")


def frames_until(player, last, act):
    """Each frame that shows after the act, with its caption and the time at which it came."""
    player.evaluate("() => { seen.length = 0; }")
    act()
    expect(player).to_have_attribute("data-index", str(last), timeout=30_000)
    return dict(player.evaluate("() => seen"))


def test_keys_run_from_phase_to_phase_and_play_holds_at_each(player):
    expect(player).to_have_attribute("data-index", re.compile(r"\d"))
    last = int(player.locator(".lfn-slider").get_attribute("max")) - 1
    gap = last // 3  # between the four phases
    assert gap > 5
    player.evaluate(WATCH)
    frames_until(player, 0, lambda: player.press("Home"))
    for key, start, stride in (("Right", 0, 1), ("Right", gap, 1), ("Left", 2 * gap, -1)):
        frames = [start + stride * i for i in range(1, gap + 1)]
        seen = frames_until(player, frames[-1], lambda key=key: player.press(f"Arrow{key}"))
        assert list(seen) == frames
        player.page.wait_for_timeout(300)
        expect(player).to_have_attribute("data-index", str(frames[-1]))
        expect(player.locator(".lfn-play")).to_have_text("Play")

    player.locator("select").select_option(label="2×")
    stop = 2 * gap
    player.evaluate(f"() => {{ stallAt = {stop - 1}; }}")  # so that the stop comes late
    seen = frames_until(player, last, lambda: player.press(" "))
    assert list(seen) == list(range(gap + 1, last + 1))
    stated_seconds = (1 + len(seen[stop]["caption"]) / 45) / 2  # by docs/export.md, at 2×
    held_seconds = (seen[stop + 1]["time"] - seen[stop]["time"]) / 1000
    assert held_seconds > 0.95 * stated_seconds > 0.5  # A slow machine only lengthens the hold.
