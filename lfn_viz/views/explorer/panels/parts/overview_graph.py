"""The overview for n = 1: the graph of F, the path so far, and where the close-up is."""

import numpy as np

from lfn_viz.draw.contours import broken, unit_grid
from lfn_viz.draw.pen import Pen
from lfn_viz.method.arrays import Vector

from ...frame import Frame
from ...ground.relief import relief_of
from ...ground.sampling import lift_onto
from ...replay import Replay
from .graphs import range_of
from .map_axes import annotate_map

WALL = 3  # The graph leaves the panel at this many times the run's fall above it, or below it.


def draw_path_on_graph(pen: Pen, frame: Frame, has_close_up: bool) -> None:
    replay, run = frame.replay, frame.run
    path = np.column_stack([run.scale * replay.path, replay.best_values])[: len(frame.path)]
    pen.line("path", path, marker="o", markersize=4, linewidth=0.8)

    low, high = pen.axes.get_ylim()
    if has_close_up:
        edges = run.scale * frame.plane.lift([[-1], [1]])
        pen.line("view", broken(np.array([[(x, low), (x, high)] for (x,) in edges])))
    near_the_top = high - (high - low) / 40
    pen.marks("failed", [(x, near_the_top) for (x,) in frame.failures], size=7)
    pen.marks("best", path[-1], size=15)


def draw_graph(pen: Pen, replay: Replay) -> None:
    lift = lift_onto(replay.window)
    sample = replay.sample(lift, side=201)
    points, logged = replay.logged
    if sample.values is None:
        curve = np.column_stack([points, logged])[points[:, 0].argsort()]
    else:
        curve = np.column_stack([lift(unit_grid(len(sample.values), 1)), sample.values])

    middle, half = range_of(_heights_that_matter(replay, curve[:, 1]))
    pen.limits(replay.window[0].tolist(), (middle - half, middle + half))
    pen.line("F", curve, linewidth=2)
    annotate_map(pen, relief_of(sample, logged).notes, is_from_the_run=sample.values is None)


def _heights_that_matter(replay: Replay, values: Vector) -> Vector:
    """Those of the path, and of the rest of F short of any wall or pit that would flatten them."""
    usual = np.append(replay.best_values, np.nanmedian(values))
    room = WALL * np.ptp(usual) or np.inf
    return np.append(usual, np.clip(values, usual.min() - room, usual.max() + room))
