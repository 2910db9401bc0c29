"""The five pieces of lesson 11. Each is set against the package's own code."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np

from lfn_viz.method import choice_of_t, rules
from lfn_viz.method.arrays import Matrix, Vector

from . import borrowing
from .calling import call
from .comparing import Case, exercise_of_cases, expect, numbers, shown
from .marking import Wrong, exercise


@exercise
def first_points(answer: Any) -> str:
    for n, m in ((2, 5), (3, 5), (2, 6), (3, 10), (3, 8), (4, 15)):
        _try_first_points(answer, n, m)
    return "Your first points and values are the method's, for small and large m."


def _try_first_points(answer: Any, n: int, m: int) -> None:
    # From x0, F is lower forwards on axes 0 and 2, backwards on axis 1, and equal on axis 3.
    # On axis 1 both sides are higher than x0.
    x0 = np.array([0.5, 0.25, -1, 1])[:n]
    minimiser = np.array([3.0, 0.125, 5, 1])[:n]
    rho = 0.5
    calls = []

    def F(x: Vector) -> float:
        calls.append(x)
        return float(np.sum((x - minimiser) ** 2))

    our_points, our_values = borrowing.first_points(F, x0, m, rho)
    calls.clear()
    where = f"With x0 = {shown(x0)}, m = {m} and ρ = {rho}"
    points, values = _pair(call(answer, where, F, x0, m, rho), where)

    points = numbers(points, our_points.shape, f"{where}, for the points,")
    if (points == points[0]).all():
        raise Wrong(
            f"{where} all your points are the same. That happens if one array is changed "
            "and stored again and again, without a copy."
        )
    for row, ours in enumerate(our_points):
        expect(points[row], ours, f"{where}, for row {row},", account=_account_of_point(ours - x0))
    expect(values, our_values, f"{where}, for the values,")
    expect(len(calls), m, f"{where}, for the number of calls of F,")


def _account_of_point(offset: Vector) -> str:
    axes = np.flatnonzero(offset)
    if len(axes) == 0:
        return "That row is x0 itself."
    if len(axes) == 1:
        side = "forwards" if offset[axes[0]] > 0 else "backwards"
        return f"That row steps {side} along axis {axes[0]}."
    return (
        f"That row belongs to axes {axes[0]} and {axes[1]}. On each it steps to the side "
        "where F was lower, or forwards if F was equal on the two sides."
    )


@exercise_of_cases("Your H is the inverse of W, also for points that are very close together.")
def inverse_W() -> Iterator[Case]:
    for Y, where in _point_sets():
        m = len(Y)
        W = borrowing.point_set(Y).W
        with_A_doubled = W.copy()
        with_A_doubled[:m, :m] *= 2
        slips = {
            "That is W. Return its inverse.": W,
            "In A, the ½ is missing.": np.linalg.inv(with_A_doubled),
            "Use inv: pinv takes the small entries of W for zero.": np.linalg.pinv(W),
        }
        account = "In W, the ones come before the coordinates."
        yield Case(where, (Y,), borrowing.inverse_W(Y), slips, account)


@exercise
def least_norm(answer: Any) -> str:
    for Y, where in _point_sets():
        m = len(Y)
        H = borrowing.inverse_W(Y)
        values = np.cos(np.arange(m))  # Any will do that have no pattern.
        g, B = _pair(call(answer, where, Y, H, values), where)
        our_g, our_B = borrowing.least_norm(Y, H, values)
        one_too_early = (H[:, :m] @ values)[m:-1]
        slips = {"g is the last n entries of the product.": one_too_early}
        expect(g, our_g, f"{where}, for g,", slips=slips)
        expect(B, our_B, f"{where}, for B,", slips={"There is no factor ½ in (2.11).": our_B / 2})
    return "Your g and B are those of the quadratic of least norm."


@exercise_of_cases("You drop the same point as the method in all {} cases.")
def point_to_drop() -> Iterator[Case]:
    """A row says little, so it takes many cases to tell one slip from another."""
    row = choice_of_t.point_to_drop
    random = np.random.default_rng(0)
    wide_sets = _point_sets()[:-1]  # The last set is too small beside ρ.
    radii = ((3.0, 1.0), (9.0, 0.4), (0.8, 0.4))
    best_rows = (0, 2)
    step_sizes = (0.2, 0.5, 1, 2)
    for (offsets, with_points), (delta, rho), best, step_size in product(
        wide_sets, radii, best_rows, step_sizes
    ):
        Y = np.roll(offsets, best, axis=0)  # The best point moves from row 0 to row `best`.
        H = borrowing.inverse_W(Y)
        d = random.normal(scale=step_size, size=len(Y[0]))
        swaps = borrowing.point_set(Y).candidates(d)
        sigma = swaps.sigma
        omega = choice_of_t.replacement_weights(np.linalg.norm(Y, axis=1), delta, rho)
        account = (  # It shows up any mistake in ω or σ.
            f"Rows count from 0. With d = {shown(d)}, the method has β = {shown(swaps.beta)}, "
            f"σ = {shown(sigma)} and ω = {shown(omega)}."
        )
        for keep in (None, best):
            slips = {
                "Row `keep` must not leave.": row(omega, sigma, None),
                "Row 0 can be `keep` too, and `if keep:` misses it.": row(
                    omega, sigma, keep or None
                ),
                "If keep is None, the best point may leave too.": row(omega, sigma, best),
                "Your scores act as if ω were not squared.": row(omega**0.5, sigma, keep),
                "Your scores act as if σ were τ² alone, without αβ.": row(
                    omega, swaps.tau**2, keep
                ),
            }
            where = f"{with_points}, Δ = {delta:g}, ρ = {rho:g} and keep = {keep},"
            yield Case(where, (Y, H, d, delta, rho, keep), row(omega, sigma, keep), slips, account)


@exercise_of_cases("Your Δ is the method's in every range of r, and at the ends of the ranges.")
def next_delta() -> Iterator[Case]:
    rho = 0.25
    # Δ and L that give results well above 1.5ρ, and then below it, on it and just above it
    short_steps = ((8.0, 0.1), (0.25, 0.1), (0.75, 0.1), (0.76, 0.1))
    tried_steps = ((8.0, 6.0), (8.0, 1.0), (0.3, 0.15))
    # The columns of the lesson's table, with ratios inside each range and at its ends
    columns = (
        ("After a short step the table gives ½Δ", short_steps, [None]),
        ("For r < 0.1 the table gives ½L", tried_steps, [-1.0, 0.099, 0.0]),
        ("For 0.1 ≤ r < 0.7 the table gives max(½Δ, L)", tried_steps, [0.3, 0.1, 0.699]),
        ("For r ≥ 0.7 the table gives max(Δ, 2L)", tried_steps, [2.0, 0.7]),
    )
    for column, steps, ratios in columns:
        for (delta, length), ratio in product(steps, ratios):
            where = f"With Δ = {delta}, ρ = {rho}, L = {length} and r = {ratio}"
            wanted = rules.next_delta(delta, rho, length, ratio)
            if wanted == rho:
                account = f"{column}. That is 1.5ρ or less, so it becomes ρ."
            else:
                account = f"{column}. That is more than 1.5ρ, so it stays."
            short_if_zero = rules.next_delta(delta, rho, length, ratio or None)
            slips = {"r = 0 is a ratio too. Only None means a short step.": short_if_zero}
            yield Case(where, (delta, rho, length, ratio), wanted, slips, account)


def _point_sets() -> list[tuple[Matrix, str]]:
    """Offsets from row 0, the best point, each set with words for it. Being random, none tie."""
    random = np.random.default_rng(1)
    sets = []
    for m, n, size in ((5, 2, 1), (6, 3, 1), (10, 3, 1), (5, 2, 1e-5)):
        Y = np.vstack([np.zeros(n), size * random.normal(size=(m - 1, n))])
        sets.append((Y, f"With {m} points about {size} apart in {n} variables"))
    return sets


def _pair(got: Any, where: str) -> Any:
    if not isinstance(got, tuple | list) or len(got) != 2:
        raise Wrong(f"{where} your function must return two arrays.")
    return got
