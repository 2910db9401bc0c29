"""A row of numbers for each point: how large its ℓ_j is, and what it would mean to drop it."""

from lfn_viz.draw import style
from lfn_viz.draw.canvas import GUTTER
from lfn_viz.draw.pen import Pen, rectangle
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
    title = "Before the drop" if state.before else "If the trial point comes in"
    if pen.begin_background(title):
        _draw_headings(pen, top, title)
    if not pen.begin(state):
        return

    swaps = (state.before or state).swaps
    columns = columns_of(state, swaps)
    for j in range(len(state.points)):
        y = top - 75 - 30 * j
        weight = "bold" if j == state.dropped else "normal"
        pen.text(f"name {j}", _LEFT_EDGE, y, point_name(j), fontsize=16, fontweight=weight)
        for name, texts in columns.items():
            x = _RIGHT_EDGES[name]
            pen.text(f"{name} {j}", x, y, texts[j], ha="right", fontsize=15, fontweight=weight)
        if swaps and j == swaps.choice:
            round_the_row = rectangle(1, 413, y - 14, y + 14).vertices
            pen.line("choice", round_the_row, color=style.LEAVING, linewidth=2)
    for i, note in enumerate(_notes(state, swaps)):
        pen.text("note", _LEFT_EDGE, 124 - 26 * i, note, fontsize=15)


def _draw_headings(pen: Pen, top: float, title: str) -> None:
    """The first column is of the points as they stand. The others, under `title`, are of swaps."""
    for text, above in (("Now", "peak"), (title, "frobenius_change")):
        pen.text("title", _RIGHT_EDGES[above], top, text, ha="right", fontsize=style.TITLE_SIZE)
    for name, heading in HEADINGS.items():
        pen.text("heading", _RIGHT_EDGES[name], top - 35, heading, ha="right", va="center")
    pen.line("rule", [(0, top - 57), (pen.box.width - GUTTER, top - 57)], "path", linewidth=1)


def columns_of(state: State, swaps: Swaps | None) -> dict[str, list[str]]:
    """The texts of each column that has any."""
    columns = {} if state.degeneracy else {"peak": list(map(number, state.peaks))}
    if swaps:
        for name in ("sigma", "score", "frobenius_change"):
            columns[name] = [number(x).replace("NaN", "singular") for x in getattr(swaps, name)]
        if swaps.kept is not None:
            columns["score"][swaps.kept] = f"({columns['score'][swaps.kept]})"
    return columns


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
