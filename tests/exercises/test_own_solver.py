"""The checks of lessons 10 and 11, tried on the lessons' solutions with one thing changed."""

import importlib
import json
import re
from functools import cache, reduce
from pathlib import Path

import nbformat
import numpy as np
import pytest
import scipy.optimize

import lfn_viz as lfn
from lfn_viz.commands.shipped import lessons
from lfn_viz.exercises import borrow, check, own_solver

PIECES = ["exact_step", "first_points", "inverse_W", "least_norm", "point_to_drop", "next_delta"]
LAST_OF_GREATEST = "np.flatnonzero(numbers >= (1 - TIE) * numbers.max())[-1]"


@cache
def cells():
    paths = [path for path in lessons() if path.name.startswith(("10", "11"))]
    return [cell.source for path in paths for cell in nbformat.read(path, 4).cells]


def written(name, *edits, **replaced):
    """A function of the worked solutions, after [old, new] edits to their text."""
    blocks = [re.findall(r"```python\n(.*?)\nlfn.exercises.check", c, re.DOTALL) for c in cells()]
    source = "\n".join(c for c in cells() if c.startswith("TIE"))
    source += "\n" + "\n".join(code for block in blocks for code in block)
    for old, new in edits:
        assert source.count(old) == 1, old
        source = source.replace(old, new)
    namespace = {"np": np}
    exec(source, namespace)
    namespace.update(replaced)
    return namespace[name]


