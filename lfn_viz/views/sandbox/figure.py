"""The sandbox's picture: the points, then every ℓ_j with a table, or else W and H."""

from lfn_viz.draw.canvas import GUTTER, TITLE, Canvas
from lfn_viz.draw.colour_bands import KEY_HEIGHT, draw_colour_key
from lfn_viz.draw.legend import ROW_HEIGHT, draw_legend
from lfn_viz.draw.pen import Box
from lfn_viz.draw.text import number

from .layout import COLOUR_TOP, HEIGHT, PLANE, TILES, WIDTH
from .panels.matrices import draw_matrices
from .panels.plane import draw_plane
from .panels.table import draw_table
from .panels.tiles import draw_tiles
from .state import State

_NAMES = {
    "point": "point",
    "best": "best",
    "trial": "trial",
    "remote": "out of view",
    "leaving": "would leave",
    "left": "dropped",
    "at fault": "at fault",
}
_LEGEND_BOX = Box(0, HEIGHT - ROW_HEIGHT, WIDTH, ROW_HEIGHT)
_KEY_BOX = Box(TILES.left, TILES.top + TILES.height, TILES.width, KEY_HEIGHT)
_MATRICES_BOX = Box(left=410, top=0, width=670, height=410)
_TABLE_BOX = Box(left=660, top=0, width=420, height=410)


def draw_sandbox(canvas: Canvas, state: State, row: int, shows_matrices: bool = False) -> Canvas:
    """With the Lagrange function of this row behind the points."""
    canvas.lay_out(WIDTH, HEIGHT, shows_matrices)
    margins = (PLANE.left, TITLE, GUTTER, KEY_HEIGHT)
    plane = canvas.pen("plane", PLANE, margins=margins, border=True, centred=True)
    draw_plane(plane, state, row)

    if shows_matrices:
        draw_matrices(canvas.pen("numbers", _MATRICES_BOX), state, row)
    else:
        draw_table(canvas.pen("numbers", _TABLE_BOX), state)
        draw_tiles(canvas.pen("tiles", TILES, margins=(GUTTER, TITLE, GUTTER, 0)), state, row)
        draw_colour_key(canvas.pen("key", _KEY_BOX), COLOUR_TOP)
    entries = {name: words for name, words in _legend(state).items() if plane.shows(name)}
    draw_legend(canvas.pen("legend", _LEGEND_BOX), entries)
    return canvas


def _legend(state: State) -> dict[str, str]:
    """All that the picture may hold."""
    radii = "Δ" if state.rho < state.delta else "Δ = ρ"
    return _NAMES | {
        "delta": f"{radii} = {number(state.delta)}",
        "rho": f"ρ = {number(state.rho)}",
        "zero": "ℓ = 0",
        "one": "ℓ = 1",
        "degenerate": f"their {state.degeneracy and state.degeneracy.shape}",
    }
