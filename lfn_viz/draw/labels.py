"""Short labels beside markers, each placed where it hides the least."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np
from matplotlib.path import Path
from numpy.typing import ArrayLike

from lfn_viz.method.arrays import Mask, Matrix, Vector

from . import style
from .contours import broken
from .font_outlines import outline
from .pen import Pen, rectangle

# In pixels
_SIZE = 15
_CARD_LINE, _CARD_MARGIN = 18, 4
_MARKER_HALF_SIZE = (8.0, 8.0)
_LEADER_HALF_SIZE = (2.0, 2.0)
_POINT_GAPS = (12.0, 22.0, 32.0, 46.0, 62.0)  # to try. Beyond the first, a line leads to the label.
_CURVE_GAPS = (3.0,)
_LEAST_CURVE = 16  # A shorter one may be under a marker, so it is labelled as a point.
_EDGE_ROOM = 2
_ELBOW_ROOM = 9  # that a label likes to keep from what it does not name
_LEAST_SOLID = 8  # An obstacle that reaches this far is a marker or words, and no piece of a line.
_ROUGH_STEPS, _FINE_STEPS = 12, 40  # along a leader, to choose it and to draw it

# How far a box may move in from its corner, across and up
_LEAST_SHIFT = 22  # which clears an arrowhead at the edge
_SHIFTS = _LEAST_SHIFT * np.array(list(product((0, 1, 2, 4, 6), (0, 1, 2, 3))))

_TURNS = np.radians([30, 150, -30, -150, 0, 180, 90, -90, 60, 120, -60, -120])  # the best first
_DIRECTIONS = np.column_stack([np.cos(_TURNS), np.sin(_TURNS)])
_MOST_ANCHORS = 8  # that are tried along a curve

# The cost of a place is the area that the label hides there, in square pixels, and these.
_COST_OF_SOLID = 7  # for each square pixel of a marker or words under a label
_COST_OF_CROWDING = 1 / 30  # for each square pixel of elbow room that is taken
_COST_OF_GAP = 1 / 4  # for each pixel from its anchor
_COST_OF_CROSSING = 40  # for each step that its leader takes through a marker or words
_COST_OF_COVER = 20  # for each place that a box should spare
_COST_OF_SHIFT = 3  # for each pixel by which a box has left its corner
_COST_OF_HIDING = 30  # for each square pixel of a marker or words under a box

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


@lru_cache(maxsize=512)
def _offsets(text: str, anchors: int) -> tuple[Matrix, Vector]:
    """From its anchor to a label's centre, and the gap, for every anchor, gap and direction."""
    _, half = _outline(text)
    gaps_to_try = np.array(_CURVE_GAPS if anchors > 1 else _POINT_GAPS)
    _, gap, direction = np.indices((anchors, len(gaps_to_try), len(_DIRECTIONS))).reshape(3, -1)
    gaps = gaps_to_try[gap]
    return _DIRECTIONS[direction] * (gaps[:, None] + half), gaps


def _leaders(anchors: Matrix, places: Matrix, half: Vector) -> Matrix:
    """Places from each marker's edge to the nearest edge of its label: (steps, labels, 2)."""
    ends = np.clip(anchors, places - half, places + half)
    lengths = np.linalg.norm(ends - anchors, axis=1, keepdims=True)
    starts = anchors + (ends - anchors) * _LEAST_SOLID / np.maximum(lengths, _LEAST_SOLID)
    return np.linspace(starts, ends, _ROUGH_STEPS)


def _areas(overlap: Matrix) -> Matrix:
    """Of shape (obstacles, places), from overlaps of shape (2, obstacles, places)."""
    across, up = np.maximum(overlap, 0)
    return across * up


