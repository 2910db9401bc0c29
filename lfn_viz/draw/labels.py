"""Short labels beside markers, each placed where it hides the least."""

from functools import lru_cache

import numpy as np
from matplotlib.path import Path
from numpy.typing import ArrayLike

from lfn_viz.method.arrays import Matrix, Vector

from . import style
from .font_outlines import outline
from .pen import Pen, rectangle

_TURNS = np.radians([30, 150, -30, -150, 0, 180, 90, -90, 60, 120, -60, -120])
_DIRECTIONS = np.tile(np.column_stack([np.cos(_TURNS), np.sin(_TURNS)]), (4, 1))
_GAPS = np.repeat([12.0, 22.0, 32.0, 46.0], len(_TURNS))
_MARKER_REACH = (8.0, 8.0)


@lru_cache(maxsize=512)
def _outline(text: str) -> tuple[Path, Vector]:
    """The letters as one centred path, and half its size in pixels."""
    path, width = outline(text, "bold")
    centred = 15 * (np.asarray(path.vertices) - (width / 2, 0))
    return Path(centred, path.codes), np.array([7.5 * width, 8])


def _areas(overlap: Matrix) -> Vector:
    """The total for each place, from overlaps of shape (2, obstacles, places)."""
    across, up = np.maximum(overlap, 0)
    return (across * up).sum(axis=0)


class Labels:
    """Collects the labels of one panel, then draws them all as outlines, which is quick."""

    def __init__(self, pen: Pen) -> None:
        self._pen = pen
        self._wanted: list[tuple[str, Matrix, str]] = []
        self._taken = np.empty((0, 4))  # centres and half sizes, in pixels

    def avoid(self, xy: ArrayLike, reach: tuple[float, float] = _MARKER_REACH) -> None:
        """Keep labels off markers at these places."""
        pixels = self._pen.to_pixels(np.reshape(xy, (-1, 2)))
        boxes = np.hstack([pixels, np.broadcast_to(reach, pixels.shape)])
        self._taken = np.vstack([self._taken, boxes])

    def add(self, text: str, anchors: ArrayLike, colour: str = style.INK) -> None:
        """Label a point, or a curve at whichever of the given points has most room."""
        pixels = self._pen.to_pixels(np.reshape(anchors, (-1, 2)))
        visible = pixels[((pixels >= 0) & (pixels <= self._pen.box[2:])).all(axis=1)]
        if len(visible):
            self._wanted.append((text, visible[len(visible) // 9 :: -(-len(visible) // 8)], colour))

    def note(self, *lines: str) -> None:
        """Small print on white, in a corner that is still free. Empty lines are left out."""
        if not (lines := tuple(filter(None, lines))):
            return
        half = np.array([6.5 * max(outline(line)[1] for line in lines) + 4, 9 * len(lines)])
        middle = np.divide(self._pen.box[2:], 2)
        corners = middle + (middle - half - 1) * [(-1, -1), (1, -1), (-1, 1), (1, 1)]
        centre = corners[_areas(self._overlap(corners, half)).argmin()]
        (left, bottom), (right, top) = centre - half, centre + half
        paper = self._pen.from_pixels(rectangle(left, right, bottom, top).vertices)
        self._pen.fill("paper", [Path(paper)], "white")
        for row, line in enumerate(lines):
            self._pen.text("note", left + 4, bottom + 9 + 18 * row, line, fontsize=13)
        self._taken = np.vstack([self._taken, [*centre, *half]])

    def draw(self) -> None:
        if not self._wanted:
            return
        self._wanted.sort(key=lambda label: len(label[1]) > 1)  # A curve has places to spare.
        texts, anchors, colours = zip(*self._wanted, strict=True)
        places, leaders = [], []
        for text, choices in zip(texts, anchors, strict=True):
            anchor, place, gap = self._place(choices, _outline(text)[1])
            places.append(place)
            if gap > _GAPS[0]:
                leaders += [anchor, place, np.full(2, np.nan)]
        if leaders:
            self._pen.line("leaders", self._pen.from_pixels(leaders), "path", linewidth=0.7)
        xy, paths = self._pen.from_pixels(places), [_outline(text)[0] for text in texts]
        self._pen.shapes("halos", xy, paths, 1, "white", "white", edge_width=4)
        self._pen.shapes("labels", xy, paths, 1, list(colours), "none", edge_width=0)

    def _overlap(self, places: Matrix, half: Vector) -> Matrix:
        centres, halves = self._taken.T.reshape(2, 2, -1, 1)
        return half[:, None, None] + 1 + halves - np.abs(places.T.copy()[:, None] - centres)

    def _place(self, anchors: Matrix, half: Vector) -> tuple[Vector, Vector, float]:
        is_curve = len(anchors) > 1
        directions = _DIRECTIONS[: len(_TURNS)] if is_curve else _DIRECTIONS
        gaps = np.full(len(_TURNS), 3.0) if is_curve else _GAPS
        places = (anchors[:, None] + directions * (gaps[:, None] + half)).reshape(-1, 2)
        overlap = self._overlap(places, half)
        hidden = _areas(overlap)
        # A label should be nearer to what it names than to anything else.
        others = np.abs(self._taken[:, :2] - anchors[0]).sum(axis=1) > 1
        hidden += _areas(overlap[:, others] + 9) / 30
        middle = np.divide(self._pen.box[2:], 2)
        outside = np.maximum(np.abs(places - middle) + half + 2 - middle, 0).sum(axis=1)
        best = int(np.argmin(hidden + 100 * outside + np.tile(gaps, len(anchors)) / 4))
        self._taken = np.vstack([self._taken, [*places[best], *half]])
        return anchors[best // len(gaps)], places[best], gaps[best % len(gaps)]
