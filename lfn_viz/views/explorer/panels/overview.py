"""The map: F over the whole window, the path so far, and where the close-up is."""

import numpy as np
from matplotlib.ticker import MaxNLocator

from lfn_viz.draw import style
from lfn_viz.draw.canvas import FOOTER, GUTTER, TITLE, Canvas
from lfn_viz.draw.contours import SQUARE, broken, unit_grid
from lfn_viz.draw.ground import draw_ground
from lfn_viz.draw.pen import Box, Pen
from lfn_viz.draw.text import number
from lfn_viz.method.arrays import Matrix, Vector

from ..frame import Frame
from ..replay import Replay

SECONDS = 1.5  # for the values of F
TICKS = 42


def map_box(box: Box) -> Box:
    """What is left of the panel's box inside its title and ticks."""
    size = box.width - TICKS - GUTTER, box.height - TITLE - FOOTER
    return Box(box.left + TICKS, box.top + TITLE, *size)


def overview_pen(canvas: Canvas, box: Box) -> Pen:
    return canvas.pen("overview", map_box(box), margins=(TICKS, TITLE, GUTTER, FOOTER), border=True)


def draw_overview(canvas: Canvas, box: Box, frame: Frame) -> None:
    """In the user's units."""
    pen, replay, run = overview_pen(canvas, box), frame.replay, frame.replay.run
    if pen.begin_background(replay.sampler, replay.window.tobytes()):
        _draw_map(pen, replay)
    if not pen.begin(replay, frame.k, frame.shows_result, frame.progress):
        return
    path, (centre, reach) = run.scale * frame.path, frame.view
    pen.line("path", np.vstack([run.options.x0, path]), marker=".")
    pen.marks("start", run.options.x0)
    pen.marks("failed", failures_so_far(frame), size=7)
    pen.line("view", corners := run.scale * (centre + reach * SQUARE))
    if np.ptp(pen.to_pixels(corners), axis=0).max() < 30:  # The box is too small to find.
        arms = np.array([[(12, 0), (28, 0)], [(0, 12), (0, 28)]], dtype=float)
        pixels = pen.to_pixels(run.scale * centre) + broken(np.vstack([arms, -arms]))
        pen.line("cross-hairs", pen.from_pixels(pixels), "path", linewidth=1.2)
    pen.marks("best", path[-1], size=15)


def failures_so_far(frame: Frame) -> Matrix:
    """The points at which F has failed."""
    spent = frame.it.nfev - (frame.it.trial_value is not None and not frame.shows_result)
    return frame.replay.run.evaluated_points[frame.replay.failures[frame.replay.failures < spent]]


def _draw_map(pen: Pen, replay: Replay) -> None:
    """The axes share one scale, unless the window is stated or that would hide the path."""
    centre, reach = replay.window.mean(axis=1), np.ptp(replay.window, axis=1) / 2
    is_free = replay.problem is None or replay.problem.window is None
    equal = (reach / pen.box[2:]).max() * np.array(pen.box[2:])
    reach = equal if is_free and (equal < 3 * reach).all() else reach
    pen.limits(*np.column_stack([centre - reach, centre + reach]))
    values, _ = replay.sampler.sample(lambda grid: centre + reach * grid, 161, SECONDS)
    title = "Overview: F is flat" if values is not None and not np.ptp(values) else "Overview of F"
    if is_guessed := values is None:
        values, title = _between_logged_values(replay, centre, reach), "F from the run’s values"
    draw_ground(pen, values, centre + reach * unit_grid(len(values)), gaps=not is_guessed)
    if replay.problem and replay.problem.minimizer is not None:
        pen.marks("minimizer", replay.problem.minimizer)
    show_round_ticks(pen)
    pen.title(title)


def show_round_ticks(pen: Pen) -> None:
    """A few short ticks. Where they would share many digits, they count from a stated origin."""
    pen.show_ticks()
    origins = []
    for axis, least in ((pen.axes.xaxis, 2), (pen.axes.yaxis, 3)):
        low, high = axis.get_view_interval()
        inset = 0.06 * (high - low)
        locator = MaxNLocator(least + 1, steps=[1, 2, 5, 10], min_n_ticks=least)
        ticks = np.asarray(locator.tick_values(low + inset, high - inset))
        ticks = ticks[(ticks >= low + inset) & (ticks <= high - inset)]
        origin = ticks[0] if ticks.size and max(-low, high) > 100 * (high - low) else 0.0
        names = [number(tick - origin) for tick in ticks]
        is_long = max(map(len, names), default=0) > 4
        stride = 2 if is_long and len(ticks) > 2 else 1
        axis.set_ticks(ticks[::stride], names[::stride])
        if axis is pen.axes.yaxis:
            axis.set_tick_params(labelrotation=90 if is_long else 0)
            for label in axis.get_ticklabels():
                label.set_verticalalignment("center")
        origins.append(origin)
    if any(origins):
        note = "ticks count from\n({}, {})".format(*(number(origin, 9) for origin in origins))
        pen.text("origin", 4, 4, note, va="bottom", fontsize=style.TEXT_SIZE - 2)


def _between_logged_values(replay: Replay, centre: Vector, reach: Vector) -> Matrix:
    """Without F: straight lines between the values that the run has already paid for."""
    from scipy.interpolate import griddata  # slow to import, and seldom needed

    sound = np.delete(np.arange(replay.run.nfev), replay.failures)
    points = (replay.run.evaluated_points[sound] - centre) / reach
    if np.linalg.matrix_rank(points - points[0], 1e-9) < 2:
        return np.full((2, 2), np.nan)
    return griddata(points, replay.run.evaluated_values[sound], unit_grid(81))
