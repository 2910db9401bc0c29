"""A race as a film, with a frame for each count of values of F."""

from bisect import bisect_left
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.legend import draw_legend
from lfn_viz.player.words import Words
from lfn_viz.views.explorer.layout import page
from lfn_viz.views.explorer.layout.entries import WORDS, fixed_entries, in_use
from lfn_viz.views.explorer.panels import panels_for
from lfn_viz.views.film import Film

from .figure import draw_runs_and_plots, draw_standings
from .progress import Progress
from .words import words

WIDTH = 1080  # pixels, but for a slide
_ONE_ROW = {"best": ""}  # of the legend, in which the plainest entries give way
_SAMPLED_FRAMES = 40
_SPARE = " 0000"  # for each run


@dataclass(frozen=True, kw_only=True)
class Race(Film):
    runs: list[Progress]

    @property
    def n(self) -> int:
        return max(each.replay.n for each in self.runs)

    def draw(self, canvas: Canvas, index: int) -> None:
        layout = self.layout
        (box,) = layout.panels.values()
        canvas.lay_out(layout.width, layout.height)
        if self.plain:
            draw_standings(canvas, box, self.runs, self.steps[index])
        else:
            draw_runs_and_plots(canvas, box, self.runs, self.steps[index])
            replays = [each.replay for each in self.runs]
            entries = dict(in_use(fixed_entries(layout.panels, self.n), canvas, *replays))
            if entries.pop("leaving", None):  # Each frame comes after its update.
                entries["left"] = WORDS["left"]
            draw_legend(canvas.pen("legend", layout.legend), entries)
        heading, caption, *_ = self._words(index)
        page.draw_words(canvas, layout, heading, caption)

    @cached_property
    def layout(self) -> page.Layout:
        """The explorer's page, with the whole race as one wide close-up."""
        slide_width = page.PLAIN_WIDTH if self.plain else page.LEAST_SLIDE_WIDTH
        close_up = panels_for(self.n)["close-up"]
        panel = replace(close_up, width=WIDTH, slide_width=slide_width, is_square=False)
        length = None if self.is_played else len(self._room)
        return page.lay_out(
            self.n, [panel], self.projector, self.title, length, self.plain, _ONE_ROW
        )

    def _words(self, index: int) -> Words:
        return words(self.runs, self.steps[index], self.plain)

    def _timeline(self) -> dict[str, Any]:
        iterations = [it for each in self.runs for it in each.run.iterations]
        jumps = {
            "Next cut in ρ": self._frames_at([it.nfev for it in iterations if it.new_rho < it.rho]),
            "Next finish": self._frames_at([each.run.nfev for each in self.runs]),
        }
        frames = {"steps": len(self), "unit": "value", "phases": []}
        return frames | {"jumps": jumps, "room": self._room}

    def _frames_at(self, counts: list[int]) -> list[int]:
        return sorted({bisect_left(self.steps, nfev) for nfev in counts} - {len(self)})

    @cached_property
    def _room(self) -> str:
        """The longest words of some frames, the last among them, and a little for the others."""
        if not self.has_caption:
            return ""
        sampled = range(len(self) - 1, -1, -1 - len(self) // _SAMPLED_FRAMES)
        longest = max((self._words(index).speech for index in sampled), key=len)
        return longest + _SPARE * len(self.runs)
