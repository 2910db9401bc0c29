"""The alternatives that lessons compare with the method."""

import numpy as np
import pytest
from numpy.linalg import norm
from numpy.testing import assert_allclose

import lfn_viz as lfn
from lfn_viz import Status, problems

BOWL, R, TRIG = problems.quadratic_3d, problems.rosenbrock, problems.trigonometric()


def reasons(run):
    return " ".join(it.reason for it in run.iterations)


def worst_misfit(run):
    return max(
        np.abs(it.model(it.points) - it.values).max() / np.ptp(it.values) for it in run.iterations
    )


def test_the_simple_rules_pay_for_every_rho():
    full, simple = (lfn.minimize(BOWL, m=10, rho_end=1e-10, rules=r) for r in ("full", "simple"))
    assert "(2.10)" in reasons(full)
    assert "(2.10)" not in reasons(simple)
    assert simple.success
    assert simple.nfev > 1.3 * full.nfev


def test_without_model_iterations_nothing_confirms_the_result():
    run = lfn.minimize(TRIG, model_iterations=False)
    assert {it.kind for it in run.iterations} == {"trust-region"}
    assert (run.status, run.success) == (Status.UNCONFIRMED, False)


def test_without_safeguards_h_and_the_model_drift():
    bare, guarded = lfn.minimize(R, safeguards=False, max_evals=400), lfn.minimize(R)
    assert not any(it.repairs for it in bare.iterations)
    assert any("origin" in it.repairs for it in guarded.iterations)
    assert max(it.drift or 0 for it in bare.iterations) > 1e-3
    assert worst_misfit(guarded) < 1e-7 < 1e-4 < worst_misfit(bare)


def test_least_norm_forgets_the_old_model_and_pays_for_it():
    run = lfn.minimize(BOWL, update="least-norm")
    for it in run.iterations:
        afresh = lfn.InterpolationSet(it.points, it.best_point).interpolate(
            it.values - it.best_value
        )
        assert norm(it.model.hessian - afresh.hessian) <= 1e-6 * norm(afresh.hessian)
    assert run.success and run.fun < 1e-9
    assert run.nfev > 1.5 * lfn.minimize(BOWL).nfev


def test_the_diagonal_model():
    run = lfn.minimize(BOWL, update="diagonal")
    for it in run.iterations:
        y = (it.points - it.best_point) / it.delta
        terms = np.column_stack([np.ones(7), y, 0.5 * y**2])
        diagonal = np.linalg.solve(terms, it.values)[4:] / it.delta**2
        assert_allclose(it.model.hessian, np.diag(diagonal), atol=1e-6 * norm(diagonal))
        assert_allclose(it.lagrange(2)(it.points), np.eye(7)[2], atol=1e-6)
    assert run.success and run.fun < 1e-9


def test_the_largest_m_knows_a_quadratic_at_once():
    first = lfn.minimize(BOWL, m=10).iterations[0]
    assert_allclose(first.model.hessian, BOWL.hessian(first.x), atol=1e-10)


@pytest.mark.parametrize("problem", [R, BOWL, TRIG])
def test_conjugate_gradient_steps_solve(problem):
    run = lfn.minimize(problem, subproblem="cg")
    assert run.success and run.fun < 1e-8


def test_the_papers_starting_points():
    run = lfn.minimize(lambda x: x[0] - x[1] + x[2], [0, 0, 0], m=10, rho_beg=2, max_evals=10)
    corners = [[-2, 2, 0], [0, 2, -2], [-2, 0, -2]]
    assert np.array_equal(
        run.evaluated_points, [[0] * 3, *2 * np.eye(3), *-2 * np.eye(3), *corners]
    )


def test_starting_points_of_ones_own():
    own = [[-1, 1], [0, 0.5], [-0.5, 2], [0.3, 0.2]]
    run = lfn.minimize(R, start_points=own)
    assert run.iterations[0].points.tolist() == own
    assert run.success and run.fun < 1e-8


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"start_points": [[0, 0], [1, 1], [2, 2], [3, 3]]}, r"condition \(2\)"),
        ({"start_points": [[0, 0], [1, 0], [0, 1]]}, "from 4 to 6"),
        ({"m": 4}, "m must be 5"),
        ({"x0": [9, 9]}, "x0 must be left out"),
        ({"update": "diagonal"}, "no diagonal quadratic"),
    ],
)
def test_unfit_starting_points(given, message):
    square = [[0, 0], [1, 1], [1, -1], [-1, 1], [-1, -1]]
    with pytest.raises(ValueError, match=message):
        lfn.minimize(R, **{"start_points": square} | given)


def test_a_breakdown_is_repaired_or_reported():
    """Ever longer steps down one axis leave the points on a line."""

    def far_bowl(x):
        return (x[0] - 1e7) ** 2 + x[1] ** 2

    run = lfn.minimize(far_bowl, [0, 0])
    assert any(it.rule == "Restart" and "restart" in it.repairs for it in run.iterations)
    assert run.success
    assert_allclose(run.x, [1e7, 0], rtol=0, atol=1e-5)
