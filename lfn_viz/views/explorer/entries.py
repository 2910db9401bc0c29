"""What the legend of the explorer lists. draw/legend.py draws it."""

from collections.abc import Collection, Iterable

from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.legend import Entry

from .panel import Panel
from .replay import Replay

Entries = list[Entry]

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
    "reach": "bound (2.4)",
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
    "reach",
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


USUAL = {name: Entry(name, words) for name, words in WORDS.items()}


def without(entries: Entries, names: Collection[str]) -> Entries:
    """Without the usual entries of these names. A panel's own entries always stay."""
    unwanted = [USUAL[name] for name in names]
    return [entry for entry in entries if entry not in unwanted]


def entries_of(panels: Iterable[Panel], n: int) -> Entries:
    """All that these panels can show, each once. Entries of their own follow the usual ones."""
    declared = [_as_entry(each) for panel in panels for each in panel.legend]
    entries = [entry for entry in USUAL.values() if entry in declared]
    for entry in declared:
        if entry not in entries:
            entries.append(entry)
    return entries if n >= 3 else without(entries, ["off plane"])


def fixed_entries(panels: Iterable[Panel], n: int, plain: bool = False) -> Entries:
    """For a legend that serves every frame."""
    entries = without(entries_of(panels, n), _ONLY_IN_STILLS)
    return without(entries, _SELF_EVIDENT) if plain else entries


def drawn_on(canvas: Canvas, entries: Entries) -> Entries:
    return [entry for entry in entries if canvas.shows(entry.name)]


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


def _as_entry(declared: str | Entry) -> Entry:
    if isinstance(declared, Entry):
        return declared
    if declared not in USUAL:
        raise ValueError(
            f"a panel's legend takes an Entry, or one of {tuple(USUAL)}; got {declared!r}"
        )
    return USUAL[declared]
