"""MP4, by piping frames to ffmpeg."""

import shutil
import subprocess
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

from PIL import Image

from .frames import Animation

VIDEO_RATE = 30  # frames a second of a smooth film
ENCODER = "libx264"  # H.264, which browsers play. Without it, ffmpeg picks one that they refuse.

_FILTERS = (
    "pad=ceil(iw/2)*2:ceil(ih/2)*2:color=white",  # Players need even sizes.
    # Encode the colours by BT.709, and say so. A player that has to guess shifts them.
    "scale=out_color_matrix=bt709:out_range=tv",
    "format=yuv420p",
    "setparams=colorspace=bt709:range=tv:color_primaries=bt709:color_trc=iec61966-2-1",
)


def write_mp4(animation: Animation, path: Path) -> None:
    program = find_ffmpeg()
    rate = VIDEO_RATE if animation.is_smooth else animation.speed
    images = animation.images(animation.layout())
    first = next(images)
    command = [
        *(program, "-y", "-loglevel", "error"),
        *("-f", "rawvideo", "-pix_fmt", "rgb24", "-s", f"{first.width}x{first.height}"),
        *("-r", str(rate), "-i", "-"),
        *("-vf", ",".join(_FILTERS)),
        *("-c:v", ENCODER, "-crf", "20", "-preset", "veryfast", "-bf", "0"),
        *("-movflags", "+faststart", "-f", "mp4", str(path)),
    ]
    _feed(command, _video_frames(chain([first], images), animation.seconds, rate))


def find_ffmpeg() -> str:
    """The first ffmpeg that can write H.264."""
    unfit = []
    for program in _installed_ffmpegs():
        if _has_encoder(program):
            return program
        unfit.append(program)
    problem = "MP4 needs ffmpeg"
    if unfit:
        problem += f" with the H.264 encoder {ENCODER}, which {' and '.join(unfit)} did not list"
    raise RuntimeError(
        f"{problem}: put one on the PATH or run `pip install imageio-ffmpeg`, "
        "or else write a .gif or .html"
    )


def _installed_ffmpegs() -> Iterator[str]:
    if on_path := shutil.which("ffmpeg"):
        yield on_path
    with suppress(ImportError, RuntimeError):
        import imageio_ffmpeg

        yield str(imageio_ffmpeg.get_ffmpeg_exe())


def _has_encoder(program: str) -> bool:
    try:
        listing = subprocess.run(
            [program, "-encoders"], stdin=subprocess.DEVNULL, capture_output=True, check=False
        )
    except OSError:
        return False
    return ENCODER.encode() in listing.stdout.split()


def _video_frames(
    images: Iterable[Image.Image], durations: Iterable[float], rate: float
) -> Iterator[bytes]:
    """A video has one rate, so an image that holds is repeated."""
    for image, seconds in zip(images, durations, strict=True):
        repeats = max(1, round(seconds * rate))
        yield from [image.tobytes()] * repeats


def _feed(command: list[str], frames: Iterable[bytes]) -> None:
    """Run ffmpeg on these frames. If it fails, the error holds its log."""
    with TemporaryFile() as log:
        with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=log) as ffmpeg:
            assert ffmpeg.stdin is not None
            has_taken_all = all(_send(frame, ffmpeg.stdin) for frame in frames)
            with suppress(OSError):
                ffmpeg.stdin.close()
        if ffmpeg.returncode != 0 or not has_taken_all:
            log.seek(0)
            raise RuntimeError(f"ffmpeg failed: {log.read().decode(errors='replace').strip()}")


def _send(frame: bytes, pipe: IO[bytes]) -> bool:
    """False if ffmpeg has gone, which raises BrokenPipeError, but on Windows OSError(EINVAL)."""
    try:
        pipe.write(frame)
    except OSError:
        return False
    return True