@pytest.mark.parametrize(
    ("name", "old", "new", "hint"),
    [
        ("exact_step", "z = -gamma", "z = gamma", "opposite sign"),
        ("exact_step", "V.T @ g", "V @ g", "γ = V.T @ g"),
        ("exact_step", "return V @ z", "return z", "d = V @ z"),
        ("exact_step", "V @ z", "V @ z * delta / np.linalg.norm(z)", "Newton step fits"),
        ("exact_step", "max(0, -eigenvalues[0])", "-eigenvalues[0]", "so μ = 0"),
        ("exact_step", "eigenvalues[0] < 0 and low", "low", "so μ = 0"),
        ("exact_step", " or 1.0", "", "g = 0 and λ₁ = 0"),
        ("exact_step", "eigenvalues[0] < 0 and", "eigenvalues[0] <= 0 and", None),
        ("exact_step", "return V @ z", "return V @ z + 3 * V[:, 0] * (not z.any())", "g = [0, 0]"),
        ("exact_step", "> delta:", "> delta * (1 + 1e-6):", "eight digits"),
        ("exact_step", "np.linalg.norm(g) / delta or 1.0", "1000.0", "μ is large"),
        ("exact_step", "(low + high) / 2", "max((low + high) / 2, 1e-8)", "so μ = 0"),
        ("exact_step", "max(0, -eigenvalues[0])", "0", "above −λ₁"),
        ("exact_step", "low == 0", "abs(gamma[0]) < 1e-12", None),
        ("exact_step", "low == 0", "abs(gamma[0]) < 1e-3", "small but not 0"),
        ("exact_step", "low == 0", "False", "This is the hard case"),
        ("exact_step", "return V @ z", "return V @ z * g.any()", "g = 0"),
        ("exact_step", "z[0] = np.sqrt", "z[0] = -np.sqrt", None),
        ("exact_step", "return V @ z", "return list(V @ z)", None),
        ("first_points", "(x0 + steps), *(x0 - steps)", "(x0 - steps), *(x0 + steps)", "forwards"),
        ("first_points", "steps)][:m]", "steps)]", "shape (5, 3)"),
        ("first_points", "i] < values[1 + i]", "i] > values[1 + i]", "F was lower"),
        ("first_points", "range(1, n)", "range(n - 1, 0, -1)", "axes 0 and 1"),
        ("first_points", "pairs[: m - len(points)]", "pairs * (m > 2 * n + 1)", "shape (8, 3)"),
        ("first_points", "< values[1 + i]", "<= values[1 + i]", "equal on the two sides"),
        ("first_points", "np.array(values)", "np.array([F(x) for x in points])", "calls of F"),
        ("first_points", "np.array(values)", "np.sort(values)", "for the values"),
        ("first_points", ", np.array(values)", "", "two arrays"),
        ("first_points", "np.array(points), np.array(values)", "[points, tuple(values)]", None),
        ("inverse_W", "np.linalg.inv(W)", "W", "That is W"),
        ("inverse_W", "A = 0.5 *", "A =", "½ is missing"),
        ("inverse_W", "(Y @ Y.T) ** 2", "Y @ Y.T @ Y @ Y.T + np.eye(m)", "at index [0, 0]"),
        ("inverse_W", "[np.ones(m), Y.T]", "[Y.T, np.ones(m)]", "ones come before"),
        ("inverse_W", "np.linalg.inv(W)", "np.linalg.pinv(W)", "Use inv"),
        ("inverse_W", "np.linalg.inv(W)", "np.linalg.solve(W, np.eye(len(W))).tolist()", None),
        ("least_norm", "z[m + 1 :]", "z[m:]", "shape (2,)"),
        ("least_norm", "z[m + 1 :]", "z[m:-1]", "last n entries"),
        ("least_norm", "Y.T @ np.diag", "0.5 * Y.T @ np.diag", "no factor ½"),
        ("least_norm", "H[:, :m] @ values", "(values - values[0]) @ H[:m]", None),
        ("point_to_drop", "keep is not None", "False", "must not leave"),
        ("point_to_drop", "keep is not None", "keep", "`if keep:` misses"),
        ("point_to_drop", "first_greatest(scores)", "np.argmax(scores * Y.any(1))", "may leave"),
        ("point_to_drop", "Y, axis=1) / max", "Y) / max", "and ω = ["),
        ("point_to_drop", "omega**2", "omega", "ω were not squared"),
        ("point_to_drop", "alpha * beta + ", "", "without αβ"),
        ("point_to_drop", "/ max(0.1 * delta, rho)", "/ delta", "and ω = ["),
        ("point_to_drop", "/ max(0.1 * delta, rho)", "/ rho", "and ω = ["),
        ("point_to_drop", "/ max(0.1 * delta", "/ max(0.2 * delta", "and ω = ["),
        ("point_to_drop", "np.maximum(1,", "np.maximum(0,", "and ω = ["),
        ("point_to_drop", "rho)) ** 3", "rho)) ** 2", "and ω = ["),
        ("point_to_drop", "0.5 * (d @ d) ** 2", "(d @ d) ** 2", "has β ="),
        ("point_to_drop", "0.5 * (d @ d) ** 2", "0.5 * (d @ d)", "has β ="),
        ("point_to_drop", "first_greatest(scores)", "1 + first_greatest(scores)", "count from 0"),
        ("point_to_drop", "np.abs(alpha * beta + tau**2)", "(alpha * beta + tau**2)", None),
        ("point_to_drop", "first_greatest(scores)", "np.argsort(scores)[-1]", None),
        ("next_delta", "delta = 0.5 * delta", "delta = 0.5 * length", "gives ½Δ"),
        ("next_delta", "delta = 0.5 * length", "delta = 0.5 * delta", "gives ½L"),
        ("next_delta", "ratio is None", "not ratio", "Only None"),
        ("next_delta", "< 0.1", "<= 0.1", "0.1 ≤ r"),
        ("next_delta", "< 0.1", "< 0.09", "r < 0.1"),
        ("next_delta", "< 0.7", "< 0.5", "r < 0.7"),
        ("next_delta", "< 0.7", "<= 0.7", "r ≥ 0.7"),
        ("next_delta", "max(0.5 * delta, length)", "length", "max(½Δ, L)"),
        ("next_delta", "max(delta, 2 * length)", "2 * length", "max(Δ, 2L)"),
        ("next_delta", "exceeds(delta, 1.5 * rho)", "delta >= 1.5 * rho", "1.5ρ or less"),
        ("next_delta", "1.5 * rho", "1.6 * rho", "so it stays"),
        ("next_delta", "delta = 0.5 * length", "return 0.5 * length", "becomes ρ"),
        ("next_delta", "exceeds(delta, 1.5 * rho)", "np.float32(delta) > 1.5 * rho", None),
    ],
)
def test_a_changed_piece_gets_the_hint_for_its_mistake_or_passes(name, old, new, hint):
    with np.errstate(all="ignore"):
        verdict = check(name, written(name, (old, new)))
    assert verdict.passed == (hint is None), verdict
    assert (hint or "") in verdict.message


