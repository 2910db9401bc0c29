"""What a panel already holds, as boxes in pixels, which notes and labels keep off."""

import numpy as np
from numpy.typing import ArrayLike

from lfn_viz.method.arrays import Mask, Matrix, Vector

LEAST_SOLID = 8  # A box that reaches this far is a marker or words, and no piece of a line.


class Obstacles:
    """Each is a centre, and half its width and height."""

    def __init__(self) -> None:
        self.centres = np.empty((0, 2))
        self._halves = np.empty((0, 2))
        self.is_solid = np.empty(0, dtype=bool)

    def add(self, centres: Matrix, half: ArrayLike) -> None:
        """One box, or several of one size."""
        centres = centres.reshape(-1, 2)
        self.centres = np.concatenate([self.centres, centres])
        self._halves = np.concatenate([self._halves, np.full(centres.shape, half)])
        self.is_solid = self._halves.min(axis=1) >= LEAST_SOLID

    def hidden(self, places: Matrix, half: Vector | float) -> Matrix:
        """The area of each obstacle (a row) that a box would hide at each place (a column)."""
        touching = self._halves + half + 1  # the distances at which they touch
        across, up = (
            touching[:, axis, None] - np.abs(self.centres[:, axis, None] - places[:, axis])
            for axis in (0, 1)
        )
        return np.maximum(across, 0) * np.maximum(up, 0)

    def cover(self, pixels: Matrix, among: Mask) -> Mask:
        """For each place, is it on any of these obstacles?"""
        areas = among @ self.hidden(pixels.reshape(-1, 2), 0)
        return areas.reshape(pixels.shape[:-1]) > 0
