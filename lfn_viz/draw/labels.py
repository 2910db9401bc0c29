"""Short labels beside markers and curves, each placed where it hides the least."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from matplotlib.path import Path
from numpy.typing import ArrayLike

from lfn_viz.method.arrays import Matrix, Vector

from . import style
from .contours import broken
from .font_outlines import outline
from .notes import Notes
from .obstacles import LEAST_SOLID
from .pen import Pen

# In pixels
_SIZE = 15
_POINT_GAPS = (12, 22, 32, 46, 62)  # to try. Beyond the first, a line leads to the label.
_CURVE_GAPS = (3,)
_LEAST_CURVE = 16  # A shorter one may be under a marker, so it is labelled as a point.
_EDGE_ROOM = 2
_ELBOW_ROOM = 9  # that a label likes to keep from what it does not name
_LEADER_HALF_WIDTH = 2
_ROUGH_STEPS, _FINE_STEPS = 12, 40  # along a leader, to choose it and to draw it

_TURNS = np.radians([30, 150, -30, -150, 0, 180, 90, -90, 60, 120, -60, -120])  # the best first
_DIRECTIONS = np.column_stack([np.cos(_TURNS), np.sin(_TURNS)])
_MOST_ANCHORS = 8  # that are tried along a curve

# The cost of a place is the area that the label hides there, in square pixels, and these.
_COST_OF_SOLID = 7  # for each square pixel of a marker or words under a label
_COST_OF_CROWDING = 1 / 30  # for each square pixel of elbow room that is taken
_COST_OF_GAP = 1 / 4  # for each pixel from its anchor
_COST_OF_CROSSING = 40  # for each step that its leader takes through a marker or words


class _Label(NamedTuple):
    letters: Path
    half: Vector  # its size
    anchors: Matrix  # in pixels: one for a point, and several along a curve
    colour: str


class Labels(Notes):
    """Collects the labels of one panel, then draws them all as outlines, which is quick."""

    def __init__(self, pen: Pen) -> None:
        super().__init__(pen)
        self._wanted: list[_Label] = []
        self._leaders: list[Matrix] = []

    def add(self, text: str, anchors: ArrayLike, colour: str = style.INK) -> None:
        """Label a point, or a curve at whichever of the given points has most room."""
        pixels = self.pen.to_pixels(np.reshape(anchors, (-1, 2)))
        visible = pixels[((pixels >= 0) & (pixels <= self.pen.size)).all(axis=1)]
        if not len(visible):
            return
        if len(visible) > 1 and np.ptp(visible, axis=0).max() < _LEAST_CURVE:
            visible = visible[:1]
        first = len(visible) // (_MOST_ANCHORS + 1)
        stride = math.ceil(len(visible) / _MOST_ANCHORS)
        self._wanted.append(_Label(*_letters(text), visible[first::stride], colour))

    def draw(self) -> None:
        if not self._wanted:
            return
        pen = self.pen
        # Points go first, since a curve has places to spare.
        wanted = sorted(self._wanted, key=lambda label: len(label.anchors) > 1)
        xy = pen.from_pixels([self._place(label) for label in wanted])
        if self._leaders:  # One that has to cross a marker or words passes behind them.
            pixels = broken(np.array(self._leaders))
            pixels[self.obstacles.cover(pixels, self.obstacles.is_solid)] = np.nan
            pen.line("leaders", pen.from_pixels(pixels), "path", linewidth=0.7)

        paths, _, _, colours = zip(*wanted, strict=True)
        pen.marks("halos", xy, "tag", paths, edge_width=4, edge="white")
        pen.marks("labels", xy, "tag", paths, edge_width=0, fill=colours)

    def _place(self, label: _Label) -> Vector:
        """Take the cheapest place in the panel. Returns its centre."""
        obstacles, half = self.obstacles, label.half
        anchors, gaps, places = _candidates(label, self.pen.size)
        is_other = np.abs(obstacles.centres - anchors[0]).sum(axis=1) > 1  # than what it names
        costs = (
            np.where(obstacles.is_solid, _COST_OF_SOLID, 1) @ obstacles.hidden(places, half)
            + _COST_OF_CROWDING * is_other @ obstacles.hidden(places, half + _ELBOW_ROOM)
            + _COST_OF_GAP * gaps
        )
        has_leader = gaps > _POINT_GAPS[0]
        if has_leader[costs.argmin()]:  # Only then are the leaders worth the time.
            leaders = _leaders(anchors[has_leader], places[has_leader], half)
            is_hit = obstacles.cover(leaders, is_other & obstacles.is_solid)
            costs[has_leader] += _COST_OF_CROSSING * is_hit.sum(axis=0)

        best = costs.argmin()
        obstacles.add(places[best], half)
        if has_leader[best]:
            leader = _leaders(anchors[best], places[best], half)
            obstacles.add(leader, _LEADER_HALF_WIDTH)
            self._leaders.append(np.linspace(leader[0], leader[-1], _FINE_STEPS))
        return places[best]


@lru_cache(maxsize=512)
def _letters(text: str) -> tuple[Path, Vector]:
    """As one centred path, and half its size in pixels."""
    path, width = outline(text, "bold")
    centred = _SIZE * (np.asarray(path.vertices) - (width / 2, 0))
    return Path(centred, path.codes), np.array([_SIZE / 2 * width, 8])


def _candidates(label: _Label, panel: Vector) -> tuple[Matrix, Vector, Matrix]:
    """For every anchor, gap and direction: the anchor, the gap, and the label's centre."""
    to_try = np.array(_CURVE_GAPS if len(label.anchors) > 1 else _POINT_GAPS)
    choices = np.indices((len(label.anchors), len(to_try), len(_DIRECTIONS)))
    anchor, gap, direction = choices.reshape(3, -1)
    anchors, gaps = label.anchors[anchor], to_try[gap]
    places = anchors + _DIRECTIONS[direction] * (gaps[:, None] + label.half)
    margin = label.half + _EDGE_ROOM
    return anchors, gaps, places.clip(margin, panel - margin)


def _leaders(anchors: Matrix, places: Matrix, half: Vector) -> Matrix:
    """Steps, along a new first axis, from each marker's edge to the nearest edge of its label."""
    ends = anchors.clip(places - half, places + half)
    lengths = np.linalg.norm(ends - anchors, axis=-1, keepdims=True)
    starts = anchors + (ends - anchors) * LEAST_SOLID / np.maximum(lengths, LEAST_SOLID)
    return np.linspace(starts, ends, _ROUGH_STEPS)
