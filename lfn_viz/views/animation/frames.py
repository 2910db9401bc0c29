"""The frames of one run, in order, with the time for which each one shows.

A stop is a frame that shows a phase, or a whole iteration. Only a smooth film has other frames:
the moves that lead from one stop to the next.
"""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from PIL import Image
from tqdm import tqdm

from lfn_viz.draw.canvas import Canvas
from lfn_viz.player import timeline
from lfn_viz.solver.checks import whole_number
from lfn_viz.views.explorer.figure import draw_frame
from lfn_viz.views.explorer.frame import Frame
from lfn_viz.views.explorer.layout.page import LONGEST_CAPTION, Layout, lay_out
from lfn_viz.views.explorer.panels.panel import Panel
from lfn_viz.views.explorer.phases import WHOLE
from lfn_viz.views.explorer.replay import Replay
from lfn_viz.views.explorer.viewpoint import Viewpoint
from lfn_viz.views.explorer.words.captions import caption

USUAL_SPEED = 2.0
SLIDE_WIDTH = 1280  # pixels

# The pace of a smooth film at the usual speed.
MOVE_SECONDS = 1.0  # from one stop to the next
LEAST_HOLD_SECONDS = 1.0  # at a stop, besides the time to read its caption
LETTERS_A_SECOND = 45


@dataclass(frozen=True, kw_only=True)
class Animation:
    replay: Replay
    ks: list[int]  # the iterations that it shows
    phases: tuple[str, ...]  # empty for whole iterations
    moves: int  # frames between one stop and the next
    speed: float
    viewpoint: Viewpoint
    panels: tuple[str | Panel, ...]
    title: str | None
    projector: bool
    width: int | None  # pixels

    @property
    def is_smooth(self) -> bool:
        return self.moves > 0

    @property
    def stops(self) -> range:
        """The index of each stop. The film begins and ends with one."""
        count = len(self.ks) * (len(self.phases) or 1)
        gap = self.moves + 1
        return range(0, count * gap, gap)

    def __len__(self) -> int:
        return self.stops[-1] + 1

    def frame(self, index: int) -> Frame:
        """A move belongs to the stop that it leads to."""
        gap = self.moves + 1
        stop, moves_made = divmod(index + self.moves, gap)
        if not self.phases:
            return Frame(self.replay, self.ks[stop], WHOLE, self.viewpoint)
        step, phase = divmod(stop, len(self.phases))
        progress = _eased((moves_made + 1) / gap)
        return Frame(self.replay, self.ks[step], self.phases[phase], self.viewpoint, progress)

    @cached_property
    def seconds(self) -> list[float]:
        """How long each frame shows. In a smooth film a stop holds until its caption is read."""
        if not self.is_smooth:
            return [1 / self.speed] * len(self)
        seconds = np.full(len(self), MOVE_SECONDS / self.moves)
        for stop in self.stops:
            letters = len(caption(self.frame(stop)))
            seconds[stop] = LEAST_HOLD_SECONDS + letters / LETTERS_A_SECOND
        return (seconds * USUAL_SPEED / self.speed).tolist()

    def timeline(self, layout: Layout) -> dict[str, Any]:
        """What the player is told, as player/__init__.py describes."""
        iterations = [self.replay.run.iterations[k - 1] for k in self.ks]
        of_stops = timeline(iterations, self.phases)
        of_stops |= {"width": layout.width, "height": layout.height, "speed": self.speed}
        if not self.is_smooth:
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

    def layout(self, with_words: bool = True) -> Layout:
        """A page shows the title and the caption as text, outside the picture."""
        if not with_words:
            return lay_out(self.replay.n, self.panels, self.projector)
        return lay_out(self.replay.n, self.panels, self.projector, self.title, LONGEST_CAPTION)

    def canvases(self, layout: Layout) -> Iterator[Canvas]:
        """Each frame in turn. A progress bar appears if they take more than a second."""
        canvas = Canvas()
        for index in tqdm(range(len(self)), unit="frame", delay=1, leave=False):
            yield draw_frame(canvas, layout, self.frame(index))

    def images(self, layout: Layout) -> Iterator[Image.Image]:
        is_whole_slide = self.projector and layout.caption.height > 0
        usual_width = SLIDE_WIDTH if is_whole_slide else layout.width
        scale = (self.width or usual_width) / layout.width
        return (canvas.image(scale) for canvas in self.canvases(layout))


def _eased(share: float) -> float:
    """Runs from 0 to 1 as the share does, but starts and ends gently."""
    return share * share * (3 - 2 * share)


def moves_between_stops(frames_a_second: float, speed: float) -> int:
    """For a smooth film that plays at this rate."""
    return max(1, round(frames_a_second * MOVE_SECONDS * USUAL_SPEED / speed))


def chosen_iterations(
    nit: int, *, first: Any, last: Any, max_frames: Any, frames_each: int
) -> list[int]:
    """`first` to `last`, thinned evenly if at `frames_each` they come to more than `max_frames`."""
    first = whole_number("first", first, 1, nit, " (iterations count from 1)")
    last = nit if last is None else min(nit, whole_number("last", last, first))
    count = last - first + 1
    kept = count
    if max_frames is not None:
        max_frames = whole_number("max_frames", max_frames, 2 * frames_each)  # for both ends
        kept = min(count, max_frames // frames_each)
    if kept < count:
        message = f"Showing {kept} of {count} iterations, the first and last among them."
        warnings.warn(message, stacklevel=4)  # at the user's call of `animate`
    return np.rint(np.linspace(first, last, kept)).astype(int).tolist()
