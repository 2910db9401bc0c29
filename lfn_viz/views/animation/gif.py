"""GIF, a frame at a time: Pillow's own writer would hold them all."""

from pathlib import Path
from typing import Any

from PIL import GifImagePlugin

from lfn_viz.draw.palette import CLEAR, changes, in_256_colours

from .frames import Animation

LAST_FRAME_SECONDS = 2.0  # at least, so that the loop's restart is plain


def write_gif(animation: Animation, path: Path) -> None:
    """Each frame after the first holds only what has changed, with its own table of colours."""
    *durations, last = animation.seconds
    durations.append(max(last, LAST_FRAME_SECONDS))
    previous = None
    with path.open("wb") as file:
        for image, seconds in zip(animation.images(animation.layout()), durations, strict=True):
            look: dict[str, Any] = {"duration": 1000 * seconds, "disposal": 1}
            if previous is None:
                indexed = in_256_colours(image)
                file.writelines(GifImagePlugin.getheader(indexed.copy(), info={"loop": 0})[0])
            else:
                indexed, look["transparency"] = changes(image, previous), CLEAR
            parts = GifImagePlugin.getdata(indexed, include_color_table=True, **look)
            file.writelines(parts)
            parts.clear()  # Some versions of Pillow keep this list.
            previous = image
        file.write(b";")
