"""The player in the browser, which shows a row of frames in a notebook or on a page.

It is told about the row by a timeline, a dictionary of:
    steps, unit, phases   frame `step * len(phases) + phase` shows that phase of that step
    jumps                 for each button, the frames to the next of which it leads
    width, height         of the figure
and, if need be:
    areas                 where the pointer acts: a box, a cursor, a hint, and a marker's colour
    plain                 fold away all controls but back, play and forward
    seconds, stops        of a smooth film: how long each frame shows, and the frames that hold
    speed, playsAtOnce, shownWidth
"""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from lfn_viz.solver.record import Iteration


def browser_text(*names: str) -> str:
    return "".join(Path(__file__).with_name(name).read_text(encoding="utf-8") for name in names)


def timeline(iterations: Sequence[Iteration], phases: Sequence[str]) -> dict[str, Any]:
    per_step = len(phases) or 1
    model = [i * per_step for i, it in enumerate(iterations) if it.kind == "model"]
    cuts = [(i + 1) * per_step - 1 for i, it in enumerate(iterations) if it.new_rho < it.rho]
    jumps = {"Next model iteration": model, "Next cut in ρ": cuts}
    return {"steps": len(iterations), "unit": "iteration", "phases": list(phases), "jumps": jumps}
