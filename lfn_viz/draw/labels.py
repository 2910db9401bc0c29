"""Short labels beside markers, each placed where it hides the least."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from matplotlib.path import Path
from numpy.typing import ArrayLike

from lfn_viz.method.arrays import Matrix, Vector

from . import style
from .font_outlines import outline
from .pen import Pen, rectangle

# In pixels
_SIZE = 15
_CARD_LINE, _CARD_MARGIN = 18, 4
_MARKER_REACH = (8.0, 8.0)
_POINT_GAPS = (12.0, 22.0, 32.0, 46.0)  # to try. Beyond the first, a line leads to the label.
_CURVE_GAPS = (3.0,)
_EDGE_ROOM = 2
_ELBOW_ROOM = 9  # that a label likes to keep from what it does not name

_TURNS = np.radians([30, 150, -30, -150, 0, 180, 90, -90, 60, 120, -60, -120])  # the best first
_DIRECTIONS = np.column_stack([np.cos(_TURNS), np.sin(_TURNS)])
_MOST_ANCHORS = 8  # that are tried along a curve

# The cost of a place is the area that the label hides there, in square pixels, and these.
_COST_OF_CROWDING = 1 / 30  # for each square pixel of elbow room that is taken
_COST_OF_STICKING_OUT = 100  # for each pixel beyond the panel
_COST_OF_GAP = 1 / 4  # for each pixel from its anchor
_COST_OF_COVER = 20  # for each place that a card should spare

_HINTING = 1.02  # Typeset text can be this much wider than its outline.


class _Card(NamedTuple):
    """A kind of text on white paper."""

    name: str
    size: float
    weight: str
    corners: Matrix  # the best first


_NOTE = _Card("note", 13, "normal", np.array([(-1, -1), (1, -1), (-1, 1), (1, 1)]))
_HEADLINE = _Card("headline", 14, "bold", np.array([(-1, 1), (1, 1), (-1, -1), (1, -1)]))


class _Label(NamedTuple):
    text: str
    anchors: Matrix  # in pixels: one for a point, and several along a curve
    colour: str

    @property
    def is_of_curve(self) -> bool:
        return len(self.anchors) > 1


@lru_cache(maxsize=512)
def _outline(text: str) -> tuple[Path, Vector]:
    """The letters as one centred path, and half its size in pixels."""
    path, width = outline(text, "bold")
    centred = _SIZE * (np.asarray(path.vertices) - (width / 2, 0))
    return Path(centred, path.codes), np.array([_SIZE / 2 * width, 8])


def _candidates(label: _Label, half: Vector) -> tuple[Matrix, Matrix, Vector]:
    """The anchor, centre and gap of a label, for every anchor with every gap and direction."""
    gaps_to_try = np.array(_CURVE_GAPS if label.is_of_curve else _POINT_GAPS)
    counts = (len(label.anchors), len(gaps_to_try), len(_DIRECTIONS))
    anchor, gap, direction = np.indices(counts).reshape(3, -1)
    anchors, gaps = label.anchors[anchor], gaps_to_try[gap]
    return anchors, anchors + _DIRECTIONS[direction] * (gaps[:, None] + half), gaps


def _areas(overlap: Matrix) -> Vector:
    """The total for each place, from overlaps of shape (2, obstacles, places)."""
    across, up = np.maximum(overlap, 0)
    return (across * up).sum(axis=0)


class Labels:
    """Collects the labels of one panel, then draws them all as outlines, which is quick."""

    def __init__(self, pen: Pen) -> None:
        self._pen = pen
        self._middle = np.array([pen.box.width, pen.box.height]) / 2
        self._wanted: list[_Label] = []
        # The obstacles are boxes, in pixels: a centre and half the size of each.
        self._centres = np.empty((0, 2))
        self._halves = np.empty((0, 2))

    def avoid(self, xy: ArrayLike, reach: tuple[float, float] = _MARKER_REACH) -> None:
        """Keep labels off markers at these places."""
        pixels = self._pen.to_pixels(np.reshape(xy, (-1, 2)))
        self._take(pixels, np.broadcast_to(reach, pixels.shape))

    def add(self, text: str, anchors: ArrayLike, colour: str = style.INK) -> None:
        """Label a point, or a curve at whichever of the given points has most room."""
        pixels = self._pen.to_pixels(np.reshape(anchors, (-1, 2)))
        visible = pixels[((pixels >= 0) & (pixels <= 2 * self._middle)).all(axis=1)]
        if len(visible):
            first = len(visible) // (_MOST_ANCHORS + 1)
            stride = math.ceil(len(visible) / _MOST_ANCHORS)
            self._wanted.append(_Label(text, visible[first::stride], colour))

    def note(self, *lines: str, spare: ArrayLike = ()) -> None:
        """Small print on white, in a corner that is still free. Empty lines are left out.

        spare: places, such as those of a curve, that it should leave in view if it can.
        """
        self._draw_card(_NOTE, [line for line in lines if line], spare)

    def headline(self, lines: Sequence[str], spare: ArrayLike = ()) -> None:
        """Like a note, but bold, and at the top if there is room."""
        self._draw_card(_HEADLINE, lines, spare)

    def draw(self) -> None:
        if not self._wanted:
            return
        # Points go first, since a curve has places to spare.
        wanted = sorted(self._wanted, key=lambda label: label.is_of_curve)
        places, leaders = [], []
        for label in wanted:
            anchor, place, gap = self._place(label)
            places.append(place)
            if gap > _POINT_GAPS[0]:
                leaders += [anchor, place, np.full(2, np.nan)]
        if leaders:
            self._pen.line("leaders", self._pen.from_pixels(leaders), "path", linewidth=0.7)

        xy = self._pen.from_pixels(places)
        paths = [_outline(label.text)[0] for label in wanted]
        colours = [label.colour for label in wanted]
        self._pen.shapes("halos", xy, paths, size=1, fill="white", edge="white", edge_width=4)
        self._pen.shapes("labels", xy, paths, size=1, fill=colours, edge="none", edge_width=0)

    def _draw_card(self, card: _Card, lines: Sequence[str], spare: ArrayLike) -> None:
        """In the first of its corners that hides the least."""
        if not lines:
            return
        ems = _HINTING * max(outline(line, card.weight)[1] for line in lines)
        size_that_fits = math.floor((self._pen.box.width - 2 * _CARD_MARGIN - 2) / ems)
        size = min(card.size, size_that_fits)
        half = np.array([size * ems / 2 + _CARD_MARGIN, _CARD_LINE * len(lines) / 2 + 1])
        places = self._middle + (self._middle - half - 1) * card.corners
        spared = self._pen.to_pixels(np.reshape(spare, (-1, 2)))
        covered = (np.abs(places[:, None] - spared) < half).all(axis=-1).sum(axis=1)
        centre = places[np.argmin(_areas(self._overlap(places, half)) + _COST_OF_COVER * covered)]
        self._take(centre, half)

        left, bottom = centre - half
        right, top = centre + half
        paper = self._pen.from_pixels(rectangle(left, right, bottom, top).vertices)
        self._pen.fill("paper", [Path(paper)], "white")
        for row, line in enumerate(lines):
            y = top - 1 - _CARD_LINE * (row + 0.5)
            look = {"fontsize": size, "fontweight": card.weight}
            self._pen.text(card.name, left + _CARD_MARGIN, y, line, **look)

    def _place(self, label: _Label) -> tuple[Vector, Vector, float]:
        """Take the cheapest place. Returns its anchor, its centre and the gap between them."""
        _, half = _outline(label.text)
        anchors, places, gaps = _candidates(label, half)
        overlap = self._overlap(places, half)
        is_other = np.abs(self._centres - label.anchors[0]).sum(axis=1) > 1  # than what it names
        costs = (
            _areas(overlap)
            + _COST_OF_CROWDING * _areas(overlap[:, is_other] + _ELBOW_ROOM)
            + _COST_OF_STICKING_OUT * self._sticking_out(places, half)
            + _COST_OF_GAP * gaps
        )
        best = np.argmin(costs)
        self._take(places[best], half)
        return anchors[best], places[best], gaps[best]

    def _take(self, centres: Matrix, halves: Matrix) -> None:
        """One box or several, which later labels keep off."""
        self._centres = np.vstack([self._centres, centres])
        self._halves = np.vstack([self._halves, halves])

    def _sticking_out(self, places: Matrix, half: Vector) -> Vector:
        """For a box at each place, the pixels by which it passes the panel's edges."""
        reach = np.abs(places - self._middle) + half + _EDGE_ROOM
        return np.maximum(reach - self._middle, 0).sum(axis=1)

    def _overlap(self, places: Matrix, half: Vector) -> Matrix:
        """How far a box at each place reaches into each obstacle: across, and then up."""
        overlap = np.empty((2, len(self._centres), len(places)))
        for axis in (0, 1):
            apart = np.abs(np.subtract.outer(self._centres[:, axis], places[:, axis]))
            touching = half[axis] + 1 + self._halves[:, axis]  # the distance at which they touch
            overlap[axis] = touching[:, None] - apart
        return overlap
