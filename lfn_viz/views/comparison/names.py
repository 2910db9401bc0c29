"""Names that tell several runs apart."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from numbers import Real
from typing import Any

import numpy as np

from lfn_viz.draw.text import number
from lfn_viz.solver.options import OPTION_NAMES
from lfn_viz.solver.problem import Problem
from lfn_viz.solver.record import Iteration, Run, unwrapped

_MOST_ITEMS = 3  # of a list or an array, in a name


def named_runs(given: Any) -> dict[str, Run]:
    """A dictionary keeps its keys. Runs in a list are named by the options in which they differ."""
    if isinstance(given, Mapping) and not hasattr(given, "x"):  # SciPy's result is a dictionary.
        return dict(zip(map(str, given), checked_runs(given.values()), strict=True))
    runs = checked_runs(given if isinstance(given, Sequence) else [given])
    return dict(zip(differences(runs), runs, strict=True))


def checked_runs(results: Iterable[Any], advice: str = "") -> list[Run]:
    runs = list(map(unwrapped, results))
    for run in runs or [None]:
        if hasattr(run, "x") and not isinstance(run, Run | Iteration):
            raise TypeError(
                "Other solvers keep no record of their iterations, so there is nothing to replay. "
                "To compare them, as lesson 9 does, let F append each value to a list, and chart "
                'that: lfn.figures.chart({"ours": run, "theirs": np.minimum.accumulate(values)}). '
                "SciPy's result has a record if method=lfn.scipy_method."
            )
        if not isinstance(run, Run):
            raise TypeError(f"expected results of minimize{advice}; got {type(run).__name__}")
    return runs


def differences(runs: Sequence[Run]) -> list[str]:
    """A label for each run from what sets it apart, with its number if that is not enough."""
    descriptions = [_description(run) for run in runs]
    subjects = [key for key in descriptions[0] if len({each[key] for each in descriptions}) > 1]
    if len({len(run.x) for run in runs}) > 1:
        subjects = [key for key in subjects if key not in ("x0", "max_evals")]  # These follow n.

    parts = [[each[key] for key in subjects] for each in descriptions]
    labels = [", ".join(part) for part in parts]
    if len(set(labels)) == len(labels):
        return labels
    return [", ".join([f"run {i}", *part]) for i, part in enumerate(parts, 1)]


def _description(run: Run) -> dict[str, str]:
    """The words for F and for each option. Runs are compared by these, never by a user's ==."""
    fun = run.objective
    own_name = getattr(fun, "__name__", type(fun).__name__)  # A repr would show a partial's values.
    words = {"F": fun.name if isinstance(fun, Problem) else own_name}
    for name in OPTION_NAMES:
        if name not in ("record", "start_points"):
            value = getattr(run.options, name)
            text = value if isinstance(value, str) else _numbers_in(value)
            words[name] = f"{name.replace('rho', 'ρ')} = {text}"
    return words


def _numbers_in(value: Any, depth: int = 2) -> str:
    """All but numbers is "…", since `args` may hold a password or a path.

    Lists within lists are opened to this depth.
    """
    if isinstance(value, bool | None):
        return str(value)
    if isinstance(value, Real):
        with suppress(OverflowError):  # An integer can be too large for a float.
            return number(float(value), 6)
    if isinstance(value, np.ndarray):
        value = list(value.flat[: _MOST_ITEMS + 1])
    if not isinstance(value, tuple | list) or not depth:
        return "…"
    items = [_numbers_in(item, depth - 1) for item in value[:_MOST_ITEMS]]
    if len(value) > _MOST_ITEMS:
        items.append("…")
    return f"({', '.join(items)})"
