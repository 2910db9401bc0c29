"""What the pointer and the keys do: turn the surface or the scene, and move the start."""

from typing import Any

import numpy as np

from lfn_viz.draw.pen import Box
from lfn_viz.draw.text import coordinates, number, round_below
from lfn_viz.method.arrays import TIE, Vector
from lfn_viz.player import handle

from .panels.overview import map_limits
from .panels.parts.map_axes import map_box
from .replay import Replay

DEGREES_A_PIXEL = 0.5
KEY_PIXELS = 30  # An arrow key turns as far as a drag of so many,
KEY_SHARE = 0.05  # or moves the start by this share of the map.
RING = 14  # pixels, round the start
LONGEST_CLICK = 8  # pixels. A pointer that has moved further was dragged.


def turning_handle(box: Box, turn: tuple[float, float]) -> dict[str, Any]:
    words = f"View from azimuth {number(turn[0])}°, elevation {number(turn[1])}°"
    return handle("turn", box, words, hint="Arrow keys turn it.")


def turned(turn: tuple[float, float], by: Vector) -> tuple[float, float]:
    """The azimuth and elevation after a drag of so many pixels, to the right and down."""
    azimuth, elevation = turn + DEGREES_A_PIXEL * by * (-1, 1)
    return (azimuth + 180) % 360 - 180, float(np.clip(elevation, -90, 90))


class Map:
    """Where the overview takes clicks, with the user's x at its lower left and its upper right."""

    def __init__(self, panel: Box, replay: Replay) -> None:
        left, top, width, height = box = map_box(panel)
        self._corner, self._sides = np.array([(left, top + height), (width, -height)])  # in pixels
        self._low, self._high = map_limits(replay, box).T
        self._widths = self._high - self._low
        self._x0 = replay.run.options.x0
        self.area = {"box": list(box), "cursor": "crosshair", "hint": "Click to start from here"}

    def handle(self, start: Vector) -> dict[str, Any]:
        shares = np.full(2, 0.5)  # With one variable, the ring is halfway up.
        shares[: len(start)] = np.clip((start - self._low) / self._widths, 0, 1)
        left, top = self._corner + shares * self._sides - RING
        ring = Box(left, top, 2 * RING, 2 * RING)
        name = "Start" if np.array_equal(start, self._x0) else "Next start"
        words = f"{name} at {coordinates(start, beside=KEY_SHARE * self._widths)}"
        return handle("start", ring, words, hint="Arrow keys move it, and Enter solves from there.")

    def start_at(self, pixel: Vector) -> Vector:
        shares = (pixel - self._corner) / self._sides
        return self._low + shares[: len(self._x0)] * self._widths

    def moved(self, start: Vector, steps: Vector) -> Vector:
        """By round steps, within the map."""
        sizes = np.array([round_below(KEY_SHARE * width) for width in self._widths])
        moved = start + sizes * steps[: len(start)]
        return np.clip(np.where(np.abs(moved) < TIE * sizes, 0.0, moved), self._low, self._high)
