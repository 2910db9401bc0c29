"""What a panel tells the layout, the legend and the widget about itself."""

from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass
from typing import Literal

from ..frame import Frame


def at_least(n: int) -> range:
    """Any number of variables from n up."""
    return range(n, 10**9)


@dataclass(frozen=True, eq=False, kw_only=True)
class Panel:
    """Each file in panels/ ends with one of these, as PANEL. Sizes are in pixels."""

    name: str  # as in `panels=`. Panels for different n may share one.
    draw: Callable[..., None]  # of a Canvas, a Box and a Frame
    describe: Callable[[Frame], str]  # what it shows, in sentences, and nothing that it hides
    serves: Container[int] = at_least(1)  # the numbers of variables
    is_default: bool = False
    is_own: bool = False  # It holds a user's function.
    legend: Sequence[str] = ()  # names in entries.py
    pointer: Literal["turn", "start", None] = None  # A drag turns it, or a click solves from there.

    # In a notebook's row, where every column has the same height
    width: int

    # On a slide
    slide_width: int = 330
    slide_share: float = 0.5  # of a column's height
    least_height: int = 300  # A plain slide grows, if its words would leave the panel less.
    is_square: bool = False  # With a column to itself, it grows as wide as the column is high.
    leads_slide: bool = False  # It takes the first column, wherever it is in `panels=`.

    # With other panels
    below: "Panel | None" = None  # a panel that comes with this one
    height_below: int = 0  # what that one takes of their column, in a notebook
    heeds_close_up: bool = False  # `draw` is also told whether the close-up is among the panels.
