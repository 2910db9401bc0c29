"""All that a frame says in words, for a reader and for a listener."""

from collections.abc import Callable, Sequence
from html import escape
from typing import NamedTuple

from lfn_viz.draw.spoken import spoken
from lfn_viz.html_table import html_table


class Table(NamedTuple):
    """The first cell of each row is its heading."""

    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[str]]


class Words(NamedTuple):
    heading: str
    caption: str
    description: str  # of what the picture shows, beyond the caption
    question: str = ""  # asked after this frame, when the viewer predicts first
    outcome: str = ""  # which is in the picture, and so is added to the caption for a listener
    tables: Callable[[], list[Table]] = list  # They are made only for a viewer who opens them.

    @property
    def speech(self) -> str:
        """What is announced."""
        return f"{self.heading}. {self.caption} {self.outcome}".strip()

    @property
    def in_full(self) -> str:
        """For a picture that stands alone."""
        return f"{self.speech} {self.description}"

    def for_browser(self, with_tables: bool) -> dict[str, str]:
        tables = self.tables() if with_tables else []
        return {
            "heading": self.heading,
            "caption": self.caption,
            "question": self.question,
            "speech": spoken(self.speech),
            "spokenQuestion": spoken(self.question),
            "description": spoken(self.description),
            "tables": "".join(html_table(t.rows, t.columns, t.title, _text, _text) for t in tables),
        }


def _text(text: str) -> str:
    """One form to see and another to hear, where they differ."""
    if (heard := spoken(text)) == text:
        return escape(text)
    seen = f'<span aria-hidden="true">{escape(text)}</span>'
    return f'{seen}<span class="lfn-heard">{escape(heard)}</span>'
