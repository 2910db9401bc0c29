"""Other systems' ffmpeg, and what players make of the files."""

import errno
import subprocess
import sys

import imageio_ffmpeg
import pytest
from PIL import Image, ImageSequence

import lfn_viz as lfn
from lfn_viz.views.animation import frames, mp4

SMALL = {"panels": "close-up", "width": 200}


def description(path):
    command = [imageio_ffmpeg.get_ffmpeg_exe(), "-i", path]
    return subprocess.run(command, capture_output=True, text=True).stderr


@pytest.fixture
def ffmpeg_without_x264(tmp_path, monkeypatch):
    if sys.platform == "win32":
        pytest.skip("the stand-in is a shell script")
    program = tmp_path / "ffmpeg"
    program.write_text("#!/bin/sh\necho ' V.S... mpeg4 MPEG-4 part 2'\n")
    program.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    return program


def test_an_ffmpeg_without_h264_gives_way_to_imageios(ffmpeg_without_x264, solved, tmp_path):
    path = lfn.animate(solved("beale"), tmp_path / "out.mp4", last=1, **SMALL)
    assert "Video: h264" in description(path)


def test_what_an_ffmpeg_lacks_is_named(ffmpeg_without_x264, solved, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "imageio_ffmpeg", None)
    with pytest.raises(RuntimeError, match=r"libx264.*pip install imageio-ffmpeg") as caught:
        lfn.animate(solved("beale"), tmp_path / "out.mp4")
    assert str(ffmpeg_without_x264) in str(caught.value)


def test_the_colours_of_an_mp4_are_tagged(solved, tmp_path):
    path = lfn.animate(solved("beale"), tmp_path / "out.mp4", last=1, **SMALL)
    assert "tv, bt709/bt709/iec61966-2-1" in description(path)


def test_the_log_is_reported_if_the_pipe_fails_as_on_windows(solved, tmp_path, monkeypatch):
    class Pipe:
        closed = False

        def write(self, data):
            raise OSError(errno.EINVAL, "Invalid argument")

        def close(self):
            if not self.closed:
                self.closed = True
                self.write(b"")

    class Dying(subprocess.Popen):
        def __init__(self, command, stdin, stderr):
            super().__init__([sys.executable, "-c", "exit('No space left')"], stderr=stderr)
            self.stdin = Pipe()

    monkeypatch.setattr(mp4, "find_ffmpeg", lambda: "ffmpeg")
    monkeypatch.setattr(subprocess, "Popen", Dying)
    with pytest.raises(RuntimeError, match="ffmpeg failed: No space left"):
        lfn.animate(solved("beale"), tmp_path / "out.mp4", last=2, **SMALL)


def test_an_error_in_drawing_is_not_taken_for_one_of_the_pipe(solved, tmp_path, monkeypatch):
    def fail_later(canvas, layout, frame, draw=frames.draw_frame):
        if frame.k == 2:
            raise OSError("a font is missing")
        return draw(canvas, layout, frame)

    monkeypatch.setattr(frames, "draw_frame", fail_later)
    with pytest.raises(OSError, match="a font is missing"):
        lfn.animate(solved("beale"), tmp_path / "out.mp4", last=2, **SMALL)


@pytest.mark.parametrize("speed", [35, 40, 50])
def test_a_quick_gif_takes_the_right_time(speed, solved, tmp_path):
    path = lfn.animate(solved("beale"), tmp_path / "out.gif", last=9, speed=speed, **SMALL)
    with Image.open(path) as gif:
        *durations, _ = (frame.info["duration"] for frame in ImageSequence.Iterator(gif))
    assert sum(durations) == pytest.approx(1000 * 8 / speed, abs=5)
    assert min(durations) >= 20  # Browsers stretch a shorter frame to 100 ms.


def test_a_pillow_without_webp_gets_a_clear_error_and_the_old_page_stays(tmp_path, monkeypatch):
    monkeypatch.setattr("PIL.features.check", lambda feature: feature != "webp")
    (page := tmp_path / "run.html").write_text("old")
    with pytest.raises(RuntimeError, match=r"needs WebP.*\.gif"):
        lfn.animate(lfn.minimize(lfn.problems.beale, max_evals=8), page)
    assert list(tmp_path.iterdir()) == [page] and page.read_text() == "old"
