"""The panels of the picture of an iteration. Each file draws one, and declares it as PANEL."""

from collections.abc import Sequence
from importlib import import_module
from typing import Any

from .own import Drawing, own_panel
from .panel import Panel

Panels = str | Drawing | Sequence[str | Drawing] | None  # what a user may give as `panels=`

FILES = (  # The default panels appear in this order.
    "overview_graph",
    "overview",
    "scene",
    "close_up_graph",
    "close_up",
    "lagrange_graph",
    "lagrange",
    "history",
    "surface",
    "rules",
)
PLAIN_PANELS = {
    1: ("overview", "close-up"),
    2: ("close-up", "surface"),
    3: ("overview", "close-up"),
}


def panels_for(n: int) -> dict[str, Panel]:
    """All that serve n variables, by name."""
    declared = (import_module(f"{__name__}.{file}").PANEL for file in FILES)
    return {panel.name: panel for panel in declared if n in panel.serves}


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
