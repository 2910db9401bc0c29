"""A view's second job: react to its controls, and keep them true to the picture if that fails."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from ipywidgets import Button, ValueWidget, Widget

from lfn_viz.draw.threads import one_at_a_time

from .controls import checked_value
from .frames import Frames
from .lifetime import close_with, weakly


class Controlled(Frames):
    _is_changing = False  # Controls are being set by the view itself.

    def __setattr__(self, name: str, value: Any) -> None:
        """`view.m = 6` sets the control's value, and `view.m` stays the control.

        An error is raised. It stays on show only if the view has changed.
        """
        control = vars(self).get(name)
        if not isinstance(control, ValueWidget):
            return super().__setattr__(name, value)
        with one_at_a_time:
            old_version = self._version
            old_error = self.error
            control.value = checked_value(name, control, value)
            error = self.error
            if error and error is not old_error:
                if self._version == old_version:
                    self.error = None
                raise error

    def _watch(self, control: Widget, react: Callable[..., None] | None = None) -> None:
        """Call a method of this view at each click, or with each new value. By default, redraw."""
        close_with(self, control)  # It may not be on show.
        method = weakly(react or self._look_again)
        guarded = weakly(self._react)
        if isinstance(control, Button):
            control.on_click(lambda button: guarded(method, {}))
        else:
            control.observe(lambda change: guarded(method, {change.owner: change.old}), "value")

    def _react(self, method: Callable[..., None], moved: dict[Any, Any]) -> None:
        """moved: the control that has a new value, if any, with its old one."""
        with self._showing_errors():
            if self._is_changing:
                return
            values = {c: c.value for c in vars(self).values() if isinstance(c, ValueWidget)}
            old_version = self._version
            try:
                method(*(control.value for control in moved))
            except BaseException:
                if self._version == old_version:  # The controls go back to match the view.
                    with self._changing_controls():
                        for control, old_value in (values | moved).items():
                            control.value = old_value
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
        with one_at_a_time:
            try:
                yield
            except (Exception, KeyboardInterrupt) as error:
                if error is not self._failures.get(self._index):  # That one shows with its frame.
                    self.error = error