@pytest.mark.parametrize("edit", [("V.T @ g", "V @ g"), ("max(0, -eigenvalues[0])", "0")])
def test_a_wrong_step_can_be_reproduced_from_the_message(edit):
    step = written("exact_step", edit)
    message = check("exact_step", step).message
    found = re.match(r"With g = (.*), B = (.*) and Δ = (.*) you have (.*), but", message)
    g, B, delta, yours = (np.array(json.loads(text), float) for text in found.groups())
    np.testing.assert_allclose(step(g, B, delta), yours, rtol=1e-3)


def test_a_large_array_is_shown_where_it_first_differs():
    swapped = written("first_points", ("+ steps), *(x0 - steps", "- steps), *(x0 + steps"))
    message = check("first_points", swapped).message
    assert "for row 1, you have [0, 0.25], but it should be [1, 0.25]." in message
    shifted = written("inverse_W", ("np.linalg.inv(W)", "np.linalg.inv(W) + np.eye(len(W), k=5)"))
    assert "at index [0, 5], but" in check("inverse_W", shifted).message


def step_by_brent(g, B, delta):
    """No bisection, and a root in μ itself."""
    eigenvalues, V = np.linalg.eigh(B)
    floor, size = max(0, -eigenvalues[0]), np.abs(eigenvalues).max()

    def step(mu):
        return -np.linalg.solve(B + mu * np.eye(len(g)), g)

    d = step(low := floor + 1e-10 * size)
    if np.linalg.norm(d) > delta:
        high = low + 2 * np.linalg.norm(g) / delta
        excess = lambda mu: np.linalg.norm(step(mu)) - delta  # noqa: E731
        return step(scipy.optimize.brentq(excess, low, high, xtol=1e-15 * size))
    if floor:
        d -= (d @ V[:, 0]) * V[:, 0]
        d += np.sqrt(delta**2 - d @ d) * V[:, 0]
    return d


def test_a_step_by_another_method_passes_alone_and_in_the_solver():
    assert check("exact_step", step_by_brent)
    assert check("solve", written("solve", exact_step=step_by_brent))


def test_borrowed_pieces_pass_alone_and_in_the_solver():
    assert all(check(name, borrow(name)) for name in PIECES)
    assert check("solve", written("solve", **{name: borrow(name) for name in PIECES}))
    with pytest.raises(ValueError, match="one of 'exact_step'"):
        borrow("solve")


