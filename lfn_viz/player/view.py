"""The base of every view: it shows in a notebook, and hears what the viewer does there.

frames.py has its drawing, and controlled.py its controls.
"""

from base64 import b64encode
from collections.abc import Sequence
from typing import Any

import numpy as np
from ipywidgets import HBox, VBox, Widget

from lfn_viz.draw.spoken import described
from lfn_viz.draw.threads import one_at_a_time
from lfn_viz.method.arrays import Vector

from .controlled import Controlled
from .frames import last_index
from .lifetime import close_with, weakly
from .saving import CAPTION, WIDGET_VIEW

# ipywidgets never frees a widget, so widgets hold their view weakly. This keeps it while it shows.
_displayed: "set[View]" = set()


class View(Controlled):
    """Subclasses fill in `_timeline` and `_draw`, and if need be the two methods at the end."""

    _was_cleared = False  # Every place that showed it has been cleared.
    _press: Any = None  # what a subclass knows of a drag under way. A cancelled one is forgotten.

    def __init__(self, *control_rows: Sequence[Widget]) -> None:
        super().__init__()
        _displayed.difference_update([view for view in _displayed if view._was_cleared])
        rows = [HBox(row).add_class("lfn-controls") for row in control_rows if row]
        self._box = VBox([self._player, *rows]).add_class("lfn-view")
        self._places: set[str] = set()  # The view can show in several, each with a name.
        self._player.on_msg(weakly(self._hear))
        close_with(self, self._box)

    @property
    def widget(self) -> Widget:
        """The whole view as an ipywidget, to put in a layout of your own."""
        _displayed.add(self)
        return self._box

    def _repr_mimebundle_(self, **options: Any) -> Any:
        """The widget, with a picture for readers who have no kernel."""
        data, metadata = self._player._repr_mimebundle_()  # type: ignore[misc]
        data[WIDGET_VIEW]["model_id"] = self.widget.model_id
        data["text/plain"] = repr(self)
        metadata[CAPTION] = ""  # beside what Colab needs
        if self._index not in self._failures:
            png, words = self._picture(self._index)
            data["image/png"] = b64encode(png).decode()
            metadata[CAPTION] = f"{words.heading}. {words.caption}"
            metadata |= described(words.in_full)
        return data, metadata

    def __repr__(self) -> str:
        return f"<{type(self).__name__}>"

    def _hear(self, player: Widget, message: dict[str, Any], buffers: Any) -> None:
        """A request has exactly one answer, even if it fails, since the browser counts them.

        If acting on it leads to `_show`, that is the answer. notebook.js lists the messages.
        """
        with one_at_a_time:
            if message["type"] in ("frame", "pointer"):
                self._asker = message["name"]
            frame = {}
            with self._showing_errors():
                index = self._act_on(message)
                if message["type"] == "frame":
                    frame = self._frame(index)
            if self._asker:
                png = frame.pop("png", b"")
                player.send({"to": self._asker, "frame": frame}, [png])
            self._asker = None

    def _act_on(self, message: dict[str, Any]) -> int:
        """Returns the index of the frame that the message is about."""
        kind = message["type"]
        action = message.get("action")
        showing = self._player.showing
        # The run may have been replaced by a shorter one.
        index = min(message.get("index", self._index), last_index(showing["timeline"]))
        self._scale = message.get("scale", self._scale)
        if not message.get("isGuess"):  # A frame that is fetched ahead is not the present one.
            self._index = index

        if action == "cancel":
            self._press = None
        elif action == "key":
            self._key(message["handle"], message["key"], np.array([message["x"], message["y"]]))
        elif action:
            self._pointer(action, message["x"], message["y"])
        elif kind == "shown":
            self._places.add(message["name"])
            self._was_cleared = False
        elif kind == "hidden":
            self._places.discard(message["name"])
            self._was_cleared = not self._places

        before = (self._predicts, self._projector, self._reads_tables)
        self._predicts = message.get("predicts", self._predicts)
        self._projector = message.get("projector", self._projector)
        self._reads_tables = message.get("tables", self._reads_tables)
        if (self._predicts, self._projector, self._reads_tables) != before:
            self._redraw()
        elif kind == "shown" and showing["index"] != index:
            self._show(index)  # The new place began with a frame that the viewer has since left.
        return index

    def _pointer(self, action: str, x: float, y: float) -> None:
        """Act on "down", "move" or "up" at a pixel of the figure, in a drag begun in an area."""

    def _key(self, handle: str, key: str, steps: Vector) -> None:
        """Act on "enter", "undo", or "arrow" with its steps to the right and up, at a handle."""
