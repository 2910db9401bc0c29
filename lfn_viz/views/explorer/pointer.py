"""What the pointer does in the panels that declare a use for it."""

from typing import Any, NamedTuple

import numpy as np

from lfn_viz.draw.pen import Box
from lfn_viz.method.arrays import Vector

from .layout import Layout
from .panel import ClickToStart, DragToTurn

DEGREES_A_PIXEL = 0.5
LONGEST_CLICK = 8  # pixels. A pointer that has moved further was dragged.


class Press(NamedTuple):
    """The pointer is held down in a panel."""

    use: DragToTurn | ClickToStart
    box: Box
    pixel: Vector

    @classmethod
    def at(cls, pixel: Vector, layout: Layout) -> "Press | None":
        x, y = pixel
        for panel, box in layout.panels.items():
            is_inside = 0 <= x - box.left <= box.width and 0 <= y - box.top <= box.height
            if is_inside and panel.pointer is not None:
                return cls(panel.pointer, box, pixel)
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


def turned(turn: tuple[float, float], by: Vector) -> tuple[float, float]:
    """The azimuth and elevation after a drag of so many pixels, to the right and down."""
    right, down = by
    azimuth = turn[0] - DEGREES_A_PIXEL * right
    elevation = turn[1] + DEGREES_A_PIXEL * down
    return (azimuth + 180) % 360 - 180, float(np.clip(elevation, -90, 90))