CHANGES = [
    ("*(x0 + steps), *(x0 - steps)", "*(x0 - steps), *(x0 + steps)", "first points (line 1)"),
    ("values[1 + n + i] < values[1 + i]", "False", "first points (line 1)"),
    ("int(np.argmin(values))", "0", "Our x* is row 2 (line 1)"),
    ("delta = rho = rho_beg", "delta, rho = 2 * rho_beg, rho_beg", "For delta"),
    ("d = exact_step(g, B, delta)", "d = exact_step(g, B, rho)", "within Δ (line 3)"),
    ("t = first_greatest(np.linalg.norm(Y, axis=1))", "t = int(np.argmax(values))", "For t"),
    ("radius = max(0.1 * delta, rho)", "radius = delta", "Within the radius max(0.1Δ, ρ) ="),
    ("radius = max(0.1 * delta, rho)", "radius = rho", "Within the radius max(0.1Δ, ρ) ="),
    ("radius = max(0.1 * delta, rho)", "radius = 0.1 * delta", "Within the radius max(0.1Δ, ρ) ="),
    ("[exact_step(g_t, B_t, radius), ", "[", "Within the radius max(0.1Δ, ρ) ="),
    (", exact_step(-g_t, -B_t, radius)]", "]", "Within the radius max(0.1Δ, ρ) ="),
    ("exceeds(0.5 * rho, length)", "exceeds(0.6 * rho, length)", "short"),
    ("exceeds(0.5 * rho, length)", "exceeds(0.4 * rho, length)", "short"),
    ("exceeds(0.5 * rho, length)", "exceeds(0.5 * delta, length)", "short"),
    ("None if actual > 0 else best", "None", "So keep = "),
    ("None if actual > 0 else best", "best", "So keep = None"),
    ("None if actual > 0 else best", "best", "in the picture"),
    ("delta, kind = new_delta, follows", "delta = new_delta", "Ours is a model iteration"),
    (
        "np.linalg.norm(Y, axis=1) / max",
        "np.linalg.norm(Y - d * (keep is None), axis=1) / max",
        "(2.23)",
    ),
    (
        "drop(Y, H, d, delta, rho, None",
        "drop(Y, H, d, next_delta(delta, rho, length, ratio), rho, None",
        "(2.23)",
    ),
    ("rho)) ** 3", "rho)) ** 2", "(2.23)"),
    ("alpha * beta + tau**2", "tau**2", "(2.23)"),
    ("if actual > 0:", "if actual > 0.1 * abs(predicted):", "For best"),
    ("if actual > 0:", "if actual > 0 and kind != 'model':", "For best"),
    ("t, g + B @ d", "t, g", "For g"),
    ("points[t], values[t] = x, value", "points[t] = x", "Our stored F(x*) is"),
    ("eta = predicted - actual", "eta = actual - predicted", "For B"),
    ("g + eta * g_t, B + eta * B_t", "least_norm(Y, H, values)", "For B"),
    ("g + eta * g_t, B", "g, B", "For g"),
    ("new_delta, follows = delta,", "new_delta, follows = rho,", "keeps Δ"),
    ('= delta, "trust-region"', '= delta, "model"', "Rule 2"),
    ("delta = 0.5 * delta", "delta = rho", "line 11"),
    ("delta = 0.5 * length", "delta = 0.5 * delta", "line 11"),
    ("ratio < 0.1", "ratio < 0", "line 11"),
    ("ratio < 0.7", "ratio < 0.5", "line 11"),
    ("max(0.5 * delta, length)", "delta", "line 11"),
    ("max(delta, 2 * length)", "2 * delta", "line 11"),
    ("1.5 * rho", "rho", "line 11"),
    ("ratio >= 0.5", "ratio >= 0.1", "Rule 4"),
    ("ratio >= 0.5", "ratio >= 0.7", "Rule 3"),
    ("sum(small) == 3", "False", "(2.10)"),
    ("sum(small) == 3", "sum(small[-2:]) == 2", "For (2.10)"),
    ("errors[-3:]", "errors[-4:]", "For (2.10)"),
    ("sum(small) == 3", "all(small)", "pairs (|η|, Δ) ends in"),
    ("sum(small) == 3", "small and all(small)", "pairs (|η|, Δ) ends in"),
    ("short and delta == rho and", "delta == rho and", "and r = "),
    ("short and delta == rho and", "short and", "For (2.10), Δ ="),
    ("short and delta == rho and", "short and new_delta == rho and", "For follows"),
    (" and its_delta == rho", "", "For (2.10), Δ ="),
    ("(abs(eta), delta)", "(eta, delta)", "and ε ="),
    ("errors.append(", "kind == 'model' or errors.append(", "For follows"),
    ("0.5 * rho**2", "rho**2", "For follows"),
    ("eigvalsh(B)[0]", "eigvalsh(B)[-1]", "and ε ="),
    ("2 * new_delta)", "2 * delta)", "beyond the 2Δ⁺ of Rule 1"),
    ("2 * new_delta)", "2 * rho)", "Rule 1"),
    ("2 * new_delta)", "new_delta)", "For follows"),
    ("max(new_delta, length) > rho", "new_delta > rho", "exceeds ρ"),
    ("max(new_delta, length) > rho", "length > rho", "exceeds ρ"),
    ("max(new_delta, length) > rho", "max(delta, length) > rho", "(2.6)"),
    ("max(new_delta, length) > rho", "max(new_delta, length) >= rho", "(2.6)"),
    ("16 * rho_end", "10 * rho_end", "For rho"),
    ("250 * rho_end", "100 * rho_end", "For rho"),
    ("np.sqrt(rho * rho_end)", "rho / 10", "For rho"),
    ("rho = rho / 10", "rho = rho / 5", "For rho"),
    ("max(0.5 * old_rho, rho)", "rho", "For delta"),
    ("max(0.5 * old_rho, rho)", "0.5 * old_rho", "For delta"),
    ("elif rho == rho_end:", "elif rho <= 16 * rho_end:", "number of reports"),
    ("elif rho == rho_end:", "elif rho < rho_end:", "long after"),
    ("return points[best]", "return points[0]", "the result"),
    ("values[best] - value", "F(points[best]) - value", "calls F once"),
]


