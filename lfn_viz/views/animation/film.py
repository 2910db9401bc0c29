"""The frames of one run that an animation will show."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from lfn_viz.player import timeline
from lfn_viz.solver.checks import whole_number
from lfn_viz.views.explorer.frame import PHASES, Frame, Viewpoint
from lfn_viz.views.explorer.replay import Replay


@dataclass(frozen=True)
class Film:
    replay: Replay
    ks: list[int]
    phases: tuple[str, ...]  # empty for whole iterations
    viewpoint: Viewpoint

    def __len__(self) -> int:
        return len(self.ks) * (len(self.phases) or 1)

    def __iter__(self) -> Iterator[Frame]:
        return map(self.frame, range(len(self)))

    def frame(self, index: int) -> Frame:
        step, phase = divmod(index, len(self.phases) or 1)
        name = self.phases[phase] if self.phases else None
        return Frame(self.replay, self.ks[step], name, self.viewpoint)

    def timeline(self) -> dict[str, Any]:
        return timeline([self.replay.run.iterations[k - 1] for k in self.ks], self.phases)


def cut_film(
    replay: Replay, first: Any, last: Any, by_phase: bool, max_frames: Any, viewpoint: Viewpoint
) -> Film:
    """Iterations `first` to `last`, thinned evenly if they come to more than `max_frames`."""
    nit, phases = replay.run.nit, PHASES if by_phase else ()
    first = whole_number("first", first, 1, nit, " (iterations count from 1)")
    last = nit if last is None else min(nit, whole_number("last", last, first))
    ks, per_step = list(range(first, last + 1)), len(phases) or 1
    if max_frames is not None:
        room = whole_number("max_frames", max_frames, 2 * per_step) // per_step
        if room < len(ks):
            message = f"Showing {room} of {len(ks)} iterations, the first and last among them."
            warnings.warn(message, stacklevel=4)
            ks = np.rint(np.linspace(first, last, room)).astype(int).tolist()
    return Film(replay, ks, phases, viewpoint)
