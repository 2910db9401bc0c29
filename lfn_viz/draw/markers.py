"""The markers of a set of interpolation points."""

import numpy as np
from matplotlib.transforms import Affine2D

from lfn_viz.method.arrays import Mask, Matrix, Vector

from . import style
from .pen import Pen, marker_path


def draw_set(
    pen: Pen,
    xy: Matrix,
    best: int | None,
    leaving: int | None,
    off_plane: Mask,
    sizes: Vector | float = 1.0,
    alpha: float = 1.0,
) -> Matrix:
    """A marker for each point, or an arrow at the edge if it is out of view. Says where each is."""
    rows, extent = np.arange(len(xy)), np.abs(xy).max(axis=1)
    edge = 1 - 16 / pen.box.width
    remote = extent > 1 - 4 / pen.box.width
    shown = np.where(remote[:, None], xy * (edge / np.maximum(extent, edge))[:, None], xy)
    plain = ~remote & (rows != best) & (rows != leaving)
    gaps = np.linalg.norm(xy[:, None] - xy, axis=-1) + 2 * np.eye(len(xy))
    sizes = sizes * np.clip(gaps.min(axis=1) * pen.box.width / 30, 0.6, 1)  # Crowded ones shrink.
    for name, chosen in (("off plane", plain & off_plane), ("point", plain & ~off_plane)):
        pen.marks(name, xy[chosen], size=(style.MARKS[name][1] * sizes)[chosen], alpha=alpha)
    if remote.any():
        arrow = marker_path(">").transformed(Affine2D().scale(1, 0.75))
        angles = np.arctan2(xy[remote, 1], xy[remote, 0])
        colours = np.where(rows == leaving, style.LEAVING, style.INK)[remote]
        pen.marks(
            "remote",
            shown[remote],
            paths=[arrow.transformed(Affine2D().rotate(angle)) for angle in angles],
            fill=np.where(off_plane[remote], "white", colours),
            edge=colours,
            alpha=alpha,
        )
    for name, row in (("best", best), ("leaving", leaving)):
        if row is not None and not remote[row]:
            hollow = {"fill": "white", "edge": style.INK} if off_plane[row] else {}
            pen.marks(name, xy[row], None, **hollow)
    return shown
