"""`lfn-viz problems`: list the named problems."""

import argparse
from typing import Any

import numpy as np

from lfn_viz.problems import named


def add_to(subparsers: Any) -> None:
    parser = subparsers.add_parser("problems", help="list the named problems")
    parser.set_defaults(run=run)


def run(given: argparse.Namespace) -> None:
    for name, problem in named().items():
        print(f"{name:16} n = {np.size(problem.x0):<3} {problem.name}")
