"""The command `lfn-viz`."""

import argparse
import io
import sys
from collections.abc import Sequence
from typing import NoReturn

from . import __version__
from .commands import animate, lab, problems, table1

_INTERRUPTED = 130  # the status that shells give a program stopped by Ctrl-C


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}\n")  # one line, without the usage


def main(arguments: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):  # A pipe on Windows lacks most letters.
        sys.stdout.reconfigure(errors="backslashreplace")
    given = _parsed(list(sys.argv[1:] if arguments is None else arguments))
    try:
        return given.run(given) or 0
    except (ValueError, TypeError, OSError, RuntimeError) as error:
        one_line = " ".join(str(error).split())
        print(f"lfn-viz: {one_line}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("lfn-viz: interrupted", file=sys.stderr)
        return _INTERRUPTED


def _parsed(words: list[str]) -> argparse.Namespace:
    parser = _Parser(prog="lfn-viz", description="See Powell's least-Frobenius-norm method.")
    parser.add_argument("--version", action="version", version=f"lfn-viz {__version__}")
    subparsers = parser.add_subparsers(required=True, metavar="command")
    for command in (lab, animate, table1, problems):
        command.add_to(subparsers)

    # The first option that `lab` does not know goes to Jupyter, with all that follows it.
    given, unknown = parser.parse_known_args(words)
    end = len(words)
    if given.run is lab.run and unknown and unknown[0].startswith("-"):
        end = words.index(unknown[0])
    given = parser.parse_args(words[:end])
    given.for_jupyter = words[end:]
    return given
