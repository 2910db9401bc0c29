"""Each iteration of real runs, against calculations that share no code with the method."""

import functools
from itertools import pairwise

import numpy as np
import pytest
from numpy.linalg import norm
from scipy.linalg import null_space

import lfn_viz as lfn
from lfn_viz.method.interpolation import PointSet

SMALL = {2: (4, 5, 6), 3: (5, 7, 10)}
CASES = [
    (name, m)
    for name, problem in lfn.problems.named().items()
    for m in SMALL.get(len(problem.x0), ())
]
CASES += [("powell_singular", 9), ("trigonometric", 21)]
QUADRATICS = [case for case in CASES if case[0] in ("quadratic_2d", "quadratic_3d", "collinear")]
solve = functools.cache(lambda name, m: lfn.minimize(lfn.problems.named()[name], m=m))


@pytest.fixture(params=CASES, ids="{0[0]}-{0[1]}".format)
def run(request):
    return solve(*request.param)


def least_norm_hessian(points, values):
    """Project the linear terms away, then take the shortest solution in a monomial basis."""
    offsets = points - points.mean(axis=0)
    unit = np.abs(offsets).max()
    y, n = offsets / unit, points.shape[1]
    i, j = np.triu_indices(n)
    weights = np.where(i == j, 1.0, np.sqrt(2))  # so that the 2-norm is the Frobenius norm
    beyond_linear = null_space(np.column_stack([np.ones(len(y)), y]).T).T
    terms = 0.5 * weights * y[:, i] * y[:, j]
    solution = np.linalg.lstsq(beyond_linear @ terms, beyond_linear @ values, rcond=None)[0]
    hessian = np.zeros((n, n))
    hessian[i, j] = hessian[j, i] = solution / weights
    return hessian / unit**2


def condition_number(it):
    offsets = it.points - it.best_point
    y, n = offsets / np.abs(offsets).max(), len(it.x)
    linear = np.column_stack([np.ones(len(y)), y])
    W = np.block([[0.5 * (y @ y.T) ** 2, linear], [linear.T, np.zeros((n + 1, n + 1))]])
    return np.linalg.cond(W)


def new_points(it):
    points, values = it.points.copy(), it.values.copy()
    points[it.dropped], values[it.dropped] = it.trial_point, it.trial_value
    return points, values


def updates(run):
    return [it for it in run.iterations if it.dropped is not None]


def test_the_run_reaches_the_minimiser(run):
    assert run.status == lfn.Status.CONVERGED
    assert run.fun < 1e-8
    assert run.fun == run.objective(run.x) == run.evaluated_values.min()


def test_the_model_fits_true_values_at_its_points(run):
    for it in run.iterations:
        assert it.values.tolist() == [run.objective(x) for x in it.points]
        assert it.values[it.best] == it.values.min() == it.best_value
        assert np.abs(it.model(it.points) - it.values).max() <= 1e-7 * np.ptp(it.values)


def test_the_first_model_has_least_norm(run):
    first = run.iterations[0]
    expected = least_norm_hessian(first.points, first.values)
    assert norm(first.model.hessian - expected) <= 1e-12 * np.abs(first.values).max() / first.rho**2
    assert first.best == np.argmin(first.values)
    assert first.rho == first.delta == run.options.rho_beg


def test_lagrange_conditions_and_their_sum(run):
    for it in updates(run):
        m = len(it.points)
        table = np.array([it.lagrange(j)([*it.points, it.trial_point]) for j in range(m)])
        size, rounding = max(1, np.abs(it.tau).max()), np.finfo(float).eps * condition_number(it)
        error = np.abs(table[:, :m] - np.eye(m)).max()  # (2.12)
        assert error <= 100 * rounding
        assert error <= 1e-6 or len(it.x) > 3
        # Near the minimiser of Powell's singular function, cond(W) can pass 1e13.
        allowed = size * (1e-6 if len(it.x) <= 3 else max(1e-6, rounding))
        assert np.abs(table[:, m] - it.tau).max() <= allowed  # The H kept by (2.19) agrees.
        assert abs(it.tau.sum() - 1) <= allowed  # (2.21)


