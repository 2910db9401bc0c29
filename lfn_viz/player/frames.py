"""A view's first job: draw its frames, and keep the browser told of the present one."""

from functools import lru_cache
from traceback import clear_frames
from typing import Any

import anywidget
import traitlets

from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.palette import quick_png
from lfn_viz.draw.threads import one_at_a_time

from . import browser_text, player_script
from .words import Words


class Refusal(ValueError):
    """The viewer has asked for what cannot be done. The view shows the words alone.

    If it is raised from an error of the user's F, that one is the view's `error`.
    """


class Player(anywidget.AnyWidget):
    """`showing` holds the present frame, so that it appears even while the kernel is busy."""

    _esm = player_script("controls.js", "notebook.js")
    _css = browser_text("player.css")
    showing = traitlets.Dict().tag(sync=True)
    status = traitlets.Dict().tag(sync=True)


class Frames:
    """A row of frames in a player. Subclasses fill in the two methods at the end."""

    _index = 0  # of the present frame
    _version = 0  # Counts the changes that make every frame out of date.
    _moves = 0  # Counts the times that Python, not the viewer, has chosen the frame.
    _scale = 1.0  # at which the browser wants its pictures
    _predicts = False  # The viewer predicts first.
    _projector = False  # The viewer is in full screen.
    _reads_tables = False  # The viewer has opened the frame's numbers.
    _asker: str | None = None  # the name of the place in the browser that awaits an answer
    _error: BaseException | None = None  # of the viewer's last action

    def __init__(self) -> None:
        self._player = Player()
        self._failures: dict[int, Exception] = {}  # why the frame of each index cannot be drawn

    @property
    def caption(self) -> str:
        """The sentence under the picture."""
        _, words = self._picture(self._index)
        return words.caption

    @property
    def error(self) -> BaseException | None:
        """The error on show, if there is one."""
        return self._error or self._failures.get(self._index)

    @error.setter
    def error(self, error: BaseException | None) -> None:
        self._error = (error.__cause__ or error) if isinstance(error, Refusal) else error
        self._player.status = {} if error is None else {"error": _error_text(error)}

    def _open(self, index: int, has_own_panel: bool) -> None:
        """Show the first frame. A user's panel may fail there, and yet serve the other frames."""
        try:
            self._redraw(index)
        except Exception:
            if not has_own_panel:
                raise

    def _redraw(self, index: int | None = None) -> None:
        """Every frame has changed. Show the present one, or go to `index`."""
        with one_at_a_time:
            self._version += 1
            self._failures.clear()
            self.error = None
            self._show(index)

    def _show(self, index: int | None = None) -> None:
        """Send the browser the present frame, or go to `index` and send that.

        If it cannot be drawn, the error is sent in its place, and then raised.
        """
        with one_at_a_time:
            if index is not None:
                self._index = index
                self._moves += 1
            timeline = self._timeline()
            self._index = min(self._index, last_index(timeline))
            state = {"timeline": timeline, "predicts": self._predicts, "moves": self._moves}
            # This answers any request too. A short message behind it can sit 40 ms in TCP's buffer.
            self._player.showing = self._frame(self._index) | state | {"to": self._asker}
            self._asker = None
            if self._index in self._failures:
                raise self._failures[self._index]

    def _frame(self, index: int) -> dict[str, Any]:
        """It holds a picture and its words, or else the error that prevented them."""
        frame = {"version": self._version, "index": index, "scale": self._scale}
        self._failures.pop(index, None)
        try:
            png, words = self._picture(index, self._scale)
            return frame | {"png": png} | words.for_browser(self._reads_tables)
        except Exception as error:
            for earlier in self._failures.values():
                clear_frames(earlier.__traceback__)  # or each would keep a figure alive
            self._failures[index] = error
            return frame | {"error": _error_text(error)}

    @property
    def _canvas(self) -> Canvas:
        return canvas_for(self._player.model_id)

    def _picture(self, index: int, scale: float = 1) -> tuple[bytes, Words]:
        """A frame as a PNG, and what it says."""
        canvas = self._canvas
        with one_at_a_time, canvas.all_or_nothing():
            words = self._draw(canvas, index)
            return quick_png(canvas.image(scale)), words

    def _timeline(self) -> dict[str, Any]:
        """As player/__init__.py describes."""
        raise NotImplementedError

    def _draw(self, canvas: Canvas, index: int) -> Words:
        """Draw a frame, and say what is in it."""
        raise NotImplementedError


@lru_cache(maxsize=4)
def canvas_for(player: str) -> Canvas:
    """A figure takes several megabytes, so only the players that drew last keep theirs."""
    return Canvas()


def last_index(timeline: dict[str, Any]) -> int:
    return timeline["steps"] * (len(timeline["phases"]) or 1) - 1


def _error_text(error: BaseException) -> str:
    if isinstance(error, Refusal):
        return str(error)
    notes = getattr(error, "__notes__", [])
    return "\n".join([f"{type(error).__name__}: {error}", *notes[:1]])
