"""GIF, a frame at a time: Pillow's own writer would hold them all."""

from pathlib import Path

import numpy as np
from PIL import GifImagePlugin

from lfn_viz.draw.palette import CLEAR, changes, in_256_colours
from lfn_viz.views.film import Film

LAST_FRAME_SECONDS = 2.0  # at least, so that the loop's restart is plain
_KEEP = 1  # the format's code for leaving a frame in place beneath the next
_END_OF_FILE = b";"


def write_gif(film: Film, path: Path) -> None:
    """Each frame after the first holds only what has changed, with its own table of colours."""
    images = film.images()
    previous = None
    with path.open("wb") as file:
        for image, duration in zip(images, _milliseconds(film.seconds), strict=True):
            if previous is None:
                layer = in_256_colours(image)
                header, _ = GifImagePlugin.getheader(layer.copy(), info={"loop": 0})
                file.writelines(header)
            else:
                layer = changes(image, previous)
            parts = GifImagePlugin.getdata(
                layer,
                duration=duration,
                transparency=CLEAR,
                disposal=_KEEP,
                include_color_table=True,
            )
            file.writelines(parts)
            parts.clear()  # Some versions of Pillow keep this list.
            previous = image
        file.write(_END_OF_FILE)


def _milliseconds(seconds: list[float]) -> list[int]:
    """A GIF counts in hundredths of a second. The ends are rounded, so that no error adds up."""
    held = [*seconds[:-1], max(seconds[-1], LAST_FRAME_SECONDS)]
    ends = np.rint(100 * np.cumsum(held)).astype(int)
    return (10 * np.diff(ends, prepend=0)).tolist()
