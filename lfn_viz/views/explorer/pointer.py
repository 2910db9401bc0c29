"""What the pointer and the keys do in the panels that declare a use for it."""

from typing import Any, NamedTuple

import numpy as np

from lfn_viz.draw.pen import Box
from lfn_viz.draw.text import coordinates, number, round_below
from lfn_viz.method.arrays import TIE, Vector
from lfn_viz.player import handle

from .layout.page import Layout
from .panels.panel import ClickToStart, DragToTurn
from .replay import Replay

DEGREES_A_PIXEL = 0.5
KEY_PIXELS = 30  # An arrow key turns as far as a drag of so many,
KEY_SHARE = 0.05  # or moves the start by this share of the map.
RING = 14  # pixels, round the start
LONGEST_CLICK = 8  # pixels. A pointer that has moved further was dragged.


class Press(NamedTuple):
    """The pointer is held down in a panel."""

    use: DragToTurn | ClickToStart
    pixel: Vector

    @classmethod
    def at(cls, pixel: Vector, layout: Layout) -> "Press | None":
        x, y = pixel
        for panel, box in layout.panels.items():
            is_inside = 0 <= x - box.left <= box.width and 0 <= y - box.top <= box.height
            if is_inside and panel.pointer is not None:
                return cls(panel.pointer, pixel)
        return None

    def is_click(self, released_at: Vector) -> bool:
        return bool(np.abs(released_at - self.pixel).max() < LONGEST_CLICK)


def areas_of(layout: Layout, *, can_solve: bool) -> list[dict[str, Any]]:
    """Where the player is to report the pointer, with the cursor and the hint to show there."""
    areas: list[dict[str, Any]] = []
    for panel, box in layout.panels.items():
        if isinstance(panel.pointer, DragToTurn):
            areas.append({"box": list(box), "cursor": "grab", "hint": "Drag to turn"})
        elif isinstance(panel.pointer, ClickToStart) and can_solve:
            area = list(panel.pointer.area(box))
            areas.append({"box": area, "cursor": "crosshair", "hint": "Click to start from here"})
    return areas


def handles_of(
    layout: Layout, replay: Replay, turn: tuple[float, float], start: Vector | None
) -> list[dict[str, Any]]:
    """The same for the keys. `start` is None if the run cannot be solved again."""
    handles: list[dict[str, Any]] = []
    for panel, box in layout.panels.items():
        if isinstance(panel.pointer, DragToTurn):
            words = f"View from azimuth {number(turn[0])}°, elevation {number(turn[1])}°"
            handles.append(handle("turn", box, words, hint="Arrow keys turn it."))
        elif isinstance(panel.pointer, ClickToStart) and start is not None:
            handles.append(_start_handle(start, layout, replay))
    return handles


def _start_handle(start: Vector, layout: Layout, replay: Replay) -> dict[str, Any]:
    area, low, high = _map_of(layout, replay)
    shares = np.clip((start - low) / (high - low), 0, 1)
    up = shares[1] if replay.n > 1 else 0.5
    x = area.left + shares[0] * area.width
    y = area.top + (1 - up) * area.height
    ring = Box(x - RING, y - RING, 2 * RING, 2 * RING)
    name = "Start" if np.array_equal(start, replay.run.options.x0) else "Next start"
    words = f"{name} at {coordinates(start, beside=KEY_SHARE * (high - low))}"
    return handle("start", ring, words, hint="Arrow keys move it, and Enter solves from there.")


def _map_of(layout: Layout, replay: Replay) -> tuple[Box, Vector, Vector]:
    """Where the overview takes clicks, and the user's x at its lower left and upper right."""
    for panel, box in layout.panels.items():
        if isinstance(panel.pointer, ClickToStart):
            area = panel.pointer.area(box)
            low, high = panel.pointer.limits(replay, area).T
            return area, low, high
    raise ValueError("there is no overview")


def start_at(pixel: Vector, layout: Layout, replay: Replay) -> Vector:
    area, low, high = _map_of(layout, replay)
    shares = (pixel - (area.left, area.top + area.height)) / (area.width, -area.height)
    return low + shares[: replay.n] * (high - low)


def moved_start(start: Vector, steps: Vector, layout: Layout, replay: Replay) -> Vector:
    """By round steps, within the map."""
    _, low, high = _map_of(layout, replay)
    sizes = np.array([round_below(KEY_SHARE * width) for width in high - low])
    moved = start + sizes * steps[: replay.n]
    return np.clip(np.where(np.abs(moved) < TIE * sizes, 0.0, moved), low, high)


def turned(turn: tuple[float, float], by: Vector) -> tuple[float, float]:
    """The azimuth and elevation after a drag of so many pixels, to the right and down."""
    right, down = by
    azimuth = turn[0] - DEGREES_A_PIXEL * right
    elevation = turn[1] + DEGREES_A_PIXEL * down
    return (azimuth + 180) % 360 - 180, float(np.clip(elevation, -90, 90))
