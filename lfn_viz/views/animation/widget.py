"""A film that plays in the notebook."""

from dataclasses import replace
from typing import Any

from lfn_viz.draw.canvas import Canvas
from lfn_viz.player import controls
from lfn_viz.player.view import View
from lfn_viz.player.words import Words
from lfn_viz.views.film import Film


class AnimationView(View):
    """What `animate` returns when it has no path. The menu `choice` picks one of several runs."""

    def __init__(self, films: dict[str, Film]) -> None:
        self._films = films
        names = list(films)
        self.choice = controls.menu("run", [(name, name) for name in names], names[0], width=400)
        super().__init__([self.choice] if len(names) > 1 else [])
        self._watch(self.choice, self._rewind)
        self._open(0, self._film().layout.has_own_panel)

    def _rewind(self, name: str) -> None:
        self._redraw(0)

    def _film(self) -> Film:
        film = self._films[self.choice.value]
        return replace(film, projector=film.projector or self._projector, predicts=self._predicts)

    def _draw(self, canvas: Canvas, index: int) -> Words:
        film = self._film()
        film.draw(canvas, index)
        return film.words(index)

    def _timeline(self) -> dict[str, Any]:
        film = self._film()
        return film.timeline() | {"shownWidth": film.width, "playsAtOnce": True}
