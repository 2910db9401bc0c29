"""F as a quiet, filled ground: darker where it is higher, and hatched where it is undefined."""

import numpy as np
from matplotlib.colors import to_rgb

from lfn_viz.method.arrays import Matrix

from . import style
from .contours import Contours, spread_levels
from .pen import Pen

_GREYS = np.linspace(to_rgb(style.GROUND[0]), to_rgb(style.GROUND[1]), 10)


def draw_ground(pen: Pen, values: Matrix, grid: Matrix | None = None, gaps: bool = True) -> None:
    is_gap = np.isnan(values)
    if gaps and is_gap.any():
        region = Contours(1.0 * is_gap, grid).bands([1e-9, np.inf])
        pen.fill("undefined", region, **style.AREAS["undefined"])
    if not is_gap.all():
        levels = spread_levels(values, len(_GREYS) - 1)
        bands = Contours(values, grid).bands([-np.inf, *levels, np.inf])
        pen.fill("ground", bands, _GREYS[: len(bands)], antialiased=False)
