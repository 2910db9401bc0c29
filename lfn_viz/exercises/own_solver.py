"""The last check of lesson 11: the student's solver beside ours, decision by decision."""

from copy import deepcopy
from typing import Any

from lfn_viz import problems
from lfn_viz.draw.text import point_name
from lfn_viz.method.arrays import norm
from lfn_viz.solver.minimize import minimize
from lfn_viz.solver.record import Iteration, Run
from lfn_viz.views.explorer.figure import plot_iteration
from lfn_viz.views.explorer.panels.rule_route import route

from .marking import Wrong, agree, call, exercise, expect

# Problem, x0, m, ρ_beg, ρ_end. Between them these runs meet every choice of the method, yet none
# meets a tie or lasts long enough to magnify rounding. The tests hold them to both.
RUNS: Any = (
    (problems.himmelblau, (2.8, 0.1), 5, 1.0, 0.0077),
    (problems.himmelblau, (2.5, 2.8), 6, 1.0, 0.00077),
    (problems.himmelblau, (-0.4, 1.1), 4, 1.0, 0.077),
    (problems.himmelblau, (-1.9, 2.8), 5, 0.02, 0.013),
    (problems.himmelblau, (-2.4, 1.7), 5, 2.0, 0.15),
    (problems.himmelblau, (3.6, 2.7), 5, 0.5, 0.385),
    (problems.quadratic_2d, (-1.9, 1.8), 5, 0.5, 0.038),
    (problems.beale, (-2.7, -2.9), 4, 0.05, 0.033),
    (problems.helical_valley, (0.4, 1.9, -2.5), 6, 0.3, 0.023),
)


@exercise
def solve(answer: Any) -> str:
    count = sum(_follow(answer, minimize(*given), given[0].name) for given in RUNS)
    return f"In {len(RUNS)} runs your solver makes our decisions, and asks for our {count} values."


def _follow(answer: Any, run: Run, name: str) -> int:
    points: list[Any] = []
    reports: list[Any] = []
    given = run.options
    where, settings = f"On “{name}” with m = {given.m}", (given.m, given.rho_beg, given.rho_end)

    def note(log: list[Any], entry: Any) -> Any:
        log.append(deepcopy(entry))
        if len(log) > run.nfev + run.nit:
            raise RuntimeError("it goes on long after ours has stopped")
        return entry

    F, report = lambda x: run.objective(note(points, x)), lambda **made: note(reports, made)
    try:
        x, crash = call(answer, where, F, given.x0, *settings, report), None
    except Wrong as fault:  # An earlier decision may be the cause, so look for that first.
        x, crash = None, fault
    same = [agree(*pair, 1e-5) for pair in zip(points, run.evaluated_points, strict=False)]
    count = [*same, False].index(False)
    parting = f"{where} your first {count} values of F are ours"
    parting += f", but value {count + 1} is not." if count < len(points) else "."
    if count < min(given.m, len(points)):
        raise Wrong(f"{parting} Check the first points (line 1).")
    for it, made in zip(run.iterations, reports, strict=False):
        try:
            _compare(made, it, run)
        except Wrong as fault:
            picture = plot_iteration(run, it.k, panels=["close-up", "rules"], title="Our solver")
            place = f"The first decision that differs is in iteration {it.k}."
            raise Wrong(f"{parting}\n{place}\n{fault}", picture) from None
    if crash:
        raise Wrong(f"{crash}. Before that it reported {len(reports)} iterations.")
    advice = {"Call report once in every iteration, and stop as in line 13.": ...}
    expect(len(reports), run.nit, f"{where}, for the number of iterations,", advice)
    if not count == len(points) == run.nfev:
        raise Wrong(f"{parting} Call F once for each new point, at x* + d (line 6).")
    expect(x, run.x, f"{where}, for the result, which is x*,", rtol=1e-5)
    return count


def _compare(made: dict[str, Any], it: Iteration, run: Run) -> None:
    """In the order of the pseudocode, so that a cause is named before its effects."""
    is_model, is_cut = it.kind == "model", it.next_action in ("reduce-rho", "stop")
    kind = f"This must be a {it.kind} iteration (lines 2, 13 and 14). Is yours? If so,"
    of_t = "t comes from (2.23), line 7: keep is None if F fell, and otherwise the best row."
    step = ("d", it.step, f"{kind} d comes from {'(2.4), line 4' if is_model else 'line 3'}.")
    row = ("t", it.dropped, f"{kind} t comes from (2.3), line 4." if is_model else of_t)
    radius = "A model iteration keeps Δ (line 10)." if is_model else "Δ⁺ follows r (line 11)."
    rule = f"By {it.rule} (line {10 if is_model else 12}): {it.reason.replace('Δ', 'Δ⁺')}."
    if agree(made.get("follows"), "reduce-rho") and not is_model:
        found = {visit.box: visit.finding for visit in route(run, it)}
        rule = f"The test (2.10) fails: {found.get('accuracy', 'the step is not short')}. {rule}"
    for name, wanted, advice in (
        ("rho", it.rho, "ρ starts at ρ_beg (line 2), and changes only in a cut (line 14)."),
        ("delta", it.delta, "Δ is ρ_beg (line 2), then Δ⁺ or, after a cut, that of line 14."),
        *((row, step) if is_model else (step, row)),
        ("best", it.dropped if it.fun < it.best_value else it.best, "Any fall moves x* (line 8)."),
        ("B", it.new_model.hessian, "Add η times ℓ_t of the new points (line 9)."),
        ("g", it.new_model.gradient(it.x), "g is the gradient at the new x* (lines 8 and 9)."),
        ("new_delta", it.rho if is_cut else it.new_delta, radius),
        ("follows", "reduce-rho" if is_cut else it.next_action, rule),
    ):
        if name not in made:
            raise Wrong(f"Your call of report lacks {name}=.")
        got = made[name]
        if name == "t" and (got is None) != (wanted is None):
            short = f"Your step and ours have ‖d‖ = {norm(it.step):.4g}, and ½ρ = {it.rho / 2:.4g}."
            advice = advice if is_model else f"{short} If d is short (line 5), t must be None."
            raise Wrong(f"For t you have {got}, but it should be {wanted}. {advice}")
        if name in ("t", "best"):
            rows = [r for r in range(run.options.m) if r == wanted or agree(got, r)]
            advice += "".join(f" Row {r} is {point_name(r)} in the picture." for r in rows)
        elif name in ("rho", "delta", "d") and it.dropped is None and made.get("t") is not None:
            advice += " Call report once in every iteration, also after a short step."
        if wanted is not None:
            expect(got, wanted, f"For {name}", {advice: ...}, rtol=1e-3)