def test_the_hessian_changes_least(run):
    for it in updates(run):
        points, values = new_points(it)
        expected = least_norm_hessian(points, values - it.model(points))
        change = it.new_model.hessian - it.model.hessian
        rounding = 1e-9 * norm(it.new_model.hessian)
        assert norm(change - expected) <= 1e-6 * norm(expected) + rounding
        assert it.frobenius_change == pytest.approx(norm(change))
        assert it.eta == pytest.approx(
            it.trial_value - it.model(it.trial_point), abs=1e-12 * np.abs(values).max()
        )


def test_the_step_is_the_global_minimiser(run):
    """The conditions of Moré and Sorensen, which are necessary and sufficient."""
    for it in (it for it in run.iterations if it.kind == "trust-region"):
        g, B, d = it.model.gradient(it.best_point), it.model.hessian, it.step
        assert norm(d) <= it.delta * (1 + 1e-12)
        on_boundary = norm(d) >= it.delta * (1 - 1e-9)
        mu = -d @ (g + B @ d) / (d @ d) if on_boundary else 0.0
        size = norm(B) + norm(g) / it.delta
        assert norm(g + B @ d + mu * d) <= 1e-9 * size * it.delta
        assert min(mu, mu + np.linalg.eigvalsh(B)[0]) >= -1e-9 * size


def test_a_model_step_replaces_the_furthest_point_by_the_best_one(run):
    n = len(run.x)
    ball = np.random.default_rng(0).normal(size=(2000, n + 2 if n <= 3 else 2))
    ball = (ball / norm(ball, axis=1, keepdims=True))[:, :n]
    iterations = [it for it in run.iterations if it.kind == "model"]
    assert iterations
    for it in iterations:
        distances = norm(it.points - it.best_point, axis=1)
        assert distances[it.dropped] == pytest.approx(distances.max(), rel=1e-8)  # (2.3)
        radius = max(0.1 * it.delta, it.rho)  # (2.4)
        assert norm(it.step) <= radius * (1 + 1e-9)
        lagrange, steps = it.lagrange(it.dropped), radius * ball
        if n > 3:  # The crude estimate searches one circle.
            spanning = [it.points[it.dropped] - it.best_point, lagrange.gradient(it.best_point)]
            steps = steps @ np.linalg.qr(np.transpose(spanning))[0].T
        sampled = np.abs(lagrange(it.best_point + steps)).max()
        assert abs(it.tau[it.dropped]) >= (1 - 1e-6 if n <= 3 else 0.99) * sampled


def test_the_dropped_point_has_the_top_score(run):
    for it in (it for it in updates(run) if it.kind == "trust-region"):
        distances = norm(it.points - it.best_point, axis=1)
        omega = np.maximum(1, distances / max(0.1 * it.delta, it.rho)) ** 3  # (2.22)
        scores = omega**2 * np.abs(it.alpha * it.beta + it.tau**2)  # (2.23)
        assert it.scores == pytest.approx(scores, rel=1e-6, abs=1e-9 * scores.max())
        if it.trial_value >= it.best_value:
            assert it.dropped != it.best
            scores[it.best] = 0
        assert scores[it.dropped] == pytest.approx(scores.max(), rel=1e-6)


