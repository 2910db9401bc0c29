"""Run a solver to its end, whatever that is, and gather the record."""

from collections.abc import Callable
from typing import Any

import numpy as np

from lfn_viz.method.arrays import read_only

from .objective import Objective
from .options import Options
from .record import Iteration, Run
from .status import MESSAGES, Status, Stop

Receiver = Callable[[Iteration], object]
Solver = Callable[[Objective, Options, Receiver], Status]


def carry_out(
    solver: Solver, fun: Callable[..., Any], options: Options, callback: Receiver | None
) -> Run:
    """The Run that a solver makes. An exception leaves with the work so far attached."""
    if callback is not None and not callable(callback):
        raise TypeError(f"callback must be a function or None; got {type(callback).__name__}")
    objective, iterations = Objective(fun, options), []

    def receive(iteration: Iteration) -> None:
        iterations.append(iteration)
        if callback is not None:
            try:
                with objective.users_error_state():
                    callback(iteration)
            except StopIteration:
                raise Stop(Status.CALLBACK) from None

    def result(status: Status, message: str = "") -> Run:
        message = message or MESSAGES[status]
        if (failures := len(objective.failures)) and status != Status.NO_FINITE_VALUE:
            message += f" F failed (NaN, infinite or huge) at {failures} of the points."
        return Run(
            x=options.unscaled(objective.best_point),
            fun=objective.best_value,
            status=status,
            message=message,
            iterations=tuple(iterations),
            evaluated_points=read_only(np.reshape(objective.points, (-1, len(options.x0)))),
            evaluated_values=read_only(np.array(objective.values)),
            objective=fun,
            options=options,
        )

    try:
        with np.errstate(all="ignore"):  # The solvers test for what is not finite.
            return result(solver(objective, options, receive))
    except Stop as stop:
        return result(stop.status, stop.message)
    except BaseException as error:
        error.partial_run = result(Status.INTERRUPTED)  # type: ignore[attr-defined]
        error.add_note("The work so far is this exception's attribute partial_run.")
        raise
