"""ipywidgets never frees a widget. So widgets hold their view weakly, and close when it goes."""

import weakref
from collections.abc import Callable
from typing import Any

from ipywidgets import Widget


def weakly(method: Callable[..., None]) -> Callable[..., None]:
    """Calls a method for as long as something else keeps its object alive."""
    reference = weakref.WeakMethod(method)

    def call(*arguments: Any) -> None:
        if alive := reference():
            alive(*arguments)

    return call


def close_with(owner: object, widget: Widget) -> None:
    """Close a widget and all its parts once the owner is freed."""
    closing = weakref.finalize(owner, _close, widget)
    closing.atexit = False  # By then there is no browser to tell.


def _close(widget: Widget) -> None:
    for child in getattr(widget, "children", ()):
        _close(child)
    for name in ("layout", "style"):
        if part := getattr(widget, name, None):
            _close(part)
    widget.close()
