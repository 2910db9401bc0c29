"""Below the Lagrange panel, the numbers of the phase: a Hessian, two reductions, or the scores."""

from itertools import pairwise

import numpy as np

from lfn_viz.draw import style
from lfn_viz.draw.canvas import GUTTER, TITLE, Canvas
from lfn_viz.draw.colour_bands import signed_colours
from lfn_viz.draw.pen import Box, Pen, rectangle
from lfn_viz.draw.text import indexed, number, point_name
from lfn_viz.method.arrays import Matrix, Vector

from ..frame import Frame
from .panel import Panel

MOST_BARS, FEW_BARS = 10, 5  # With more points than the first, only the highest few have bars.
MOST_WRITTEN, MOST_CELLS = 3, 25  # the largest n for a matrix with its entries, and in full
ROUNDING = 1e-12  # of the largest entry. A smaller one is shown as 0.


def draw_numbers(canvas: Canvas, box: Box, frame: Frame) -> None:
    inner = Box(box.left + GUTTER, box.top + TITLE, box.width - 2 * GUTTER, box.height - TITLE)
    pen = canvas.pen("numbers", inner, margins=(GUTTER, TITLE, GUTTER, 0))
    if not pen.begin(frame.replay, frame.k, frame.phase):
        return
    it = frame.it
    if shown := _matrix_of(frame):
        title, matrix = shown
        pen.title(title)
        _draw_matrix(pen, matrix)
    elif frame.shows_result:
        pen.title("Hessian: no update")
        pen.text("no update", 0, pen.box.height / 2, "No new value entered Q.", color=style.F)
    elif frame.phase == "step" or it.dropped is None:
        _draw_reductions(pen, frame)
    elif it.kind == "model":
        pen.title("Distances in Δ (2.3)")
        _draw_ranking(pen, frame.distances / it.delta, frame)
    else:
        pen.title("Scores ω²|σ| (2.23)")
        _draw_ranking(pen, np.asarray(it.scores), frame)


def _matrix_of(frame: Frame) -> tuple[str, Matrix] | None:
    """With its title, in the phases that have one."""
    it = frame.it
    if frame.phase == "model":
        return f"Hessian of {frame.model_name}", it.model.hessian
    if frame.shows_result and frame.replay.is_update(it):
        return f"Hessian: {indexed('Q', it.k + 1)} − {indexed('Q', it.k)}", hessian_change(frame)
    return None


def hessian_change(frame: Frame) -> Matrix:
    change = frame.it.new_model.hessian - frame.it.model.hessian
    return np.zeros_like(change) if frame.keeps_hessian else change


def shown_entries(matrix: Matrix) -> Matrix:
    part = matrix[:MOST_CELLS, :MOST_CELLS]
    return np.where(np.abs(part) > ROUNDING * np.abs(matrix).max(), part, 0.0)


def _draw_matrix(pen: Pen, matrix: Matrix) -> None:
    """A heat map on the signed scale, with its entries if there is room."""
    width, height = pen.box.width, pen.box.height
    largest = float(np.abs(matrix).max())
    if len(matrix) > MOST_CELLS:
        pen.text("part", height + 8, 14, f"first {MOST_CELLS} rows")
    matrix = shown_entries(matrix)
    n = len(matrix)

    right = width if n <= MOST_WRITTEN else height
    across = np.linspace(1, right - 1, n + 1)
    down = np.linspace(height - 1, 4, n + 1)
    cells = [rectangle(*x, *y) for y in pairwise(down) for x in pairwise(across)]
    shares = matrix.ravel() / (largest or 1.0)
    colours = signed_colours(0.7 * shares)  # pale enough to write on
    pen.fill("matrix", cells, colours, edgecolors=style.FAINT, linewidths=2 / n)

    if n > MOST_WRITTEN:
        pen.text("largest", right + 8, height - 30, f"largest entry:\n{number(largest)}")
        return
    digits = 3 if n < MOST_WRITTEN else 2
    size = 14 if n < MOST_WRITTEN else 12.5
    for (i, j), entry in np.ndenumerate(matrix):
        x, y = across[j : j + 2].mean(), down[i : i + 2].mean()
        pen.text(f"entry {i} {j}", x, y, number(entry, digits), ha="center", fontsize=size)


def _draw_reductions(pen: Pen, frame: Frame) -> None:
    """Two bars from one line of zero, which moves right if either is negative."""
    it = frame.it
    no_value = "F failed" if it.trial_failed else "not evaluated"
    actual_words = no_value if frame.fall is None else number(frame.fall)
    ends = np.array([0, it.predicted, frame.fall or 0.0])
    pixels = 2 + (pen.box.width - 4) * (ends - ends.min()) / (np.ptp(ends) or 1)
    zero, predicted_end, actual_end = pixels

    pen.title("Reduction in F")
    bars = [rectangle(zero, predicted_end, 58, 80), rectangle(zero, actual_end, 34, 56)]
    pen.fill("reductions", bars, [style.MODEL, style.F])
    pen.line("zero", [(zero, 30), (zero, 84)])
    pen.text("predicted", 0, 96, f"predicted: {number(it.predicted)}", color=style.MODEL)
    pen.text("actual", 0, 18, f"actual: {actual_words}")


def _draw_ranking(pen: Pen, heights: Vector, frame: Frame) -> None:
    """Bars for the points, or for the highest few when there are many."""
    it = frame.it
    count = len(heights) if len(heights) <= MOST_BARS else FEW_BARS
    rows = np.sort(np.argsort(-heights)[:count])
    pitch = pen.box.width / count
    middles = pitch * (np.arange(count) + 0.5)
    foot, headroom = 22, 20  # pixels for the names, and for the winner's number
    tops = foot + (pen.box.height - foot - headroom) * heights[rows] / (heights.max() or 1.0)

    bars = [
        rectangle(x - pitch / 3, x + pitch / 3, foot, top)
        for x, top in zip(middles, tops, strict=True)
    ]
    special = {it.best: style.BEST, it.dropped: style.LEAVING}
    colours = [special.get(row, style.INK) for row in rows]
    pen.fill("ranking", bars, colours, edgecolors=style.INK, linewidths=0.8)
    for row, x, top in zip(rows, middles, tops, strict=True):
        pen.text(f"name {row}", x, 10, point_name(row), ha="center")
        if row == it.dropped:
            within_panel = np.clip(x, 34, pen.box.width - 34)
            pen.text("winner", within_panel, top + 10, number(heights[row]), ha="center")


def describe_numbers(frame: Frame) -> str:
    """A small matrix is read out. The caption has the numbers of the step and the choice."""
    if not (shown := _matrix_of(frame)):
        return ""
    title, matrix = shown
    name = "The change to the Hessian" if frame.shows_result else f"The {title}"
    if len(matrix) > MOST_WRITTEN:
        return f"{name} has entries of size up to {number(np.abs(matrix).max())}."
    rows = "; ".join(", ".join(map(number, row)) for row in shown_entries(matrix))
    return f"{name}, by rows, is {rows}."


PANEL = Panel(
    name="numbers", draw=draw_numbers, describe=describe_numbers, width=252, slide_share=0.27
)
