"""The experiment of Section 3: five random problems (3.1) for each row of Table 1."""

import os
import time
from collections.abc import Generator, Iterable
from concurrent.futures import Executor, as_completed
from contextlib import closing
from pathlib import Path
from typing import Any

from tqdm import tqdm

from lfn_viz.problems import trigonometric
from lfn_viz.solver.checks import one_of, whole_number
from lfn_viz.solver.minimize import minimize
from lfn_viz.solver.options import checked_options

from .results import POWELL, Result, Table, read_table1, write_table1

__all__ = ["ALL_ROWS", "QUICK_ROWS", "Result", "Table", "read_table1", "table1"]

ALL_ROWS = tuple(POWELL)
QUICK_ROWS = ALL_ROWS[:4]
_SEEDS = range(5)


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
    cases = [(m, n, seed) for m, n in dict.fromkeys(map(_checked_row, rows)) for seed in _SEEDS]
    file = None if path is None else Path(path)
    done = {result[:3]: result for result in _earlier_results(file, subproblem)}
    waiting = [case for case in cases if case not in done]

    def table() -> Table:
        return Table(tuple(done[case] for case in cases if case in done), subproblem)

    try:
        with closing(_results(waiting, subproblem, executor)) as results:
            for result in tqdm(results, "Table 1", len(waiting), unit="run", disable=not progress):
                done[result[:3]] = result
                if file is not None:
                    write_table1(Table(tuple(sorted(done.values())), subproblem), file)
    except BaseException as error:
        error.partial_table = table()  # type: ignore[attr-defined]
        error.add_note("The finished runs are this exception's attribute partial_table.")
        raise
    return table()


def _checked_row(row: Any) -> tuple[int, int]:
    try:
        m, n = row
    except (TypeError, ValueError):
        raise ValueError(f"rows must be pairs (m, n); got {row!r} among them") from None
    n = whole_number("n", n, 1)
    return checked_options(sum, x0=[0.0] * n, m=m).m, n


def _earlier_results(file: Path | None, subproblem: str) -> tuple[Result, ...]:
    if file is not None and not file.parent.is_dir():
        raise FileNotFoundError(f"there is no folder {file.parent} to hold {file.name}")
    if file is None or not file.exists():
        return ()
    earlier = read_table1(file)
    if earlier.subproblem != subproblem:
        raise ValueError(f"{file} holds runs with subproblem {earlier.subproblem!r}; use another")
    return earlier.results


def _results(
    cases: list[tuple[int, int, int]], subproblem: str, executor: Executor | None
) -> Generator[Result, None, None]:
    if executor is None:
        yield from (_solve(*case, subproblem) for case in cases)
        return
    futures = [executor.submit(_solve, *case, subproblem) for case in cases]
    try:
        yield from (future.result() for future in as_completed(futures))
    finally:
        for future in futures:
            future.cancel()


def _solve(m: int, n: int, seed: int, subproblem: str) -> Result:
    problem, start = trigonometric(n, seed), time.perf_counter()
    run = minimize(problem, m=m, subproblem=subproblem, record=False)
    return Result(m, n, seed, run.nfev, run.fun, round(time.perf_counter() - start, 3), run.success)
