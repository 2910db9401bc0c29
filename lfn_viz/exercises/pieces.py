"""Lesson 10, and the five pieces of lesson 11. Each is set against the package's own code."""

from collections.abc import Callable
from itertools import product
from typing import Any

import numpy as np

from lfn_viz.method import choice_of_t, rules
from lfn_viz.method.arrays import Matrix, Vector
from lfn_viz.method.subproblems import ball_minimiser
from lfn_viz.solver.checks import one_of
from lfn_viz.solver.minimize import minimize
from lfn_viz.solver.points import InterpolationSet

from .marking import Case, Wrong, call, exercise, expect, expect_always, numbers, shown


def borrow(name: str) -> Callable[..., Any]:
    """The package's version of a piece of the method, to use in place of an unfinished answer."""
    one_of("name", name, tuple(_OURS))
    return _OURS[name]


def _first_points(F: Any, x0: Vector, m: int, rho: float) -> tuple[Matrix, Vector]:
    run = minimize(F, x0, m, rho, rho, max_evals=m)
    return run.evaluated_points.copy(), run.evaluated_values.copy()


def _least_norm(Y: Matrix, H: Matrix, values: Vector) -> tuple[Vector, Matrix]:
    q = InterpolationSet(Y, 0 * Y[0]).interpolate(values)
    return q.gradient(0 * Y[0]), q.hessian.copy()


def _point_to_drop(Y: Matrix, H: Matrix, d: Vector, delta: float, rho: float, keep: Any) -> int:
    omega = choice_of_t.replacement_weights(np.linalg.norm(Y, axis=1), delta, rho)
    return choice_of_t.point_to_drop(omega, InterpolationSet(Y, 0 * d).candidates(d).sigma, keep)


_OURS: dict[str, Callable[..., Any]] = {
    "exact_step": lambda g, B, delta: ball_minimiser(np.array(g), np.array(B), delta)[0],
    "first_points": _first_points,
    "inverse_W": lambda Y: InterpolationSet(Y, 0 * Y[0]).H.copy(),
    "least_norm": _least_norm,
    "point_to_drop": _point_to_drop,
    "next_delta": rules.next_delta,
}


@exercise
def exact_step(answer: Any) -> str:
    cases = (
        ((1, 2, 4), (1, -2, 2), 2, "The Newton step fits: as λ₁ > 0, μ₀ = 0, and skip step 5."),
        ((1, 2, 4), (1, -2, 2), 0.5, "Find the μ > 0 at which ‖d‖ = Δ, to eight digits."),
        ((1, 4), (3e4, -2e4), 1e-3, "μ can be large: up to ‖g‖/Δ above its least value."),
        ((1e-9, 4e-9), (3e-9, 2e-9), 1, "μ can be tiny, so a fixed tolerance will not do."),
        ((-1, 2, 4), (1, -2, 2), 3, "λ₁ is negative, so μ must be at least −λ₁."),
        ((0, 2), (1, 1), 2, "B is singular, so there is no Newton step."),
        ((-1, 2, 4), (0, -2, 2), 0.5, "γ₁ = 0, but Δ is too small for the hard case."),
        ((-1, 2), (1e-5, 2), 2, "γ₁ is small but not 0, so μ is just above −λ₁."),
        ((-1, 2, 4), (0, -2, 2), 2, "This is the hard case: go along v₁ until ‖d‖ = Δ."),
        ((-1, 2), (0, 0), 2, "This is the hard case with g = 0: go along v₁ until ‖d‖ = Δ."),
        ((0, 1), (0, 0), 2, "If g = 0, start from high = 1, or z₁ is 0/0."),
    )
    # 25 times a rotation, in whole numbers, so that g and B are exactly as printed.
    turns = {2: [[15, -20], [20, 15]], 3: [[15, -20, 0], [12, 9, -20], [16, 12, 15]]}
    for is_diagonal, (eigenvalues, gamma, delta, advice) in product((True, False), cases):
        V = 25 * np.eye(len(gamma)) if is_diagonal else np.array(turns[len(gamma)])
        g, B, v = V @ gamma / 25, V * eigenvalues @ V.T / 625, V[:, 0] / 25
        where = f"With g = {shown(g, 9)}, B = {shown(B, 9)} and Δ = {delta:g}"
        got = numbers(call(answer, where, g, B, float(delta)), g.shape, where)
        d = ball_minimiser(g, B, delta)[0]
        if not gamma[0]:  # Along v₁ either sign is right, and if λ₁ = 0, any length that fits.
            z = np.clip(np.nan_to_num(got @ v), -delta, delta)
            d = d + ((np.copysign(d @ v, z) if eigenvalues[0] else z) - d @ v) * v
        elif not is_diagonal:
            advice = "Your step is right if B is diagonal. Is γ = V.T @ g, and d = V @ z?"
        expect(got, d, where, {"The sign is wrong.": -d, advice: ...}, 1e-8 if gamma[0] else 1e-5)
    return "Your step is right inside, on the boundary, with negative curvature, in the hard case."


