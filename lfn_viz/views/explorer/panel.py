"""What a panel tells the layout, the legend and the widget about itself."""

from collections.abc import Callable, Container, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.pen import Box
from lfn_viz.method.arrays import Vector

from .frame import Frame

ROW_HEIGHT = 430  # pixels, in a notebook


def at_least(n: int) -> range:
    """Any number of variables from n up."""
    return range(n, 10**9)


class DragToTurn:
    """A drag anywhere in the panel changes the viewpoint's `turn`."""


class ClickToStart(NamedTuple):
    """A click in the panel solves again from there."""

    area: Callable[[Box], Box]  # the part of the panel's box that takes clicks
    locate: Callable[[Canvas, Box, float, float], Vector]  # from a pixel to the user's x


@dataclass(frozen=True, eq=False, kw_only=True)
class Panel:
    """Each file in panels/ ends with one of these, as PANEL. Sizes are in pixels."""

    name: str  # as in `panels=`. Panels for different n may share one.
    draw: Callable[[Canvas, Box, Frame], None]
    serves: Container[int] = at_least(1)  # the numbers of variables
    is_default: bool = False
    legend: Mapping[str, str] = field(default_factory=dict)  # from names in style.py to words
    pointer: DragToTurn | ClickToStart | None = None

    # In a notebook's row
    width: int
    height: int = ROW_HEIGHT

    # On a slide
    slide_width: int = 330
    slide_share: float = 0.5  # of a column's height
    is_map: bool = False  # With a column to itself, it grows to a large square.
    leads_slide: bool = False  # It takes the first column, wherever it is in `panels=`.

    # With other panels
    below: "Panel | None" = None  # a panel that comes with this one
    beside: Mapping[str, "Panel"] = field(default_factory=dict)  # its form beside a named panel

    def changing_beside(self, name: str, **changes: Any) -> "Panel":
        """This panel, which has these other fields whenever the named one is shown too."""
        return replace(self, beside={**self.beside, name: replace(self, **changes)})
