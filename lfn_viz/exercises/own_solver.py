"""The last check of lesson 11: the student's solver beside ours, decision by decision.

Their solver runs to its end, while a Log notes where it calls F and what it reports. The log is
then read beside the record of our run, and the first difference is the verdict.

"Line 7" and the like, here and in the messages, are lines of the pseudocode in lesson 11.
"""

from copy import deepcopy
from functools import cache
from typing import Any, NamedTuple

from lfn_viz import problems
from lfn_viz.method.arrays import Vector
from lfn_viz.solver.minimize import minimize
from lfn_viz.solver.record import Iteration, Run
from lfn_viz.views.explorer.figure import plot_iteration

from .calling import call
from .comparing import agree, difference, expect, shown
from .decisions import CALLS, NEW_POINT, decisions
from .marking import NotAttempted, Wrong, exercise


class Task(NamedTuple):
    """The arguments that both solvers get, in the order of `minimize`."""

    problem: problems.Problem
    x0: tuple[float, ...]
    m: int
    rho_beg: float
    rho_end: float


# Between them these runs meet every choice of the method, yet none meets a tie or lasts long enough
# to magnify rounding. The tests hold them to both.
TASKS = (
    Task(problems.himmelblau, x0=(2.8, 0.1), m=5, rho_beg=1.0, rho_end=0.0077),
    Task(problems.himmelblau, x0=(2.5, 2.8), m=6, rho_beg=1.0, rho_end=0.00077),
    Task(problems.himmelblau, x0=(-0.4, 1.1), m=4, rho_beg=1.0, rho_end=0.077),
    Task(problems.himmelblau, x0=(-1.9, 2.8), m=5, rho_beg=0.02, rho_end=0.013),
    Task(problems.himmelblau, x0=(-2.4, 1.7), m=5, rho_beg=2.0, rho_end=0.15),
    Task(problems.himmelblau, x0=(3.6, 2.7), m=5, rho_beg=0.5, rho_end=0.385),
    Task(problems.quadratic_2d, x0=(-1.9, 1.8), m=5, rho_beg=0.5, rho_end=0.038),
    Task(problems.beale, x0=(-2.7, -2.9), m=4, rho_beg=0.05, rho_end=0.033),
    Task(problems.helical_valley, x0=(0.4, 1.9, -2.5), m=6, rho_beg=0.3, rho_end=0.023),
    Task(problems.himmelblau, x0=(3.4, -1.8), m=6, rho_beg=1.0, rho_end=0.3),
)

# From a start just off the diagonal, a point and its mirror image tie for t. The first run ties in
# line 7 of the pseudocode, and the second in line 4. The later row is greater by a hair, yet the
# first must win.
BOWL = problems.Problem("A symmetric bowl", lambda x: x[0] ** 4 + x[1] ** 4, x0=(1, 1))
TASKS_WITH_TIES = (
    Task(BOWL, x0=(0.3, 0.3 + 1e-11), m=5, rho_beg=1.0, rho_end=0.2),
    Task(BOWL, x0=(0.7, 0.7 - 1e-11), m=5, rho_beg=1.0, rho_end=0.2),
)

# Two right solvers differ by rounding, and the model magnifies that more than the points do.
POINT_RTOL = 1e-5
DECISION_RTOL = 1e-3

PATIENCE = 2  # A solver is stopped when it has made this many times our calls of F and `report`.


class Endless(BaseException):
    """Stops a solver that goes on and on. A student's `except Exception` does not catch it."""


