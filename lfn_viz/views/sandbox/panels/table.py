"""A row of numbers for each point: how large its ℓ_j is, and what it would mean to drop it."""

import math

from lfn_viz.draw import style
from lfn_viz.draw.canvas import GUTTER
from lfn_viz.draw.contours import SQUARE
from lfn_viz.draw.pen import Pen
from lfn_viz.draw.text import number, point_name
from lfn_viz.views.sandbox.captions import condition_number
from lfn_viz.views.sandbox.state import State
from lfn_viz.views.sandbox.swaps import Swaps

HEADINGS = {
    "peak": "max |ℓ|\nwithin Δ",
    "sigma": "σ\n(2.20)",
    "score": "score\n(2.23)",
    "frobenius_change": "Frobenius\nchange",
}
_RIGHT_EDGES = {"peak": 124, "sigma": 210, "score": 306, "frobenius_change": 406}
_LEFT_EDGE = 8


def draw_table(pen: Pen, state: State) -> None:
    top = pen.box.height - 13
    if pen.begin_background(bool(state.before)):
        _draw_headings(
            pen, top, "Before the drop" if state.before else "If the trial point comes in"
        )
    if not pen.begin(state):
        return

    swaps = state.latest_swaps
    for j in range(len(state.points)):
        y = top - 75 - 30 * j
        weight = "bold" if j == state.dropped else "normal"
        pen.text(f"name {j}", _LEFT_EDGE, y, point_name(j), fontsize=16, fontweight=weight)
        for name, text in cells_of(state, swaps, j).items():
            x = _RIGHT_EDGES[name]
            pen.text(f"{name} {j}", x, y, text, ha="right", fontsize=15, fontweight=weight)
        if swaps and j == swaps.choice:
            round_the_row = SQUARE * (206, 14) + (207, y)
            pen.line("choice", round_the_row, color=style.LEAVING, linewidth=2)
    for i, note in enumerate(_notes(state, swaps)):
        pen.text(f"note {i}", _LEFT_EDGE, 124 - 26 * i, note, fontsize=15)


def _draw_headings(pen: Pen, top: float, title: str) -> None:
    """The first column is of the points as they stand. The others, under `title`, are of swaps."""
    first, *_, last = _RIGHT_EDGES.values()
    pen.text("now", first, top, "Now", ha="right", fontsize=style.TITLE_SIZE)
    pen.text("title", last, top, title, ha="right", fontsize=style.TITLE_SIZE)
    for name, heading in HEADINGS.items():
        pen.text(f"{name} heading", _RIGHT_EDGES[name], top - 35, heading, ha="right", va="center")
    pen.line("rule", [(0, top - 57), (pen.box.width - GUTTER, top - 57)], "path", linewidth=1)


def cells_of(state: State, swaps: Swaps | None, j: int) -> dict[str, str]:
    """The text of row j, in each column that has any."""
    cells = {}
    if not state.degeneracy:
        cells["peak"] = number(state.peaks[j])
    if swaps:
        score = number(swaps.score[j])
        change = swaps.frobenius_change[j]
        cells["sigma"] = number(swaps.sigma[j])
        cells["score"] = f"({score})" if j == swaps.kept else score
        cells["frobenius_change"] = "singular" if math.isnan(change) else number(change)
    return cells


def _notes(state: State, swaps: Swaps | None) -> list[str]:
    notes = [f"Condition number of the scaled W: {condition_number(state)}"]
    if swaps:
        notes.append(f"Error at the trial point: η = F − Q = {number(swaps.eta)}")
        notes.append(f"σ = αβ + τ², with β = {number(swaps.beta)}")
        if swaps.is_model_iteration:
            notes.append("A model iteration: distance decides (2.3), not score")
        if swaps.kept is not None:
            notes.append(f"( ): the method keeps the best point, {point_name(swaps.kept)}")
    return notes
