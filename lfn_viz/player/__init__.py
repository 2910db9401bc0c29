"""The player in the browser, which shows a row of frames in a notebook or on a page.

It is told about the row by a timeline, a dictionary of:
    steps, unit, phases   frame `step * len(phases) + phase` shows that phase of that step
    jumps                 for each button, the frames to the next of which it leads
    width, height         of the figure
and, if need be:
    areas                 where the pointer acts: a box, a cursor, a hint, and a marker's colour.
                          With a marker or the cursor "grab" it drags, and otherwise only clicks
    handles               where the keys act: a name, a box, words for where it is now, and a hint
    hasTables             the frames have numbers to show as tables
    slider                a visible label, and the value of each step, if they are not just counted
    room                  the longest words, so that the controls beneath them hold still
    plain                 fold away all controls but back, play and forward
    seconds, stops        of a smooth film: how long each frame shows, and the frames that hold
    speed, playsAtOnce, shownWidth
"""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from lfn_viz.draw.spoken import spoken
from lfn_viz.solver.record import Iteration

# The scripts are joined into one, so each can use the names of those before it.
_SCRIPTS = (
    "elements.js",
    "handles.js",
    "stage.js",
    "bar.js",
    "fetcher.js",
    "voice.js",
    "keys.js",
    "player.js",
)


def browser_text(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


def player_script(*source: str) -> str:
    """The player, followed by the scripts that supply its frames."""
    return "\n".join(browser_text(name) for name in (*_SCRIPTS, *source))


def handle(name: str, box: Sequence[float], words: str, hint: str) -> dict[str, Any]:
    """One of a timeline's `handles`."""
    return {"name": name, "box": box, "words": spoken(words), "hint": hint}


def timeline(iterations: Sequence[Iteration], phases: Sequence[str]) -> dict[str, Any]:
    """The part of a timeline that the run decides."""
    per_step = len(phases) or 1
    starts = {step * per_step: it for step, it in enumerate(iterations)}  # by their first frames
    model_iterations = [first for first, it in starts.items() if it.kind == "model"]
    cuts = [first + per_step - 1 for first, it in starts.items() if it.new_rho < it.rho]
    return {
        "steps": len(iterations),
        "unit": "iteration",
        "phases": phases,
        "jumps": {"Next model iteration": model_iterations, "Next cut in ρ": cuts},
        "hasTables": True,
    }
