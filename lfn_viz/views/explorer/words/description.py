"""A frame as text: its caption, what each panel shows, its question and its numbers."""

from functools import partial

from lfn_viz.player.words import Words

from ..frame import Frame
from ..layout.page import Layout
from .captions import caption, heading
from .outcome import outcome
from .questions import question_after
from .tables import tables_of


def words(frame: Frame, layout: Layout) -> Words:
    sentences = [panel.describe(frame) for panel in layout.panels]
    # The white box's last line tells why Δ changes, or in a plain frame where the method stopped.
    has_news = frame.is_plain or (frame.shows_result and frame.it.next_action != "stop")
    news = outcome(frame)[-1:] if has_news else []
    return Words(
        heading(frame),
        caption(frame),
        description=" ".join(filter(None, sentences)),
        question=question_after(frame),
        outcome=f"{news[0]}." if news else "",
        tables=partial(tables_of, frame),
    )
