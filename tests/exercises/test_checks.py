"""The checks of lessons 1 to 9: right answers in unusual forms, and wrong ones that come close."""

from fractions import Fraction

import numpy as np
import pytest
from numpy import outer
from numpy.linalg import inv, matrix_rank, norm

from lfn_viz.exercises import check


def ratio(it):
    return (it.best_value - it.trial_value) / (it.best_value - it.model(it.trial_point))


def broyden(B, d, y, along=None):
    """Least change if `along` is d. Other directions give other symmetric solutions of (1.7)."""
    e, c = y - B @ d, d if along is None else along
    return B + (outer(e, c) + outer(c, e)) / (c @ d) - (e @ d) * outer(c, c) / (c @ d) ** 2


def projected(B, d, y):
    across = np.eye(len(d)) - outer(d, d) / (d @ d)
    any_solution = broyden(B, d, y, y)
    return any_solution + across @ (B - any_solution) @ across


def W(points, x0, block=lambda products: products**2 / 2, sign=1, corner=0):
    U = points - x0
    side = np.column_stack([np.ones(len(U)), sign * U])
    return np.block([[block(U @ U.T), side], [side.T, corner * np.eye(len(x0) + 1)]])


def inverted(H, v, t, u, corner=lambda squared: squared**2 / 2):
    new = inv(H)
    new[t] = new[:, t] = v
    new[t, t] = corner(u @ u)
    return inv(new)


def changes(it):
    return np.sqrt(2 * it.eta**2 * it.alpha / it.sigma)


def rule(far="furthest > 2 * delta", wide="delta > rho or length > rho"):
    choice = f"'model' if {far} else 'trust-region' if {wide} else 'reduce-rho'"
    return eval(f"lambda furthest, length, delta, rho: {choice}")


def lone(base=lambda points, others: others[-1], tol=1e-9, limit=None, first=0):
    def rows(points):
        for t in range(first, len(points)):
            others = np.delete(points, t, axis=0)
            if matrix_rank(others - base(points, others), tol) < (limit or points.shape[1]):
                yield t

    return lambda points: list(rows(points))


def along_axes(points):
    return [t for t in range(len(points)) if not np.ptp(np.delete(points, t, 0), axis=0).all()]


def lagrange(it):
    return np.array([it.lagrange(j)(it.trial_point) for j in range(len(it.points))])


def quickest(total, pick=lambda row: row["m"]):
    def answer(rows, wait):
        return pick(min(rows, key=lambda r: total(r["nfev_median"], r["seconds_median"], wait)))

    return answer


def time(values, seconds, wait):
    return values * wait + seconds


def curvatures(pilot, i=0):
    return np.diag(pilot.iterations[i].model.hessian)


