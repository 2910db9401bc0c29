"""Pictures in 256 colours, which encode several times faster than RGB."""

from io import BytesIO

import numpy as np
from matplotlib.colors import to_rgb
from numpy.typing import NDArray
from PIL import Image, ImageChops

from . import style

CLEAR = 255  # The index that is left for transparency.


def _edge_colours() -> NDArray[np.uint8]:
    """Each ink, and the blends with the paper and the ground that smooth its edges."""
    inks = [style.MODEL, style.DELTA, style.RHO, style.STEP, style.LEAVING, style.ETA, style.BEST]
    inks += [colour for colour, _, _ in style.SERIES[:4]]
    blends = [(style.INK, "white", 18), (style.INK, style.POSITIVE, 4), (style.INK, style.STEP, 4)]
    blends += [(ink, "white", 8) for ink in inks]
    blends += [(ink, style.GROUND[1], 4) for ink in inks]
    blends += [(style.MODEL, grey, 9) for grey in ("0.72", "0.86")]  # its faint contours
    colours = np.vstack([np.linspace(to_rgb(a), to_rgb(b), steps) for a, b, steps in blends])
    return np.unique(np.rint(255 * colours).astype("u1"), axis=0)


_EDGES = _edge_colours()


def _flat_colours(image: Image.Image) -> NDArray[np.uint8]:
    """The colours of the areas that are more than a line wide, the commonest first."""
    width, height = image.width // 2 + 1, image.height // 2 + 1
    halved = image.resize((width, height), Image.Resampling.NEAREST).tobytes("raw", "RGBX")
    pixels = np.frombuffer(halved, "u4").reshape(height, width)  # one number for each colour
    here, left, above = pixels[1:, 1:], pixels[1:, :-1], pixels[:-1, 1:]
    flat, counts = np.unique(here[(here == left) & (here == above)], return_counts=True)
    return flat[np.argsort(-counts)].view("u1").reshape(-1, 4)[:, :3]


def in_256_colours(image: Image.Image) -> Image.Image:
    """The colours of the flat areas join the palette as they are."""
    flat = _flat_colours(image)[: CLEAR - len(_EDGES)]
    colours = np.resize(np.vstack([flat, _EDGES]), 3 * 256)
    palette = Image.new("P", (1, 1))
    palette.putpalette((colours // 4 * 4).tolist())  # Pillow matches by 6 bits, the first if tied.
    indexed = image.quantize(palette=palette, dither=Image.Dither.NONE)
    indexed.putpalette(colours.tolist())
    return indexed


def changes(image: Image.Image, beneath: Image.Image) -> Image.Image:
    """`in_256_colours`, but CLEAR wherever the image beneath is the same."""
    indexed = in_256_colours(image)
    differs = ImageChops.difference(image, beneath).point(lambda level: 255 if level else 0)
    is_same = differs.convert("L").point(lambda level: 0 if level else 255)
    indexed.paste(CLEAR, mask=is_same)
    return indexed


def quick_png(image: Image.Image) -> bytes:
    file = BytesIO()
    in_256_colours(image).save(file, "png", compress_level=1)
    return file.getvalue()
