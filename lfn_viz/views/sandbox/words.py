"""The sandbox as text: its caption, what the picture shows, and its tables."""

from functools import partial

from lfn_viz.draw.text import indexed, number, point_name
from lfn_viz.method.arrays import Matrix
from lfn_viz.player.words import Table, Words

from .captions import heading_and_caption, where_is
from .panels.matrices import shown_matrices
from .panels.table import HEADINGS, cells
from .state import State


def words(state: State, row: int, is_editing: bool) -> Words:
    """row: of the Lagrange function on show."""
    heading, caption = heading_and_caption(state, is_editing)
    rows = [*range(len(state.points)), None]
    sentences = [where_is(state, j) for j in rows]
    sentences.append(f"The best is {point_name(state.best)}, and Δ = {number(state.delta)}")
    if not state.degeneracy:
        name, peak = indexed("ℓ", row + 1), number(state.peaks[row])
        sentences.append(f"The colours are those of {name}, and within Δ, |{name}| reaches {peak}")
        sentences.append(f"The scaled W has condition number {number(state.condition_number)}")
    if state.swaps:
        sentences.append(f"F − Q at the trial point is η = {number(state.swaps.eta)}")
    outcome = ""
    if state.before and not state.degeneracy:
        outcome = f"The largest |ℓ| in the trust region is now {number(state.peaks.max())}."
    description = ". ".join(sentences) + "."
    return Words(heading, caption, description, outcome=outcome, tables=partial(_tables, state))


def _tables(state: State) -> list[Table]:
    """Just after a drop, the swaps from which it was chosen have a table of their own."""
    tables = [_points(state, "Points")]
    if state.before:
        tables.append(_points(state.before, "Points before the drop"))
    return tables + [_matrix(name, entries) for name, entries in shown_matrices(state).items()]


def _points(state: State, title: str) -> Table:
    swaps = state.swaps
    rows = []
    for j, value in enumerate(state.values):
        name = point_name(j)
        if swaps and j == swaps.choice:
            name += ", the method’s choice"
        if swaps and j == swaps.kept:
            name += ", kept as the best"
        rows.append([name, number(value), *cells(state, swaps, j)])
    if swaps:
        title += ", and each swap for the trial point"
    headings = [text.replace("\n", " ") for text in (HEADINGS if swaps else HEADINGS[:1])]
    return Table(title, ["Point", "F", *headings], rows)


def _matrix(name: str, entries: Matrix) -> Table:
    """Its rows and columns are those of (2.16): the points, the constant, x and y."""
    linear = ["constant", "x", "y"]
    m = len(entries) - len(linear)
    parts = [*map(point_name, range(m)), *linear]
    rows = [[part, *map(number, row)] for part, row in zip(parts, entries, strict=True)]
    return Table(name, ["Row", *parts], rows)
