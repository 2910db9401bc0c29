"""The frames of one run, in order, with the time for which each one shows."""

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
from lfn_viz.views.explorer.captions import caption
from lfn_viz.views.explorer.figure import draw_frame
from lfn_viz.views.explorer.frame import Frame, Viewpoint
from lfn_viz.views.explorer.layout import LONGEST_CAPTION, Layout, lay_out
from lfn_viz.views.explorer.replay import Replay

USUAL_SPEED = 2.0
MOVE_SECONDS, LETTERS_A_SECOND = 1.0, 45  # in a smooth film at the usual speed


@dataclass(frozen=True)
class Animation:
    replay: Replay
    ks: list[int]
    phases: tuple[str, ...]  # empty for whole iterations
    moves: int  # frames on the way to each phase, which only a smooth film has
    speed: float
    viewpoint: Viewpoint
    panels: tuple[str, ...]
    title: str | None
    projector: bool
    width: int | None  # pixels

    def __len__(self) -> int:
        return len(self.ks) * (len(self.phases) or 1) * (self.moves + 1) - self.moves

    def frame(self, index: int) -> Frame:
        """The first phase has no frames on the way to it."""
        stop, move = divmod(index + self.moves, self.moves + 1)
        step, phase = divmod(stop, len(self.phases) or 1)
        share = (move + 1) / (self.moves + 1)
        progress = share * share * (3 - 2 * share)  # starts and ends gently
        name = self.phases[phase] if self.phases else None
        return Frame(self.replay, self.ks[step], name, self.viewpoint, progress)

    @cached_property
    def seconds(self) -> list[float]:
        """How long each frame shows. In a smooth film a phase holds until its caption is read."""
        if not self.moves:
            return [1 / self.speed] * len(self)
        seconds = np.full(len(self), MOVE_SECONDS / self.moves)
        for stop in range(0, len(self), self.moves + 1):
            seconds[stop] = 1 + len(caption(self.frame(stop))) / LETTERS_A_SECOND
        return (seconds * USUAL_SPEED / self.speed).tolist()

    def timeline(self, layout: Layout) -> dict[str, Any]:
        told = timeline([self.replay.run.iterations[k - 1] for k in self.ks], self.phases)
        told |= {"width": layout.width, "height": layout.height, "speed": self.speed}
        if self.moves:
            stops = list(range(0, len(self), self.moves + 1))
            jumps = {name: [stops[i] for i in places] for name, places in told["jumps"].items()}
            told |= {"steps": len(self), "unit": "frame", "phases": [], "jumps": jumps}
            told |= {"stops": stops, "seconds": self.seconds}
        return told

    def layout(self, with_words: bool = True) -> Layout:
        """A page shows the title and the caption as text, outside the picture."""
        title, room = (self.title, LONGEST_CAPTION) if with_words else (None, 0)
        return lay_out(self.replay.n, self.panels, self.projector, title, room)

    def canvases(self, layout: Layout) -> Iterator[Canvas]:
        """Each frame in turn. A progress bar appears if they take more than a second."""
        canvas = Canvas()
        for index in tqdm(range(len(self)), unit="frame", delay=1, leave=False):
            yield draw_frame(canvas, layout, self.frame(index))

    def images(self, layout: Layout) -> Iterator[Image.Image]:
        width = self.width or (1280 if self.projector and layout.caption.height else layout.width)
        return (canvas.image(width / layout.width) for canvas in self.canvases(layout))


def chosen_iterations(
    nit: int, first: Any, last: Any, max_frames: Any, frames_each: int
) -> list[int]:
    """`first` to `last`, thinned evenly if they come to more than `max_frames`."""
    first = whole_number("first", first, 1, nit, " (iterations count from 1)")
    last = nit if last is None else min(nit, whole_number("last", last, first))
    count = room = last - first + 1
    if max_frames is not None:
        room = min(count, whole_number("max_frames", max_frames, 2 * frames_each) // frames_each)
    if room < count:
        message = f"Showing {room} of {count} iterations, the first and last among them."
        warnings.warn(message, stacklevel=4)
    return np.rint(np.linspace(first, last, room)).astype(int).tolist()
