"""An MP4, as Chromium shows it."""

import imageio_ffmpeg
import numpy as np
import pytest
from matplotlib.colors import to_rgb
from PIL import Image

import lfn_viz as lfn
from lfn_viz.draw import style
from lfn_viz.views.film import Film

COLOURS = [style.DELTA, style.MODEL, style.STEP, "#808080"]
WIDTH, HEIGHT = 1280, 720  # At this size a browser takes untagged colours for BT.709.
READ = """async (video, places) => {
    await video.play();
    await new Promise((shown) => video.requestVideoFrameCallback(shown));
    const context = new OffscreenCanvas(video.videoWidth, video.videoHeight).getContext("2d");
    context.drawImage(video, 0, 0);
    return places.map((x) => [...context.getImageData(x, 100, 1, 1).data].slice(0, 3));
}"""


def test_the_colours_are_those_that_were_drawn(browser, solved, tmp_path, monkeypatch):
    drawn = np.rint(255 * np.array([to_rgb(colour) for colour in COLOURS]))
    stripes = Image.fromarray(drawn[None].astype("u1")).resize((WIDTH, HEIGHT), Image.NEAREST)
    monkeypatch.setattr(Film, "images", lambda self: iter([stripes] * len(self)))
    path = lfn.animate(solved("beale"), tmp_path / "out.mp4", last=4, speed=10)
    with browser.new_page() as page:
        page.set_content("<input type=file><video muted loop></video>")
        video = page.locator("video")
        if not video.evaluate("""video => video.canPlayType('video/mp4; codecs="avc1.64001f"')"""):
            pytest.skip("this Chromium has no H.264 decoder")
        page.set_input_files("input", path)
        video.evaluate("v => { v.src = URL.createObjectURL(v.previousSibling.files[0]); }")
        middles = [int((i + 0.5) * WIDTH / len(COLOURS)) for i in range(len(COLOURS))]
        shown = np.array(video.evaluate(READ, middles))
    assert shown[:, :2] == pytest.approx(drawn[:, :2], abs=3)
    # With no GPU, Chromium's own conversion is less exact in blue. ffmpeg's shows the file is true.
    assert shown[:, 2] == pytest.approx(drawn[:, 2], abs=10)
    _, pixels, *_ = imageio_ffmpeg.read_frames(str(path))
    decoded = np.frombuffer(pixels, "u1").reshape(HEIGHT, WIDTH, 3)
    assert decoded[100, middles] == pytest.approx(drawn, abs=3)
