"""For n ≤ 2: F over the whole window, the path so far, and where the close-up is."""

from dataclasses import replace

import numpy as np

from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.contours import SQUARE, broken, unit_grid
from lfn_viz.draw.ground import draw_gaps, draw_ground, ground_levels
from lfn_viz.draw.pen import Box, Pen
from lfn_viz.method.arrays import Matrix

from ..frame import Frame
from ..ground.relief import Relief, relief_of
from ..ground.sampling import Lift, Sample, lift_onto
from ..replay import Replay
from .panel import Panel
from .parts.map_axes import FROM_THE_RUN, annotate_map, map_pen
from .parts.overview_graph import draw_graph, draw_path_on_graph

MOST_WIDENING = 3  # of the window along one axis, so that both axes can have one scale
LEAST_BOX = 30  # pixels. Cross-hairs point at a smaller close-up.
_ARMS = np.array([[(12, 0), (28, 0)], [(0, 12), (0, 28)]], dtype=float)
_CROSS_HAIRS = broken(np.vstack([_ARMS, -_ARMS]))  # in pixels


def draw_overview(canvas: Canvas, box: Box, frame: Frame, has_close_up: bool) -> None:
    """In the user's units."""
    pen = map_pen(canvas, box)
    replay = frame.replay
    draw_f = draw_graph if frame.n == 1 else _draw_map
    draw_path = draw_path_on_graph if frame.n == 1 else _draw_path
    if pen.begin_background(replay.sampler, replay.window.tobytes()):
        draw_f(pen, replay)
    if pen.begin(replay, frame.k, frame.shows_result, frame.progress):
        draw_path(pen, frame, has_close_up)


def _draw_path(pen: Pen, frame: Frame, has_close_up: bool) -> None:
    scale, x0 = frame.run.scale, frame.run.options.x0
    path = np.vstack([x0, scale * frame.path])
    pen.line("path", path, marker=".")
    pen.marks("start", x0)
    pen.marks("failed", frame.failures, size=7)
    if has_close_up:
        centre, half_width = frame.view
        corners = scale * (centre + half_width * SQUARE)
        pen.line("view", corners)
        if np.ptp(pen.to_pixels(corners), axis=0).max() < LEAST_BOX:
            pixels = pen.to_pixels(scale * centre) + _CROSS_HAIRS
            pen.line("cross-hairs", pen.from_pixels(pixels), "path", linewidth=1.2)
    pen.marks("best", path[-1], size=15)


def _draw_map(pen: Pen, replay: Replay) -> None:
    limits = map_limits(replay, pen.box)
    pen.limits(*limits)
    lift = lift_onto(limits)
    relief = relief_of_map(replay, lift)
    values = relief.sample.values
    assert values is not None
    grid = lift(unit_grid(len(values)))
    draw_gaps(pen, relief.gaps, grid)
    draw_ground(pen, values, relief.levels, grid)
    if replay.problem and replay.problem.minimizer is not None:
        pen.marks("minimizer", replay.problem.minimizer)
    annotate_map(pen, relief.notes, relief.is_from_the_run)


def relief_of_map(replay: Replay, lift: Lift) -> Relief:
    """F over a window in the user's units. If F cannot be sampled, the run's values serve."""
    sample = replay.sample(lift, side=161)
    if sample.values is None:
        values = _between_logged_values(replay, lift(unit_grid(81)))
        levels = ground_levels(values)
        return Relief(Sample(values), levels, (FROM_THE_RUN,), is_from_the_run=True)
    _, logged = replay.logged
    return relief_of(sample, logged)


def map_limits(replay: Replay, box: Box) -> Matrix:
    """Two axes share one scale, unless the window is stated or that would hide the path."""
    if replay.n == 1 or (replay.problem and replay.problem.window is not None):
        return replay.window
    widths = np.ptp(replay.window, axis=1)
    pixels = np.array([box.width, box.height])
    with_one_scale = (widths / pixels).max() * pixels
    if (with_one_scale >= MOST_WIDENING * widths).any():
        return replay.window
    return replay.window + np.outer(with_one_scale - widths, (-0.5, 0.5))


def describe_overview(frame: Frame) -> str:
    run = frame.run
    start = frame.place_of(run.options.x0 / run.scale)
    failures = f" F has failed at {len(frame.failures)} points." if len(frame.failures) else ""
    end = frame.place_of(frame.path[-1])
    return f"Overview: the path from the start, {start}, has reached {end}.{failures}"


def _between_logged_values(replay: Replay, grid: Matrix) -> Matrix:
    """Without F: straight lines between the values that the run has already paid for."""
    from scipy.interpolate import griddata  # slow to import, and seldom needed
    from scipy.spatial import QhullError

    try:
        return griddata(*replay.logged, grid, rescale=True)
    except QhullError:  # The points lie on a line.
        return np.full((2, 2), np.nan)


PANEL = Panel(
    name="overview",
    draw=draw_overview,
    describe=describe_overview,
    serves={2},
    is_default=True,
    legend=("ground", "undefined", "unsampled", "best", "failed", "start", "minimizer", "view"),
    pointer="start",
    width=292,
    is_square=True,
    heeds_close_up=True,
)
GRAPH = replace(PANEL, serves={1}, legend=("F", "best", "failed", "view"))
