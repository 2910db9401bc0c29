"""The five pieces of lesson 11. Each is set against the package's own code."""

from functools import cache
from itertools import product
from typing import Any

import numpy as np

from lfn_viz.method import choice_of_t, rules
from lfn_viz.method.arrays import Matrix, Vector

from . import borrowing
from .calling import call
from .comparing import Case, expect, expect_always, numbers, shown
from .marking import Wrong, exercise


@exercise("first_points")
def check_first_points(answer: Any) -> str:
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


@exercise("inverse_W")
def check_inverse_W(answer: Any) -> str:
    for Y, where in _point_sets():
        m, n = Y.shape
        W = borrowing.point_set(Y).W
        H = borrowing.inverse_W(Y)
        with_A_doubled = W.copy()
        with_A_doubled[:m, :m] *= 2
        ones_last = [*range(m), *range(m + 1, m + n + 1), m]  # an order of rows and columns
        slips = {
            "That is W. Return its inverse.": W,
            "In A, the ½ is missing.": np.linalg.inv(with_A_doubled),
            "Use inv: pinv takes the small entries of W for zero.": np.linalg.pinv(W),
            "Put the ones before the coordinates.": H[np.ix_(ones_last, ones_last)],
        }
        expect(call(answer, where, Y), H, where, slips=slips)
    return "Your H is the inverse of W, also for points that are very close together."


@exercise("least_norm")
def check_least_norm(answer: Any) -> str:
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


@exercise("point_to_drop")
def check_point_to_drop(answer: Any) -> str:
    cases = _cases_of_dropping()
    expect_always(answer, cases)
    return f"You drop the same point as the method in all {len(cases)} cases."


@cache
def _cases_of_dropping() -> list[Case]:
    """A row says little, so it takes many cases to tell one slip from another."""
    random = np.random.default_rng(0)
    wide_sets = _point_sets()[:-1]  # The last set is too small beside ρ.
    radii = ((3.0, 1.0), (9.0, 0.4), (0.8, 0.4))
    best_rows = (0, 2)
    step_sizes = (0.2, 0.5, 1, 2)
    cases = []
    for (offsets, with_points), (delta, rho), best, step_size in product(
        wide_sets, radii, best_rows, step_sizes
    ):
        Y = np.roll(offsets, best, axis=0)  # The best point moves from row 0 to row `best`.
        H = borrowing.inverse_W(Y)
        d = random.normal(scale=step_size, size=len(Y[0]))
        for keep in (None, best):
            where = f"{with_points}, Δ = {delta:g}, ρ = {rho:g} and keep = {keep},"
            cases.append(_case_of_dropping(where, (Y, H, d, delta, rho, keep), best))
    return cases


def _case_of_dropping(where: str, arguments: tuple[Any, ...], best: int) -> Case:
    Y, _, d, delta, rho, keep = arguments
    swaps = borrowing.point_set(Y).candidates(d)
    distances = np.linalg.norm(Y, axis=1)
    omega = choice_of_t.replacement_weights(distances, delta, rho)

    def row(omega: Vector = omega, sigma: Vector = swaps.sigma, keep: int | None = keep) -> int:
        """The row that leaves, with one of the right ingredients replaced."""
        return choice_of_t.point_to_drop(omega, sigma, keep)

    slips = {
        "Row `keep` must not leave.": row(keep=None),
        "Row 0 can be `keep` too, and `if keep:` misses it.": row(keep=None if keep == 0 else keep),
        "If keep is None, the best point may leave too.": row(keep=best),
        "Your scores act as if ω were the same in every row, as it is if a norm lacks axis=1.": (
            row(omega=np.ones(len(Y)))
        ),
        "Your scores act as if ω were not squared.": row(omega=omega**0.5),
        "Your scores act as if ω had a square in place of its cube.": row(omega=omega ** (2 / 3)),
        "Your scores act as if σ were τ² alone, without αβ.": row(sigma=swaps.tau**2),
        "In ω, divide by max(0.1Δ, ρ).": row(omega=np.maximum(1, distances / delta) ** 3),
        "ω is never below 1.": row(omega=distances**3),
    }
    account = (
        f"Rows count from 0. With d = {shown(d)}, the method has β = {shown(swaps.beta)}, "
        f"σ = {shown(swaps.sigma)} and ω = {shown(omega)}."
    )
    return Case(where, arguments, row(), slips, account)


@exercise("next_delta")
def check_next_delta(answer: Any) -> str:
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
            got = call(answer, where, delta, rho, length, ratio)
            wanted = rules.next_delta(delta, rho, length, ratio)
            if wanted == rho:
                account = f"{column}. That is 1.5ρ or less, so it becomes ρ."
            else:
                account = f"{column}. That is more than 1.5ρ, so it stays."
            slips = {}
            if ratio == 0:
                as_if_short = rules.next_delta(delta, rho, length, ratio=None)
                slips["r = 0 is a ratio too. Only None means a short step."] = as_if_short
            expect(got, wanted, where, slips=slips, account=account)
    return "Your Δ is the method's in every range of r, and at the ends of the ranges."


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
