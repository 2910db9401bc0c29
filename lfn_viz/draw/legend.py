"""The key to the colours and shapes. Its entries map a name in style.py to its wording."""

from . import style
from .font_outlines import outline
from .pen import Pen, rectangle

ROW_HEIGHT = 22
_SAMPLE, _GAP = 25, 13  # pixels before and after the words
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
    if not pen.begin_background(*entries.items()):
        return
    for name in _PLAINEST:
        if ROW_HEIGHT * len(legend_rows(entries, pen.box.width)) > pen.box.height:
            entries = {key: words for key, words in entries.items() if key != name}
    for i, row in enumerate(legend_rows(entries, pen.box.width)):
        x = (pen.box.width - sum(row.values()) + _GAP) / 2
        y = pen.box.height - (i + 0.5) * ROW_HEIGHT
        for name, room in row.items():
            if name in style.AREAS:
                pen.fill(name, [rectangle(x, x + 20, y - 7, y + 7)], **style.AREAS[name])
            elif name in style.LINES:
                pen.line(name, [(x + 1, y), (x + 19, y)])
            else:
                pen.marks(name, (x + 12, y), size=min(style.MARKS[name][1], 15))
            pen.text("entry", x + _SAMPLE, y, entries[name])
            x += room