class Labels:
    """Collects the labels of one panel, then draws them all as outlines, which is quick."""

    def __init__(self, pen: Pen) -> None:
        self._pen = pen
        self._middle = np.array([pen.box.width, pen.box.height]) / 2
        self._wanted: list[_Label] = []
        # The obstacles are boxes, in pixels: a centre and half the size of each.
        self._centres = np.empty((0, 2))
        self._halves = np.empty((0, 2))
        self._is_solid = np.empty(0, dtype=bool)

    def avoid(self, xy: ArrayLike, half_size: tuple[float, float] = _MARKER_HALF_SIZE) -> None:
        """Keep labels off markers at these places."""
        pixels = self._pen.to_pixels(np.reshape(xy, (-1, 2)))
        self._take(pixels, half_size)

    def add(self, text: str, anchors: ArrayLike, colour: str = style.INK) -> None:
        """Label a point, or a curve at whichever of the given points has most room."""
        pixels = self._pen.to_pixels(np.reshape(anchors, (-1, 2)))
        visible = pixels[((pixels >= 0) & (pixels <= 2 * self._middle)).all(axis=1)]
        if not len(visible):
            return
        if len(visible) > 1 and np.ptp(visible, axis=0).max() < _LEAST_CURVE:
            visible = visible[:1]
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

    def reserve(self, half: Vector, corners: Matrix, spare: ArrayLike = ()) -> Vector:
        """Find room for a box of this half-size in pixels, and return its centre in the panel.

        It takes the first of the corners that hides the least, and moves in to clear a marker.
        """
        spared = self._pen.to_pixels(np.reshape(spare, (-1, 2)))
        in_corner = self._middle - half - 1
        places = self._middle + in_corner * corners
        costs = self._costs_of_box(places, half, spared)
        if costs.min() > _COST_OF_SHIFT * _LEAST_SHIFT:
            shifts = np.minimum(_SHIFTS, np.maximum(in_corner, 0))
            places = (self._middle + (in_corner - shifts) * corners[:, None]).reshape(-1, 2)
            moves = np.tile(shifts.sum(axis=1), len(corners))
            costs = self._costs_of_box(places, half, spared) + _COST_OF_SHIFT * moves
        centre = places[np.argmin(costs)]
        self._take(centre, half)
        return self._pen.from_pixels(centre)

    def draw(self) -> None:
        if not self._wanted:
            return
        # Points go first, since a curve has places to spare.
        wanted = sorted(self._wanted, key=lambda label: label.is_of_curve)
        places, leaders = [], []
        for label in wanted:
            place, leader = self._place(label)
            places.append(place)
            if leader is not None:
                leaders.append(np.linspace(leader[0], leader[-1], _FINE_STEPS))
        if leaders:  # One that has to cross a marker or words passes behind them.
            pixels = broken(np.array(leaders))
            pixels[self._lie_on(self._is_solid, pixels)] = np.nan
            self._pen.line("leaders", self._pen.from_pixels(pixels), "path", linewidth=0.7)

        xy = self._pen.from_pixels(places)
        paths = [_outline(label.text)[0] for label in wanted]
        colours = [label.colour for label in wanted]
        self._pen.shapes("halos", xy, paths, size=1, fill="white", edge="white", edge_width=4)
        self._pen.shapes("labels", xy, paths, size=1, fill=colours, edge="none", edge_width=0)

    def _draw_card(self, card: _Card, lines: Sequence[str], spare: ArrayLike) -> None:
        if not lines:
            return
        ems = _HINTING * max(outline(line, card.weight)[1] for line in lines)
        size_that_fits = math.floor((self._pen.box.width - 2 * _CARD_MARGIN - 2) / ems)
        size = min(card.size, size_that_fits)
        half = np.array([size * ems / 2 + _CARD_MARGIN, _CARD_LINE * len(lines) / 2 + 1])
        centre = self._pen.to_pixels(self.reserve(half, card.corners, spare))

        left, bottom = centre - half
        right, top = centre + half
        paper = self._pen.from_pixels(rectangle(left, right, bottom, top).vertices)
        self._pen.fill("paper", [Path(paper)], "white")
        for row, line in enumerate(lines):
            y = top - 1 - _CARD_LINE * (row + 0.5)
            look = {"fontsize": size, "fontweight": card.weight}
            self._pen.text(card.name, left + _CARD_MARGIN, y, line, **look)

    def _costs_of_box(self, places: Matrix, half: Vector, spared: Matrix) -> Vector:
        is_covered = np.abs(places[:, :1] - spared[:, 0]) < half[0]
        is_covered &= np.abs(places[:, 1:] - spared[:, 1]) < half[1]
        hidden = np.where(self._is_solid, _COST_OF_HIDING, 1) @ _areas(self._overlap(places, half))
        return hidden + _COST_OF_COVER * is_covered.sum(axis=1)

    def _place(self, label: _Label) -> tuple[Vector, Matrix | None]:
        """Take the cheapest place in the panel. Returns its centre, and its leader if any."""
        _, half = _outline(label.text)
        offsets, gaps = _offsets(label.text, len(label.anchors))
        anchors = label.anchors.repeat(len(gaps) // len(label.anchors), axis=0)
        margin = half + _EDGE_ROOM
        places = np.minimum(np.maximum(anchors + offsets, margin), 2 * self._middle - margin)
        overlap = self._overlap(places, half)
        is_other = np.abs(self._centres - label.anchors[0]).sum(axis=1) > 1  # than what it names
        costs = (
            np.where(self._is_solid, _COST_OF_SOLID, 1) @ _areas(overlap)
            + np.where(is_other, _COST_OF_CROWDING, 0) @ _areas(overlap + _ELBOW_ROOM)
            + _COST_OF_GAP * gaps
        )
        has_leader = gaps > _POINT_GAPS[0]
        best = np.argmin(costs)
        leader = None
        if has_leader[best]:  # Only then are the leaders worth the time.
            leaders = _leaders(anchors, places, half)
            is_hit = self._lie_on(is_other & self._is_solid, leaders[:, has_leader])
            costs[has_leader] += _COST_OF_CROSSING * is_hit.sum(axis=0)
            best = np.argmin(costs)
            if has_leader[best]:
                leader = leaders[:, best]
                self._take(leader, _LEADER_HALF_SIZE)
        self._take(places[best], half)
        return places[best], leader

    def _lie_on(self, obstacles: Mask, pixels: Matrix) -> Mask:
        """For each place, is it on any of these obstacles?"""
        overlap = self._overlap(pixels.reshape(-1, 2), np.zeros(2), obstacles)
        return (np.minimum(*overlap) > 0).any(axis=0).reshape(pixels.shape[:-1])

    def _take(self, centres: Matrix, half: Vector | tuple[float, float]) -> None:
        """One box, or several of one size, which later labels keep off."""
        centres = centres.reshape(-1, 2)
        self._centres = np.concatenate([self._centres, centres])
        self._halves = np.concatenate([self._halves, np.full(centres.shape, half)])
        self._is_solid = np.minimum(*self._halves.T) >= _LEAST_SOLID

    def _overlap(self, places: Matrix, half: Vector, chosen: Mask | slice = slice(None)) -> Matrix:
        """How far a box at each place reaches into each obstacle: across, and then up."""
        centres, halves = self._centres[chosen], self._halves[chosen]
        overlap = np.empty((2, len(centres), len(places)))
        for axis in (0, 1):
            apart = np.abs(np.subtract.outer(centres[:, axis], places[:, axis]))
            touching = half[axis] + 1 + halves[:, axis]  # the distance at which they touch
            overlap[axis] = touching[:, None] - apart
        return overlap
