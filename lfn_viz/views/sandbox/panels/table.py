"""A row of numbers for each point: how large its ℓ_j is, and what it would mean to drop it."""

from lfn_viz.draw import style
from lfn_viz.draw.pen import Pen, rectangle
from lfn_viz.draw.text import number, point_name
from lfn_viz.views.sandbox.captions import condition_number
from lfn_viz.views.sandbox.state import State
from lfn_viz.views.sandbox.swaps import Swaps

HEADINGS = ("max |ℓ|\nwithin Δ", "σ\n(2.20)", "score\n(2.23)", "Frobenius\nchange")
_RIGHT_EDGES = (124, 210, 306, 406)  # of the columns, in pixels
_LEFT_EDGE = 8
_TITLE_Y, _HEADING_Y, _RULE_Y = 397, 362, 340
_SCORE = 2  # its column


def draw_table(pen: Pen, state: State) -> None:
    """The first column is of the points as they stand. The others are of swaps."""
    title = "Before the drop" if state.before else "If the trial point comes in"
    if pen.begin_background(title):
        for text, x in (("Now", _RIGHT_EDGES[0]), (title, _RIGHT_EDGES[-1])):
            pen.text("title", x, _TITLE_Y, text, ha="right", fontsize=style.TITLE_SIZE)
        for text, x in zip(HEADINGS, _RIGHT_EDGES, strict=True):
            pen.text("heading", x, _HEADING_Y, text, ha="right", va="center")
        pen.line("rule", [(0, _RULE_Y), (412, _RULE_Y)], "path", linewidth=1)
    if not pen.begin(state):
        return

    swaps = (state.before or state).swaps
    for j in range(len(state.points)):
        y = _RULE_Y - 18 - 30 * j
        weight = "bold" if j == state.dropped else "normal"
        texts = cells(state, swaps, j)
        if swaps and j == swaps.kept:
            texts[_SCORE] = f"({texts[_SCORE]})"
        if swaps and j == swaps.choice:
            round_the_row = rectangle(1, 413, y - 14, y + 14).vertices
            pen.line("choice", round_the_row, color=style.LEAVING, linewidth=2)
        pen.text("name", _LEFT_EDGE, y, point_name(j), fontsize=16, fontweight=weight)
        for text, x in zip(texts, _RIGHT_EDGES, strict=False):
            pen.text(f"row {j}", x, y, text, ha="right", fontsize=15, fontweight=weight)
    for i, note in enumerate(_notes(state, swaps)):
        pen.text("note", _LEFT_EDGE, 124 - 26 * i, note, fontsize=15)


def cells(state: State, swaps: Swaps | None, j: int) -> list[str]:
    """The texts of row j, under as many of the HEADINGS as have any."""
    texts = ["undefined" if state.degeneracy else number(state.peaks[j])]
    if swaps:
        texts += map(number, (swaps.sigma[j], swaps.score[j], swaps.frobenius_change[j]))
    return [text.replace("NaN", "singular") for text in texts]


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
