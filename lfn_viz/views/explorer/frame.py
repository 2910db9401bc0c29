"""One frame of a run: which one it is, how it is looked at, and what it may reveal."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from lfn_viz.draw.plane import Plane
from lfn_viz.draw.text import indexed
from lfn_viz.method.arrays import Mask, Matrix, norm
from lfn_viz.method.quadratic import Quadratic
from lfn_viz.solver.checks import one_of, real_number, whole_number

from .camera import cut
from .replay import Replay

PHASES = ("model", "step", "choose", "update")
TURN = (-60.0, 22.0)


@dataclass(frozen=True)
class Viewpoint:
    """The viewer's choices. `plot_iteration` describes them."""

    lagrange: int | None = None
    plane: tuple[int, int] | None = None
    offset: float = 0.0
    turn: tuple[float, float] = TURN
    hides_future: bool = False


def checked_viewpoint(
    replay: Replay, lagrange: Any, plane: Any, offset: Any, turn: Any
) -> Viewpoint:
    """A Viewpoint from a user's arguments, or an error that names the one at fault."""
    if lagrange is not None:
        last = len(replay.iteration(1).points) - 1
        lagrange = whole_number("lagrange", lagrange, 0, last, " (rows count from 0)")
    if plane is not None:
        if not isinstance(plane, tuple | list) or len(plane) != 2 or plane[0] == plane[1]:
            raise ValueError(f"plane must be None or two different axes, as (0, 2); got {plane!r}")
        plane = tuple(whole_number("each axis of plane", i, 0, replay.n - 1) for i in plane)
    offset = real_number("offset", offset, -2, 2, " (in units of Δ)")
    if (plane and replay.n < 3) or (offset and replay.n != 3):
        raise ValueError(f"plane needs n ≥ 3 and offset needs n = 3; this run has n = {replay.n}")
    if not isinstance(turn, tuple | list) or len(turn) != 2:
        raise ValueError(f"turn must be (azimuth, elevation) in degrees; got {turn!r}")
    azimuth = real_number("the azimuth of turn", turn[0], -360, 360)
    elevation = real_number("the elevation of turn", turn[1], -90, 90)
    return Viewpoint(lagrange, plane, offset, (azimuth, elevation))


class Frame:
    """Iteration k in one of the PHASES, or as a whole if `phase` is None.

    A phase shows nothing that a later one decides, so a class can be asked to predict it.
    """

    def __init__(self, replay: Replay, k: int, phase: str | None, viewpoint: Viewpoint) -> None:
        self.k = whole_number("k", k, 1, replay.run.nit, " (iterations count from 1)")
        one_of("phase", phase, (*PHASES, None))
        self.replay, self.phase, self.viewpoint = replay, phase, viewpoint
        self.it = it = replay.iteration(self.k)
        self.camera = replay.cameras[self.k - 1]
        self.shows_step = phase != "model"
        self.shows_result = phase in ("update", None)
        # A model iteration knows t before d.
        knows_t = self.shows_step and (phase != "step" or it.kind == "model")
        self.leaving = it.dropped if knows_t else None

        self.points: Matrix = it.points
        self.failed: Mask = it.failed
        self.best, self.delta, self.rho = it.best, it.delta, it.rho
        self.is_updated = phase == "update" and it.trial_value is not None
        if phase == "update":
            self.delta, self.rho = it.new_delta, it.new_rho
            if it.dropped is not None:
                self.points, self.failed = it.points.copy(), it.failed.copy()
                self.points[it.dropped], self.failed[it.dropped] = it.trial_point, it.trial_failed
                self.best = it.dropped if it.fun < it.best_value else it.best
            elif replay.has_gradients:
                self.points = it.x[None]

    @property
    def key(self) -> tuple[Any, ...]:
        """Equal keys mean the same state, cut by the same plane."""
        return self.replay, self.k, self.phase, self.viewpoint.plane, self.viewpoint.offset

    @cached_property
    def plane(self) -> Plane:
        return cut(self.it, self.camera, self.viewpoint.plane, self.viewpoint.offset)

    @property
    def path(self) -> Matrix:
        """The start and the best points so far."""
        return self.replay.path[: self.k + self.shows_result]

    @property
    def model(self) -> Quadratic:
        return self.it.new_model if self.is_updated else self.it.model

    @property
    def model_name(self) -> str:
        return indexed("Q", self.k + self.is_updated)

    @property
    def row(self) -> int:
        """Whose Lagrange function is shown: the viewer's choice, x_t, or else the best point."""
        choices = (self.viewpoint.lagrange, self.leaving, self.best)
        return next(row for row in choices if row is not None)

    @property
    def keeps_hessian(self) -> bool:
        """Is the change to ∇²Q zero, to within rounding?"""
        return self.it.frobenius_change <= 1e-13 * norm(self.it.model.hessian)
