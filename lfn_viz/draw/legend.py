"""The key to the colours and shapes. Its entries map a name in style.py to its wording."""

from . import style
from .font_outlines import outline
from .pen import Box, Pen, rectangle

ROW_HEIGHT = 22
_SAMPLE, _GAP = 25, 13  # pixels before and after the words
_LARGEST_MARK = 15
_PLAINEST = ("point", "remote", "best", "rho")  # They give way if there is no room.


def legend_rows(entries: dict[str, str], width: float) -> list[dict[str, float]]:
    """The width of each entry, in as many rows as they need."""
    rows: list[dict[str, float]] = [{}]
    for name, words in entries.items():
        room = _SAMPLE + style.TEXT_SIZE * outline(words)[1] + _GAP
        if sum(rows[-1].values()) + room > width:
            rows.append({})
        rows[-1][name] = room
    return rows


def draw_legend(pen: Pen, entries: dict[str, str]) -> None:
    """In centred rows."""
    if not pen.begin_background(*entries.items()):
        return
    for i, row in enumerate(_rows_that_fit(entries, pen.box)):
        x = (pen.box.width - sum(row.values()) + _GAP) / 2
        y = pen.box.height - (i + 0.5) * ROW_HEIGHT
        for name, room in row.items():
            _draw_sample(pen, name, x, y)
            pen.text("entry", x + _SAMPLE, y, entries[name])
            x += room


def _rows_that_fit(entries: dict[str, str], box: Box) -> list[dict[str, float]]:
    entries = dict(entries)
    for name in _PLAINEST:
        if ROW_HEIGHT * len(legend_rows(entries, box.width)) > box.height:
            entries.pop(name, None)
    return legend_rows(entries, box.width)


def _draw_sample(pen: Pen, name: str, x: float, y: float) -> None:
    if name in style.AREAS:
        pen.fill(name, [rectangle(x, x + 20, y - 7, y + 7)], **style.AREAS[name])
    elif name in style.LINES:
        pen.line(name, [(x + 1, y), (x + 19, y)])
    else:
        pen.marks(name, (x + 12, y), size=min(style.MARKS[name].size, _LARGEST_MARK))
