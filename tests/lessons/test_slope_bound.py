"""The bounds of lesson 5, against slopes and Lagrange functions found without the package."""

import ast
import re
from itertools import combinations_with_replacement
from types import SimpleNamespace

import nbformat
import numpy as np
import pytest
from numpy.linalg import norm
from scipy.linalg import null_space

import lfn_viz as lfn
from lfn_viz.commands.shipped import lessons


def lagrange_at(p, points):
    """Every ℓ_j(p), and every ‖∇ℓ_j(p)‖, by least squares in a basis of monomials round p."""
    reach = norm(points - p, axis=1).max()
    y = (points - p) / reach
    linear = np.column_stack([np.ones(len(y)), y])
    # With these weights, the norm of the coefficients is the Frobenius norm of the Hessian.
    pairs = combinations_with_replacement(range(len(p)), 2)
    curved = np.column_stack([y[:, a] * y[:, b] / (2 if a == b else 2**0.5) for a, b in pairs])
    unexplained = null_space(linear.T).T
    bends = np.linalg.pinv(unexplained @ curved) @ unexplained
    coefficients = np.linalg.pinv(linear) @ (np.eye(len(y)) - curved @ bends)
    return coefficients[0], norm(coefficients[1:], axis=0) / reach


def bounds(p, points, K):
    """On the error of the value at p, and on that of the slope."""
    values, slopes = lagrange_at(p, points)
    remainders = K / 2 * norm(points - p, axis=1) ** 2
    return np.abs(values) @ remainders, slopes @ remainders


@pytest.fixture(scope="module")
def lesson():
    """The names of the two cells that watch the bounds."""
    cells = nbformat.read(lessons()[4], 4).cells
    names = {"np": np, "norm": norm, "lfn": lfn}
    for definition in ("def watch(", "def share_of_bound("):
        (source,) = [cell.source for cell in cells if definition in cell.source]
        without_chart = source.rpartition("\n")[0]
        exec(without_chart, names)
    return SimpleNamespace(**names)


@pytest.mark.parametrize("model_iterations", [True, False])
def test_the_chart_shows_the_true_error_under_the_true_bound(lesson, model_iterations):
    run = lfn.minimize(lesson.chain, model_iterations=model_iterations, rho_end=1e-3)
    curves = {line.get_label(): line.get_ydata() for line in lesson.watch(run).axes[0].lines}

    for row, it in enumerate(run.iterations):
        x = it.best_point
        K = np.abs(np.linalg.eigvalsh(lesson.G - it.model.hessian)).max()
        # A central difference is exact for a quadratic.
        errors = [lesson.chain(x + e) - it.model(x + e) for e in (*np.eye(10), *-np.eye(10))]
        error = norm(np.subtract(errors[:10], errors[10:]) / 2)
        expected = {"bound": bounds(x, it.points, K)[1], "error of the slope": error}
        expected |= {"K": K, "ρ": it.rho}
        assert {name: curve[row] for name, curve in curves.items()} == pytest.approx(expected, 1e-4)
        assert error <= expected["bound"]


def wavy(x):
    """A bowl with ripples, whose Hessian is within 1 of 2I everywhere."""
    return x @ x + np.cos(x + 1).sum()


@pytest.mark.parametrize("model_iterations", [True, False])
@pytest.mark.parametrize("m", [5, 7, 10])
def test_both_bounds_hold_for_a_function_that_is_not_quadratic(m, model_iterations):
    run = lfn.minimize(wavy, [3.0, -2.0, 1.3], m=m, rho_end=1e-3, model_iterations=model_iterations)
    assert run.nit > 10
    for it in run.iterations:
        K = norm(it.model.hessian - 2 * np.eye(3), 2) + 1
        p = it.trial_point
        on_value, on_slope = bounds(p, it.points, K)
        assert abs(wavy(p) - it.model(p)) <= on_value + 1e-12
        assert norm(2 * p - np.sin(p + 1) - it.model.gradient(p)) <= on_slope


