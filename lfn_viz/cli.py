"""The command `lfn-viz`."""

import argparse
import codecs
import io
import sys
import unicodedata
from collections.abc import Sequence
from typing import Any, NoReturn

import numpy as np

from . import __version__, problems
from .commands import animate, lab, table1


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}\n")  # one line, without the usage


def main(arguments: Sequence[str] | None = None) -> int:
    codecs.register_error("spell", _spell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="spell")
    parser = _Parser(prog="lfn-viz", description="See Powell's least-Frobenius-norm method.")
    parser.add_argument("--version", action="version", version=f"lfn-viz {__version__}")
    subparsers = parser.add_subparsers(required=True, metavar="command")
    for command in (lab, animate, table1):
        command.add_to(subparsers)
    subparsers.add_parser("problems", help="list the named problems").set_defaults(run=_problems)
    words = list(sys.argv[1:] if arguments is None else arguments)
    given, unknown = parser.parse_known_args(words)
    is_for_jupyter = given.run is lab.run and unknown and unknown[0].startswith("-")
    cut = words.index(unknown[0]) if is_for_jupyter else len(words)
    given = parser.parse_args(words[:cut], argparse.Namespace(for_jupyter=words[cut:]))
    try:
        return given.run(given) or 0
    except (ValueError, TypeError, OSError, RuntimeError) as error:
        print("lfn-viz:", " ".join(str(error).split()), file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("lfn-viz: interrupted", file=sys.stderr)
        return 130


def _problems(given: argparse.Namespace) -> None:
    for name, problem in problems.named().items():
        print(f"{name:16} n = {np.size(problem.x0):<3} {problem.name}")


def _spell(error: Any) -> tuple[str, int]:
    """For a stream that lacks a letter, as a Windows pipe lacks ρ: write "rho"."""
    name = unicodedata.name(letter := error.object[error.start], "")
    text = name.split()[-1].lower() if name.startswith("GREEK") else ascii(letter)[1:-1]
    return text, error.start + 1
