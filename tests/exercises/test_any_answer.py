"""A check gives a verdict for any answer at all. Only an interrupt gets through it."""

import sys

import numpy as np
import pytest

from lfn_viz.exercises import check, own_solver
from lfn_viz.exercises.marking import EXERCISES


class Awkward:
    def refuse(self, *arguments, **options):
        raise RuntimeError("no")

    __repr__ = __eq__ = __array__ = __iter__ = __float__ = __bool__ = __deepcopy__ = refuse


class Unprintable(Exception):
    __str__ = None


def raising(error):
    def answer(*arguments):
        raise error

    return answer


def oddities():
    return [None, [None], (None, None), (..., ...), "text", 10**400, Awkward()]


@pytest.mark.parametrize("name", sorted(EXERCISES))
def test_no_odd_answer_passes_or_raises(name):
    returning = [lambda *arguments, odd=odd: odd for odd in oddities()]
    breaking = [raising(Unprintable()), lambda *arguments: sys.exit()]
    for answer in (*oddities()[-2:], None, *returning, *breaking):
        verdict = check(name, answer)
        assert verdict.passed is False
        assert repr(verdict).startswith("[wrong]")


@pytest.mark.parametrize("name", sorted(set(EXERCISES) - {"four_minimizers"}))
def test_only_the_dots_count_as_no_attempt_and_an_interrupt_interrupts(name):
    assert check(name, ...).passed is None
    assert check(name, lambda *arguments: ...).passed is None
    verdict = check(name, raising(NotImplementedError("the hard case")))
    assert verdict.passed is False
    assert "NotImplementedError: the hard case" in verdict.message
    with pytest.raises(KeyboardInterrupt):
        check(name, raising(KeyboardInterrupt()))


def test_starts_that_raise_or_overflow_get_a_verdict():
    unfinished = (raising(NotImplementedError())() for _ in range(4))
    for starts in (unfinished, [(1e300, 10**400)], [(1e300, 1e300)]):
        assert check("four_minimizers", starts).passed is False


@pytest.mark.parametrize("name", ["rho", "d", "t", "best", "B", "new_delta", "follows"])
def test_any_report_gets_a_verdict_that_names_it(name, monkeypatch):
    monkeypatch.setattr(own_solver, "plot_iteration", lambda *arguments, **options: None)
    run = own_solver._our_run(own_solver.TASKS[0])
    it = run.iterations[0]
    for odd in (None, ..., [None], "text", np.ones((4, 4)), {}, 1j):

        def solve(F, x0, m, rho_beg, rho_end, report, odd=odd):
            for x in run.evaluated_points[: it.nfev]:
                F(x)
            decided = {"rho": it.rho, "delta": it.delta, "d": it.step, "t": it.dropped}
            decided["best"] = it.dropped if it.fun < it.best_value else it.best
            decided |= {"g": it.new_model.gradient(it.x), "B": it.new_model.hessian}
            decided |= {"new_delta": it.new_delta, "follows": it.next_action}
            report(**decided | {name: odd})
            return ...

        assert f"For {name} you have" in check("solve", solve).message


def test_an_endless_solver_is_stopped_even_if_it_catches_exceptions():
    def solve(F, x0, *settings):
        while True:
            try:  # noqa: SIM105
                F(x0)
            except Exception:
                pass

    assert check("solve", solve).passed is False


def test_an_error_is_traced_to_the_students_own_line():
    def helper():
        return np.linalg.inv(np.zeros((2, 2)))

    message = check("reduction_ratio", lambda it: helper()).message
    line = helper.__code__.co_firstlineno + 1
    assert "LinAlgError" in message
    assert f"line {line} of your code, in helper: return np.linalg.inv(" in message
