"""Where the parts of the sandbox's picture lie, in pixels. Drawing and the pointer share it."""

import numpy as np

from lfn_viz.draw.canvas import GUTTER, TITLE
from lfn_viz.draw.pen import Box

WIDTH, HEIGHT = 1080, 432
GRID = 8  # spaces between the grid's dots, from the middle of the view to its edge
COLOUR_TOP = 2.0  # of the scale for ℓ, which holds still during a drag

# A tile is the small picture of one ℓ_j. They stand in three rows of two.
SAMPLES = 39  # along each side of a tile
STEP = 3  # pixels between samples
TILE = (SAMPLES - 1) * STEP  # a tile's side
PITCH = (SAMPLES + 1) * STEP  # from one tile to the next. One sample, of NaN, makes the gap.

_SIDE = 2 * PITCH + TILE
PLANE = Box(left=40, top=TITLE, width=_SIDE, height=_SIDE)
TILES = Box(left=PLANE.left + _SIDE + 2 * GUTTER, top=TITLE, width=PITCH + TILE, height=_SIDE)
TILE_CORNERS = PITCH * np.array([(j % 2, 2 - j // 2) for j in range(6)])  # lower left, in TILES
