"""The panels of the picture of an iteration. Each file draws one, and declares it as PANEL.

Where graphs take the place of contours, for n = 1, it is declared again as GRAPH.
"""

from collections.abc import Sequence
from typing import Any

from . import close_up, history, lagrange, overview, rules, scene, surface
from .own import Drawing, own_panel
from .panel import Panel

Panels = str | Drawing | Sequence[str | Drawing] | None  # what a user may give as `panels=`

DECLARED = (  # The default panels appear in this order.
    overview.GRAPH,
    overview.PANEL,
    scene.PANEL,
    close_up.GRAPH,
    close_up.PANEL,
    lagrange.GRAPH,
    lagrange.PANEL,
    history.PANEL,
    surface.PANEL,
    rules.PANEL,
)
PLAIN_PANELS = {
    1: ("overview", "close-up"),
    2: ("close-up", "surface"),
    3: ("overview", "close-up"),
}


def panels_for(n: int) -> dict[str, Panel]:
    """All that serve n variables, by name."""
    return {panel.name: panel for panel in DECLARED if n in panel.serves}


def checked_panels(n: int, names: Any, plain: bool = False) -> tuple[str | Panel, ...]:
    """Each name in a user's `panels=` once, and a Panel for each function. None is the default."""
    known = panels_for(n)
    if names is None and plain:
        return PLAIN_PANELS.get(n, ("close-up",))
    if names is None:
        return tuple(name for name, panel in known.items() if panel.is_default)
    chosen = [names] if isinstance(names, str) or callable(names) else names

    def is_panel(one: Any) -> bool:
        return callable(one) or isinstance(one, Panel) or (isinstance(one, str) and one in known)

    if not isinstance(chosen, Sequence) or not chosen or not all(map(is_panel, chosen)):
        raise ValueError(
            f"panels must be one or more of {tuple(known)} for {n = }, or functions (ax, it); "
            f"got {names!r}"
        )
    return tuple(dict.fromkeys(own_panel(one) if callable(one) else one for one in chosen))


def chosen_panels(n: int, names: Any, plain: bool = False) -> list[Panel]:
    """The panels of a user's `panels=`."""
    known = panels_for(n)
    return [known[one] if isinstance(one, str) else one for one in checked_panels(n, names, plain)]
