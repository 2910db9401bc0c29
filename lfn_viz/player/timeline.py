"""What the browser-side player is told about a row of frames, in a notebook or on a page."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from lfn_viz.solver.record import Iteration


class Picture(NamedTuple):
    """One frame. `question` is asked after it when the viewer predicts first."""

    png: bytes
    heading: str
    caption: str
    question: str = ""


def timeline(iterations: Sequence[Iteration], phases: Sequence[str]) -> dict[str, Any]:
    """Frame `step * len(phases) + phase` shows `iterations[step]` in that phase.

    A jump is a button that leads to the next of its frames.
    """
    per_step = len(phases) or 1
    model = [i * per_step for i, it in enumerate(iterations) if it.kind == "model"]
    cuts = [(i + 1) * per_step - 1 for i, it in enumerate(iterations) if it.new_rho < it.rho]
    return {
        "steps": len(iterations),
        "unit": "iteration",
        "phases": list(phases),
        "jumps": {"Next model iteration": model, "Next cut in ρ": cuts},
    }