@pytest.mark.parametrize("m", [5, 7, 10])
@pytest.mark.parametrize("seed", range(3))
def test_each_step_of_the_general_argument_holds_when_rule_4_blames_rho(m, seed):
    rng = np.random.default_rng(seed)
    run = lfn.minimize(wavy, 3 * rng.normal(size=3), m=m, rho_end=1e-4, rules="simple")
    ends = [it for it in run.iterations if it.next_action in ("reduce-rho", "stop")]
    near = [it for it in ends if norm(it.points - it.best_point, axis=1).max() <= 2.001 * it.rho]
    assert near
    for it in near:
        x, rho, B = it.best_point, it.rho, it.model.hessian
        assert norm(it.step) <= 1.001 * rho
        # Each entry of the diagonal Hessian of F moves by at most 2ρ within 2ρ of x.
        K = norm(np.diag(2 - np.cos(x + 1)) - B, 2) + 2 * rho
        slopes = lagrange_at(x, it.points)[1]
        steepest = [it.lagrange(j).gradient(x) / slopes[j] for j in range(m)]
        edge = [x + side * rho * u for u in steepest for side in (-1, 1)]
        spread = max(abs(lagrange_at(p, it.points)[0]).max() for p in edge)  # At most Λ.
        assert slopes.max() <= 1.001 * spread / rho

        true, g = 2 * x - np.sin(x + 1), it.model.gradient(x)
        error = norm(true - g)
        assert error <= 2 * m * spread * K * rho
        eta = abs(wavy(it.trial_point) - it.model(it.trial_point))
        assert eta <= error * rho + K * rho**2 / 2
        assert norm(true) <= error + norm(B, 2) * rho / 2 + 2 * eta / rho


def test_two_points_that_almost_meet_make_the_sum_huge():
    def total(gap):
        points = np.array([(0, 0), (1, 0), (0, 1), (-1, 0), (1 - gap, gap)], dtype=float)
        return bounds(points[0], points, K=2)[1]

    assert total(gap=1e-3) > 100 * total(gap=0.5)


def test_a_forward_difference_of_a_parabola_attains_the_bound():
    points, K = np.array([[0.0], [0.1]]), 6
    line = lfn.InterpolationSet(points).interpolate(K / 2 * points[:, 0] ** 2)
    assert line.gradient(points[0])[0] == pytest.approx(K * 0.1 / 2)
    assert bounds(points[0], points, K)[1] == pytest.approx(K * 0.1 / 2)


def slope_by_differences(quadratic, x, h):
    """A central difference is exact for a quadratic."""
    return norm([quadratic(x + e) - quadratic(x - e) for e in h * np.eye(len(x))]) / (2 * h)


@pytest.mark.parametrize("name", lfn.problems.named())
def test_the_models_slope_is_small_after_every_short_or_poor_step(lesson, solved, name):
    steps = [it for it in solved(name).iterations if it.kind == "trust-region"]
    short_or_poor = [it for it in steps if it.ratio is None or it.ratio < 0.5]
    assert short_or_poor
    assert [it.k for it in short_or_poor] == [it.k for it in steps if it.rule == "Rule 4"]

    for it in short_or_poor:
        slope = slope_by_differences(it.model, it.best_point, it.rho)
        M = np.abs(np.linalg.eigvalsh(it.model.hessian)).max()
        if it.ratio is None:
            bound = M * it.rho / 2
        else:
            eta = it.trial_value - it.model(it.trial_point)
            assert eta > 0
            assert it.ratio == pytest.approx(1 - eta / it.predicted, rel=1e-4, abs=1e-4)
            assert it.predicted >= it.rho * slope - M * it.rho**2 / 2
            bound = M * it.rho / 2 + 2 * eta / it.rho
        assert slope <= bound
        assert lesson.share_of_bound(it) == pytest.approx(slope / bound, abs=1e-4)


def test_a_poor_step_needs_the_term_in_eta(solved):
    poor = [it for it in solved("rosenbrock").iterations if it.rule == "Rule 4" and it.eta]
    slopes = np.array([norm(it.model.gradient(it.best_point)) for it in poor])
    assert (slopes > [norm(it.model.hessian, 2) * it.rho for it in poor]).any()


