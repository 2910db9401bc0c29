"""The sandbox's picture: the points, then every ℓ_j with a table, or else W and H."""

from collections.abc import Sequence

import numpy as np
from matplotlib.path import Path

from lfn_viz.draw import style
from lfn_viz.draw.canvas import GUTTER, TITLE, Canvas
from lfn_viz.draw.contours import CIRCLE, SQUARE, Contours, unit_grid
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.legend import ROW_HEIGHT, draw_legend
from lfn_viz.draw.markers import draw_set
from lfn_viz.draw.pen import Box, Pen
from lfn_viz.draw.signed import KEY_HEIGHT, draw_colour_key, draw_signed
from lfn_viz.draw.text import indexed, number, point_name
from lfn_viz.method.arrays import Matrix

from .arrangement import without_noise
from .board import GRID, Board

WIDTH, HEIGHT = 1080, 432
# A small picture is SAMPLES grid points wide, STEP pixels apart. One more, of NaN, makes a gap.
SAMPLES, STEP = 39, 3
TILE, PITCH = (SAMPLES - 1) * STEP, (SAMPLES + 1) * STEP
PLANE = Box(40, TITLE, 2 * PITCH + TILE, 2 * PITCH + TILE)
TILES = Box(PLANE.left + PLANE.width + 2 * GUTTER, TITLE, PITCH + TILE, PLANE.height)
_CORNERS = PITCH * np.array([(j % 2, 2 - j // 2) for j in range(6)])  # lower left, in TILES
_TOP = 2.0  # of the colour scale, which holds still during a drag
_LEGEND = {
    "point": "point",
    "best": "best",
    "trial": "trial",
    "leaving": "leaves",
    "delta": "Δ = ρ",
    "zero": "ℓ = 0",
    "one": "ℓ = 1",
    "degenerate": "degenerate",
}


def draw_sandbox(canvas: Canvas, board: Board, row: int, shows_matrices: bool = False) -> Canvas:
    """With the Lagrange function of this row behind the points."""
    canvas.lay_out(WIDTH, HEIGHT, shows_matrices)
    margins = (PLANE.left, TITLE, GUTTER, KEY_HEIGHT)
    _draw_plane(canvas.pen("plane", PLANE, margins=margins, border=True, centred=True), board, row)
    left = TILES.left if shows_matrices else TILES.left + TILES.width + 2 * GUTTER
    numbers = canvas.pen("numbers", Box(left, 0, WIDTH - left, HEIGHT - ROW_HEIGHT))
    if shows_matrices:
        _draw_matrices(numbers, board, row)
    else:
        _draw_tiles(canvas.pen("tiles", TILES, margins=(GUTTER, TITLE, GUTTER, 0)), board, row)
        key = TILES._replace(top=TILES.top + TILES.height, height=KEY_HEIGHT)
        draw_colour_key(canvas.pen("key", key), _TOP)
        _draw_table(numbers, board)
    draw_legend(canvas.pen("legend", Box(0, HEIGHT - ROW_HEIGHT, WIDTH, ROW_HEIGHT)), _LEGEND)
    return canvas


def from_pixel(x: float, y: float) -> Matrix:
    """Where a pixel of the figure lies in the large picture, which runs from -1 to 1."""
    return np.array([x - PLANE.left, PLANE.top + PLANE.height - y]) / PLANE.width * 2 - 1


def tile_at(x: float, y: float) -> int:
    """The row whose small picture lies at this pixel."""
    return int(2 * ((y - TILES.top) // PITCH) + (x - TILES.left) // PITCH)


def _draw_plane(pen: Pen, board: Board, row: int) -> None:
    now, window, labels = board.now, board.window, Labels(pen)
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
    if not pen.begin(board, row):
        return
    xy = window.project(now.points)
    if now.flaw:
        pen.title("A degenerate set")
    else:
        draw_signed(pen, window.sample(now.lagranges[row], side=61), _TOP, Labels(pen))
        pen.title(f"The points, over {indexed('ℓ', row + 1)}{'⁺' * (board.before is not None)}")
    dots = unit_grid(2 * GRID + 1)[1:-1, 1:-1]
    pen.line("grid", dots, color=style.F, linestyle="none", marker="s", markersize=1)
    pen.line("delta", xy[now.best] + now.delta / window.reach * CIRCLE)
    if now.flaw:
        if now.flaw.curve:
            pen.line("degenerate", Contours(window.sample(now.flaw.curve, side=100)).lines([0]))
        pen.marks("at fault", xy[list(now.flaw.rows)])
    if board.before:
        gone = window.project(board.before.points[board.dropped])
        pen.line("move", [gone, xy[board.dropped]], "path", linestyle=":")
        pen.marks("left", gone, "leaving", fill="white", edge=style.LEAVING, size=13)
        labels.avoid(gone)
    leaving = now.offer.choice if now.offer else None
    if leaving == now.best:
        pen.marks("best under", xy[now.best], "best", size=30)
    draw_set(pen, xy, now.best, leaving, np.zeros(len(xy), bool), 1.2)
    labels.avoid(xy, (13, 13) if now.flaw else (10, 10))
    for j, place in enumerate(xy):
        labels.add(point_name(j), place, style.LEAVING if j == leaving else style.INK)
    if now.trial is not None:
        pen.marks("trial", window.project(now.trial), size=13)
        labels.avoid(window.project(now.trial), (10, 10))
    labels.draw()


def _draw_tiles(pen: Pen, board: Board, row: int) -> None:
    """All the small pictures are one contour plot with gaps, which is six times less to draw."""
    now, window = board.now, board.window
    if pen.begin_background():
        pen.title("Every Lagrange function")
    if not pen.begin(board, row):
        return
    if now.flaw:
        pen.text("none", TILES.width / 2, TILES.height / 2, "None is defined.", ha="center")
        return
    corners = _CORNERS[: len(now.points)]
    values = np.full((int(TILES.height) // STEP + 1, int(TILES.width) // STEP + 1), np.nan)
    for q, (across, up) in zip(now.lagranges, corners // STEP, strict=True):
        values[up : up + SAMPLES, across : across + SAMPLES] = window.sample(q, side=SAMPLES)
    draw_signed(pen, values, _TOP, Labels(pen))

    def in_every_tile(xy: Matrix) -> Matrix:
        inside = np.where(np.abs(xy).max(axis=1, keepdims=True) <= 1, xy, np.nan)
        return corners[:, None] + TILE / 2 * (np.vstack([inside, [np.nan, np.nan]]) + 1)

    xy = window.project(now.points)
    circle = xy[now.best] + now.delta / window.reach * CIRCLE
    pen.line("delta", in_every_tile(circle), linewidth=1.5)
    pen.line("frames", in_every_tile(SQUARE), "guide")
    pen.line("chosen", in_every_tile(0.98 * SQUARE)[row], "path", linewidth=2.5)
    pen.line("points", in_every_tile(xy), "path", linestyle="none", marker="o", markersize=5)
    if now.trial is not None:
        pen.marks("trial", in_every_tile(window.project([now.trial]))[:, 0], size=6)
    tag = SQUARE * (12, 10) + (15, TILE - 13)
    pen.fill("tags", [Path(corner + tag) for corner in corners], "white")
    for j, (x, y) in enumerate(corners):
        pen.text(f"name {j}", x + 15, y + TILE - 11, indexed("ℓ", j + 1), ha="center")


def _draw_table(pen: Pen, board: Board) -> None:
    now, offer, top = board.now, board.offer, pen.box.height - 13
    columns = {"sigma": (190, "σ", "(2.20)"), "score": (286, "score", "(2.23)")}
    columns |= {"frobenius_change": (386, "Frobenius", "change")}
    if pen.begin_background(bool(board.before)):
        title = "Before the drop" if board.before else "If the trial point comes in"
        pen.text("now", 124, top, "Now", ha="right", fontsize=style.TITLE_SIZE)
        pen.text("title", 406, top, title, ha="right", fontsize=style.TITLE_SIZE)
        for name, (x, *lines) in {"peak": (104, "max |ℓ|", "within Δ"), **columns}.items():
            for i, line in enumerate(lines):
                pen.text(f"{name} heading", x + 20, top - 26 - 18 * i, line, ha="right")
        pen.line("rule", [(0, top - 57), (pen.box.width - GUTTER, top - 57)], "path", linewidth=1)
    if not pen.begin(board):
        return
    heights = top - 75 - 30 * np.arange(len(now.points))
    if offer:
        ends = [
            (1, heights[offer.choice] - 14),
            (pen.box.width - GUTTER, heights[offer.choice] + 14),
        ]
        outline = np.mean(ends, axis=0) + SQUARE * np.ptp(ends, axis=0) / 2
        pen.line("choice", outline, color=style.LEAVING, linewidth=2)
    for j, y in enumerate(heights):
        weight = "bold" if j == board.dropped else "normal"
        pen.text(f"name {j}", 8, y, point_name(j), fontsize=16, fontweight=weight)
        cells = {"peak": (104, "—" if now.flaw else number(now.peaks[j]))}
        if offer:
            for name, (x, *_) in columns.items():
                cells[name] = (x, number(offer.columns[name][j]).replace("NaN", "singular"))
        for name, (x, text) in cells.items():
            is_kept = name == "score" and offer is not None and j == offer.kept
            text = f"({text})" if is_kept else text
            pen.text(f"{name} {j}", x + 20, y, text, ha="right", fontsize=15, fontweight=weight)
    notes = [f"Condition number of the scaled W: {_conditioning(board)}"]
    if offer:
        notes.append(f"Error at the trial point: η = F − Q = {number(offer.eta)}")
        notes.append(f"σ = αβ + τ², with β = {number(offer.beta)}")
        if offer.kept is not None:
            notes.append(f"( ): the method keeps the best point, {point_name(offer.kept)}")
    for i, note in enumerate(notes):
        pen.text(f"note {i}", 8, 124 - 26 * i, note, fontsize=15)


def _draw_matrices(pen: Pen, board: Board, row: int) -> None:
    if not pen.begin(board, row):
        return
    now, half = board.now, pen.box.height / 2
    title = f"W (2.16), with x₀ at {point_name(now.best)}. Scaled, its condition number is "
    units = now.set.units  # Each block has its own power of length, and so of rounding error.
    W = without_noise(now.set.scaled_W, 1.0) * units
    _draw_matrix(pen, "W", title + _conditioning(board), W, 2 * half)
    if now.flaw:
        pen.text("H title", 0, half - 13, "W is singular, so there is no H.", fontsize=16)
    else:
        title = f"H = W⁻¹. The marked column holds the coefficients of {indexed('ℓ', row + 1)}"
        H = now.set.scaled_H
        _draw_matrix(pen, "H", title, without_noise(H, np.abs(H).max()) / units, half, row)


def _draw_matrix(
    pen: Pen, name: str, title: str, matrix: Matrix, top: float, column: int | None = None
) -> None:
    """The entries, with lines between the blocks of (2.16)."""
    order, m = len(matrix), len(matrix) - 3
    cell = np.array([(pen.box.width - GUTTER) / order, (pen.box.height / 2 - TITLE - 2) / order])
    corner = np.array([1, top - TITLE])
    pen.text(f"{name} title", 0, top - 13, title, fontsize=style.TITLE_SIZE)

    def at(cells: Sequence[Sequence[float]] | Matrix) -> Matrix:
        return corner + np.asarray(cells) * cell * (1, -1)

    blocks = [(m, 0), (m, order), (np.nan, np.nan), (0, m), (order, m), (np.nan, np.nan)]
    pen.line(f"{name} blocks", at(np.vstack([blocks, order * (SQUARE + 1) / 2])), "guide")
    if column is not None:
        pen.line("column", at((SQUARE + 1) / 2 * (1, order) + (column, 0)), "path")
    for (i, j), entry in np.ndenumerate(matrix):
        text = min(number(entry), number(entry, 2), key=lambda text: max(len(text), 7))
        x, y = at([j + 0.5, i + 0.5])
        size = style.TEXT_SIZE if 9 * len(text) < cell[0] else 12
        pen.text(f"{name} {i} {j}", x, y, text, ha="center", fontsize=size)


def _conditioning(board: Board) -> str:
    return number(board.now.condition_number).replace("inf", "∞")
