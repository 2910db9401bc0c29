"""The entry point: check the arguments, run the loop, and report however it ends."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, Never

import numpy as np
from numpy.typing import ArrayLike

from lfn_viz.method.arrays import Vector, read_only

from .checks import NO_LIMIT
from .ending import verdict
from .loop import loop
from .objective import Objective, add_note
from .options import OPTION_NAMES, RHO_BEG, RHO_END, Options, checked_options
from .record import Iteration, Receiver, Run
from .remarks import postscript
from .status import MESSAGES, Ending, Status, Stop


def minimize(
    fun: Callable[..., Any],
    x0: ArrayLike | None = None,
    m: int | None = None,
    rho_beg: float = RHO_BEG,
    rho_end: float = RHO_END,
    max_evals: int | None = None,
    args: Any = (),
    callback: Callable[[Iteration], object] | None = None,
    *,
    record: bool | None = None,
    rules: str = Options.rules,
    model_iterations: bool = True,
    safeguards: bool = True,
    update: str = Options.update,
    subproblem: str = Options.subproblem,
    start_points: ArrayLike | None = None,
    scale: ArrayLike | str | None = None,
    check: bool = True,
    **unknown: Never,
) -> Run:
    """Minimise `fun(x, *args)` from x0 without derivatives, and record every iteration.

    fun: returns one real number. A Problem brings its own x0, m and radii.
    m: the number of points, from n+2 to (n+1)(n+2)/2. The default is 2n+1.
    rho_beg, rho_end: the first spacing of the points, and the last.
    max_evals: the most calls of fun. The default is 500(n+1).
    callback: is given each Iteration, and may raise StopIteration to end the run.
    record: keep points and models for every iteration. The default is yes up to n = 10.
    rules: "full", or "simple" to leave out the test (2.10).
    model_iterations, safeguards: False shows what goes wrong without them.
    update: "least-change", "least-norm" (forget Q_k) or "diagonal" (needs m = 2n+1).
    subproblem: "exact" solves (1.2); "cg" estimates it in O(n²) operations.
    start_points: your own first points, of shape (m, n), in place of x0 and m.
    scale: a typical size for each variable, or "auto" for |x0|. The method then works in
        x / scale. The radii and each Iteration are in those units, and rho_beg defaults to 0.1.
    check: False leaves out the second opinion that a run gets unless its values show a bowl.
        That opinion is the result's `check`. Its calls count in max_evals, but not in `nfev`.

    If fun raises, or you interrupt, the exception carries the work so far as `partial_run`.
    """
    given = locals()
    options = checked_options(fun, **{name: given[name] for name in OPTION_NAMES}, **unknown)
    return carry_out(solve, fun, options, callback)


minimize.__annotations__ = {}  # In help(), they would bury the arguments.


def solve(objective: Objective, receive: Receiver) -> Ending:
    """Iterate to the end, and say whether x can be trusted."""
    return verdict(objective, loop(objective, receive))


def carry_out(
    solver: Callable[[Objective, Receiver], Ending],
    fun: Callable[..., Any],
    options: Options,
    callback: Receiver | None,
    maxiter: int = NO_LIMIT,
) -> Run:
    """The Run that a solver makes. An exception leaves with the work so far attached."""
    if callback is not None and not callable(callback):
        raise TypeError(f"callback must be a function or None; got {type(callback).__name__}")
    objective = Objective(fun, options)
    iterations: list[Iteration] = []

    def receive(iteration: Iteration) -> None:
        iterations.append(iteration)
        if callback is not None:
            try:
                with objective.users_error_state():
                    callback(iteration)
            except StopIteration:
                raise Stop(Status.CALLBACK) from None
        if iteration.k >= maxiter and iteration.next_action != "stop":
            raise Stop(Status.BUDGET, "All maxiter iterations are spent.")

    def result(ending: Ending) -> Run:
        message = ending.message or MESSAGES[ending.status]
        message += postscript(ending, objective, iterations)
        x, value = objective.best_point, objective.best_value
        if ending.check and ending.check.refutes:
            x, value = ending.check.x, ending.check.fun
        return Run(
            x=x.copy(),
            fun=value,
            check=ending.check,
            status=ending.status,
            message=message,
            iterations=tuple(iterations),
            evaluated_points=read_only(np.reshape(objective.points, (-1, len(options.x0)))),
            evaluated_values=read_only(np.array(objective.values)),
            objective=fun,
            options=options,
            maxiter=maxiter,
        )

    try:
        with np.errstate(all="ignore"):  # The solvers test for what is not finite.
            return result(solver(objective, receive))
    except Stop as stop:
        return result(stop.ending)
    except BaseException as error:
        vars(error)["partial_run"] = result(Ending(Status.INTERRUPTED))  # It may be frozen.
        add_note(error, "The work so far is this exception's attribute partial_run.")
        raise


def replay(run: Run, first: int, last: int) -> list[Iteration]:
    """Full records of iterations first to last, from the logged values: F is not called."""
    logged = zip(run.evaluated_points, run.evaluated_values, strict=True)
    wanted: list[Iteration] = []

    def look_up(x: Vector, *args: Any) -> float:
        point, value = next(logged)
        if not np.array_equal(x, point):
            raise RuntimeError("this run rounds differently now; solve again with record=True")
        return float(value)

    def receive(iteration: Iteration) -> None:
        if iteration.k >= first:
            wanted.append(iteration)
        if iteration.k >= min(last, run.nit):
            raise StopIteration

    carry_out(solve, look_up, replace(run.options, record=True), receive)
    return wanted
