"""The experiment of Section 3: five random problems (3.1) for each row of Table 1."""

import os
import time
from collections.abc import Generator, Iterable
from concurrent.futures import Executor, as_completed
from contextlib import closing
from pathlib import Path
from typing import Any, NamedTuple

from tqdm import tqdm

from lfn_viz.problems import trigonometric
from lfn_viz.solver.checks import one_of, whole_number
from lfn_viz.solver.minimize import minimize
from lfn_viz.solver.options import checked_m

from .paper import POWELL
from .results import read_table1, write_table1
from .table import Result, Table

__all__ = ["ALL_ROWS", "QUICK_ROWS", "Result", "Table", "read_table1", "table1"]

ALL_ROWS = tuple(POWELL)
QUICK_ROWS = ALL_ROWS[:4]
_SEEDS = range(5)


class _Case(NamedTuple):
    """A run to be made."""

    m: int
    n: int
    seed: int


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
    executor: runs the problems: a process pool, say, or a Dask client's `get_executor()`.
    path: a JSON file that is saved after each run. Runs that it already holds are not repeated.

    If the sweep is interrupted, the exception carries the finished runs as `partial_table`.
    """
    one_of("subproblem", subproblem, ("exact", "cg"))
    if executor is not None and not isinstance(executor, Executor):
        raise TypeError(
            "executor must be a concurrent.futures.Executor (for Dask, client.get_executor()); "
            f"got {type(executor).__name__}"
        )
    distinct_rows = dict.fromkeys(map(_checked_row, rows))
    cases = [_Case(m, n, seed) for m, n in distinct_rows for seed in _SEEDS]
    file = None if path is None else Path(path)
    done = {_case_of(result): result for result in _earlier_results(file, subproblem)}
    waiting = [case for case in cases if case not in done]

    def table_so_far() -> Table:
        return Table(tuple(done[case] for case in cases if case in done), subproblem)

    try:
        with closing(_results(waiting, subproblem, executor)) as results:
            counted = tqdm(results, "Table 1", total=len(waiting), unit="run", disable=not progress)
            for result in counted:
                done[_case_of(result)] = result
                if file is not None:  # It keeps its earlier runs, even those of other rows.
                    write_table1(Table(tuple(sorted(done.values())), subproblem), file)
    except BaseException as error:
        error.partial_table = table_so_far()  # type: ignore[attr-defined]
        error.add_note("The finished runs are this exception's attribute partial_table.")
        raise
    return table_so_far()


def _case_of(result: Result) -> _Case:
    return _Case(result.m, result.n, result.seed)


def _checked_row(row: Any) -> tuple[int, int]:
    try:
        m, n = row
    except (TypeError, ValueError):
        raise ValueError(f"rows must be pairs (m, n); got {row!r} among them") from None
    n = whole_number("n", n, 1)
    return checked_m(m, n), n


def _earlier_results(file: Path | None, subproblem: str) -> tuple[Result, ...]:
    if file is None:
        return ()
    if not file.parent.is_dir():
        raise FileNotFoundError(f"there is no folder {file.parent} to hold {file.name}")
    if not file.exists():
        return ()
    earlier = read_table1(file)
    if earlier.subproblem != subproblem:
        raise ValueError(f"{file} holds runs with subproblem {earlier.subproblem!r}; use another")
    return earlier.results


def _results(
    cases: list[_Case], subproblem: str, executor: Executor | None
) -> Generator[Result, None, None]:
    """Each result as soon as it is ready. Closing the generator cancels the runs that wait."""
    if executor is None:
        for case in cases:
            yield _solve(*case, subproblem)
        return
    futures = [executor.submit(_solve, *case, subproblem) for case in cases]
    try:
        for future in as_completed(futures):
            yield future.result()
    finally:
        for future in futures:
            future.cancel()


def _solve(m: int, n: int, seed: int, subproblem: str) -> Result:
    problem = trigonometric(n, seed)
    start = time.perf_counter()
    run = minimize(problem, m=m, subproblem=subproblem, record=False)
    seconds = round(time.perf_counter() - start, 3)
    return Result(m, n, seed, nfev=run.nfev, fun=run.fun, seconds=seconds, success=run.success)
