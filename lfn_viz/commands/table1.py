"""`lfn-viz table1`: repeat the experiment of Section 3."""

import argparse
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import AbstractContextManager, nullcontext
from multiprocessing import get_context
from pathlib import Path
from typing import Any

from lfn_viz import experiments
from lfn_viz.solver.checks import one_of, whole_number


def add_to(subparsers: Any) -> None:
    parser = subparsers.add_parser("table1", help="repeat the experiment of the paper's Table 1")
    add = parser.add_argument
    add("--all", action="store_true", help="all twelve rows, which take minutes, not seconds")
    add("--subproblem", choices=("exact", "cg"), default="exact", help="how to solve (1.2)")
    add("--jobs", type=int, default=1, help="the number of processes (default: 1)")
    add("--results", type=Path, metavar="FILE", help="save each run here, and resume from here")
    add("--plot", type=Path, metavar="FILE", help="draw values against n: .png, .svg or .pdf")
    parser.set_defaults(run=run)


def run(given: argparse.Namespace) -> None:
    jobs = whole_number("--jobs", given.jobs, 1)
    if given.plot:
        _check_plot_path(given.plot)
    rows = experiments.ALL_ROWS if given.all else experiments.QUICK_ROWS
    with _pool(jobs) as pool:
        try:
            table = experiments.table1(
                rows, subproblem=given.subproblem, executor=pool, path=given.results
            )
        except KeyboardInterrupt as interruption:
            print(getattr(interruption, "partial_table", ""))
            raise
    print(table)
    if given.plot:
        table.plot().savefig(given.plot)


def _check_plot_path(path: Path) -> None:
    """Before the runs, so that a mistake costs no work."""
    one_of("the extension of --plot", path.suffix.lower(), (".png", ".svg", ".pdf"))
    if not path.parent.is_dir():
        raise FileNotFoundError(f"there is no folder {path.parent} for the plot")


def _pool(jobs: int) -> AbstractContextManager[Executor | None]:
    """One job needs no pool: it is done in this process."""
    if jobs == 1:
        return nullcontext()
    return ProcessPoolExecutor(jobs, mp_context=get_context("spawn"))
