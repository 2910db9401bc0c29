"""The experiment of Section 3: five random problems (3.1) for each row of Table 1."""

import os
import time
from collections.abc import Iterable
from concurrent.futures import Executor, as_completed
from functools import partial
from pathlib import Path
from typing import Any

from tqdm import tqdm

from lfn_viz.files import writable_path
from lfn_viz.problems import trigonometric
from lfn_viz.solver.checks import whole_number
from lfn_viz.solver.minimize import minimize
from lfn_viz.solver.options import checked_m

from .paper import POWELL
from .results import add_result, read_table1
from .table import Result, Table

__all__ = ["ALL_ROWS", "QUICK_ROWS", "Result", "Table", "read_table1", "table1"]

ALL_ROWS = tuple(POWELL)
QUICK_ROWS = ALL_ROWS[:4]
_SEEDS = range(5)
_Case = tuple[int, int, int]  # m, n and seed, with which a Result begins


def table1(
    rows: Iterable[tuple[int, int]] = QUICK_ROWS,
    *,
    subproblem: str = "exact",
    executor: Executor | None = None,
    path: str | os.PathLike[str] | None = None,
    progress: bool = True,
) -> Table:
    """Solve five seeded problems for each pair (m, n) in `rows`.

    rows: the default takes seconds, and ALL_ROWS minutes. Pairs outside Table 1 are welcome.
    subproblem: as in `minimize`.
    executor: runs the problems: a process pool, say, or Dask's `client.get_executor(pure=False)`.
    path: a JSON file that is saved after each run. Runs that it already holds are not repeated.

    If the sweep is interrupted, the exception carries the finished runs as `partial_table`.
    """
    if executor is not None and not isinstance(executor, Executor):
        raise TypeError(
            "executor must be a concurrent.futures.Executor (for Dask, "
            f"client.get_executor(pure=False)); got {type(executor).__name__}"
        )
    distinct_rows = dict.fromkeys(map(_checked_row, rows))
    cases = [(m, n, seed) for m, n in distinct_rows for seed in _SEEDS]
    file = None if path is None else Path(path).expanduser()
    done = _earlier_results(file, subproblem) if file and file.exists() else {}
    waiting = [case for case in cases if case not in done]
    if file and waiting:
        writable_path(file)

    def table_so_far() -> Table:
        return Table(tuple(done[case] for case in cases if case in done), subproblem)

    solve = partial(_solve, subproblem)
    futures = [executor.submit(solve, case) for case in waiting] if executor else []
    results = (each.result() for each in as_completed(futures)) if executor else map(solve, waiting)
    try:
        for result in tqdm(results, "Table 1", len(waiting), unit="run", disable=not progress):
            done[result[:3]] = result
            if file:
                add_result(file, result, subproblem)
    except BaseException as error:
        for future in futures:
            future.cancel()
        error.partial_table = table_so_far()  # type: ignore[attr-defined]
        error.add_note("The finished runs are this exception's attribute partial_table.")
        raise
    return table_so_far()


def _checked_row(row: Any) -> tuple[int, int]:
    try:
        m, n = row
    except (TypeError, ValueError):
        raise ValueError(f"rows must be pairs (m, n); got {row!r} among them") from None
    n = whole_number("n", n, 1)
    return checked_m(m, n), n


def _earlier_results(file: Path, subproblem: str) -> dict[_Case, Result]:
    earlier = read_table1(file)
    if earlier.subproblem != subproblem:
        raise ValueError(f"{file} holds runs with subproblem {earlier.subproblem!r}; use another")
    return {result[:3]: result for result in earlier.results}


def _solve(subproblem: str, case: _Case) -> Result:
    m, n, seed = case
    problem = trigonometric(n, seed)
    start = time.perf_counter()
    run = minimize(problem, m=m, subproblem=subproblem, record=False)
    seconds = round(time.perf_counter() - start, 3)
    fun = run.iterations[-1].fun  # the method's own, even if the check went lower
    return Result(m, n, seed, run.nfev, fun, seconds, run.success)
