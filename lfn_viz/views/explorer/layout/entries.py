"""What the legend of the explorer lists. draw/legend.py draws it."""

from collections.abc import Iterable

from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.legend import Entries, without

from ..panels.panel import Panel
from ..replay import Replay

WORDS = {  # in the order of the legend
    "ground": "F (dark is high)",
    "F": "F",
    "undefined": "F undefined",
    "unsampled": "F not sampled",
    "model": "model Q",
    "beyond": "Q above or below all F",
    "old model": "old Q",
    "patch": "Q as a surface",
    "level": "level of Q",
    "plane": "the close-up’s plane",
    "descent": "Q < best F",
    "eta": "error η",
    "delta": "trust region",
    "old delta": "old Δ",
    "rho": "ρ",
    "bound": "bound (2.4)",
    "point": "point",
    "off plane": "off the plane",
    "remote": "out of view",
    "best": "best",
    "trial": "trial",
    "untried": "not tried",
    "leaving": "will leave",
    "left": "has left",
    "failed": "F failed",
    "start": "start",
    "minimizer": "minimiser",
    "view": "close-up",
    "no update": "no update",
}

# A still names all that is in it. The legend of a player stays fixed, so it has to be selective.
_ONLY_IN_STILLS = (
    "old model",
    "level",
    "old delta",
    "bound",
    "untried",
    "left",
    "start",
    "minimizer",
    "view",
    "no update",
    "plane",
)
_SELF_EVIDENT = ("eta", "rho", "point", "remote", "leaving")  # The picture labels these itself.
RARE = ("failed", "undefined", "unsampled")  # A player keeps no room for these.
_OF_A_SET = ("rho", "point", "remote", "leaving", "no update")  # A run with gradients has none.


def entries_of(panels: Iterable[Panel], n: int) -> Entries:
    """All that these panels can show."""
    declared = {name for panel in panels for name in panel.legend}
    entries = {name: words for name, words in WORDS.items() if name in declared}
    return entries if n >= 3 else without(entries, ["off plane"])


def fixed_entries(panels: Iterable[Panel], n: int, plain: bool = False) -> Entries:
    """For a legend that serves every frame."""
    entries = without(entries_of(panels, n), _ONLY_IN_STILLS)
    return without(entries, _SELF_EVIDENT) if plain else entries


def drawn_on(canvas: Canvas, entries: Entries) -> Entries:
    return {name: words for name, words in entries.items() if canvas.shows(name)}


def in_use(entries: Entries, canvas: Canvas, *replays: Replay) -> Entries:
    """Without the entries that these runs have no use for."""
    unused = [name for name in ("ground", "undefined", "unsampled") if not canvas.shows(name)]
    if not canvas.shows("ground"):
        unused.append("beyond")
    if not any(replay.failures.size for replay in replays):
        unused.append("failed")
    if all(replay.has_gradients for replay in replays):
        unused += _OF_A_SET
    return without(entries, unused)
