"""What the explorer, the sandbox and the comparison share: a player, controls, and errors."""

import weakref
from base64 import b64encode
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from traceback import clear_frames
from typing import Any, NamedTuple, cast

import anywidget
import ipywidgets
import numpy as np
import traitlets

from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.figure import default_style
from lfn_viz.draw.palette import quick_png
from lfn_viz.draw.spoken import described
from lfn_viz.draw.threads import one_at_a_time
from lfn_viz.method.arrays import Vector

from . import browser_text, player_script
from .controls import checked_value
from .lifetime import close_with, weakly
from .saving import CAPTION, IS_PLAYER, WIDGET_VIEW
from .words import Words

MOST_CANVASES = 4

# A figure takes several megabytes, so only the views that drew last keep theirs.
_canvases: "weakref.WeakKeyDictionary[View, Canvas]" = weakref.WeakKeyDictionary()
# ipywidgets never frees a widget, so widgets hold their view weakly. This keeps it while it shows.
_displayed: "set[View]" = set()


class Refusal(ValueError):
    """The viewer has asked for what cannot be done. The view shows the words alone.

    If it is raised from an error of the user's F, that one is the view's `error`.
    """


class Picture(NamedTuple):
    png: bytes
    words: Words


class Player(anywidget.AnyWidget):
    """`showing` holds the present frame, so that it appears even while the kernel is busy."""

    _esm = player_script("controls.js", "notebook.js")
    _css = browser_text("player.css")
    showing = traitlets.Dict().tag(sync=True)
    status = traitlets.Dict().tag(sync=True)