def what_the_paper_prescribes(it, after, earlier):
    """Rules 1 to 4, with (2.10), from the record alone."""
    if it.kind == "model":
        return "trust-region"
    predicted = it.model(it.best_point) - it.model(it.trial_point)
    if it.trial_value is not None and it.best_value - it.trial_value >= 0.5 * predicted:
        return "trust-region"
    three = [other for other in earlier if other.trial_value is not None][-3:]
    epsilon = 0.5 * it.rho**2 * max(0, np.linalg.eigvalsh(it.model.hessian)[0])
    is_accurate = all(abs(other.eta) < epsilon and other.delta == it.rho for other in three)
    if it.trial_value is None and len(three) == 3 and is_accurate and it.delta == it.rho:
        return "reduce-rho"
    if it.trial_value is None:
        delta = it.delta / 2 if it.delta > 3 * it.rho * (1 + 1e-9) else it.rho
    else:
        delta = it.rho if after.rho < it.rho else after.delta
    if norm(after.points - after.best_point, axis=1).max() > 2 * delta * (1 + 1e-9):
        return "model"
    return "trust-region" if max(delta, norm(it.step)) > it.rho * (1 + 1e-9) else "reduce-rho"


def test_the_rules_are_obeyed(run):
    for it, after in pairwise(run.iterations):
        action = what_the_paper_prescribes(it, after, run.iterations[: it.k - 1])
        assert it.next_action == action
        assert after.kind == ("model" if action == "model" else "trust-region")
        assert (after.rho < it.rho) == (action == "reduce-rho")
        assert (after.k, after.rho, after.delta) == (it.k + 1, it.new_rho, it.new_delta)
        assert after.delta >= after.rho
        is_short = it.kind == "trust-region" and norm(it.step) < 0.5 * it.rho * (1 - 1e-9)
        assert (it.trial_value is None) == is_short  # (2.2)
        assert after.points.tolist() == (it.points if is_short else new_points(it)[0]).tolist()
        assert after.model is it.new_model
    assert (run.iterations[-1].next_action, run.iterations[-1].rho) == ("stop", 1e-6)


def test_the_radius_follows_the_ratio(run):
    for it in run.iterations[:-1]:
        length = norm(it.step)
        if it.next_action == "reduce-rho":
            expected = max(0.5 * it.rho, it.new_rho)
        elif it.kind == "model":
            expected = it.delta
        else:
            if it.ratio is None:
                expected = it.delta / 2
            elif it.ratio < 0.1:
                expected = length / 2  # (1.4)
            else:
                expected = (
                    max(it.delta / 2, length) if it.ratio < 0.7 else max(it.delta, 2 * length)
                )
            expected = expected if expected > 1.5 * it.rho * (1 + 1e-9) else it.rho
        assert it.new_delta == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(("name", "m"), QUADRATICS)
def test_the_theorem_holds_on_quadratics(name, m):
    run = solve(name, m)
    truth = run.objective.hessian(run.x)
    for it in updates(run):
        before, after = (norm(q.hessian - truth) ** 2 for q in (it.model, it.new_model))
        rounding = 1e-12 * norm(truth) ** 2
        assert after == pytest.approx(before - it.frobenius_change**2, abs=1e-6 * before + rounding)


def test_a_large_set_keeps_its_accuracy_among_close_points():
    random = np.random.default_rng(0)
    points = random.normal(size=(120, 14)) * 10.0 ** -(np.arange(120) // 20)[:, None]
    points[-1] = 0
    graded = PointSet.of(points, points[-1])
    values = np.array([graded.lagrange(j)(points[100:]) for j in range(120)])
    assert np.abs(values - np.eye(120)[:, 100:]).max() < 1e-6


def test_large_runs_make_the_same_update_without_forming_hessians():
    run = lfn.minimize(lfn.problems.trigonometric(24), max_evals=250, record=True, subproblem="cg")
    for it in updates(run):
        points, values = new_points(it)
        expected = least_norm_hessian(points, values - it.model(points))
        assert norm(it.new_model.hessian - it.model.hessian - expected) <= 1e-6 * norm(expected)
        assert it.frobenius_change == pytest.approx(norm(expected), rel=1e-5)
        assert np.abs(it.new_model(points) - values).max() <= 1e-7 * np.ptp(values)
