"""The three pictures for n = 1, where graphs take the place of contours."""

import numpy as np
from matplotlib.path import Path

from lfn_viz.draw import style
from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.contours import broken, unit_grid
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.pen import Box, Pen
from lfn_viz.draw.text import number
from lfn_viz.method.arrays import Matrix, Vector

from ..captions import phase_title
from ..frame import Frame
from .close_up import units_note, zoom_note
from .lagrange import shown_function
from .overview import SECONDS, failures_so_far, overview_pen, show_round_ticks
from .points import draw_points, radius_names


def _graph(heights: Vector) -> Matrix:
    return np.column_stack([unit_grid(len(heights), 1), heights])


def _range(values: Vector) -> tuple[float, float]:
    """The middle of the finite values, and a little more than half their spread."""
    low, high = np.nanmin(values), np.nanmax(values)
    return (low + high) / 2, max(0.65 * (high - low), 1e-9 * abs(high)) or 1.0


def draw_overview_graph(canvas: Canvas, box: Box, frame: Frame) -> None:
    pen, replay, run = overview_pen(canvas, box), frame.replay, frame.replay.run
    if pen.begin_background(replay.sampler, replay.window.tobytes()):
        centre, reach = replay.window.mean(), np.ptp(replay.window) / 2
        values, _ = replay.sampler.sample(lambda grid: centre + reach * grid, 201, SECONDS, 1)
        if values is None:
            xy = np.column_stack([run.evaluated_points, run.evaluated_values])
            xy = np.array(sorted(np.delete(xy, replay.failures, 0).tolist()))
        else:
            xy = _graph(values) * (reach, 1) + (centre, 0)
        middle, half = _range(np.append(xy[:, 1], run.fun))
        pen.limits(replay.window[0].tolist(), (middle - half, middle + half))
        show_round_ticks(pen)
        pen.line("F", xy, linewidth=2)
        pen.title("F from the run’s values" if values is None else "Overview of F")
    if pen.begin(frame.key):
        heights = [run.iterations[0].best_value, *(it.fun for it in run.iterations)]
        xy = np.column_stack([run.scale * replay.path, heights])[: len(frame.path)]
        pen.line("path", xy, marker="o", markersize=4, linewidth=0.8)
        (low, high), edges = pen.axes.get_ylim(), run.scale * frame.plane.lift([[-1], [1]])
        pen.line("view", broken(np.array([[(x, low), (x, high)] for (x,) in edges])))
        pen.marks(
            "failed", [(x, high - (high - low) / 40) for (x,) in failures_so_far(frame)], size=7
        )
        pen.marks("best", xy[-1], size=15)


def draw_close_up_graph(canvas: Canvas, box: Box, frame: Frame, title: str = "") -> None:
    pen, plane, ((middle,), half) = (
        canvas.largest_square("close-up", box),
        frame.plane,
        frame.height_range,
    )
    if not pen.begin(frame.key, title):
        return

    def project(points: Matrix, heights: Vector) -> Matrix:
        return np.column_stack([plane.project(points), 0.65 * (heights - middle) / half])

    labels, (values, remark) = Labels(pen), frame.replay.sample(plane)
    if values is not None:
        xy = _graph(np.clip(0.65 * (values - frame.it.best_value - middle) / half, -9, 9))
        under = np.vstack([(-1, -9), np.nan_to_num(xy, nan=-9), (1, -9)])
        pen.fill("ground", [Path(under)], style.PLANE)
        pen.line("F", xy, linewidth=2)
        labels.add("F", xy[np.abs(xy[:, 1]) < 1], style.F)
    everywhere, (centre, delta) = plane.lift(unit_grid(101, 1)), frame.region
    trusted, strength = centre + delta * unit_grid(41, 1), 1 - 0.6 * frame.share_of("choose")
    if frame.is_updated:
        pen.line("old model", project(everywhere, frame.old_model(everywhere)))
    pen.line("faint model", project(everywhere, frame.model(everywhere)), "model", alpha=0.35)
    pen.line("model", xy := project(trusted, frame.model(trusted)), linewidth=4, alpha=strength)
    labels.add(frame.model_name, xy, style.MODEL)
    for name, radius in (("delta", delta), ("rho", frame.rho)):
        ends = plane.project(centre + radius * unit_grid(2, 1))[:, 0]
        walls = np.array([[(x, -1), (x, 1)] for x in ends])
        pen.line(name, broken(walls if radius else walls[:0]), linewidth=2)
        if radius and name in radius_names(frame):
            places = [(x, y) for x in ends[::-1] for y in (-0.9, 0.9)]
            labels.add(radius_names(frame)[name], places, style.LINES[name]["color"])
    draw_points(pen, frame, labels, project, in_words=not title)
    labels.note(*(() if title else (remark, units_note(frame))))
    labels.draw()
    pen.title(title or phase_title(frame))
    note = zoom_note(frame) or f"height {number(2 * half / 0.65, 2)}"
    canvas.scale_bar(pen, plane.reach, "" if title else note)


def draw_lagrange_graph(canvas: Canvas, box: Box, frame: Frame) -> None:
    pen: Pen = canvas.largest_square("lagrange", box)
    if not pen.begin(frame.key, frame.row):
        return
    (title, q), labels = shown_function(frame), Labels(pen)
    values = frame.plane.sample(q)
    middle, half = _range(np.append(np.clip(values, -3, 4), (0, 1)))
    for name, level in (("zero", 0), ("one", 1)):
        pen.line(name, xy := _graph(np.full(9, (level - middle) / half)), linewidth=1)
        labels.add(str(level), xy)
    pen.line("function", _graph((values - middle) / half), color=style.POSITIVE, linewidth=3)

    def project(points: Matrix, _: Vector) -> Matrix:
        return np.column_stack([frame.plane.project(points), (q(points) - middle) / half])

    draw_points(pen, frame, labels, project)
    labels.draw()
    pen.title(title)