STARTS = [(2, 2), (-2, 2), (-2, -2), (3, -2)]
RIGHT = {
    "reduction_ratio": [
        lambda it: np.array([ratio(it)]),
        lambda it: [[ratio(it)]],
        lambda it: Fraction(ratio(it)),
        lambda it: np.float32(ratio(it)),
        lambda it: 1 - it.eta / it.predicted,
    ],
    "four_minimizers": [np.array(STARTS), set(STARTS), iter(STARTS), [*STARTS, (1, 1)]],
    "broyden_update": [broyden, projected, lambda *given: broyden(*given).tolist()],
    "matrix_W": [W, lambda *given: W(*given).tolist(), lambda p, x0: W(-p, -x0, sign=-1)],
    "updated_H": [inverted, lambda *given: list(map(tuple, inverted(*given)))],
    "hessian_changes": [changes, lambda it: changes(it)[:, None]],
    "rule_4": [
        rule(),
        rule("not furthest / delta <= 2", "not (delta == rho and length <= rho)"),
        rule("furthest > 2 * delta * (1 + 1e-9)", "max(delta, length) - rho > 1e-12"),
        lambda *given: np.str_(rule()(*given)),
    ],
    "lone_points": [
        lone(),
        lone(tol=None),
        lone(lambda points, others: others.mean(axis=0)),
        lambda points: set(lone()(points)),
        lambda points: reversed(lone()(points)),
        lambda points: np.array(lone()(points), dtype=float),
    ],
    "noise_in_the_model": [
        lambda it, noise: norm(noise * lagrange(it), 1),
        lambda it, noise: np.sign([lagrange(it)]) @ lagrange(it) * noise,
    ],
    "quickest_m": [quickest(time), quickest(time, lambda row: np.array([float(row["m"])]))],
    "variable_sizes": [
        lambda pilot: tuple(abs(float(c)) ** -0.5 for c in curvatures(pilot)),
        lambda pilot: (curvatures(pilot)[:, None] ** 2) ** -0.25,
    ],
}
# Each wrong answer, with how its message must end. "" means that it must offer no guess at a slip.
WRONG = {
    "reduction_ratio": [
        (lambda it: abs(ratio(it)), "when F rises."),
        (lambda it: -ratio(it), "minus the new one."),
        (lambda it: 1 / ratio(it), "upside down."),
        (lambda it: max(ratio(it), 0), ""),
        (lambda it: min(ratio(it), 1), ""),
        (lambda it: ratio(it) * 1.00002, ""),
        (lambda it: np.nan, ""),
        (lambda it: [ratio(it)] * 2, "be one number."),
        (lambda it: str(ratio(it)), "real numbers belong."),
        (lambda it: ratio(it) + 1j, "real numbers belong."),
    ],
    "four_minimizers": [
        (STARTS[:3], "(3.0, 2.0)]."),
        ([*STARTS[:3], (3, 2)], "(3.0, 2.0)]."),
        ([], "0 of the four: []."),
        *[
            ([*STARTS[:3], last], "finite numbers.")
            for last in [(3, -2, 0), (3,), None, (np.nan, 0)]
        ],
    ],
    "broyden_update": [
        (lambda B, d, y: broyden(B, d, y, y), "is enough (1.8)."),
        (lambda B, d, y: broyden(B, d, y, y - B @ d), "is enough (1.8)."),
        (lambda B, d, y: B + outer(y - B @ d, d) / (d @ d), "not symmetric."),
        (lambda B, d, y: broyden(B, d, y) - B, "Add it to B."),
        (lambda B, d, y: broyden(np.eye(len(d)), d, y), "is enough (1.8)."),
        (lambda B, d, y: broyden(B, d, 1.001 * y), "so (1.7) fails."),
        (lambda B, d, y: np.zeros((3, 3)) + broyden(B, d, y), "(3,3) (2,2)"),
        (lambda B, d, y: B / 0, "not finite."),
    ],
    "matrix_W": [
        (lambda p, x0: W(p, x0, lambda G: (G / 2) ** 2), "offsets from x0."),
        (lambda p, x0: W(p, x0, lambda G: G @ G / 2), "offsets from x0."),
        (lambda p, x0: W(p, 0 * x0), "from the points."),
        (lambda p, x0: W(p, p[norm(p - x0, axis=1).argmin()]), "offsets from x0."),
        (lambda p, x0: W(p, x0, sign=-1), ""),
        (lambda p, x0: W(p, x0, corner=1e-9), ""),
        (lambda p, x0: np.tril(W(p, x0)), "offsets from x0."),
        (lambda p, x0: W(p[: 2 * len(x0) + 1], x0), "have shape (12, 12)."),
    ],
    "updated_H": [
        (lambda *given: inverted(*given, lambda squared: squared**2), "½ is missing."),
        (lambda *given: inverted(*given, lambda squared: squared / 2), "fourth power."),
        (lambda H, v, t, u: inverted(H, v, t, u) - H, "Add it to H."),
        (lambda H, v, t, u: inverted(H, v, t - 1, u), ""),
        (lambda H, v, t, u: H, ""),
        (lambda H, v, t, u: H * np.nan, ""),
    ],
    "hessian_changes": [
        (lambda it: np.sign(it.eta) * changes(it), "use |η|."),
        (lambda it: changes(it) / 2**0.5, "2 is missing."),
        (lambda it: changes(it) ** 2, ""),
        (lambda it: abs(it.eta / it.tau) * np.sqrt(2 * it.alpha), ""),
        (lambda it: np.sort(changes(it)), ""),
        (lambda it: it.frobenius_change, "have shape (5,)."),
    ],
    "rule_4": [
        *[
            (rule(far=f"furthest {test}"), "before all else.")
            for test in ["> 2.1 * delta", "> 2 * max(delta, length)"]
        ],
        (rule(far="furthest >= 2 * delta"), "Δ or ‖d‖ is more than ρ."),
        (rule(far="furthest > 2 * rho"), "Δ or ‖d‖ is more than ρ."),
        (rule(far="furthest > 2 * delta and delta == rho"), "before all else."),
        (rule(wide="delta > rho or length >= rho"), "neither Δ nor ‖d‖ is more than ρ."),
        (rule(wide="delta >= rho or length > rho"), "neither Δ nor ‖d‖ is more than ρ."),
        (rule(wide="delta > rho or length > rho / 2"), "neither Δ nor ‖d‖ is more than ρ."),
        (rule(wide="max(delta, length) > 1.5 * rho"), "Δ or ‖d‖ is more than ρ."),
        (rule(wide="max(delta, length) > 0.1"), "Δ or ‖d‖ is more than ρ."),
        (rule(wide="min(delta, length) > rho"), "Δ or ‖d‖ is more than ρ."),
        (lambda *given: rule()(*given).replace("-", "_"), "Δ or ‖d‖ is more than ρ."),
    ],
    "lone_points": [
        (lone(lambda points, others: points[0]), "below n."),
        (lone(lambda points, others: points[-1]), "below n."),
        (lone(lambda points, others: 0), "below n."),
        (lone(lambda points, others: points.mean(axis=0)), "below n."),
        (lone(first=1), "below n."),
        (lone(limit=3), "below n."),
        (lone(tol=0.01), "below n."),
        (along_axes, "below n."),
        (lambda points: lone()(points)[:1], "below n."),
        (lambda points: 2 * lone()(points), "below n."),
        (lambda points: np.isin(range(len(points)), lone()(points)), "below n."),
    ],
    "noise_in_the_model": [
        (lambda it, noise: noise * abs(lagrange(it).sum()), "at an old point."),
        (lambda it, noise: noise * norm(lagrange(it)), "not the worst."),
        (lambda it, noise: noise * norm(lagrange(it)[:5], 1), ""),
        (lambda it, noise: 0.01 * norm(lagrange(it), 1), ""),
        (lambda it, noise: 2 * noise * norm(lagrange(it), 1), ""),
    ],
    "quickest_m": [
        (quickest(lambda values, seconds, wait: values * (wait + seconds)), "not of one value."),
        (quickest(lambda values, seconds, wait: seconds + wait), "own seconds."),
        (quickest(lambda values, seconds, wait: values), "Add the method's seconds."),
        (quickest(lambda *given: -time(*given)), "the slowest."),
        (quickest(lambda values, seconds, wait: time(values, seconds, 1.2 * wait)), ""),
        (quickest(lambda values, seconds, wait: time(values, seconds, 0.8 * wait)), ""),
        (quickest(time, lambda row: row), "real numbers belong."),
    ],
    "variable_sizes": [
        (lambda pilot: curvatures(pilot) ** -0.5, "use its size."),
        (lambda pilot: 1 / abs(curvatures(pilot)), "take a square root."),
        (lambda pilot: abs(curvatures(pilot, -1)) ** -0.5, "not the last."),
        (lambda pilot: abs(curvatures(pilot, 1)) ** -0.5, ""),
        (lambda pilot: abs(pilot.iterations[0].model.hessian).sum(axis=0) ** -0.5, ""),
        (lambda pilot: np.diag(abs(curvatures(pilot)) ** -0.5), "have shape (3,)."),
    ],
}


