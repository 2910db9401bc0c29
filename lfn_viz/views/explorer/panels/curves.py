"""The three pictures for n = 1, where graphs take the place of contours."""

import numpy as np

from lfn_viz.draw import style
from lfn_viz.draw.contours import unit_grid
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.pen import Pen
from lfn_viz.draw.text import number
from lfn_viz.method.arrays import Matrix, Vector

from ..frame import Frame
from ..replay import Replay
from .close_up import CloseUp, zoom_note
from .lagrange import Lagrange
from .overview import SECONDS, Overview, failures_so_far, show_round_ticks
from .points import draw_points, radius_names


def _graph(heights: Vector) -> Matrix:
    return np.column_stack([unit_grid(len(heights), 1), heights])


def _range(*series: Vector) -> tuple[float, float]:
    """The middle of the finite values, and a little more than half their spread."""
    values = np.concatenate(series)
    low, high = np.nanmin(values), np.nanmax(values)
    return (low + high) / 2, 0.65 * (high - low) or max(abs(high), 1.0)


class CurveOverview(Overview):
    def _draw_map(self, replay: Replay) -> None:
        pen, centre, reach = self.pen, replay.window.mean(), np.ptp(replay.window) / 2
        values = replay.sampler.sample(lambda grid: centre + reach * grid, 201, SECONDS, 1)
        if values is None:
            sound = np.delete(np.arange(replay.run.nfev), replay.failures)
            xy = np.column_stack([replay.run.evaluated_points, replay.run.evaluated_values])[sound]
            xy = xy[np.argsort(xy[:, 0])]
        else:
            xy = _graph(values) * (reach, 1) + (centre, 0)
        middle, half = _range(xy[:, 1], np.array([replay.run.fun]))
        half = max(half, 1e-9 * abs(middle))
        pen.limits(replay.window[0].tolist(), (middle - half, middle + half))
        show_round_ticks(pen)
        pen.line("F", xy, color=style.F, linewidth=2)
        pen.title("F from the run’s values" if values is None else "Overview of F")

    def _draw_progress(self, frame: Frame) -> None:
        pen, run, camera = self.pen, frame.replay.run, frame.camera
        values = [run.iterations[0].best_value, *(it.fun for it in run.iterations)]
        xy = np.column_stack([frame.path, values[: len(frame.path)]])
        pen.line("path", xy, marker="o", markersize=4, linewidth=0.8)
        low, high = pen.axes.get_ylim()
        for name, x in zip(("view", "view's end"), (-1, 1), strict=True):
            edge = camera.centre[0] + x * camera.reach
            pen.line(name, [(edge, low), (edge, high)], "view")
        failed = failures_so_far(frame)[:, 0]
        pen.marks("failed", [(x, high - (high - low) / 40) for x in failed], size=7)
        pen.marks("best", xy[-1], size=15)


class CurveCloseUp(CloseUp):
    def draw(self, frame: Frame, title: str = "") -> None:
        pen, plane, it = self.pen, frame.plane, frame.it
        if not pen.begin(frame.key, title):
            return
        sampled = frame.replay.values_on(plane)
        old, new = (plane.sample(q, it.best_value) for q in (it.model, frame.model))
        truth = np.full(2, np.nan) if sampled is None else sampled - it.best_value
        middle, half = _range(old, np.clip(truth, old.min() - np.ptp(old), old.max() + np.ptp(old)))
        pen.line("F", _graph((truth - middle) / half), linewidth=5)
        if frame.is_updated:
            pen.line("old model", _graph((old - middle) / half))
        pen.line("model", _graph((new - middle) / half))

        def project(points: Matrix) -> Matrix:
            """Onto the graph of F: the new model fits the trial point, the old one the others."""
            is_trial = (points == it.trial_point)[:, 0]
            heights = np.where(is_trial, it.new_model(points), it.model(points)) - it.best_value
            return np.column_stack([plane.project(points), (heights - middle) / half])

        labels = Labels(pen)
        _draw_intervals(pen, frame, labels)
        draw_points(pen, frame, labels, project)
        labels.draw()
        pen.title(title or f"Close-up: {frame.model_name} and F (height {number(2 * half, 2)})")
        note = "" if title else zoom_note(frame)
        self.canvas.scale_bar(pen, plane.reach, note)


class CurveLagrange(Lagrange):
    def _draw_function(self, frame: Frame, values: Matrix) -> None:
        pen, labels, grid = self.pen, Labels(self.pen), unit_grid(len(values), 1)[:, 0]
        middle, half = _range(np.clip(values, -3, 4), np.array([0.0, 1.0]))
        for name, level in (("zero", 0), ("one", 1)):
            xy = _graph(np.full(9, (level - middle) / half))
            pen.line(name, xy, linewidth=1)
            labels.add(str(level), xy)
        pen.line("function", _graph((values - middle) / half), color=style.POSITIVE, linewidth=3)
        parabola = np.polynomial.Polynomial.fit(grid, (values - middle) / half, 2)

        def project(points: Matrix) -> Matrix:
            across = frame.plane.project(points)
            return np.hstack([across, parabola(across)])

        draw_points(pen, frame, labels, project)
        labels.draw()


def _draw_intervals(pen: Pen, frame: Frame, labels: Labels) -> None:
    centre, names = frame.plane.project(frame.points[frame.best])[0], radius_names(frame)
    for name, radius in (("delta", frame.delta), ("rho", frame.rho)):
        if radius:
            left, right = centre + np.array([-radius, radius]) / frame.plane.reach
            pen.line(name, [(left, -1), (left, 1), (np.nan, np.nan), (right, 1), (right, -1)])
            if name in names:
                places = [(x, y) for x in (right, left) for y in (0.9, 0.75)]
                labels.add(names[name], places, style.LINES[name]["color"])
