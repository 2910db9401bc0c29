"""The markers of a set of interpolation points."""

from typing import Any

import numpy as np
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from lfn_viz.method.arrays import Mask, Matrix, Vector

from . import style
from .pen import Pen, marker_path

# In pixels
_BORDER = 2  # A point this near the edge of the panel counts as out of view.
_ARROW_INSET = 8
_CROWDED = 15  # A marker shrinks when another is nearer than this,
_LEAST_SHARE = 0.6  # but not below this share of its size.


def draw_set(
    pen: Pen,
    xy: Matrix,
    best: int | None,
    leaving: int | None = None,
    off_plane: Mask | bool = False,
    sizes: Vector | float = 1.0,
    alpha: float = 1.0,
) -> Matrix:
    """A marker for each point, or an arrow at the edge if it is out of view. Says where each is."""
    rows = np.arange(len(xy))
    off_plane = np.broadcast_to(off_plane, len(xy))
    places, is_remote = kept_in_view(xy, pen.box.width)
    is_plain = ~is_remote & (rows != best) & (rows != leaving)
    sizes = sizes * _shrinking(xy, pen.box.width)
    for name, chosen in (("off plane", is_plain & off_plane), ("point", is_plain & ~off_plane)):
        pen.marks(name, xy[chosen], size=(style.MARKS[name].size * sizes)[chosen], alpha=alpha)

    if is_remote.any():
        colours = np.where(rows == leaving, style.LEAVING, style.INK)[is_remote]
        pen.marks(
            "remote",
            places[is_remote],
            paths=_arrows_towards(xy[is_remote]),
            fill=np.where(off_plane[is_remote], "white", colours),
            edge=colours,
            alpha=alpha,
        )
    for name, row in (("best", best), ("leaving", leaving)):
        if row is not None and not is_remote[row]:
            hollow: dict[str, Any] = {"fill": "white", "edge": style.INK} if off_plane[row] else {}
            pen.marks(name, xy[row], **hollow)
    return places


def kept_in_view(xy: Matrix, width: float) -> tuple[Matrix, Mask]:
    """In a square from -1 to 1 of this many pixels: each marker's place, and if it has moved."""
    extent = np.abs(xy).max(axis=1)
    is_remote = extent > 1 - 2 * _BORDER / width
    edge = 1 - 2 * _ARROW_INSET / width
    at_edge = xy * (edge / np.maximum(extent, edge))[:, None]
    return np.where(is_remote[:, None], at_edge, xy), is_remote


def _shrinking(xy: Matrix, width: float) -> Vector:
    """The share of its size that each marker keeps."""
    gaps = np.linalg.norm(xy[:, None] - xy, axis=-1)
    np.fill_diagonal(gaps, np.inf)
    return np.clip(gaps.min(axis=1) * width / (2 * _CROWDED), _LEAST_SHARE, 1)


def _arrows_towards(xy: Matrix) -> list[Path]:
    turns = (Affine2D().scale(1, 0.75).rotate(np.arctan2(y, x)) for x, y in xy)
    return [marker_path(">").transformed(turn) for turn in turns]
