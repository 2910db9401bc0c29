"""W of (2.16) above its inverse H, entry by entry."""

import numpy as np

from lfn_viz.draw import style
from lfn_viz.draw.font_outlines import outline
from lfn_viz.draw.pen import TITLE_RISE, Pen, rectangle
from lfn_viz.draw.text import indexed, number, point_name
from lfn_viz.method.arrays import Matrix
from lfn_viz.views.sandbox.captions import condition_number
from lfn_viz.views.sandbox.state import State
from lfn_viz.views.sandbox.swaps import without_noise

_TOPS = {"W": 384, "H": 179}  # in pixels from the foot of the panel
_SIZE = np.array([662, -177])  # pixels. Rows run downwards.
_LONGEST_ENTRY = 7  # letters. A longer entry gives up its third digit.


def draw_matrices(pen: Pen, state: State, row: int) -> None:
    """The column of H for this row is marked."""
    if not pen.begin(state, row):
        return
    origin = f"W (2.16), with x₀ at {point_name(state.best)}"
    marked = f"H = W⁻¹. The marked column holds the coefficients of {indexed('ℓ', row + 1)}"
    titles = {
        "W": f"{origin}. Scaled, its condition number is {condition_number(state)}",
        "H": "W is singular, so there is no H." if state.degeneracy else marked,
    }
    for name, title in titles.items():
        pen.text("title", 0, _TOPS[name] + TITLE_RISE, title, fontsize=style.TITLE_SIZE)
    for name, matrix in shown_matrices(state).items():
        _draw_matrix(pen, name, matrix, row)


def shown_matrices(state: State) -> dict[str, Matrix]:
    """Rounding errors are cleared in the set's own units, where all the blocks are of one size."""
    matrices = {"W": without_noise(state.set.scaled_W, 1.0) * state.set.units}
    if not state.degeneracy:
        scaled_H = state.set.scaled_H
        matrices["H"] = without_noise(scaled_H, np.abs(scaled_H).max()) / state.set.units
    return matrices


def _draw_matrix(pen: Pen, name: str, matrix: Matrix, row: int) -> None:
    order = len(matrix)
    corner = (1, _TOPS[name])
    cell = _SIZE / order

    m = order - 3  # The order is m + n + 1.
    for start, end in ((0, order), (0, m), (m, order)):  # the frame, and the blocks of (2.16)
        block = rectangle(start, end, start, end).vertices
        pen.line("block", corner + cell * block, "guide")
    if name == "H":
        column = rectangle(row, row + 1, 0, order).vertices
        pen.line("column", corner + cell * column, "path")
    for (i, j), entry in np.ndenumerate(matrix):
        x, y = corner + cell * (j + 0.5, i + 0.5)
        text = number(entry)
        if len(text) > _LONGEST_ENTRY:
            text = number(entry, digits=2)
        size = min(style.TEXT_SIZE, int(0.95 * cell[0] / outline(text)[1]))
        pen.text(f"{name} {i} {j}", x, y, text, ha="center", fontsize=size)
