"""Pictures in 256 colours, which encode several times faster than RGB."""

from io import BytesIO

import numpy as np
from matplotlib.colors import to_rgb
from numpy.typing import NDArray
from PIL import Image

from . import style

CLEAR = 255  # The index that is left for transparency.
OWN_COLOURS = "own colours"  # a key of `image.info`: a user has drawn in it, with any colours
_PILLOWS_STEP = 4  # It tells apart only every fourth level of red, green and blue.


def _edge_colours() -> NDArray[np.uint8]:
    """Each ink, and the blends with the paper and the ground that smooth its edges."""
    inks = [style.MODEL, style.DELTA, style.RHO, style.STEP, style.LEAVING, style.ETA, style.BEST]
    inks += [colour for colour, _, _ in style.SERIES[:4]]
    blends = [(style.INK, "white", 18), (style.INK, style.POSITIVE, 4), (style.INK, style.STEP, 4)]
    blends += [(style.INK, ink, 4) for ink in (style.DELTA, style.RHO)]  # in their casings
    blends += [(ink, "white", 8) for ink in inks]
    blends += [(ink, style.GROUND[1], 4) for ink in inks]
    blends += [(style.MODEL, grey, 9) for grey in ("0.72", "0.86")]  # its faint contours
    colours = np.vstack([np.linspace(to_rgb(a), to_rgb(b), steps) for a, b, steps in blends])
    return np.unique(np.rint(255 * colours).astype(np.uint8), axis=0)


_EDGES = _edge_colours()


def _spanning_colours(image: Image.Image) -> NDArray[np.uint8]:
    """As many, chosen so that every colour of the image is near one, even that of a thin line."""
    spanned = image.quantize(len(_EDGES), Image.Quantize.MAXCOVERAGE)
    return np.array(spanned.getpalette(), np.uint8).reshape(-1, 3)[: len(_EDGES)]


def _flat_colours(image: Image.Image) -> NDArray[np.uint8]:
    """The colours of the areas that are more than a line wide, the commonest first."""
    half_size = (image.width // 2 + 1, image.height // 2 + 1)
    pixels = _packed(image.resize(half_size, Image.Resampling.NEAREST))
    here, left, above = pixels[1:, 1:], pixels[1:, :-1], pixels[:-1, 1:]
    is_flat = (here == left) & (here == above)
    colours, counts = np.unique(here[is_flat], return_counts=True)
    return _unpacked(colours[np.argsort(-counts)])


def _packed(image: Image.Image) -> NDArray[np.uint32]:
    """Red, green, blue and a spare byte as one number, so that colours compare quickly."""
    numbers = np.frombuffer(image.tobytes("raw", "RGBX"), np.uint32)
    return numbers.reshape(image.height, image.width)


def _unpacked(colours: NDArray[np.uint32]) -> NDArray[np.uint8]:
    """A row of red, green and blue for each."""
    return colours.view(np.uint8).reshape(-1, 4)[:, :3]


def in_256_colours(image: Image.Image) -> Image.Image:
    """The colours of the flat areas join the palette as they are."""
    edges = _spanning_colours(image) if image.info.get(OWN_COLOURS) else _EDGES
    flat = _flat_colours(image)[: CLEAR - len(edges)]
    levels = np.resize(np.vstack([flat, edges]), 3 * 256)  # repeated, to fill the palette

    # Pillow rounds each pixel down before it matches. So that a flat colour still finds itself,
    # it matches with a palette that is rounded too. The exact colours then take their places.
    rounded = Image.new("P", (1, 1))
    rounded.putpalette((levels - levels % _PILLOWS_STEP).tolist())
    indexed = image.quantize(palette=rounded, dither=Image.Dither.NONE)
    indexed.putpalette(levels.tolist())
    return indexed


def compacted(image: Image.Image) -> Image.Image:
    """In 256 colours, at a third of the size, unless that would change a user's own."""
    return image if image.info.get(OWN_COLOURS) else in_256_colours(image)


def changes(image: Image.Image, beneath: Image.Image) -> Image.Image:
    """`in_256_colours`, but CLEAR wherever the image beneath is the same."""
    indexed = in_256_colours(image)
    is_same = _packed(image) == _packed(beneath)
    indexed.paste(CLEAR, mask=Image.fromarray(is_same))
    return indexed


def quick_png(image: Image.Image, compression: int = 1) -> bytes:
    file = BytesIO()
    compacted(image).save(file, "png", compress_level=compression)
    return file.getvalue()