@pytest.mark.parametrize(("old", "new", "named"), CHANGES)
def test_each_changed_decision_is_named(old, new, named, monkeypatch):
    monkeypatch.setattr(own_solver, "plot_iteration", lambda *arguments, **options: None)
    verdict = check("solve", written("solve", (old, new), exact_step=borrow("exact_step")))
    assert verdict.passed is False
    assert named in verdict.message


def test_the_verdict_gives_the_value_at_which_they_part_and_draws_the_iteration(monkeypatch):
    solve = written("solve", ("t, g + B @ d", "t, g"))
    problem, x0, *settings = own_solver.TASKS[0]
    run, asked = lfn.minimize(problem, x0, *settings), []
    moved = next(it for it in run.iterations if it.fun < it.best_value)
    solve(lambda x: asked.append(x) or problem(x), np.array(x0), *settings, lambda **made: None)
    same = [np.allclose(a, b) for a, b in zip(asked, run.evaluated_points, strict=False)]
    verdict = check("solve", solve)
    assert f"value {same.index(False) + 1} is not" in verdict.message
    assert f"in iteration {moved.k}." in verdict.message
    picture = lfn.plot_iteration(run, moved.k, panels=["close-up", "rules"], title="Our solver")
    assert verdict._figure._repr_png_() == picture._repr_png_()


def test_three_small_errors_among_the_last_four_do_not_pass_for_the_last_three():
    edits = [("errors[-3:]", "errors[-4:]"), ("sum(small) == 3", "sum(small) >= 3")]
    assert "For (2.10)" in check("solve", written("solve", *edits)).message


def test_a_solver_that_calls_a_function_of_its_own_is_told_so():
    solve = written("solve")
    verdict = check("solve", lambda F, *others: solve(lfn.problems.rosenbrock, *others))
    assert "has asked for 0 of the first 5 values (line 1)" in verdict.message


def test_a_t_left_over_after_a_short_step_is_not_blamed_on_report():
    message = check("solve", written("solve", ("t = ratio = None", "ratio = None"))).message
    assert re.search(r"For t you have \d, but it should be None.*there is no t", message)
    assert "report" not in message


