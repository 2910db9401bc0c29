"""The kernel's end of the browser-side player."""

from pathlib import Path

import anywidget
import traitlets

_HERE = Path(__file__).parent


def _read(*names: str) -> str:
    return "".join((_HERE / name).read_text(encoding="utf-8") for name in names)


class Player(anywidget.AnyWidget):
    """`showing` holds the present frame, so that it appears even while the kernel is busy."""

    _esm = _read("player.js", "notebook.js")
    _css = _read("player.css")

    showing = traitlets.Dict().tag(sync=True)
    status = traitlets.Dict().tag(sync=True)
