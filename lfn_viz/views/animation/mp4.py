"""MP4, by piping frames to the ffmpeg of imageio-ffmpeg.

That package's own `write_frames` never reads ffmpeg's exit status, so a broken video would pass.
"""

import math
from itertools import chain
from pathlib import Path
from subprocess import PIPE, CalledProcessError, Popen
from typing import Any

from imageio_ffmpeg import get_ffmpeg_exe

from lfn_viz.views.film import Film

VIDEO_RATE = 30  # frames a second of a smooth film

# H.264's level 5.1, the most that many players take, counts blocks of 16 × 16 pixels.
_MOST_BLOCKS, _MOST_BLOCKS_A_SECOND = 36_864, 983_040

_FILTERS = (
    "pad=ceil(iw/2)*2:ceil(ih/2)*2:color=white,"  # Players need even sizes.
    # Encode the colours by BT.709, and say so. A player that has to guess shifts them.
    "scale=out_color_matrix=bt709:out_range=tv,format=yuv420p,"
    "setparams=colorspace=bt709:range=tv:color_primaries=bt709:color_trc=iec61966-2-1"
)


def write_mp4(film: Film, path: Path) -> None:
    rate = VIDEO_RATE if film.moves else film.speed
    images = film.images()
    first = next(images)
    _refuse_too_large(*first.size, rate)
    options = (
        f"-loglevel error -f rawvideo -pix_fmt rgb24 -s {first.width}x{first.height} -r {rate} "
        f"-i - -vf {_FILTERS} -c:v libx264 -crf 20 -preset veryfast -bf 0 -movflags +faststart"
    )
    ffmpeg: Any = Popen([get_ffmpeg_exe(), *options.split(), path], stdin=PIPE, stderr=PIPE)
    try:
        for image, seconds in zip(chain([first], images), film.seconds, strict=True):
            repeats = max(1, round(seconds * rate))  # A video has one rate.
            try:
                ffmpeg.stdin.writelines([image.tobytes()] * repeats)
            except OSError:  # ffmpeg has gone, and its status says why.
                break
    finally:
        _, log = ffmpeg.communicate()
    if ffmpeg.returncode:
        ending = CalledProcessError(ffmpeg.returncode, "ffmpeg")  # It names a signal.
        raise RuntimeError(f"{ending} {log.decode(errors='replace')}")


def _refuse_too_large(width: int, height: int, rate: float) -> None:
    blocks = math.ceil(width / 16) * math.ceil(height / 16)
    room = min(_MOST_BLOCKS, _MOST_BLOCKS_A_SECOND / rate) / blocks
    if room < 1:
        narrower = int(0.98 * width * math.sqrt(room))  # with a little for the partial blocks
        raise ValueError(
            f"a video of {width} × {height} at {rate:g} frames a second is beyond H.264's "
            f"level 5.1, and many players would refuse it; pass width={narrower} or less"
        )