# Powell's way: H is updated by (2.19), about an origin that moves only when it is remote.
FIRST_MODEL = """origin = points[best].copy()

    def fit(values):
        g, B = least_norm(points - origin, H, values)
        return g + B @ (points[best] - origin), B

    g, B = fit(values)"""
SIGMA = """value = F(x)
            if d @ d < 1e-3 * np.sum((points[best] - origin) ** 2):
                origin, H = points[best].copy(), inverse_W(Y)
            y = x - origin
            v = np.concatenate([0.5 * ((points - origin) @ y) ** 2, [1.0], y])
            beta = 0.5 * (y @ y) ** 2 - v @ H @ v
            sigma = np.diag(H)[:m] * beta + (H @ v)[:m] ** 2
            omega = np.maximum(1, np.linalg.norm(Y, axis=1) / max(0.1 * delta, rho)) ** 3
            scores = omega**2 * abs(sigma) * ((np.arange(m) != best) | (value < values[best]))"""
NEW_H = """
            h, w = H[t], np.eye(len(H))[t] - H @ v
            cross = h @ v * (np.outer(h, w) + np.outer(w, h))
            H = H + (h[t] * np.outer(w, w) - beta * np.outer(h, h) + cross) / sigma[t]
            g_t, B_t = fit(np.eye(m)[t])"""
UPDATING_H = [
    ("g, B = least_norm(Y, H, values)", FIRST_MODEL),
    ("value = F(x)", SIGMA),
    ("point_to_drop(Y, H, d, delta, rho, None if actual > 0 else best)", "scores.argmax()"),
    (
        "\n            H = inverse_W(Y)\n            g_t, B_t = least_norm(Y, H, np.eye(m)[t])",
        NEW_H,
    ),
    ("least_norm(Y, H, np.eye(m)[t])", "fit(np.eye(m)[t])"),
]


@pytest.mark.parametrize(
    "edits",
    [
        [("TIE = 1e-9", "TIE = 0")],
        [("TIE = 1e-9", "TIE = 1e-4")],
        [
            ("a > (1 + TIE) * b", "a > (1 - 1e-4) * b"),
            (
                "np.argmax(numbers >= (1 - TIE) * numbers.max())",
                "np.flatnonzero(numbers >= 0.9999 * numbers.max())[-1]",
            ),
        ],
        [("return V @ z", "return V @ z * (1 + 3e-8 * np.cos(1e9 * z))")],
        [("return V @ z", "return V @ z * (1 - 1e-7)")],
        UPDATING_H,
        [
            (
                "np.eye(m)[t])\n            g, B",
                "values - Y @ g - 0.5 * np.diag(Y @ B @ Y.T))\n            g, B",
            ),
            ("g + eta * g_t, B + eta * B_t", "g + g_t, B + B_t"),
        ],
        [("g, B = g + eta * g_t, B + eta * B_t", "g += eta * g_t; B += eta * B_t")],
        [
            ("g=g, B=B", "g=list(g), B=B.tolist(), extra=1"),
            ("return points[best]", "return tuple(points[best])"),
        ],
        # Only a trust-region iteration leads to a cut in ρ, so `kind` is right already.
        [('rho), "trust-region"', "rho), kind")],
    ],
    ids=[
        "no ties",
        "wide ties",
        "last wins",
        "noisy step",
        "short step",
        "(2.19)",
        "all residuals",
        "in place",
        "lists",
        "kind kept at a cut",
    ],
)
def test_a_right_solver_in_another_form_passes(edits):
    verdict = check("solve", written("solve", *edits))
    assert verdict, verdict


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ("value = F(x)", "value = F(y)", "NameError: name 'y' is not defined\nThat was on line"),
        ('rho), "trust-region"', "rho), follows", "raised TypeError"),
        ("t=t, ", "", "lacks t="),
        ("        report(rho", "        dict(rho", "report once in every iteration"),
        ("        report(rho", "        short or report(rho", "is reported like any other"),
        ("value = F(x)", "value = F(x)\n            while F(x): pass", "long after"),
        ("return points[best]", "return", "lack a return"),
    ],
)
def test_a_solver_that_breaks_gets_a_verdict(old, new, named):
    assert named in check("solve", written("solve", (old, new))).message


