"""`lfn-viz animate`: solve a problem and write the animation."""

import argparse
import inspect
import re
import runpy
import sys
import warnings
from collections.abc import Callable
from importlib import import_module
from operator import attrgetter
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from lfn_viz.problems import named
from lfn_viz.solver.minimize import minimize
from lfn_viz.solver.problem import Problem


def add_to(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "animate", help="write a run as GIF, MP4, HTML or PDF", argument_default=argparse.SUPPRESS
    )
    parser.set_defaults(run=run)
    parser._negative_number_matcher = re.compile(r"-\.?\d")  # so that -1e-3 and -1,2 are values
    add = parser.add_argument
    add("problem", help="a name from `lfn-viz problems`, module:function or file.py:function")
    add("output", help="ends in .gif, .mp4, .html or .pdf")
    add("--x0", nargs="+", metavar="X", help="the start, as -1.2 1 or -1.2,1")
    add("--m", "-m", type=int, nargs="+", help="the number of points; several give a menu in HTML")
    add("--rho-beg", type=float, nargs="+", help="the first ρ, or several")
    add("--rho-end", type=float, nargs="+", help="the last ρ, or several")
    add("--scale", nargs="+", metavar="SIZE", help="a size for each variable, or auto")
    add("--max-evals", type=float, help="the most values of F")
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
    fun, flags = _objective(given.problem), vars(given)
    if "x0" not in flags and not isinstance(fun, Problem):
        raise ValueError(f"{given.problem} needs a start, such as --x0 -1.2 1")
    lists = {name: _numbers(name, flags[name]) for name in ("x0", "scale") if name in flags}
    settings = [lists | {"max_evals": flags.get("max_evals")}]
    for name in filter(flags.__contains__, ("m", "rho_beg", "rho_end")):
        settings = [each | {name: value} for each in settings for value in flags[name]]
    runs = [_solved(fun, each) for each in settings]
    with warnings.catch_warnings(record=True) as notices:
        warnings.simplefilter("always", UserWarning)
        drawing = inspect.signature(animate).parameters.keys() & flags.keys() - {"run"}
        animate(runs, given.output, **{name: flags[name] for name in drawing})
    for line in dict.fromkeys(str(notice.message) for notice in notices):
        print(line, file=sys.stderr)
    for result in runs:
        print(f"F = {result.fun:.6g} after {result.nfev} values. {result.message}")
    print(f"Wrote {given.output}")


def _numbers(flag: str, words: list[str]) -> Any:
    if (flag, words) == ("scale", ["auto"]):
        return "auto"
    try:
        return [float(part) for part in " ".join(words).replace(",", " ").split()]
    except ValueError:
        raise ValueError(f"--{flag} must be numbers; got {' '.join(words)!r}") from None


def _solved(fun: Callable[..., Any], settings: dict[str, Any]) -> Any:
    try:
        return minimize(fun, **settings)
    except Exception as error:
        if not hasattr(error, "partial_run"):
            raise
        notes = " ".join(f"({note})" for note in error.__notes__ if "partial_run" not in note)
        raise RuntimeError(f"the objective gave {type(error).__name__}: {error} {notes}") from None


def _objective(text: str) -> Callable[..., Any]:
    source, _, name = text.rpartition(":")
    if text in named():
        return named()[text]
    if not source:
        choices = ", ".join(named())
        raise ValueError(f"{text!r} is not module:function, file.py:function or one of {choices}")
    is_file = source.endswith(".py")
    sys.path.insert(0, str(Path(source).resolve().parent if is_file else Path.cwd()))
    try:
        module = SimpleNamespace(**runpy.run_path(source)) if is_file else import_module(source)
    except Exception as error:
        raise ValueError(f"cannot load {source}: {type(error).__name__}: {error}") from None
    try:
        return attrgetter(name)(module)
    except AttributeError:
        raise ValueError(f"{source} has no function {name!r}") from None
