"""The search of the check: SciPy's Nelder-Mead, which needs no smoothness, with restarts."""

from itertools import count

import numpy as np

from lfn_viz.method.arrays import Matrix, Vector

from .bowl import FEW
from .objective import LARGEST_VALUE
from .probes import Axis, Probe

POLISHED = 3e-5  # of the size of F. Nelder-Mead need not find F more closely.
LOW_GROUND = 5  # responses above the lowest F. The points below that height outline a valley.
WIDER = 4  # after each failure. Only a wide simplex sees the slope of a floor that is rounded off.
FURTHEST = 1000  # sizes from the lowest point. Beyond that, it is another valley.
THINNEST = 0.01  # of the longest edge of a simplex


def search(F: Probe, axes: list[Axis], sizes: Vector, size_of_F: float) -> None:
    """Restart from the lowest point while that gains. `sizes` are the units of the variables."""
    from scipy.optimize import minimize  # It is slow to import, and most runs never need it.

    def in_simplex(u: Vector, x: Vector, edges: Matrix) -> float:
        return min(F(x + u @ edges), LARGEST_VALUE)

    # The failures in a row that end the search, after no gain, after one, and after more
    patience = (3 if any(axis.is_rough for axis in axes) else 2, 1, 2)
    if any(axis.stairs for axis in axes):
        patience = (3, 2, 2)
    n = len(sizes)
    gains = failures = 0
    for turn in count():
        x, value = F.x, F.fun
        # It tightens as F falls, for three powers of ten, but never far into the noise.
        tolerance = max(F.chance / 5, POLISHED * np.clip(abs(value), size_of_F / 1000, size_of_F))
        simplex = np.eye(n + 1, n, k=-1)
        if turn % 2:  # A simplex with x as a corner can shrink to x on a crease. This has x inside.
            simplex = -3 * (simplex - simplex.mean(axis=0))
        # The second turn keeps to the axes, in case the way down crosses the valley.
        edges = np.eye(n) if turn == 1 else _along_valley(F, sizes, is_first=turn == 0)
        simplex *= WIDER**failures
        limits = {"xatol": 0.01, "fatol": tolerance, "maxfev": 300 * n}
        settings = limits | {"initial_simplex": simplex, "adaptive": n > FEW}
        minimize(in_simplex, simplex[0], (x, edges * sizes), "Nelder-Mead", options=settings)
        if value - F.fun > 3 * tolerance:
            gains, failures = gains + 1, 0
        else:
            failures += 1
        if failures == patience[min(gains, 2)]:
            return


def _along_valley(F: Probe, sizes: Vector, is_first: bool) -> Matrix:
    """Edges along the principal axes of the low ground, each as long as that ground is."""
    offsets = (F.points - F.x) / sizes
    is_low = np.array(F.values) <= F.fun + LOW_GROUND * F.response
    low = offsets[is_low & (np.abs(offsets).max(axis=1) < FURTHEST)]
    directions = np.linalg.eigh(low.T @ low).eigenvectors.T
    lengths = np.abs(directions @ low.T).max(axis=1, initial=0)
    # At first the low points are mostly the run's own, which crowd round x.
    shortest = 1 if is_first else THINNEST * lengths.max() + 1e-6
    return directions * np.maximum(lengths, shortest)[:, None]