@pytest.mark.parametrize(
    "edit",
    [
        ("elif rho == rho_end:", "elif rho < rho_end:"),
        ("value = F(x)", "value = F(x)\n            while F(x): pass"),
    ],
    ids=["stopped in report", "stopped in F"],
)
def test_an_endless_loop_is_called_so_and_no_line_of_code_is_blamed(edit):
    verdict = check("solve", written("solve", edit))
    assert verdict.passed is False
    assert "your loop did not end" in verdict.message
    assert not re.search("raised|Endless|of your code", verdict.message)


@pytest.mark.parametrize(
    "edit",
    [
        ("first_greatest(scores)", "np.argmax(scores)"),
        ("t = first_greatest(np", "t = np.argmax(np"),
        ("np.argmax(numbers >= (1 - TIE) * numbers.max())", LAST_OF_GREATEST),
    ],
)
def test_another_way_to_break_ties_passes_with_a_remark(edit):
    verdict = check("solve", written("solve", edit))
    assert verdict
    assert "tie for t, it parts from ours" in verdict.message


@pytest.mark.parametrize("step", [None, step_by_brent, borrow("exact_step")])
def test_the_lessons_way_to_break_ties_is_ours(step):
    solve = written("solve", exact_step=step) if step else written("solve")
    assert "tie for t, it also chooses as we do" in check("solve", solve).message


def test_first_points_that_are_one_array_are_told_so():
    def first_points(F, x0, m, rho):
        x, points = x0.copy(), []
        for i in range(m):
            x[i % len(x)] += rho
            points.append(x)
        return points, [F(x) for x in points]

    assert "without a copy" in check("first_points", first_points).message


def test_the_written_solver_solves_a_function_of_its_own():
    def F(x):
        return np.sum(np.cosh(x - [1, -2, 3, 0.5, 0])) + (x[0] * x[1] + 2) ** 2

    x = written("solve")(F, np.zeros(5), 11, 1.0, 1e-7, lambda **made: None)
    np.testing.assert_allclose(x, [1, -2, 3, 0.5, 0], atol=1e-5)


def test_every_file_and_name_that_lesson_11_points_to_exists():
    rows = re.findall(r"^\|.*\| `(\w+)\.py` \| (.*) \|$", "\n".join(cells()), re.MULTILINE)
    assert len(rows) >= 14
    for file, names in rows:
        module = importlib.import_module(f"lfn_viz.method.{file}")
        for name in names.split(", "):
            found = reduce(getattr, name.strip("`").split("."), module)
            assert found.__module__ == module.__name__


def guides_example(words):
    guide = (Path(__file__).parents[2] / "docs/teaching.md").read_text(encoding="utf-8")
    (code,) = [c for c in re.findall(r"```python\n(.*?)```", guide, re.DOTALL) if words in c]
    return code


def test_the_lesson_tries_another_choice_of_t_and_then_puts_the_students_back():
    cells = nbformat.read(lessons()[10], 4).cells
    (text,) = [cell.source for cell in cells if "without_weights" in cell.source]
    names = written("solve", lfn=lfn).__globals__
    exec(re.search(r"```python\n(.*?)```", text, re.DOTALL)[1], names)
    assert names["costs"]["with ω"] != names["costs"]["without ω"]
    assert check("solve", names["solve"])


def test_the_guides_own_check():
    names = {"lfn": lfn, "np": np}
    exec(guides_example("check_eta"), names)
    answers = (lambda it: ..., lambda it: -it.eta, lambda it: it.eta)
    assert [names["check_eta"](answer).passed for answer in answers] == [None, False, True]
