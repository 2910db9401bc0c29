"""What the legend of the explorer lists. draw/legend.py draws it."""

from collections.abc import Iterable

from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.legend import ROW_HEIGHT, Entries, legend_height, without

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
RARE = ("failed", "undefined", "unsampled")  # A player keeps no room for these.
_OF_A_SET = ("rho", "point", "remote", "leaving", "no update")  # A run with gradients has none.
# What a plain frame may name, from the most needed. The picture labels most of the rest itself.
_PLAIN = (
    "ground",
    "model",
    "level",
    "delta",
    "best",
    "trial",
    "untried",
    *RARE,
    "descent",
    "left",
    "point",
    "remote",
    "off plane",
    "plane",
    "start",
    "minimizer",
    "view",
    "no update",
)


def entries_of(panels: Iterable[Panel]) -> Entries:
    """All that these panels can show."""
    declared = {name for panel in panels for name in panel.legend}
    return {name: words for name, words in WORDS.items() if name in declared}


def fixed_entries(panels: Iterable[Panel], n: int) -> Entries:
    """For a legend that serves every frame."""
    entries = without(entries_of(panels), _ONLY_IN_STILLS)
    return entries if n >= 3 else without(entries, ["off plane"])


def drawn_on(canvas: Canvas, entries: Entries) -> Entries:
    return {name: words for name, words in entries.items() if canvas.shows(name)}


def most_needed(canvas: Canvas, entries: Entries, width: int) -> Entries:
    """For a plain frame: of what is drawn, as much as one row holds."""
    drawn = dict(drawn_on(canvas, entries))
    if "delta" in drawn:
        drawn["delta"] += ", radius Δ"
    needed = {name: drawn[name] for name in _PLAIN if name in drawn}
    while legend_height(needed, width) > ROW_HEIGHT:
        needed.popitem()
    return {name: words for name, words in drawn.items() if name in needed}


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
