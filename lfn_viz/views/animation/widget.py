"""An animation that plays in the notebook."""

from typing import Any

from lfn_viz.draw.canvas import Canvas
from lfn_viz.player import controls
from lfn_viz.player.view import View
from lfn_viz.player.words import Words
from lfn_viz.views.explorer.figure import draw_frame
from lfn_viz.views.explorer.layout.page import Layout, lay_out
from lfn_viz.views.explorer.words.description import words

from .frames import Animation


class AnimationView(View):
    """What `animate` returns when it has no path. The menu `choice` picks one of several runs."""

    def __init__(self, animations: dict[str, Animation]) -> None:
        self._animations = animations
        names = list(animations)
        self.choice = controls.menu("run", [(name, name) for name in names], names[0], width=400)
        super().__init__([self.choice] if len(names) > 1 else [])
        self._watch(self.choice, self._rewind)
        _, layout = self._chosen()
        self._open(0, layout.has_own_panel)

    def _rewind(self, name: str) -> None:
        self._redraw(0)

    def _chosen(self) -> tuple[Animation, Layout]:
        chosen = self._animations[self.choice.value]
        projector = chosen.projector or self._projector
        return chosen, lay_out(chosen.replay.n, chosen.panels, projector, chosen.title)

    def _draw(self, canvas: Canvas, index: int) -> Words:
        animation, layout = self._chosen()
        frame = animation.frame(index)
        draw_frame(canvas, layout, frame)
        return words(frame, layout)

    def _timeline(self) -> dict[str, Any]:
        animation, layout = self._chosen()
        return animation.timeline(layout) | {"shownWidth": animation.width, "playsAtOnce": True}
