"""What a panel tells the layout, the legend and the widget about itself."""

from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.pen import Box
from lfn_viz.method.arrays import Matrix

from ..frame import Frame
from ..replay import Replay


def at_least(n: int) -> range:
    """Any number of variables from n up."""
    return range(n, 10**9)


class DragToTurn:
    """A drag anywhere in the panel changes the viewpoint's `turn`."""


class ClickToStart(NamedTuple):
    """A click in the panel solves again from there."""

    area: Callable[[Box], Box]  # the part of the panel's box that takes clicks
    limits: Callable[[Replay, Box], Matrix]  # (low, high) for each of the user's variables there


@dataclass(frozen=True, eq=False, kw_only=True)
class Panel:
    """Each file in panels/ ends with one of these, as PANEL. Sizes are in pixels."""

    name: str  # as in `panels=`. Panels for different n may share one.
    draw: Callable[[Canvas, Box, Frame], None]
    describe: Callable[[Frame], str]  # what it shows, in sentences, and nothing that it hides
    serves: Container[int] = at_least(1)  # the numbers of variables
    is_default: bool = False
    is_own: bool = False  # It holds a user's function.
    legend: Sequence[str] = ()  # names in entries.py
    pointer: DragToTurn | ClickToStart | None = None

    # In a notebook's row, where every column has the same height
    width: int

    # On a slide
    slide_width: int = 330
    slide_share: float = 0.5  # of a column's height
    least_height: int = 320  # A plain slide grows, if its words would leave the panel less.
    is_square: bool = False  # With a column to itself, it grows as wide as the column is high.
    leads_slide: bool = False  # It takes the first column, wherever it is in `panels=`.

    # With other panels
    below: "Panel | None" = None  # a panel that comes with this one
    height_below: int = 0  # what that one takes of their column, in a notebook
    beside: Mapping[str, "Panel"] = field(default_factory=dict)  # its form beside a named panel

    def changing_beside(self, name: str, **changes: Any) -> "Panel":
        """This panel, which has these other fields whenever the named one is shown too."""
        return replace(self, beside={**self.beside, name: replace(self, **changes)})
