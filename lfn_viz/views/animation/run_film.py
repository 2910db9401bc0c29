"""The film of one run.

A stop is a frame that shows a phase, or a whole iteration. Only a smooth film has other frames:
the moves that lead from one stop to the next.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from lfn_viz.draw.canvas import Canvas
from lfn_viz.player import timeline
from lfn_viz.player.words import Words
from lfn_viz.views.explorer.figure import draw_frame
from lfn_viz.views.explorer.frame import Frame
from lfn_viz.views.explorer.layout.page import LONGEST_CAPTION, Layout, lay_out
from lfn_viz.views.explorer.panels.panel import Panel
from lfn_viz.views.explorer.phases import WHOLE
from lfn_viz.views.explorer.replay import Replay
from lfn_viz.views.explorer.viewpoint import Viewpoint
from lfn_viz.views.explorer.words.captions import caption
from lfn_viz.views.explorer.words.description import words
from lfn_viz.views.film import Film

USUAL_SPEED = 2.0

# The pace of a smooth film at the usual speed.
MOVE_SECONDS = 1.0  # from one stop to the next
LEAST_HOLD_SECONDS = 1.0  # at a stop, besides the time to read its caption
LETTERS_A_SECOND = 45


@dataclass(frozen=True, kw_only=True)
class RunFilm(Film):
    replay: Replay
    phases: tuple[str, ...]  # empty for whole iterations
    viewpoint: Viewpoint
    panels: tuple[str | Panel, ...]

    @property
    def stops(self) -> range:
        """The index of each stop. The film begins and ends with one."""
        count = len(self.steps) * (len(self.phases) or 1)
        gap = self.moves + 1
        return range(0, count * gap, gap)

    def __len__(self) -> int:
        return self.stops[-1] + 1

    def frame(self, index: int) -> Frame:
        """A move belongs to the stop that it leads to."""
        gap = self.moves + 1
        stop, moves_made = divmod(index + self.moves, gap)
        phases = self.phases or (WHOLE,)
        step, phase = divmod(stop, len(phases))
        viewpoint = replace(self.viewpoint, predicts=self.predicts)
        progress = _eased((moves_made + 1) / gap)
        return Frame(self.replay, self.steps[step], phases[phase], viewpoint, progress)

    @property
    def seconds(self) -> list[float]:
        """In a smooth film a stop holds until its caption is read, or said by the lecturer."""
        if not self.moves:
            return super().seconds
        seconds = np.full(len(self), MOVE_SECONDS / self.moves)
        for stop in self.stops:
            letters = len(caption(self.frame(stop)))
            seconds[stop] = LEAST_HOLD_SECONDS + letters / LETTERS_A_SECOND
        return (seconds * USUAL_SPEED / self.speed).tolist()

    def draw(self, canvas: Canvas, index: int) -> None:
        draw_frame(canvas, self.layout, self.frame(index))

    @cached_property
    def layout(self) -> Layout:
        room = LONGEST_CAPTION if self.has_caption else 0
        length = None if self.is_played else room
        return lay_out(self.replay.n, self.panels, self.projector, self.title, length, self.plain)

    def _words(self, index: int) -> Words:
        return words(self.frame(index), self.layout)

    def _timeline(self) -> dict[str, Any]:
        of_stops = timeline([self.replay.run.iterations[k - 1] for k in self.steps], self.phases)
        if not self.moves:
            return of_stops
        # The player counts a smooth film in frames, not in iterations and phases.
        stops = list(self.stops)
        jumps = {name: [stops[i] for i in places] for name, places in of_stops["jumps"].items()}
        return of_stops | {
            "steps": len(self),
            "unit": "frame",
            "phases": [],
            "jumps": jumps,
            "stops": stops,
            "seconds": self.seconds,
        }


def _eased(share: float) -> float:
    """Runs from 0 to 1 as the share does, but starts and ends gently."""
    return share * share * (3 - 2 * share)
