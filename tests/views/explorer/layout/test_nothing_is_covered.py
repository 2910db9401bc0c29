"""No box, line or label covers a marker or words, judged by what the artists hold."""

from collections import defaultdict
from itertools import combinations, product

import numpy as np
import pytest
from matplotlib.transforms import Bbox

import lfn_viz as lfn
from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.labels import Labels
from lfn_viz.views.explorer.figure import draw_frame
from lfn_viz.views.explorer.frame import Frame
from lfn_viz.views.explorer.layout.page import lay_out
from lfn_viz.views.explorer.phases import PHASES, WHOLE
from lfn_viz.views.explorer.replay import Replay

MARKERS = ("point", "off plane", "remote", "best", "leaving", "left", "trial", "untried")
LABELLED = ("close-up", "lagrange", "scene", "surface")
GRAZE = 1.5  # pixels. So small an overlap hides nothing.


def box_round(xy):
    return Bbox([np.min(xy, axis=0), np.max(xy, axis=0)]).padded(-GRAZE)


class Ink:
    """The boxes and lines of one panel, in pixels."""

    def __init__(self, axes):
        self.axes = axes
        self.artists = defaultdict(list)
        for artist in axes.get_children():
            if artist.get_visible() and artist.get_gid():
                self.artists[artist.get_gid().partition("/")[2]].append(artist)

    def shapes(self, *names):
        boxes = []
        for artist in (artist for name in names for artist in self.artists[name]):
            paths, sizes = artist.get_paths(), np.sqrt(artist.get_sizes())
            for i, place in enumerate(self.axes.transData.transform(artist.get_offsets())):
                path = paths[i % len(paths)]
                drawn = path.vertices[path.codes != path.CLOSEPOLY]
                boxes.append(box_round(place + sizes[i % len(sizes)] * drawn))
        return boxes

    def fills(self, name):
        paths = [path for artist in self.artists[name] for path in artist.get_paths()]
        return [self.axes.transData.transform(path.vertices) for path in paths]

    def segments(self, name):
        """Each unbroken straight line, as many points along it."""
        lines = [self.axes.transData.transform(line.get_xydata()) for line in self.artists[name]]
        pieces = [
            xy[rows]
            for xy in lines
            for rows in np.ma.clump_unmasked(np.ma.masked_invalid(xy[:, 0]))
        ]
        return [np.linspace(piece[0], piece[-1], 60) for piece in pieces]


def crosses(points, box):
    return bool(((points > box.p0) & (points < box.p1)).all(axis=1).any())


def faults_in(axes):
    """The kind of each fault in a panel."""
    ink = Ink(axes)
    markers, labels = ink.shapes(*MARKERS), ink.shapes("labels")
    cards = [box_round(xy) for xy in ink.fills("paper")]
    insets = [box_round(xy) for xy in ink.fills("inset")]
    leaders = ink.segments("leaders")

    for kind, pairs in {
        "card on marker": product(cards, markers),
        "card on card": combinations(cards + insets, 2),
        "label on marker": product(labels, markers),
        "label on label": combinations(labels, 2),
        "label on card": product(labels, cards + insets),
        "marker in inset": product(markers, insets),
    }.items():
        yield from (kind for one, other in pairs if one.overlaps(other))

    for leader in leaders:
        others = [box for box in labels if not box.padded(2 * GRAZE).contains(*leader[-1])]
        strangers = [box for box in markers if not box.padded(4).contains(*leader[0])]
        for kind, boxes in (("card", cards), ("label", others), ("marker", strangers)):
            yield from (f"leader through {kind}" for box in boxes if crosses(leader, box))

    for rim in ink.fills("lens"):
        middle, radius = box_round(rim).get_points().mean(axis=0), np.ptp(rim[:, 0]) / 2
        centres = [box.get_points().mean(axis=0) for box in markers]
        yield from ("marker in lens" for xy in centres if np.hypot(*(xy - middle)) < radius)
        yield from ("card on lens" for card in cards if crosses(rim, card))

    yield from (
        "card on step" for xy, card in product(ink.segments("step"), cards) if crosses(xy, card)
    )
    for label in labels:
        if not (axes.bbox.contains(*label.p0) and axes.bbox.contains(*label.p1)):
            yield "label cut off"


def blank_panel():
    pen = Canvas().lay_out(400, 430).square("panel", 0, 0, 380)
    return pen, Labels(pen)


def test_a_wide_card_moves_in_from_the_arrowheads_at_both_edges():
    pen, labels = blank_panel()
    for place in [(0, 0.96), (0.1, -0.96)]:
        pen.marks("remote", place)
        labels.avoid(place)
        labels.add("x₅ is too far", place)
    labels.headline(["F rose, but this step improves the points", "Δ stays"])
    labels.note("close-up’s plane: through the step")
    labels.draw()
    assert len(Ink(pen.axes).fills("paper")) == 2
    assert not list(faults_in(pen.axes))


def test_a_leader_passes_behind_words_and_stops_short_of_its_own():
    pen, labels = blank_panel()
    crowd = [(x, 0.96) for x in np.linspace(-1, 1, 41)]
    pen.marks("remote", crowd)
    labels.avoid(crowd)
    labels.avoid((0, -0.6), (190, 130))
    labels.add("x₈ leaves", (0, 0.96))
    labels.note("close-up’s plane: through the step")
    labels.draw()
    ink = Ink(pen.axes)
    words = [*ink.shapes("labels"), *map(box_round, ink.fills("paper"))]
    leaders = ink.segments("leaders")
    assert len(leaders) >= 1
    assert not any(crosses(leader, box) for leader, box in product(leaders, words))


@pytest.mark.parametrize("projector", [False, True])
def test_a_sweep_finds_no_struck_words_and_hardly_anything_covered(projector, solved):
    """A crowded panel may have no free place, and which frames are crowded moves with rounding."""
    found = []
    for name in ("himmelblau", "helical_valley", "powell_singular"):
        replay, canvas = Replay(solved(name), sample=False), Canvas()
        layout = lay_out(replay.n, None, projector)
        for k, phase in product(np.linspace(1, replay.run.nit, 6, dtype=int), (*PHASES, WHOLE)):
            figure = draw_frame(canvas, layout, Frame(replay, k, phase)).figure
            panels = [axes for axes in figure.axes if axes.get_label() in LABELLED]
            found.append({kind for axes in panels for kind in faults_in(axes)})
    assert not [kind for kinds in found for kind in kinds if kind.startswith("leader")]
    assert sum(map(bool, found)) <= 0.07 * len(found)


def test_points_on_one_spot_share_a_label(solved, labelled):
    """Seen along z, the first points above and below the start coincide with it."""
    run = solved("quadratic_3d")
    lfn.plot_iteration(run, 1, "model", panels="close-up", plane=(0, 1))
    assert "x₁, x₄, x₇" in labelled
