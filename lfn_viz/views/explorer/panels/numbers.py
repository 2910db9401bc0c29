"""The numbers behind the present phase: a Hessian, two reductions, or the scores."""

from itertools import pairwise

import numpy as np

from lfn_viz.draw import style
from lfn_viz.draw.canvas import GUTTER, TITLE, Canvas
from lfn_viz.draw.colour_bands import signed_colours
from lfn_viz.draw.pen import Box, Pen, rectangle
from lfn_viz.draw.text import indexed, number, point_name
from lfn_viz.method.arrays import Matrix, Vector

from ..frame import Frame

MOST_BARS, MOST_CELLS = 10, 25


def draw_numbers(canvas: Canvas, box: Box, frame: Frame) -> None:
    inner = Box(box.left + GUTTER, box.top + TITLE, box.width - 2 * GUTTER, box.height - TITLE)
    pen, it = canvas.pen("numbers", inner, margins=(GUTTER, TITLE, GUTTER, 0)), frame.it
    if not pen.begin(frame.replay, frame.k, frame.phase):
        return
    if frame.phase == "model":
        pen.title(f"Hessian of {frame.model_name}")
        _draw_matrix(pen, it.model.hessian)
    elif frame.shows_result and not frame.replay.is_update(it):
        pen.title("Hessian: no update")
        pen.text("no update", 0, inner.height / 2, "No new value entered Q.", color=style.F)
    elif frame.shows_result:
        pen.title(f"Hessian: {indexed('Q', it.k + 1)} − {indexed('Q', it.k)}")
        _draw_matrix(pen, (it.new_model.hessian - it.model.hessian) * (not frame.keeps_hessian))
    elif frame.phase == "step" or it.dropped is None:
        _draw_reductions(pen, frame)
    elif it.kind == "model":
        pen.title("Distances in Δ (2.3)")
        _draw_ranking(pen, np.linalg.norm((it.points - it.best_point) / it.delta, axis=1), frame)
    else:
        pen.title("Scores ω²|σ| (2.23)")
        _draw_ranking(pen, np.asarray(it.scores), frame)


def _draw_matrix(pen: Pen, matrix: Matrix) -> None:
    """A heat map on the signed scale, with its entries if there is room."""
    n, (width, height) = len(matrix), pen.box[2:]
    largest = float(np.abs(matrix).max())
    if n > MOST_CELLS:
        pen.text("part", height + 8, 14, f"first {MOST_CELLS} rows")
        n, matrix = MOST_CELLS, matrix[:MOST_CELLS, :MOST_CELLS]
    right = width if n <= 3 else height
    across, down = np.linspace(1, right - 1, n + 1), np.linspace(height - 1, 4, n + 1)
    shares = matrix.ravel() / (largest or 1.0)
    colours = signed_colours(0.7 * shares * (np.abs(shares) > 1e-12))
    paths = [rectangle(*x, *y) for y in pairwise(down) for x in pairwise(across)]
    pen.fill("matrix", paths, colours, edgecolors=style.FAINT, linewidths=float(n <= 12))
    if n > 3:
        pen.text("largest is", right + 8, height - 20, "largest entry:")
        pen.text("largest", right + 8, height - 40, number(largest))
        return
    for (i, j), entry in np.ndenumerate(matrix):
        text = number(entry if abs(entry) > 1e-12 * largest else 0.0, 3 if n < 3 else 2)
        middle = across[j : j + 2].mean(), down[i : i + 2].mean()
        pen.text(f"entry {i} {j}", *middle, text, ha="center", fontsize=14 if n < 3 else 12.5)


def _draw_reductions(pen: Pen, frame: Frame) -> None:
    it, width = frame.it, pen.box.width
    pen.title("Reduction in F")
    is_known = it.trial_value is not None and not it.trial_failed
    actual = it.best_value - it.trial_value if it.trial_value is not None and is_known else 0.0
    low, high = min(0.0, it.predicted, actual), max(0.0, it.predicted, actual)
    zero, *ends = 2 + (width - 4) * (np.array([0, it.predicted, actual]) - low) / (high - low or 1)
    bars = [rectangle(zero, ends[0], 58, 80), rectangle(zero, ends[1], 34, 56)]
    pen.fill("reductions", bars, [style.MODEL, style.F])
    pen.line("zero", [(zero, 30), (zero, 84)])
    pen.text("predicted", 0, 96, f"predicted: {number(it.predicted)}", color=style.MODEL)
    unknown = "F failed" if it.trial_failed else "not evaluated"
    pen.text("actual", 0, 18, f"actual: {number(actual) if is_known else unknown}")


def _draw_ranking(pen: Pen, heights: Vector, frame: Frame) -> None:
    """Bars for the points, or for the highest few when there are many."""
    it, (width, height) = frame.it, pen.box[2:]
    rows = np.sort(np.argsort(-heights)[: MOST_BARS if len(heights) <= MOST_BARS else 5])
    pitch, tops = width / len(rows), 22 + (height - 42) * heights[rows] / (heights.max() or 1.0)
    middles = pitch * (np.arange(len(rows)) + 0.5)
    bars = [
        rectangle(x - pitch / 3, x + pitch / 3, 22, y) for x, y in zip(middles, tops, strict=True)
    ]
    special = {it.best: style.BEST, it.dropped: style.LEAVING}
    colours = [special.get(row, style.INK) for row in rows]
    pen.fill("ranking", bars, colours, edgecolors=style.INK, linewidths=0.8)
    for row, x, top in zip(rows, middles, tops, strict=True):
        pen.text(f"name {row}", x, 10, point_name(row), ha="center")
        if row == it.dropped:
            inset = min(max(x, 34), width - 34)
            pen.text("winner", inset, top + 10, number(heights[row]), ha="center")
