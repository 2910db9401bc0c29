"""The map: F over the whole window, the path so far, and where the close-up is."""

import numpy as np
from matplotlib.ticker import MaxNLocator

from lfn_viz.draw import style
from lfn_viz.draw.canvas import FOOTER, GUTTER, TITLE, Canvas
from lfn_viz.draw.contours import SQUARE, Contours, is_rough, spread_levels, unit_grid
from lfn_viz.draw.layout import BODY
from lfn_viz.draw.pen import Box, Pen
from lfn_viz.draw.text import number
from lfn_viz.method.arrays import Matrix, Vector

from ..frame import Frame
from ..replay import Replay

SECONDS = 1.5  # for the values of F
TICKS = 42


class Overview:
    width = 292

    def __init__(self, canvas: Canvas, left: int, top: int) -> None:
        box = Box(left + TICKS, top + TITLE, self.width - TICKS - GUTTER, BODY)
        self.pen = canvas.pen("overview", box, margins=(TICKS, TITLE, GUTTER, FOOTER), border=True)

    def draw(self, frame: Frame) -> None:
        pen, replay = self.pen, frame.replay
        if pen.begin_background(replay.sampler, replay.window.tobytes()):
            self._draw_map(replay)
        if pen.begin(replay, frame.k, frame.shows_result):
            self._draw_progress(frame)

    def _draw_map(self, replay: Replay) -> None:
        draw_map(self.pen, replay)

    def _draw_progress(self, frame: Frame) -> None:
        pen, replay, camera = self.pen, frame.replay, frame.camera
        pen.line("path", np.vstack([replay.run.options.x0, frame.path]), marker=".")
        pen.marks("start", replay.run.options.x0)
        pen.marks("failed", failures_so_far(frame), size=7)
        pen.line("view", camera.centre + camera.reach * SQUARE)
        if 2 * camera.reach < 30 * pen.axes.viewLim.width / pen.box.width:
            draw_cross_hairs(pen, camera.centre)  # The box is too small to find.
        pen.marks("best", frame.path[-1], size=15)


def failures_so_far(frame: Frame) -> Matrix:
    """The points at which F has failed."""
    spent = frame.it.nfev - (frame.it.trial_value is not None and not frame.shows_result)
    return frame.replay.run.evaluated_points[frame.replay.failures[frame.replay.failures < spent]]


def draw_cross_hairs(pen: Pen, at: Vector) -> None:
    arms = np.array([[(12, 0), (28, 0)], [(0, 12), (0, 28)]])
    broken = np.concatenate([np.vstack([arms, -arms]), np.full((4, 1, 2), np.nan)], axis=1)
    pen.line("cross-hairs", pen.from_pixels(pen.to_pixels(at) + broken), "path", linewidth=1.2)


def draw_map(pen: Pen, replay: Replay, title: str = "Overview of F") -> None:
    """Shaded contours of F on equal scales, darker where it is higher."""
    centre, reach = replay.window.mean(axis=1), np.ptp(replay.window, axis=1) / 2
    reach = (reach / pen.box[2:]).max() * np.array(pen.box[2:])
    pen.limits(*np.column_stack([centre - reach, centre + reach]))
    show_round_ticks(pen)
    values = replay.sampler.sample(lambda grid: centre + reach * grid, 201, SECONDS)
    if values is None:
        values, title = _between_logged_values(replay, centre, reach), "F from the run’s values"
    values = values[::5, ::5] if len(values) == 201 and is_rough(values) else values
    levels = spread_levels(values, 9)
    contours = Contours(values, centre, reach)
    shades = [str(1 - i // 2 / 16) for i in range(len(levels) + 1)]
    pen.fill("shades", contours.bands([-np.inf, *levels, np.inf]), shades, antialiased=False)
    pen.line("F", contours.lines(levels), color=style.F, linewidth=0.6)
    if replay.problem and replay.problem.minimizer is not None:
        pen.marks("minimizer", replay.problem.minimizer)
    pen.title("Overview: F is flat" if np.ptp(values) == 0 else title)


def show_round_ticks(pen: Pen) -> None:
    """A few short ticks. Where they would share many digits, they count from a stated origin."""
    pen.show_ticks()
    origins = []
    for axis, count in ((pen.axes.xaxis, 4), (pen.axes.yaxis, 6)):
        low, high = axis.get_view_interval()
        ticks = np.asarray(MaxNLocator(count, steps=[1, 2, 5, 10]).tick_values(low, high))
        ticks = ticks[(ticks > low + 0.02 * (high - low)) & (ticks < high - 0.04 * (high - low))]
        origin = ticks[0] if ticks.size and max(-low, high) > 100 * (high - low) else 0.0
        names = [number(tick - origin) for tick in ticks]
        is_long = max(map(len, names), default=0) > 4
        stride = 2 if is_long else 1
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
    """For a very slow F: straight lines between the values that the run has already paid for."""
    from scipy.interpolate import griddata  # slow to import, and seldom needed

    sound = np.delete(np.arange(replay.run.nfev), replay.failures)
    points = (replay.run.evaluated_points[sound] - centre) / reach
    if np.linalg.matrix_rank(points - points[0], 1e-9) < 2:
        return np.full((2, 2), np.nan)
    return griddata(points, replay.run.evaluated_values[sound], unit_grid(81))