def each(table):
    return [
        pytest.param(name, entry, id=f"{name}-{i}")
        for name, entries in table.items()
        for i, entry in enumerate(entries)
    ]


@pytest.mark.parametrize(("name", "answer"), each(RIGHT))
def test_a_right_answer_passes_in_any_form(name, answer):
    verdict = check(name, answer)
    assert verdict.passed, verdict


@pytest.mark.parametrize(("name", "entry"), each(WRONG))
def test_a_wrong_answer_fails_with_advice_that_fits_it(name, entry):
    answer, ending = entry
    verdict = check(name, answer)
    assert verdict.passed is False
    assert verdict.message.partition("\nThat was on line")[0].strip().endswith(ending)
    if not ending:
        yours, wanted = verdict.message.split(" you have ")[1].split(", but it should be ")
        assert ". " not in wanted
        assert yours != wanted[:-1]


@pytest.mark.parametrize("name", sorted(set(RIGHT) - {"four_minimizers"}))
def test_an_unfinished_answer_gets_a_verdict_and_never_an_exception(name):
    assert check(name, lambda *given: ...).passed is None
    assert "lack a return" in check(name, lambda *given: None).message
    assert "ZeroDivisionError" in check(name, lambda *given: 1 / 0).message
    assert "function itself" in check(name, 0.5).message
    for odd in ("text", object(), [[1, 2], [3]], [...], {}, np.inf, [np.inf], 10**400):
        assert check(name, lambda *given, odd=odd: odd).passed is False