@exercise
def first_points(answer: Any) -> str:
    def F(x: Any) -> float:  # Lower forwards on axes 0 and 2, backwards on 1, and equal on 3
        calls.append(x)
        return float(np.sum((x - np.array([3.0, -2, 5, 1])[: len(x)]) ** 2))

    for n, m, advice in (
        (2, 5, "After x0 come all the steps forwards, then all the steps backwards."),
        (3, 5, "Keep only the first m points."),
        (2, 6, "On each axis of a pair, step to the side where F was lower."),
        (3, 10, "Take the pairs of neighbouring axes first."),
        (3, 8, "Keep only the first m points."),
        (4, 15, "If F is equal on the two sides of an axis, step forwards."),
    ):
        where, x0 = f"With n = {n}, m = {m} and ρ = 0.5", np.array([0.5, 0.25, -1, 1])[:n]
        calls: list[Vector] = []
        points, values = _pair(call(answer, where, F, x0, m, 0.5), where)
        count, ours = len(calls), _first_points(F, x0, m, 0.5)
        expect(points, ours[0], f"{where}, for the points,", {advice: ...})
        expect(values, ours[1], f"{where}, for the values,")
        expect(count, m, f"{where}, for the number of calls of F,")
    return "Your first points and values are the method's, for small and large m."


@exercise
def inverse_W(answer: Any) -> str:
    for Y, where in _point_sets():
        W, H, m = InterpolationSet(Y, 0 * Y[0]).W, _OURS["inverse_W"](Y), len(Y)
        slips = {
            "That is W. Return its inverse.": W,
            "In A, the ½ is missing.": np.linalg.inv(W + np.pad(W[:m, :m], (0, len(W) - m))),
            "Use inv: pinv takes the small entries of W for zero.": np.linalg.pinv(W),
            "Square each entry of Y @ Y.T, and put the ones before the coordinates.": ...,
        }
        expect(call(answer, where, Y), H, where, slips)
    return "Your H is the inverse of W, also for points that are very close together."


@exercise
def least_norm(answer: Any) -> str:
    for Y, where in _point_sets():
        given = Y, _OURS["inverse_W"](Y), np.cos(np.arange(len(Y)))
        got, (g, B) = _pair(call(answer, where, *given), where), _least_norm(*given)
        expect(got[0], g, f"{where}, for g,", {"g is the last n entries of the product.": ...})
        expect(got[1], B, f"{where}, for B,", {"There is no factor ½ in (2.11).": B / 2})
    return "Your g and B are those of the quadratic of least norm."


@exercise
def point_to_drop(answer: Any) -> str:
    random, cases = np.random.default_rng(0), []
    for (Y, where), delta, best, size in product(_point_sets()[:3], (3, 20), (0, 2), (0.2, 1, 2)):
        Y, d = np.roll(Y, best, axis=0), size * random.normal(size=Y.shape[1])
        new, far = InterpolationSet(Y, 0 * d).candidates(d), np.linalg.norm(Y, axis=1)
        omega, sigma = choice_of_t.replacement_weights(far, delta, 1), new.sigma
        for keep in (None, best):
            slips = {
                "Row `keep` must not leave.": (omega, sigma, None),
                "`if keep:` misses row 0. Use `keep is not None`.": (omega, sigma, keep or None),
                "If keep is None, the best point may leave too.": (omega, sigma, best),
                "ω has a cube, and the score squares ω.": (omega**0.5, sigma, keep),
                "σ is αβ + τ², with both terms.": (omega, new.tau**2, keep),
                "In ω, divide by max(0.1Δ, ρ).": (np.maximum(1, far / delta) ** 3, sigma, keep),
                "ω is never below 1.": (far**3, sigma, keep),
            }
            rows: dict[str, Any] = {text: choice_of_t.point_to_drop(*slips[text]) for text in slips}
            rows["Check v, β and ω. Rows count from 0."] = ...
            given = Y, _OURS["inverse_W"](Y), d, float(delta), 1.0, keep
            case = f"{where}, Δ = {delta}, ρ = 1 and keep = {keep},"
            cases.append(Case(case, given, choice_of_t.point_to_drop(omega, sigma, keep), rows))
    expect_always(answer, cases)
    return f"You drop the same point as the method in all {len(cases)} cases."


@exercise
def next_delta(answer: Any) -> str:
    for deltas, lengths, ratios, advice in (
        ([8.0], [0.1], [None], "After a short step, halve Δ."),
        ([8.0], [6.0], [-1.0, 0.099], "If r < 0.1, take half of ‖d‖."),
        ([8.0], [6.0], [0.0], "r = 0 is a ratio like any other. Only None means a short step."),
        ([8.0], [6.0, 1.0], [0.3, 0.1, 0.699], "If 0.1 ≤ r < 0.7, take max(½Δ, ‖d‖)."),
        ([8.0], [6.0, 1.0], [2.0, 0.7], "If r ≥ 0.7, take max(Δ, 2‖d‖)."),
        ([0.25, 0.75, 0.76], [0.1], [None], "A result of 1.5ρ or less becomes ρ. Others stay."),
        ([0.3], [0.15], [-1.0, 0.3, 1.0], "A result of 1.5ρ or less becomes ρ, for any r."),
    ):
        for given in product(deltas, [0.25], lengths, ratios):
            where = "With Δ = {}, ρ = {}, ‖d‖ = {} and r = {}".format(*given)
            expect(call(answer, where, *given), rules.next_delta(*given), where, {advice: ...})
    return "Your Δ is the method's in every range of r, and at the ends of the ranges."


def _point_sets() -> list[tuple[Matrix, str]]:
    """Offsets from the best point, which is row 0. They are random, so nothing ties."""
    random, sets = np.random.default_rng(1), []
    for m, n, size in ((5, 2, 1), (6, 3, 1), (10, 3, 1), (5, 2, 1e-5)):
        Y = np.vstack([np.zeros(n), size * random.normal(size=(m - 1, n))])
        sets.append((Y, f"With {m} points about {size} apart in {n} variables"))
    return sets


def _pair(got: Any, where: str) -> Any:
    if not isinstance(got, tuple | list) or len(got) != 2:
        raise Wrong(f"{where} your function must return two arrays.")
    return got
