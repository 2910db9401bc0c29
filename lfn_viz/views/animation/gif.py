"""GIF, a frame at a time: Pillow's own writer would hold them all."""

from pathlib import Path

from PIL import GifImagePlugin

from lfn_viz.draw.palette import CLEAR, difference, with_palette

from .production import Production

LAST_FRAME_SECONDS = 2.0  # at least, so that the loop's restart is plain


def write_gif(production: Production, path: Path) -> None:
    (film,), previous = production.films.values(), None
    with path.open("wb") as file:
        for count, (_, canvas) in enumerate(production.sheets(), 1):
            image = with_palette(production.image(canvas))
            seconds = max(1 / production.speed, LAST_FRAME_SECONDS * (count == len(film)))
            look = {"duration": 1000 * seconds, "disposal": 1}
            if previous is None:
                header, _ = GifImagePlugin.getheader(image.copy(), info={"loop": 0})
                parts = header + GifImagePlugin.getdata(image, **look)  # type: ignore[arg-type]
            else:
                changes = difference(image, previous)
                parts = GifImagePlugin.getdata(changes, transparency=CLEAR, **look)  # type: ignore[arg-type]
            file.writelines(parts)
            parts.clear()  # Some versions of Pillow keep this list.
            previous = image
        file.write(b";")