class Log:
    """The F and the `report` that the student's solver gets. Both keep copies of what they see."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.points: list[Any] = []
        self.reports: list[dict[str, Any]] = []
        # Where in `points` the present iteration begins. The first m belong to no iteration.
        self._iteration_start = run.options.m

    def F(self, x: Vector) -> float:
        self._stop_if_endless()
        self.points.append(deepcopy(x))
        return self.run.objective(x)

    def report(self, **decided: Any) -> None:
        self._stop_if_endless()
        new_points = self.points[self._iteration_start :]
        seen = {CALLS: len(new_points), NEW_POINT: new_points[0] if new_points else None}
        self.reports.append(deepcopy(decided) | seen)
        self._iteration_start = len(self.points)

    def _stop_if_endless(self) -> None:
        our_calls = self.run.nfev + self.run.nit
        their_calls = len(self.points) + len(self.reports)
        if their_calls > PATIENCE * our_calls:
            raise Endless


@exercise
def solve(answer: Any) -> str:
    for task in TASKS:
        _run_beside_ours(answer, task)
    count = sum(_our_run(task).nfev for task in TASKS)
    praise = (
        f"In {len(TASKS)} runs your solver makes our decisions, and asks for our {count} values."
    )

    # The paper leaves ties open, so a solver that breaks them in another way still passes.
    try:
        for task in TASKS_WITH_TIES:
            _run_beside_ours(answer, task)
    except Wrong:
        return f"{praise} Where two points tie for t, it parts from ours. That is allowed."
    return f"{praise} Where two points tie for t, it also chooses as we do."


@cache
def _our_run(task: Task) -> Run:
    return minimize(*task, check=False)


def _run_beside_ours(answer: Any, task: Task) -> None:
    """Run the student's solver on one task, and raise Wrong at the first thing that differs."""
    run = _our_run(task)
    log = Log(run)
    where = f"On “{task.problem.name}” with m = {task.m}"
    arguments = (log.F, run.options.x0, task.m, task.rho_beg, task.rho_end, log.report)

    # A crash waits its turn, because a wrong decision before it may be its cause.
    result = crash = None
    try:
        result = call(answer, where, *arguments)
    except Wrong as fault:
        crash = str(fault)
    except Endless:
        crash = (
            f"{where} your loop did not end. The check stopped it, long after our solver "
            "had returned (line 13 of the pseudocode)."
        )
    except NotAttempted:
        if not log.reports:
            raise
        crash = f"{where} your function returns the three dots in place of x*"

    _compare_first_points(log, where)
    for it, report in zip(run.iterations, log.reports, strict=False):
        if mismatch := _first_difference(report, it, run):
            raise Wrong(
                f"{where} {_shared_values(log)}\n"
                f"The first decision that differs is in iteration {it.k}.\n{mismatch}",
                plot_iteration(run, it.k, panels=["close-up", "rules"], title="Our solver"),
            )
    if crash:
        raise Wrong(f"{crash}\nIt has reported {len(log.reports)} iterations.")
    _compare_ending(log, result, where)


def _compare_first_points(log: Log, where: str) -> None:
    m = log.run.options.m
    ours = log.run.evaluated_points[:m]
    account = "It is one of the first points (line 1)."
    for row, (got, wanted) in enumerate(zip(log.points, ours, strict=False)):
        place = f"{where}, for the point of value {row + 1} of F,"
        expect(got, wanted, place, account=account, rtol=POINT_RTOL)
    if log.reports and len(log.points) < m:
        raise Wrong(
            f"{where} your solver reports an iteration, but has asked for {len(log.points)} of the "
            f"first {m} values (line 1). The check sees only calls of the F that it passes to you."
        )


def _first_difference(report: dict[str, Any], it: Iteration, run: Run) -> str | None:
    for name, ours, account in decisions(it, run):
        if name not in report:
            return f"Your call of report lacks {name}=."
        if not agree(report[name], ours, POINT_RTOL if name == NEW_POINT else DECISION_RTOL):
            return f"For {name} {difference(report[name], ours)} {account}"
    return None


def _compare_ending(log: Log, result: Any, where: str) -> None:
    last = log.run.iterations[-1]
    account = (
        "We report once in every iteration, short or not, and stop when "
        f"“reduce-rho” follows at ρ = ρ_end = {shown(last.rho)} (line 13)."
    )
    expect(len(log.reports), last.k, f"{where}, for the number of reports,", account=account)
    expect(len(log.points), last.nfev, f"{where}, for the number of calls of F,")
    account = "We return x* (line 13), as line 8 last stored it."
    expect(result, last.x, f"{where}, for the result,", account=account, rtol=POINT_RTOL)


def _shared_values(log: Log) -> str:
    """Such as "your first 7 values of F are ours, but value 8 is not."."""
    count = 0
    for got, wanted in zip(log.points, log.run.evaluated_points, strict=False):
        if not agree(got, wanted, POINT_RTOL):
            break
        count += 1
    ending = "" if count == len(log.points) else f", but value {count + 1} is not"
    return f"your first {count} values of F are ours{ending}."