class View:
    """A row of frames in a player. Subclasses fill in the four methods at the end."""

    _was_cleared = False  # Every place that showed it has been cleared.
    _is_changing = False  # Controls are being set by the view itself.
    _predicts = False  # The viewer predicts first.
    _projector = False  # The viewer is in full screen.
    _reads_tables = False  # The viewer has opened the frame's numbers.
    _press: Any = None  # what a subclass knows of a drag under way. A cancelled one is forgotten.

    def __init__(self, *control_rows: Sequence[ipywidgets.Widget]) -> None:
        _displayed.difference_update([view for view in _displayed if view._was_cleared])
        self._error: BaseException | None = None  # of the viewer's last action
        self._failures: dict[int, Exception] = {}  # why the frame of each index cannot be drawn
        self._player = Player()
        rows = [ipywidgets.HBox(row).add_class("lfn-controls") for row in control_rows if row]
        self._box = ipywidgets.VBox([self._player, *rows]).add_class("lfn-view")
        self._index = 0  # of the present frame
        self._version = 0  # Counts the changes that make every frame out of date.
        self._moves = 0  # Counts the times that Python, not the viewer, has chosen the frame.
        self._scale = 1.0  # at which the browser wants its pictures
        self._places: set[str] = set()  # The view can show in several, each with a name.
        self._open_request: str | None = None  # the name of the place that awaits an answer
        self._player.on_msg(weakly(self._hear))
        close_with(self, self._box)

    @property
    def widget(self) -> ipywidgets.Widget:
        """The whole view as an ipywidget, to put in a layout of your own."""
        _displayed.add(self)
        return self._box

    @property
    def caption(self) -> str:
        """The sentence under the picture."""
        return self._picture(self._index, scale=1.0).words.caption

    @property
    def error(self) -> BaseException | None:
        """The error on show, if there is one."""
        return self._error or self._failures.get(self._index)

    @error.setter
    def error(self, error: BaseException | None) -> None:
        self._error = (error.__cause__ or error) if isinstance(error, Refusal) else error
        self._player.status = {} if error is None else {"error": _error_text(error)}

    def _repr_mimebundle_(self, **options: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """The widget, with a picture for readers who have no kernel."""
        data, metadata = cast(Any, self._player._repr_mimebundle_())  # with what Colab needs
        data[WIDGET_VIEW]["model_id"] = self.widget.model_id
        data["text/plain"] = repr(self)
        metadata[IS_PLAYER] = True
        if self._index in self._failures:
            return data, metadata
        picture = self._picture(self._index, scale=1.0)
        data["image/png"] = b64encode(picture.png).decode()
        metadata[CAPTION] = f"{picture.words.heading}. {picture.words.caption}"
        return data, metadata | described(picture.words.in_full)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}>"

    # ---- Controls

    def __setattr__(self, name: str, value: Any) -> None:
        """`view.m = 6` sets the control's value, and `view.m` stays the control."""
        control = vars(self).get(name)
        if isinstance(control, ipywidgets.ValueWidget):
            self._set(control, checked_value(name, control, value))
        else:
            super().__setattr__(name, value)

    def _set(self, control: ipywidgets.ValueWidget, value: Any) -> None:
        """An error is raised. It stays on show only if the view has changed."""
        with one_at_a_time:
            old_version = self._version
            old_error = self.error
            control.value = value
            error = self.error
            if error is None or error is old_error:
                return
            if self._version == old_version:
                self.error = None
            raise error

    def _watch(self, control: ipywidgets.Widget, react: Callable[..., None] | None = None) -> None:
        """Call a method of this view at each click, or with each new value. By default, redraw."""
        close_with(self, control)  # It may not be on show.
        method = weakly(react or self._look_again)
        guarded = weakly(self._react)
        if isinstance(control, ipywidgets.Button):
            control.on_click(lambda button: guarded(method, {}))
        else:
            control.observe(lambda change: guarded(method, {change.owner: change.old}), "value")

    def _react(self, method: Callable[..., None], moved: dict[Any, Any]) -> None:
        """moved: the control that has a new value, if any, with its old one."""
        with one_at_a_time, self._showing_errors():
            if self._is_changing:
                return
            controls = [c for c in vars(self).values() if isinstance(c, ipywidgets.ValueWidget)]
            old_values = {each: each.value for each in controls} | moved
            old_version = self._version
            try:
                method(*(control.value for control in moved))
            except BaseException:
                if self._version == old_version:  # The controls go back to match the view.
                    with self._changing_controls():
                        for each, old_value in old_values.items():
                            each.value = old_value
                raise

    def _look_again(self, value: Any) -> None:
        self._redraw()

    @contextmanager
    def _changing_controls(self) -> Iterator[None]:
        """Controls that are set in here do not react."""
        with one_at_a_time:
            was_changing = self._is_changing
            self._is_changing = True
            try:
                yield
            finally:
                self._is_changing = was_changing

    @contextmanager
    def _showing_errors(self) -> Iterator[None]:
        """An error in a callback would vanish. Show it, and leave the last good picture."""
        try:
            yield
        except (Exception, KeyboardInterrupt) as error:
            if error is not self._failures.get(self._index):  # That one shows with its frame.
                self.error = error

    # ---- What the browser is told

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
            self._index = min(self._index, _last_index(timeline))
            state = {"timeline": timeline, "predicts": self._predicts, "moves": self._moves}
            frame = self._frame(self._index)
            # This answers any request too. A short message behind it can sit 40 ms in TCP's buffer.
            self._player.showing = frame | state | {"to": self._take_request()}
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

    # ---- What the browser says. notebook.js lists its messages.

    def _hear(self, player: Player, message: dict[str, Any], buffers: Any) -> None:
        """A request has exactly one answer, even if it fails, since the browser counts them.

        If acting on it leads to `_show`, that takes the request. Otherwise it is answered here.
        """
        with one_at_a_time:
            is_request = message["type"] in ("frame", "pointer")
            self._open_request = message["name"] if is_request else None
            frame = None
            with self._showing_errors():
                frame = self._act_on(message)
            asker = self._take_request()
            if asker is None:
                return
            if frame and "png" in frame:
                png = frame.pop("png")
                player.send({"to": asker, "frame": frame}, [png])
            else:
                player.send({"to": asker, "frame": None, "failure": frame}, None)

    def _take_request(self) -> str | None:
        """Close any open request, and return the name of its place. The caller must answer it."""
        asker = self._open_request
        self._open_request = None
        return asker

    def _act_on(self, message: dict[str, Any]) -> dict[str, Any] | None:
        """Returns the frame, if one was asked for."""
        kind = message["type"]
        showing = self._player.showing
        last = _last_index(showing["timeline"])  # The run may have been replaced.
        index = min(message.get("index", self._index), last)
        self._scale = message.get("scale", self._scale)
        if not message.get("isGuess"):  # A frame that is fetched ahead is not the present one.
            self._index = index

        if kind == "pointer" and message["action"] == "cancel":
            self._press = None
        elif kind == "pointer" and message["action"] == "key":
            self._key(message["handle"], message["key"], np.array([message["x"], message["y"]]))
        elif kind == "pointer":
            self._pointer(message["action"], message["x"], message["y"])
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
        return self._frame(index) if kind == "frame" else None

    # ---- Drawing

    @property
    def _canvas(self) -> Canvas:
        canvas = _canvases.pop(self, None) or Canvas()
        _canvases[self] = canvas  # at the end, as the latest
        for view in list(_canvases)[:-MOST_CANVASES]:
            del _canvases[view]
        return canvas

    def _picture(self, index: int, scale: float) -> Picture:
        with one_at_a_time, default_style():
            canvas = self._canvas
            with canvas.all_or_nothing():
                words = self._draw(canvas, index)
                image = canvas.image(scale)
            return Picture(quick_png(image), words)

    def _timeline(self) -> dict[str, Any]:
        """As player/__init__.py describes."""
        raise NotImplementedError

    def _draw(self, canvas: Canvas, index: int) -> Words:
        """Draw a frame, and say what is in it."""
        raise NotImplementedError

    def _pointer(self, action: str, x: float, y: float) -> None:
        """Act on "down", "move" or "up" at a pixel of the figure, in a drag begun in an area."""

    def _key(self, handle: str, key: str, steps: Vector) -> None:
        """Act on "enter", "undo", or "arrow" with its steps to the right and up, at a handle."""


def _error_text(error: BaseException) -> str:
    if isinstance(error, Refusal):
        return str(error)
    notes = getattr(error, "__notes__", [])
    return "\n".join([f"{type(error).__name__}: {error}", *notes[:1]])


def _last_index(timeline: dict[str, Any]) -> int:
    return timeline["steps"] * (len(timeline["phases"]) or 1) - 1
