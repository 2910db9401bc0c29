"""The sandbox's picture: the points, then every ℓ_j with a table, or else W and H."""

import numpy as np
from matplotlib.path import Path

from lfn_viz.draw import style
from lfn_viz.draw.canvas import GUTTER, TITLE, Canvas
from lfn_viz.draw.colour_bands import KEY_HEIGHT, draw_colour_key, draw_signed
from lfn_viz.draw.contours import CIRCLE, SQUARE, Contours, unit_grid
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.legend import ROW_HEIGHT, draw_legend
from lfn_viz.draw.markers import draw_set
from lfn_viz.draw.pen import Box, Pen
from lfn_viz.draw.text import indexed, number, point_name
from lfn_viz.method.arrays import Matrix

from .state import State, without_noise

WIDTH, HEIGHT = 1080, 432
GRID = 8  # spaces from the middle of the view to its edge
# A small picture is SAMPLES grid points wide, STEP pixels apart. One more, of NaN, makes a gap.
SAMPLES, STEP = 39, 3
TILE, PITCH = (SAMPLES - 1) * STEP, (SAMPLES + 1) * STEP
PLANE = Box(40, TITLE, 2 * PITCH + TILE, 2 * PITCH + TILE)
TILES = Box(PLANE.left + PLANE.width + 2 * GUTTER, TITLE, PITCH + TILE, PLANE.height)
_CORNERS = PITCH * np.array([(j % 2, 2 - j // 2) for j in range(6)])  # lower left, in TILES
_TOP = 2.0  # of the colour scale, which holds still during a drag
_LEGEND = {"point": "point", "best": "best", "trial": "trial", "leaving": "leaves"}
_LEGEND |= {"delta": "Δ = ρ", "zero": "ℓ = 0", "one": "ℓ = 1", "degenerate": "degenerate"}
_COLUMNS = {  # the right edge of each, and its heading
    "peak": (124, "max |ℓ|\nwithin Δ"),
    "sigma": (210, "σ\n(2.20)"),
    "score": (306, "score\n(2.23)"),
    "frobenius_change": (406, "Frobenius\nchange"),
}


def draw_sandbox(canvas: Canvas, state: State, row: int, shows_matrices: bool = False) -> Canvas:
    """With the Lagrange function of this row behind the points."""
    canvas.lay_out(WIDTH, HEIGHT, shows_matrices)
    margins = (PLANE.left, TITLE, GUTTER, KEY_HEIGHT)
    _draw_plane(canvas.pen("plane", PLANE, margins=margins, border=True, centred=True), state, row)
    left = TILES.left if shows_matrices else TILES.left + TILES.width + 2 * GUTTER
    numbers = canvas.pen("numbers", Box(left, 0, WIDTH - left, HEIGHT - ROW_HEIGHT))
    if shows_matrices:
        _draw_matrices(numbers, state, row)
    else:
        _draw_tiles(canvas.pen("tiles", TILES, margins=(GUTTER, TITLE, GUTTER, 0)), state, row)
        key = TILES._replace(top=TILES.top + TILES.height, height=KEY_HEIGHT)
        draw_colour_key(canvas.pen("key", key), _TOP)
        _draw_table(numbers, state)
    draw_legend(canvas.pen("legend", Box(0, HEIGHT - ROW_HEIGHT, WIDTH, ROW_HEIGHT)), _LEGEND)
    return canvas


def _draw_plane(pen: Pen, state: State, row: int) -> None:
    window, fault, labels = state.window, state.degeneracy, Labels(pen)
    if pen.begin_background(window.reach, *window.centre):
        pen.show_ticks()
        ticks = np.array([-0.5, 0, 0.5])
        for axis, middle in zip((pen.axes.xaxis, pen.axes.yaxis), window.centre, strict=True):
            names = [number(tick, 8) for tick in middle + window.reach * ticks]
            stride = slice(1, 2) if max(map(len, names)) > 9 else slice(None)
            axis.set_ticks(ticks[stride], names[stride])
        pen.axes.tick_params("y", labelrotation=90 * (max(map(len, names)) > 3))
        for label in pen.axes.get_yticklabels():
            label.set_verticalalignment("center")
        pen.text("hint", PLANE.width, PLANE.height + 13, "drag or click a point", ha="right")
    if not pen.begin(state, row):
        return
    xy = window.project(state.points)
    if fault:
        pen.title("A degenerate set")
        if fault.curve:
            pen.line("degenerate", Contours(window.sample(fault.curve, side=100)).lines([0]))
        pen.marks("at fault", xy[list(fault.rows)])
    else:
        draw_signed(pen, window.sample(state.lagranges[row], side=61), _TOP, Labels(pen))
        pen.title(f"The points, over {indexed('ℓ', row + 1)}{'⁺' * (state.before is not None)}")
    dots = unit_grid(2 * GRID + 1)[1:-1, 1:-1]
    pen.line("grid", dots, color=style.F, linestyle="none", marker="s", markersize=1)
    pen.line("delta", xy[state.best] + state.delta / window.reach * CIRCLE)
    if state.before:
        gone = window.project(state.before.points[state.dropped])
        pen.line("move", [gone, xy[state.dropped]], "path", linestyle=":")
        pen.marks("left", gone, "leaving", fill="white", edge=style.LEAVING, size=13)
        labels.avoid(gone)
    leaving = state.swaps.choice if state.swaps else None
    if leaving == state.best:
        pen.marks("best under", xy[state.best], "best", size=30)
    draw_set(pen, xy, state.best, leaving, np.zeros(len(xy), bool), 1.2)
    pen.marks("trial", window.project(state.all_points)[len(xy) :], size=13)
    labels.avoid(window.project(state.all_points), (13, 13) if fault else (10, 10))
    for j, place in enumerate(xy):
        labels.add(point_name(j), place, style.LEAVING if j == leaving else style.INK)
    labels.draw()


def _draw_tiles(pen: Pen, state: State, row: int) -> None:
    """All the small pictures are one contour plot with gaps, which is six times less to draw."""
    if pen.begin_background():
        pen.title("Every Lagrange function")
    if not pen.begin(state, row):
        return
    if state.degeneracy:
        pen.text("none", TILES.width / 2, TILES.height / 2, "None is defined.", ha="center")
        return
    window, corners = state.window, _CORNERS[: len(state.points)]
    values = np.full((int(TILES.height) // STEP + 1, int(TILES.width) // STEP + 1), np.nan)
    for q, (across, up) in zip(state.lagranges, corners // STEP, strict=True):
        values[up : up + SAMPLES, across : across + SAMPLES] = window.sample(q, side=SAMPLES)
    draw_signed(pen, values, _TOP, Labels(pen))

    def in_every_tile(xy: Matrix) -> Matrix:
        inside = np.where(np.abs(xy).max(axis=1, keepdims=True) <= 1, xy, np.nan)
        return corners[:, None] + TILE / 2 * (np.vstack([inside, [np.nan, np.nan]]) + 1)

    xy = window.project(state.points)
    circle = xy[state.best] + state.delta / window.reach * CIRCLE
    pen.line("delta", in_every_tile(circle), linewidth=1.5)
    pen.line("frames", in_every_tile(SQUARE), "guide")
    pen.line("chosen", in_every_tile(0.98 * SQUARE)[row], "path", linewidth=2.5)
    pen.line("points", in_every_tile(xy), "path", linestyle="none", marker="o", markersize=5)
    if state.trial is not None:
        pen.marks("trial", in_every_tile(window.project([state.trial]))[:, 0], size=6)
    tag = SQUARE * (12, 10) + (15, TILE - 13)
    pen.fill("tags", [Path(corner + tag) for corner in corners], "white")
    for j, (x, y) in enumerate(corners):
        pen.text(f"name {j}", x + 15, y + TILE - 11, indexed("ℓ", j + 1), ha="center")


def _draw_table(pen: Pen, state: State) -> None:
    swaps, top = (state.before or state).swaps, pen.box.height - 13
    if pen.begin_background(bool(state.before)):
        title = "Before the drop" if state.before else "If the trial point comes in"
        pen.text("now", 124, top, "Now", ha="right", fontsize=style.TITLE_SIZE)
        pen.text("title", 406, top, title, ha="right", fontsize=style.TITLE_SIZE)
        for name, (x, heading) in _COLUMNS.items():
            pen.text(f"{name} heading", x, top - 35, heading, ha="right", va="center")
        pen.line("rule", [(0, top - 57), (pen.box.width - GUTTER, top - 57)], "path", linewidth=1)
    if not pen.begin(state):
        return
    numbers = {"peak": None if state.degeneracy else state.peaks} | (swaps.columns if swaps else {})
    for j, y in enumerate(top - 75 - 30 * np.arange(len(state.points))):
        weight = "bold" if j == state.dropped else "normal"
        pen.text(f"name {j}", 8, y, point_name(j), fontsize=16, fontweight=weight)
        for name, (x, _) in _COLUMNS.items():
            if (column := numbers.get(name)) is not None:
                text = number(column[j]).replace("NaN", "singular")
                text = f"({text})" if swaps and (name, j) == ("score", swaps.kept) else text
                pen.text(f"{name} {j}", x, y, text, ha="right", fontsize=15, fontweight=weight)
        if swaps and j == swaps.choice:
            pen.line("choice", SQUARE * (206, 14) + (207, y), color=style.LEAVING, linewidth=2)
    notes = [f"Condition number of the scaled W: {_condition_number(state)}"]
    if swaps:
        notes.append(f"Error at the trial point: η = F − Q = {number(swaps.eta)}")
        notes.append(f"σ = αβ + τ², with β = {number(swaps.columns['beta'][0])}")
        if swaps.kept is not None:
            notes.append(f"( ): the method keeps the best point, {point_name(swaps.kept)}")
    for i, note in enumerate(notes):
        pen.text(f"note {i}", 8, 124 - 26 * i, note, fontsize=15)


def _draw_matrices(pen: Pen, state: State, row: int) -> None:
    if not pen.begin(state, row):
        return
    half, units = pen.box.height / 2, state.set.units  # Each block has its own rounding error.
    title = f"W (2.16), with x₀ at {point_name(state.best)}. Scaled, its condition number is "
    pen.text("W title", 0, 2 * half - 13, title + _condition_number(state), fontsize=16)
    _draw_matrix(pen, "W", without_noise(state.set.scaled_W, 1.0) * units, 2 * half, None)
    title = "W is singular, so there is no H."
    if not state.degeneracy:
        title = f"H = W⁻¹. The marked column holds the coefficients of {indexed('ℓ', row + 1)}"
        H = state.set.scaled_H
        _draw_matrix(pen, "H", without_noise(H, np.abs(H).max()) / units, half, row)
    pen.text("H title", 0, half - 13, title, fontsize=16)


def _draw_matrix(pen: Pen, name: str, matrix: Matrix, top: float, column: int | None) -> None:
    """The entries, with lines between the blocks of (2.16)."""
    order, m, unit_square = len(matrix), len(matrix) - 3, (SQUARE + 1) / 2
    cell = np.array([pen.box.width - GUTTER, TITLE + 2 - pen.box.height / 2]) / order
    corner = np.array([1, top - TITLE])
    blocks = [(m, 0), (m, order), (np.nan, np.nan), (0, m), (order, m), (np.nan, np.nan)]
    pen.line(f"{name} blocks", corner + cell * np.vstack([blocks, order * unit_square]), "guide")
    if column is not None:
        pen.line("column", corner + cell * (unit_square * (1, order) + (column, 0)), "path")
    for (i, j), entry in np.ndenumerate(matrix):
        text = min(number(entry), number(entry, 2), key=lambda text: max(len(text), 7))
        x, y = corner + cell * (j + 0.5, i + 0.5)
        size = style.TEXT_SIZE if 9 * len(text) < cell[0] else 12
        pen.text(f"{name} {i} {j}", x, y, text, ha="center", fontsize=size)


def _condition_number(state: State) -> str:
    return number(state.condition_number).replace("inf", "∞")