def test_a_short_step_can_come_as_near_to_its_bound_as_one_likes(lesson):
    it = lfn.minimize(lambda x: x @ x, [0.499, 0.0], rho_beg=1.0).iterations[0]
    assert it.trial_value is None
    assert lesson.share_of_bound(it) == pytest.approx(0.998)


@pytest.fixture(scope="module")
def worked():
    """The lesson's own function, and those that it calls."""
    cells = nbformat.read(lessons()[4], 4).cells
    code = ast.parse("\n".join(cell.source for cell in cells if cell.cell_type == "code"))
    definitions = [node for node in code.body if isinstance(node, ast.FunctionDef)]
    names = {"np": np, "norm": norm}
    exec(compile(ast.Module(definitions, []), "lesson", "exec"), names)
    return names["worked"]


def printed_numbers(capsys):
    """The sum, K, the bound and the error, or None if there is no bound."""
    text = capsys.readouterr().out
    if "No bound" in text:
        assert "bound is" not in text
        return None
    return [float(number) for number in re.findall(r"≈([\d.e+-]+)", text)[-4:]]


def test_worked_takes_k_over_the_region_and_serves_a_lambda(worked, capsys):
    run = lfn.minimize(lambda x: x[0] ** 3 - 3 * x[0] + x[1] ** 2, [1.2, 0.1], rho_beg=0.5)
    worked(run, 1)
    assert printed_numbers(capsys) == [1, 3, 1.5, 0.25]


@pytest.mark.parametrize(("n", "seed"), [(1, 0), (2, 1), (2, 2), (3, 3)])
def test_worked_agrees_with_the_exact_derivatives_of_a_cubic(worked, capsys, n, seed):
    rng = np.random.default_rng(seed)
    a, b, c = 0.4 * rng.normal(size=(3, n))
    sizes = 10.0 ** rng.integers(-3, 4, n)

    def cubic(x, weight):
        u = x / sizes
        return 1000 + weight * u @ u + (a @ u) ** 3 + (b @ u) ** 3 + c @ u

    run = lfn.minimize(cubic, 0.7 * sizes, args=(2,), scale=sizes, rho_beg=0.5, rho_end=0.01)
    for it in run.iterations[::5]:
        x, B = it.best_point, it.model.hessian
        hessians = [
            4 * np.eye(n) + 6 * (a @ u) * np.outer(a, a) + 6 * (b @ u) * np.outer(b, b)
            for u in it.points
        ]
        K = max(norm(hessian - B, 2) for hessian in hessians)
        true = 4 * x + 3 * (a @ x) ** 2 * a + 3 * (b @ x) ** 2 * b + c
        expected = [K, bounds(x, it.points, K)[1], norm(true - it.model.gradient(x))]
        worked(run, it.k)
        assert printed_numbers(capsys)[1:] == pytest.approx(expected, rel=0.01, abs=2e-5)


def test_worked_looks_between_the_points(worked, capsys):
    """At all three points the wave is zero, and has no curvature."""
    worked(lfn.minimize(lambda x: x[0] ** 2 * 10 + np.sin(2 * np.pi * x[0]), [0], rho_beg=1), 1)
    _, K, bound, error = printed_numbers(capsys)
    assert [K, error] == pytest.approx([4 * np.pi**2, 2 * np.pi], rel=0.01)
    assert bound > error


@pytest.mark.parametrize(
    "F",
    [
        lambda x: x @ x + abs(x[0] + x[1] - 0.437),
        lambda x: x @ x + (x[0] > 0.437),
        lambda x: round(x @ x, 2),
        lfn.problems.noisy(lambda x: x @ x, 0.001),
        lambda x: x @ x + 1e14,
        lambda x: np.nan if 0.4 < x[0] < 0.5 else x @ x,
    ],
    ids=["crease", "jump", "few digits", "noise", "rounding", "undefined"],
)
def test_worked_gives_no_bound_where_there_is_no_k(worked, capsys, F):
    worked(lfn.minimize(F, [0.1, 0.1], rho_beg=1, max_evals=7), 1)
    assert printed_numbers(capsys) is None
