"""An animation that plays in the notebook."""

from typing import Any

from lfn_viz.draw.canvas import Canvas
from lfn_viz.player import controls
from lfn_viz.player.view import View
from lfn_viz.views.explorer.captions import caption, heading, question_after
from lfn_viz.views.explorer.figure import Painter

from .film import Film
from .production import Production


class Screening(View):
    """What `animate` returns when it has no path. The menu `choice` picks one of several runs."""

    def __init__(self, production: Production) -> None:
        self._production = production
        names = list(production.films)
        self.choice = controls.menu("run", [(name, name) for name in names], names[0], 400)
        super().__init__([self.choice] * (len(names) > 1))
        self._watch(self.choice, self._rewind)
        self._redraw(0)

    def _rewind(self, name: str) -> None:
        self._redraw(0)

    @property
    def _film(self) -> Film:
        return self._production.films[self.choice.value]

    def _painter(self, n: int) -> Painter:
        return Painter(n, self._production.panels, self._production.title, canvas=self._canvas)

    def _draw(self, canvas: Canvas, index: int) -> tuple[str, ...]:
        frame = self._film.frame(index)
        self._painter(frame.replay.n).draw(frame)
        return heading(frame), caption(frame), question_after(frame)

    def _timeline(self) -> dict[str, Any]:
        canvas, production = self._painter(self._film.replay.n).canvas, self._production
        look = {"width": canvas.width, "height": canvas.height, "shownWidth": production.width}
        return self._film.timeline() | look | {"speed": production.speed, "playsAtOnce": True}
