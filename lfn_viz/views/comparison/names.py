"""Names that tell several runs apart."""

from collections.abc import Mapping, Sequence
from dataclasses import fields
from typing import Any

import numpy as np

from lfn_viz.draw.text import number
from lfn_viz.solver.options import Options
from lfn_viz.solver.problem import Problem
from lfn_viz.solver.record import Run

_SYMBOLS = {"rho_beg": "ρ_beg", "rho_end": "ρ_end"}


def named_runs(runs: Any) -> dict[str, Run]:
    """A dictionary keeps its keys. Runs in a list are named by the options in which they differ."""
    if isinstance(runs, Mapping):
        names, listed = [str(name) for name in runs], list(runs.values())
    else:
        names, listed = [], list(runs) if isinstance(runs, Sequence) else [runs]
    if not listed or not all(isinstance(run, Run) for run in listed):
        found = ", ".join(sorted({type(run).__name__ for run in listed})) or "none"
        raise TypeError(f"expected one or more results of minimize; got {found}")
    return dict(zip(names or differences(listed), listed, strict=True))


def differences(runs: Sequence[Run]) -> list[str]:
    """A label for each run from what sets it apart, with its number if that is not enough."""
    problems = [[_name(run.objective)] for run in runs]
    parts = problems if any(p != problems[0] for p in problems) else [[] for _ in runs]
    # What is left out here follows from the other options, or does not alter the run.
    ignored = {"record", "start_points"}
    if len({len(run.x) for run in runs}) > 1:
        ignored |= {"x0", "max_evals"}
    for name in (field.name for field in fields(Options) if field.name not in ignored):
        texts = [_text(getattr(run.options, name)) for run in runs]
        if len(set(texts)) > 1:
            for part, text in zip(parts, texts, strict=True):
                part.append(f"{_SYMBOLS.get(name, name)} = {text}")
    labels = [", ".join(part) for part in parts]
    if len(set(labels)) == len(labels):
        return labels
    return [", ".join([f"run {i}", *part]) for i, part in enumerate(parts, 1)]


def _name(fun: Any) -> str:
    return fun.name if isinstance(fun, Problem) else getattr(fun, "__name__", type(fun).__name__)


def _text(value: Any) -> str:
    if isinstance(value, tuple) or np.ndim(value):
        return f"({', '.join(map(_text, value[:3]))}{', …' * (len(value) > 3)})"
    return number(value, 6) if isinstance(value, float) else str(value)
