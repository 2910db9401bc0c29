"""A frame as text: its caption, what each panel shows, its question and its numbers."""

from functools import partial

from lfn_viz.player.words import Words

from ..frame import Frame
from ..layout.page import Layout
from .captions import caption, heading
from .outcome import what_radii_did
from .questions import question_after
from .tables import tables_of


def words(frame: Frame, layout: Layout) -> Words:
    sentences = [panel.describe(frame) for panel in layout.panels]
    # The caption tells what F did, and that the method stops, but not why Δ changes.
    has_news = frame.shows_result and frame.it.next_action != "stop" and not frame.is_plain
    return Words(
        heading(frame),
        caption(frame),
        description=" ".join(filter(None, sentences)),
        question=question_after(frame),
        outcome=f"{what_radii_did(frame.it)}." if has_news else "",
        tables=partial(tables_of, frame),
    )
