"""`lfn-viz animate`: solve a problem and write the animation."""

import argparse
import itertools
import re
import sys
import warnings
from collections.abc import Callable
from typing import Any

from lfn_viz.solver.minimize import minimize
from lfn_viz.solver.problem import Problem
from lfn_viz.solver.record import Run

from .loading import load_objective

_MAY_VARY = ("m", "rho_beg", "rho_end")  # Each combination of their values makes a run.
_FOR_DRAWING = (
    *("first", "last", "phases", "smooth", "projector", "sample"),
    *("panels", "speed", "width", "max_frames", "title"),
)


def add_to(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "animate", help="write a run as GIF, MP4, HTML or PDF", argument_default=argparse.SUPPRESS
    )
    parser.set_defaults(run=run)
    # So that -1e-3 and -1,2 are values, and not unknown options. argparse has no public setting.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    add = parser.add_argument
    add("problem", help="a name from `lfn-viz problems`, module:function or file.py:function")
    add("output", help="ends in .gif, .mp4, .html or .pdf")
    add("--x0", nargs="+", metavar="X", help="the start, as -1.2 1 or -1.2,1")
    add("--m", "-m", type=int, nargs="+", help="the number of points; several give a menu in HTML")
    add("--rho-beg", type=float, nargs="+", help="the first rho, or several")
    add("--rho-end", type=float, nargs="+", help="the last rho, or several")
    add("--scale", nargs="+", metavar="SIZE", help="a size for each variable, or auto")
    add("--max-evals", type=float, help="the most values of F")
    add("--no-check", dest="check", action="store_false", help="leave out the check before success")
    add("--first", type=int, help="the first iteration to show")
    add("--last", type=int, help="the last iteration to show")
    add("--phases", action="store_true", help="four frames for each iteration")
    add("--smooth", action="store_true", help="all four phases, with motion between them")
    add("--projector", action="store_true", help="16:9, with the close-up large")
    add("--no-sample", dest="sample", action="store_false", help="draw without calling F again")
    add("--panels", nargs="+", help="some of: overview close-up surface lagrange history rules")
    add("--speed", type=float, help="frames a second")
    add("--width", type=int, help="in pixels")
    add("--max-frames", type=int, help="thin the iterations to stay within this many frames")
    add("--title")


def run(given: argparse.Namespace) -> None:
    from lfn_viz.views.animation import animate, checked_path  # slow to import

    checked_path(given.output)
    flags = vars(given)  # only those that were given
    fun = load_objective(given.problem)
    if "x0" not in flags and not isinstance(fun, Problem):
        raise ValueError(f"{given.problem} needs a start, such as --x0 -1.2 1")
    runs = [_solved(fun, settings) for settings in _settings_of_each_run(flags)]

    drawing = {name: flags[name] for name in _FOR_DRAWING if name in flags}
    with warnings.catch_warnings(record=True) as notices:
        warnings.simplefilter("always", UserWarning)
        animate(runs, given.output, **drawing)

    for line in dict.fromkeys(str(notice.message) for notice in notices):  # each one once
        print(line, file=sys.stderr)
    for result in runs:
        print(f"F = {result.fun:.6g} after {result.nfev} values. {result.message}")
    print(f"Wrote {given.output}")


def _settings_of_each_run(flags: dict[str, Any]) -> list[dict[str, Any]]:
    shared = {"max_evals": flags.get("max_evals"), "check": flags.get("check", True)}
    if "x0" in flags:
        shared["x0"] = _numbers("--x0", flags["x0"])
    if flags.get("scale") == ["auto"]:
        shared["scale"] = "auto"
    elif "scale" in flags:
        shared["scale"] = _numbers("--scale", flags["scale"])

    varied = [name for name in _MAY_VARY if name in flags]
    combinations = itertools.product(*(flags[name] for name in varied))
    return [shared | dict(zip(varied, values, strict=True)) for values in combinations]


def _numbers(flag: str, words: list[str]) -> list[float]:
    """They may be parted by spaces or by commas."""
    text = " ".join(words)
    try:
        return [float(part) for part in text.replace(",", " ").split()]
    except ValueError:
        raise ValueError(f"{flag} must be numbers; got {text!r}") from None


def _solved(fun: Callable[..., Any], settings: dict[str, Any]) -> Run:
    try:
        return minimize(fun, **settings)
    except Exception as error:
        is_from_the_objective = hasattr(error, "partial_run")
        if not is_from_the_objective:
            raise
        notes = " ".join(f"({note})" for note in error.__notes__ if "partial_run" not in note)
        raise RuntimeError(f"the objective gave {type(error).__name__}: {error} {notes}") from None
