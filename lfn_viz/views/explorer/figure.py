"""Lays the panels out side by side, and draws any frame of a run on them."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any, Protocol

from lfn_viz.draw import style
from lfn_viz.draw.canvas import GUTTER, Canvas
from lfn_viz.draw.layout import HEIGHT
from lfn_viz.draw.legend import NAMES, draw_legend, legend_height
from lfn_viz.draw.pen import Box

from .captions import caption, heading
from .frame import Frame
from .panels.close_up import CloseUp
from .panels.curves import CurveCloseUp, CurveLagrange, CurveOverview
from .panels.history import History
from .panels.lagrange import Lagrange
from .panels.overview import Overview
from .panels.rule_diagram import RuleDiagram
from .panels.scene import Scene

LINE_HEIGHT = 21
LONGEST_CAPTION = 260  # characters


class Panel(Protocol):
    width: int

    def __init__(self, canvas: Canvas, left: int, top: int) -> None: ...

    def draw(self, frame: Frame) -> None: ...


def panel_types(n: int, names: Any = None) -> list[type[Panel]]:
    """The panels of these names for n variables; by default, all but the rules."""
    known: dict[str, type[Panel]] = {
        "overview": {1: CurveOverview, 2: Overview}.get(n, Scene),
        "close-up": CurveCloseUp if n == 1 else CloseUp,
        "lagrange": CurveLagrange if n == 1 else Lagrange,
        "history": History,
    }
    if n > 3:
        del known["overview"]
    chosen = list(known) if names is None else [names] if isinstance(names, str) else names
    known["rules"] = RuleDiagram
    if not isinstance(chosen, Sequence) or not chosen or any(name not in known for name in chosen):
        raise ValueError(f"panels must be one or more of {tuple(known)} for {n = }; got {names!r}")
    return [known[name] for name in dict.fromkeys(chosen)]


class Painter:
    """One figure, reused for every frame. The player shows captions itself, so it needs no room."""

    def __init__(
        self,
        n: int,
        panels: Any = None,
        title: str | None = None,
        caption_length: int = 0,
        canvas: Canvas | None = None,
    ) -> None:
        if title is not None and not isinstance(title, str):
            raise TypeError(f"title must be text or None; got {type(title).__name__}")
        types = panel_types(n, panels)
        content = sum(kind.width for kind in types)
        width = max(content, 400)
        self._columns = int((width - 2 * GUTTER) / 8.4)  # characters in a line of caption
        title_lines = textwrap.wrap(title or "", int(width / 13))
        top = 28 * len(title_lines) + 6 * bool(title_lines)
        self._lines = 1 + math.ceil(caption_length / (self._columns - 6)) if caption_length else 0
        below = top + HEIGHT + legend_height(width)
        self.canvas = (canvas or Canvas()).lay_out(
            width, below + LINE_HEIGHT * self._lines + 2 * bool(self._lines), n
        )
        self._panels, left = [], (width - content) // 2
        for kind in types:
            self._panels.append(kind(self.canvas, left, top))
            left += kind.width
        maps = [panel.pen for panel in self._panels if isinstance(panel, Overview | Scene)]
        self.overview = maps[0] if maps else None  # where the pointer acts
        self._legend = self.canvas.pen("legend", Box(0, top + HEIGHT, width, legend_height(width)))
        if title_lines:
            pen = self.canvas.pen("title", Box(0, 0, width, top))
            pen.begin_background()
            text = "\n".join(title_lines)
            pen.text("text", width / 2, top / 2, text, ha="center", va="center", fontsize=20)
        if self._lines:
            self._caption = self.canvas.pen(
                "caption", Box(0, below, width, self.canvas.height - below)
            )

    def draw(self, frame: Frame) -> Canvas:
        replay = frame.replay
        for panel in self._panels:
            panel.draw(frame)
        absent = {"off plane": replay.n < 3, "failed": not replay.failures.size}
        absent |= {"descent": replay.n == 1}
        absent |= dict.fromkeys(("rho", "point", "remote", "leaving"), replay.has_gradients)
        draw_legend(self._legend, {key: text for key, text in NAMES.items() if not absent.get(key)})
        if self._lines and self._caption.begin(replay, frame.k, frame.phase):
            self._draw_caption(frame)
        return self.canvas

    def _draw_caption(self, frame: Frame) -> None:
        pen, top = self._caption, self._caption.box.height - LINE_HEIGHT / 2
        pen.text("heading", GUTTER, top, heading(frame), fontsize=15, fontweight="bold")
        text, size = caption(frame), float(style.TITLE_SIZE)
        while len(lines := self._wrap(text, size)) >= self._lines:
            size -= 0.5  # The last caption of a run can be longer than the room kept for it.
        for i, line in enumerate(lines, 1):
            pen.text(f"line {i}", GUTTER, top - i * LINE_HEIGHT, line, fontsize=size)

    def _wrap(self, text: str, size: float) -> list[str]:
        return textwrap.wrap(text, int(self._columns * style.TITLE_SIZE / size))
