"""MP4, by piping frames to ffmpeg."""

import shutil
import subprocess
from contextlib import suppress
from itertools import chain
from pathlib import Path
from tempfile import TemporaryFile

from .frames import Animation

SMOOTH_RATE = 30  # frames a second


def find_ffmpeg() -> str:
    if on_path := shutil.which("ffmpeg"):
        return on_path
    try:
        import imageio_ffmpeg

        return str(imageio_ffmpeg.get_ffmpeg_exe())
    except (ImportError, RuntimeError):
        raise RuntimeError(
            "MP4 needs ffmpeg: put it on the PATH or run `pip install imageio-ffmpeg`, "
            "or else write a .gif or .html"
        ) from None


def write_mp4(animation: Animation, path: Path) -> None:
    command = [find_ffmpeg(), "-y", "-loglevel", "error"]
    images = animation.images(animation.layout())
    first, rate = next(images), SMOOTH_RATE if animation.moves else animation.speed
    command += ["-f", "rawvideo", "-pix_fmt", "rgb24", "-s", f"{first.width}x{first.height}"]
    command += ["-r", str(rate), "-i", "-"]
    command += ["-vf", "pad=ceil(iw/2)*2:ceil(ih/2)*2:color=white"]  # Players need even sizes.
    command += ["-pix_fmt", "yuv420p", "-crf", "20", "-preset", "veryfast", "-bf", "0"]
    command += ["-movflags", "+faststart", "-f", "mp4", str(path)]
    with TemporaryFile() as log:
        with (
            suppress(BrokenPipeError),  # The log says why.
            subprocess.Popen(command, stdin=subprocess.PIPE, stderr=log) as ffmpeg,
        ):
            assert ffmpeg.stdin is not None
            for image, seconds in zip(chain([first], images), animation.seconds, strict=True):
                ffmpeg.stdin.writelines([image.tobytes()] * max(1, round(seconds * rate)))
        if ffmpeg.returncode != 0:
            log.seek(0)
            raise RuntimeError(f"ffmpeg failed: {log.read().decode(errors='replace').strip()}")
