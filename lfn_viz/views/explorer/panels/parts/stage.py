"""A box with a floor, in which the surface shows heights over the plane, for n = 2."""

import numpy as np

from lfn_viz.draw.plane import Plane, rotation
from lfn_viz.method.arrays import Mask, Matrix, Vector

from ...camera import Ball
from ...frame import Frame

SIZE = np.array([0.7, 0.7, 0.5])  # of the box's half-sides, in half-widths of the panel
FLOOR, CEILING = -1.25, 1.35  # in half-ranges of the heights
FAR = 1e3  # half-widths of the panel


class Stage:
    """`xy` is in the coordinates of `plane`, which run from -1 to 1 over the floor."""

    def __init__(self, frame: Frame) -> None:
        self.plane = Plane(frame.focus.centre, frame.focus.radius, np.eye(2))
        self.turn = rotation(*frame.viewpoint.turn)
        (self._middle,), self.half_range = frame.height_range
        self.floor = self._middle + FLOOR * self.half_range  # its height
        self.model = self.plane.restrict(frame.model)
        # The patch stays over the old trust region while it bends, for that holds the new point.
        self.patch = self.on_floor(frame.old_region)

    def on_floor(self, ball: Ball) -> Ball:
        return Ball(self.plane.project(ball.centre), ball.radius / self.plane.half_width)

    def on_screen(self, xy: Matrix, heights: Matrix | float) -> Matrix:
        """Across and up the panel."""
        return self.with_depth(xy, heights)[..., :2]

    def with_depth(self, xy: Matrix, heights: Matrix | float) -> Matrix:
        """Across, up and towards the viewer."""
        z = np.broadcast_to((heights - self._middle) / self.half_range, xy.shape[:-1])
        return SIZE * np.concatenate([xy, z[..., None]], axis=-1) @ self.turn.T

    def project(self, points: Matrix, heights: Vector) -> Matrix:
        """A point beyond the floor is sent out of view, in the direction in which it lies."""
        xy = self.plane.project(points)
        is_beyond = np.abs(xy).max(axis=1, keepdims=True) > 1
        out_of_view = FAR * self.on_screen(xy, self._middle)
        return np.where(is_beyond, out_of_view, self.on_screen(xy, heights))

    def holds(self, heights: Matrix) -> Mask:
        return (heights >= self.floor) & (heights <= self._middle + CEILING * self.half_range)
