"""`lfn-viz table1`: repeat the experiment of Section 3."""

import argparse
from concurrent.futures import ProcessPoolExecutor
from contextlib import nullcontext
from multiprocessing import get_context
from typing import Any

from lfn_viz import experiments
from lfn_viz.files import draft_of, writable_path
from lfn_viz.solver.checks import whole_number


def add_to(subparsers: Any) -> None:
    parser = subparsers.add_parser("table1", help="repeat the experiment of the paper's Table 1")
    add = parser.add_argument
    add("--all", action="store_true", help="all twelve rows, which take minutes, not seconds")
    add("--subproblem", choices=("exact", "cg"), default="exact", help="how to solve (1.2)")
    add("--jobs", type=int, default=1, help="the number of processes (default: 1)")
    add("--results", metavar="FILE", help="save each run here, and resume from here")
    add("--plot", metavar="FILE", help="draw values against n: .png, .svg or .pdf")
    parser.set_defaults(run=run)


def run(given: argparse.Namespace) -> None:
    jobs = whole_number("--jobs", given.jobs, 1)
    plot = given.plot and writable_path(given.plot, (".png", ".svg", ".pdf"))
    rows = experiments.ALL_ROWS if given.all else experiments.QUICK_ROWS
    processes = ProcessPoolExecutor(jobs, get_context("spawn")) if jobs > 1 else nullcontext()
    with processes as pool:
        try:
            table = experiments.table1(
                rows, subproblem=given.subproblem, executor=pool, path=given.results
            )
        except KeyboardInterrupt as interruption:
            print(getattr(interruption, "partial_table", ""))
            raise
    print(table)
    if plot:
        with draft_of(plot) as draft:
            table.plot().savefig(draft)
