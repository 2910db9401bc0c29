"""Draws the key to the colours and shapes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from . import style
from .font_outlines import outline
from .pen import Box, Pen, rectangle

ROW_HEIGHT = 22
_SAMPLE, _GAP = 25, 13  # pixels before and after the words
_LARGEST_MARK = 15
_PLAINEST = ("point", "remote", "best", "rho")  # They give way if there is no room.


@dataclass(frozen=True)
class Entry:
    """A sample and its words. `name`, `look` and `changes` are those given to the pen."""

    name: str
    words: str
    look: str | None = None
    changes: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        style.look_up(self.look or self.name, style.LINES | style.MARKS | style.AREAS)


def legend_height(entries: Sequence[Entry], width: float) -> int:
    return ROW_HEIGHT * len(_rows(entries, width))


def draw_legend(pen: Pen, words: Mapping[str, str]) -> None:
    """From names in style.py to their wording."""
    draw_entries(pen, [Entry(name, wording) for name, wording in words.items()])


def draw_entries(pen: Pen, entries: Sequence[Entry]) -> None:
    """In centred rows."""
    if not pen.begin_background(*entries):
        return
    for i, row in enumerate(_rows_that_fit(entries, pen.box)):
        x = (pen.box.width - sum(map(_width_of, row)) + _GAP) / 2
        y = pen.box.height - (i + 0.5) * ROW_HEIGHT
        for entry in row:
            _draw_sample(pen, entry, x, y)
            pen.text("entry", x + _SAMPLE, y, entry.words)
            x += _width_of(entry)


def _width_of(entry: Entry) -> float:
    return _SAMPLE + style.TEXT_SIZE * outline(entry.words)[1] + _GAP


def _rows(entries: Sequence[Entry], width: float) -> list[list[Entry]]:
    rows: list[list[Entry]] = []
    for entry in entries:
        if not rows or sum(map(_width_of, [*rows[-1], entry])) > width:
            rows.append([])
        rows[-1].append(entry)
    return rows


def _rows_that_fit(entries: Sequence[Entry], box: Box) -> list[list[Entry]]:
    for name in _PLAINEST:
        if legend_height(entries, box.width) > box.height:
            entries = [entry for entry in entries if entry.name != name]
    return _rows(entries, box.width)


def _draw_sample(pen: Pen, entry: Entry, x: float, y: float) -> None:
    look = entry.look or entry.name
    if look in style.AREAS:
        swatch = rectangle(x, x + 20, y - 7, y + 7)
        pen.fill(entry.name, [swatch], **{**style.AREAS[look], **entry.changes})
    elif look in style.LINES:
        pen.line(entry.name, [(x + 1, y), (x + 19, y)], look, **entry.changes)
    else:
        size = min(style.MARKS[look].size, _LARGEST_MARK)
        pen.marks(entry.name, (x + 12, y), look, **{"size": size, **entry.changes})
