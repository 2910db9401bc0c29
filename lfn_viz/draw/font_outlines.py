"""Text as outlines, put together from remembered letters: ten times as quick as typesetting it."""

from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.colors import to_rgba
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D

from lfn_viz.method.arrays import Matrix

from .plain_artists import plain_font

_SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉"
_MIDDLE = 0.38  # of a line of letters above its baseline, in ems


@lru_cache(maxsize=1024)
def _letter(character: str, weight: str) -> tuple[Matrix, Any, float]:
    """Vertices, codes and advance, in ems. Subscripts are larger than the font's own."""
    if character in _SUBSCRIPTS:
        vertices, codes, advance = _letter(str(_SUBSCRIPTS.index(character)), weight)
        return 0.82 * vertices - (0, 0.24), codes, 0.8 * advance
    font = plain_font(weight, size=text_to_path.FONT_SCALE)
    vertices, codes = text_to_path.get_text_path(font, character)
    wide, narrow = (
        text_to_path.get_text_width_height_descent(text, font, False)[0]
        for text in (f"|{character}|", "||")
    )
    em = text_to_path.FONT_SCALE
    return np.reshape(vertices, (-1, 2)) / em, np.array(codes, Path.code_type), (wide - narrow) / em


@lru_cache(maxsize=256)
def outline(text: str, weight: str = "normal") -> tuple[Path, float]:
    """One line that starts at x = 0 and has its middle at y = 0, and its width, in ems."""
    vertices, codes, advances = zip(*(_letter(letter, weight) for letter in text), strict=True)
    starts = np.cumsum((0, *advances))
    placed = np.vstack(vertices) - (0, _MIDDLE)
    placed[:, 0] += np.repeat(starts[:-1], [len(each) for each in codes])
    return Path(placed, np.concatenate(codes)), float(starts[-1])


def draw_quickly(artist: Text, renderer: Any) -> None:
    """Draw a Text of one line, centred vertically, as its outline."""
    if artist.get_text():
        path, width = outline(artist.get_text(), str(artist.get_fontweight()))
        shift = {"left": 0, "center": 0.5, "right": 1}[artist.get_horizontalalignment()] * width
        size = renderer.points_to_pixels(artist.get_fontsize())
        x, y = artist.get_transform().transform(artist.get_position())
        placing = Affine2D().scale(size).translate(x - shift * size, y)
        context = renderer.new_gc()
        context.set_linewidth(0)
        context.set_snap(False)
        renderer.draw_path(context, path, placing, to_rgba(artist.get_color()))
