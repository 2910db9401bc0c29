"""The viewer's choices of how to look at a run."""

from dataclasses import dataclass
from typing import Any

from lfn_viz.solver.checks import one_of, real_number, row_number, whole_number

from .replay import Replay

TURN = (-60.0, 22.0)  # the first azimuth and elevation, in degrees
LARGEST_OFFSET = 2  # in units of Δ


@dataclass(frozen=True)
class Viewpoint:
    """`plot_iteration` describes these choices."""

    lagrange: int | None = None
    plane: tuple[int, int] | None = None
    offset: float = 0.0
    turn: tuple[float, float] = TURN
    predicts: bool = False  # With Predict first, the future is hidden and the points are named.
    plain: bool = False  # Its words need no paper at hand, and its legend is short.


def checked_viewpoint(
    replay: Replay, lagrange: Any, plane: Any, offset: Any, turn: Any, plain: Any
) -> Viewpoint:
    """A Viewpoint from a user's arguments, or an error that names the one at fault."""
    n = replay.n
    one_of("plain", plain, (True, False))
    if lagrange is not None:
        lagrange = row_number("lagrange", lagrange, replay.iteration(1).points)
    if plane is not None:
        if not _is_pair(plane) or plane[0] == plane[1]:
            raise ValueError(f"plane must be None or two different axes, as (0, 2); got {plane!r}")
        plane = tuple(whole_number("each axis of plane", axis, 0, n - 1) for axis in plane)
    offset = real_number("offset", offset, -LARGEST_OFFSET, LARGEST_OFFSET, " (in units of Δ)")
    if (plane and n < 3) or (offset and n != 3):
        raise ValueError(f"plane needs n ≥ 3 and offset needs n = 3; this run has n = {n}")
    return Viewpoint(lagrange, plane, offset, checked_turn(turn), plain=plain)


def checked_turn(turn: Any) -> tuple[float, float]:
    if not _is_pair(turn):
        raise ValueError(f"turn must be (azimuth, elevation) in degrees; got {turn!r}")
    azimuth = real_number("the azimuth of turn", turn[0], -360, 360)
    elevation = real_number("the elevation of turn", turn[1], -90, 90)
    return azimuth, elevation


def _is_pair(given: Any) -> bool:
    return isinstance(given, tuple | list) and len(given) == 2
