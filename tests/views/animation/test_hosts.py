"""A failing ffmpeg, and what players make of the files."""

import re
import subprocess
import sys

import imageio_ffmpeg
import pytest
from PIL import Image, ImageSequence

import lfn_viz as lfn
from lfn_viz.views.animation import mp4, run_film

SMALL = {"panels": "close-up", "width": 200}


def description(path):
    command = [imageio_ffmpeg.get_ffmpeg_exe(), "-i", path]
    return subprocess.run(command, capture_output=True, text=True).stderr


def test_the_colours_of_an_mp4_are_tagged(solved, tmp_path):
    path = lfn.animate(solved("beale"), tmp_path / "out.mp4", last=1, **SMALL)
    assert "tv, bt709/bt709/iec61966-2-1" in description(path)


def test_a_failing_ffmpeg_is_reported(solved, tmp_path, monkeypatch):
    monkeypatch.setenv("IMAGEIO_FFMPEG_EXE", sys.executable)  # which rejects the flags
    with pytest.raises(RuntimeError, match=r"ffmpeg.*status 2.*Unknown option"):
        lfn.animate(solved("beale"), tmp_path / "out.mp4", last=3)
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such signal")
@pytest.mark.parametrize("frames_sent", [1, 3], ids=["midway", "after the last frame"])
def test_a_killed_ffmpeg_is_named_and_the_old_video_stays(
    frames_sent, solved, tmp_path, monkeypatch
):
    class Doomed(subprocess.Popen):
        def __init__(self, *arguments, **options):
            super().__init__(*arguments, **options)
            self.sent, self.write = 0, self.stdin.writelines
            self.stdin.writelines = self.write_and_die

        def write_and_die(self, frames):
            self.write(frames)
            self.sent += 1
            if self.sent == frames_sent:
                self.kill()

    monkeypatch.setattr(mp4, "Popen", Doomed)
    (path := tmp_path / "out.mp4").write_text("old")
    with pytest.raises(RuntimeError, match=r"ffmpeg.*SIGKILL"):
        lfn.animate(solved("beale"), path, last=3, **SMALL)
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == "old"


@pytest.mark.parametrize("options", [{"panels": "close-up"}, {"projector": True, "speed": 50}])
def test_a_video_beyond_level_5_1_is_refused_with_a_width_that_is_within_it(
    options, solved, tmp_path
):
    path = tmp_path / "out.mp4"
    with pytest.raises(ValueError, match=r"level 5\.1") as refusal:
        lfn.animate(solved("beale"), path, last=1, width=4000, **options)
    width = int(re.search(r"width=(\d+)", str(refusal.value))[1])
    video = lfn.animate(solved("beale"), path, last=1, width=width, **options).read_bytes()
    assert video.partition(b"avcC")[2][3] == 51  # the level, as the file states it


def test_an_error_in_drawing_is_not_taken_for_one_of_the_pipe(solved, tmp_path, monkeypatch):
    def fail_later(canvas, layout, frame, draw=run_film.draw_frame):
        if frame.k == 2:
            raise OSError("a font is missing")
        return draw(canvas, layout, frame)

    monkeypatch.setattr(run_film, "draw_frame", fail_later)
    with pytest.raises(OSError, match="a font is missing"):
        lfn.animate(solved("beale"), tmp_path / "out.mp4", last=2, **SMALL)


@pytest.mark.parametrize("speed", [35, 40, 50])
def test_a_quick_gif_takes_the_right_time(speed, solved, tmp_path):
    path = lfn.animate(solved("beale"), tmp_path / "out.gif", last=9, speed=speed, **SMALL)
    with Image.open(path) as gif:
        *durations, _ = (frame.info["duration"] for frame in ImageSequence.Iterator(gif))
    assert sum(durations) == pytest.approx(1000 * 8 / speed, abs=5)
    assert min(durations) >= 20  # Browsers stretch a shorter frame to 100 ms.
