"""`lfn-viz animate`: solve a problem and write the animation."""

import argparse
import itertools
import re
import sys
import warnings
from typing import Any

from lfn_viz.files import writable_path
from lfn_viz.solver.minimize import minimize
from lfn_viz.solver.options import OPTION_NAMES
from lfn_viz.solver.problem import Problem

from .loading import load_objective


def add_to(subparsers: Any) -> None:
    """Each flag has the name of an argument of `minimize` or of `animate`."""
    parser = subparsers.add_parser(
        "animate", help="write a run as GIF, MP4, HTML or PDF", argument_default=argparse.SUPPRESS
    )
    parser.set_defaults(run=run)
    # So that -1e-3 and -1,2 are values, and not unknown options. argparse has no public setting.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    add = parser.add_argument
    add("problem", help="a name from `lfn-viz problems`, module:function or file.py:function")
    add("path", help="ends in .gif, .mp4, .html or .pdf")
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
    add("--plain", action="store_true", help="a slide with one or two panels and a short caption")
    add("--no-caption", dest="caption", action="store_false", help="leave the caption out")
    add("--no-sample", dest="sample", action="store_false", help="draw without calling F again")
    add("--panels", nargs="+", help="some of: overview close-up surface lagrange history rules")
    add("--speed", type=float, help="frames a second")
    add("--width", type=int, help="in pixels")
    add("--max-frames", type=int, help="thin the iterations to stay within this many frames")
    add("--title")


def run(given: argparse.Namespace) -> None:
    from lfn_viz.views.animation import FORMATS, animate  # slow to import

    flags = dict(vars(given))  # only those that were given
    del flags["run"], flags["for_jupyter"]
    path = writable_path(flags.pop("path"), FORMATS)
    choices = {name: _choices(name, flags.pop(name)) for name in OPTION_NAMES if name in flags}
    try:
        fun = load_objective(flags.pop("problem"))
        if "x0" not in choices and not isinstance(fun, Problem):
            raise ValueError(f"{given.problem} needs a start, such as --x0 -1.2 1")
        combinations = itertools.product(*choices.values())
        runs = [minimize(fun, **dict(zip(choices, each, strict=True))) for each in combinations]
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_: print(message, file=sys.stderr)
            animate(runs, path, **flags)
    except SystemExit:
        raise RuntimeError(
            f"{given.problem} called sys.exit(), so nothing was written. In a script, put "
            'all but the definitions under `if __name__ == "__main__":`'
        ) from None
    except Exception as error:
        is_from_the_objective = hasattr(error, "partial_run")
        if not is_from_the_objective:
            raise
        notes = " ".join(f"({note})" for note in error.__notes__ if "partial_run" not in note)
        raise RuntimeError(f"the objective gave {type(error).__name__}: {error} {notes}") from None
    print(f"Wrote {path}", *runs, sep="\n\n")


def _choices(name: str, given: Any) -> list[Any]:
    """The values of an option, each of which makes a run."""
    if name in ("x0", "scale") and given != ["auto"]:
        return [_numbers(name, " ".join(given))]
    return given if isinstance(given, list) else [given]


def _numbers(name: str, text: str) -> list[float]:
    """They may be parted by spaces or by commas."""
    if re.search(r"\d,\d", text) and " " in text:
        raise ValueError(f"--{name} {text} seems to have decimal commas; write 1.5 and not 1,5")
    try:
        return [float(part) for part in text.replace(",", " ").split()]
    except ValueError:
        raise ValueError(f"--{name} must be numbers; got {text!r}") from None
