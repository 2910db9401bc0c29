import numpy as np
import pytest
from numpy.linalg import norm
from numpy.testing import assert_allclose

import lfn_viz as lfn
from lfn_viz import Status, problems

WITH_GRADIENTS = [problem for problem in problems.named().values() if problem.gradient]
BOWL, R = problems.quadratic_3d, problems.rosenbrock


@pytest.mark.parametrize("problem", WITH_GRADIENTS, ids=repr)
def test_each_update_is_the_least_that_meets_the_secant_condition(problem):
    run, n = lfn.symmetric_broyden(problem), len(problem.x0)
    assert run.success
    assert_allclose(run.x, problem.minimizer, atol=1e-6)
    for it in run.iterations:
        d, B = it.trial_point - it.best_point, it.model.hessian
        y = problem.gradient(it.trial_point) - problem.gradient(it.best_point)
        # The shortest E with ½(E + Eᵀ)d = y - Bd is symmetric.
        rows = 0.5 * (np.kron(np.eye(n), d) + np.kron(d, np.eye(n)))
        expected = np.linalg.lstsq(rows, y - B @ d, rcond=None)[0].reshape(n, n)
        assert_allclose(it.new_model.hessian, B + expected, atol=1e-9 * norm(B))  # (1.7), (1.8)
        assert it.new_model(it.x) == problem(it.x) == min(it.best_value, it.trial_value)  # (1.3)
        assert np.array_equal(it.new_model.gradient(it.x), problem.gradient(it.x))  # (1.10)


def test_the_theorem_and_its_limits():
    run, truth = lfn.symmetric_broyden(BOWL), BOWL.hessian(np.zeros(3))
    for it in run.iterations:
        before, after = (norm(q.hessian - truth) ** 2 for q in (it.model, it.new_model))
        assert after == pytest.approx(before - it.frobenius_change**2, abs=1e-9)  # (1.11)
    errors = [
        norm(BOWL.gradient(it.trial_point) - it.model.gradient(it.trial_point)) / norm(it.step)
        for it in run.iterations
    ]
    assert run.iterations[-1].frobenius_change < 1e-2 * run.iterations[0].frobenius_change  # (1.13)
    assert errors[-1] < 1e-2 * errors[0]  # (1.14)


def test_the_record_is_an_ordinary_one():
    run = lfn.symmetric_broyden(
        R.function, R.x0, R.gradient, first_hessian=2 * np.eye(2), delta=0.1
    )
    it = run.iterations[0]
    assert (run.options.update, run.nfev, len(run.table())) == ("broyden", run.nit + 1, run.nit)
    assert (it.k, it.points.shape, it.best, it.rho, it.delta) == (1, (1, 2), 0, 0, 0.1)
    assert it.dropped is it.alpha is it.tau is it.sigma is it.scores is None
    assert np.array_equal(it.model.hessian, 2 * np.eye(2))
    with pytest.raises(ValueError, match="no Lagrange functions"):
        it.lagrange(0)


@pytest.mark.parametrize(
    ("fun", "gradient", "status"),
    [
        (R.function, lambda x: -R.gradient(x), Status.UNCONFIRMED),
        (lambda x: -x @ x, lambda x: -2 * x, Status.DIVERGED),
        (lambda x: np.nan, R.gradient, Status.NO_FINITE_VALUE),
        (lambda x: np.nan if x[1] > 1.2 else R(x), R.gradient, Status.CONVERGED),
        (lambda x: 3.0, np.zeros_like, Status.CONVERGED),
    ],
)
def test_it_says_how_it_ended(fun, gradient, status):
    assert lfn.symmetric_broyden(fun, [-1.0, 0.5], gradient).status == status


def test_a_linear_function_is_never_a_success():
    run = lfn.symmetric_broyden(np.sum, [-1.0, 0.5], np.ones_like)
    assert run.status in (Status.DIVERGED, Status.BUDGET)  # Rounding may leave B some curvature.


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"gradient": None}, "gradient must be a function"),
        ({"gradient": lambda x: 1.0}, "gradient must return 2 real numbers"),
        ({"first_hessian": [[1, 2], [0, 1]]}, "symmetric"),
        ({"delta": 0}, "delta must be"),
        ({"tolerance": -1}, "tolerance must be"),
    ],
)
def test_mistakes_are_named(given, message):
    with pytest.raises((TypeError, ValueError), match=message):
        lfn.symmetric_broyden(R.function, R.x0, **{"gradient": R.gradient} | given)
