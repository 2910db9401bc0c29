"""Each formula that a notebook shows, read back and evaluated."""

import re

import numpy as np
import pytest

import lfn_viz as lfn

COLLINEAR = lfn.InterpolationSet([(-1, 0), (0, 0), (1, 0), (0, 1)])


def typed_in(q, points):
    """The values of the LaTeX, turned into Python."""
    code = re.sub(r" \\times 10\^\{(-?\d+)\}", r"e\1", q._repr_latex_().strip("$"))
    code = re.sub(r"(?<=[xyz)])(?=[xyz(])", "*", code.replace(r"\,", "*").replace("^", "**"))
    return eval(code, dict(zip("xyz", np.transpose(points), strict=False)))


def assert_gives(q, points, values):
    """To 1% of the spread, or as nearly as floating point can hold the values."""
    allowed = 0.01 * np.ptp(values) + 4 * np.spacing(np.abs(values).max())
    assert np.abs(typed_in(q, points) - values).max() <= allowed, q._repr_latex_()


def test_every_formula_of_a_run_gives_the_values_at_its_points(awkward_run):
    for it in awkward_run.iterations:
        m = len(it.points)
        assert_gives(it.model, it.points, it.model(it.points))
        for j in {it.best, it.k % m}:
            assert_gives(it.lagrange(j), it.points, it.lagrange(j)(it.points))
        if it.dropped is not None:
            new_points = it.points.copy()
            new_points[it.dropped] = it.trial_point
            for q in (it.new_model, it.new_lagrange(it.dropped)):
                assert_gives(q, new_points, q(new_points))


@pytest.mark.parametrize("name", ["rosenbrock", "himmelblau"])
def test_a_remote_point_does_not_excuse_an_error_at_the_near_ones(name, solved):
    for it in solved(name).iterations:
        near = np.argsort(it.values)[:4]
        error = typed_in(it.model, it.best_point) - it.best_value
        assert abs(error) <= 0.02 * np.ptp(it.values[near]) + 1e-18


def test_the_formulas_of_the_sandbox_and_of_symmetric_broyden_are_true_late_in_a_run(solved):
    late = solved("himmelblau").iterations[-8]
    box = lfn.sandbox(late, lfn.problems.himmelblau)
    assert_gives(box.model, late.points, late.values)
    for it in lfn.symmetric_broyden(lfn.problems.rosenbrock).iterations[-6:-1]:
        points = it.best_point + np.linalg.norm(it.step) * np.array([(0, 0), (1, 0), (0, 1)])
        assert_gives(it.model, points, it.model(points))


def test_rounding_does_not_show_as_terms_in_sums_and_differences(solved):
    iterations = solved("rosenbrock").iterations
    sums = [sum(it.lagrange(j) for j in range(5))._repr_latex_() for it in iterations]
    assert np.mean([shown == "$1$" for shown in sums]) > 0.95  # (2.21)
    updates = [it for it in iterations if it.dropped is not None]
    sides = [it.model + it.eta * it.new_lagrange(it.dropped) - it.new_model for it in updates]
    assert np.mean([q._repr_latex_() == "$0$" for q in sides]) > 0.7  # The rest is drift in H.
    assert all((it.new_model - it.model)._repr_latex_() != "$0$" for it in updates)
    assert COLLINEAR.interpolate([0.7] * 4)._repr_latex_() == "$0.7$"


def test_the_formulas_of_the_collinear_example():
    shown = [COLLINEAR.lagrange(j)._repr_latex_() for j in range(4)]
    assert shown == [r"$- 0.5\,x + 0.5\,x^2$", "$1 - y - x^2$", r"$0.5\,x + 0.5\,x^2$", "$y$"]
    assert sum(COLLINEAR.lagrange(j) for j in range(4))._repr_latex_() == "$1$"  # (2.21)
    assert (0 * COLLINEAR.lagrange(0))._repr_latex_() == "$0$"
    assert COLLINEAR.replace(3, (0.1, 1.1)).lagrange(3)._repr_latex_() == r"$0.9091\,y$"


def test_a_large_constant_does_not_hide_the_curvature_late_in_a_run():
    run = lfn.minimize(lambda x: 2000 + lfn.problems.himmelblau(x), (1, 1))
    shown = run.iterations[-1].model._repr_latex_()
    assert shown.startswith("$2000") and shown.count(")^2") == 2


def test_above_three_variables_there_is_only_the_plain_name(solved):
    q = solved("powell_singular").iterations[0].model
    assert q._repr_latex_() is None and repr(q) == "<Quadratic in 4 variables>"
    assert type(q + q) is type(2 * q) is type(q) and (q + q)._repr_latex_() is None
    assert repr(COLLINEAR.lagrange(0)) == "<Quadratic in 2 variables>"


def test_a_long_sum_keeps_each_point_once_and_its_formula_is_true_there(solved):
    iterations = solved("himmelblau").iterations[:12]
    total = sum(it.model for it in iterations * 50) / 600
    points = np.unique(np.vstack([it.points for it in iterations]), axis=0)
    assert len(total._support.points) == len(points)
    assert_gives(total, points, total(points))


def test_where_no_formula_can_show_a_difference_does_no_work_for_one():
    it = lfn.minimize(lfn.problems.trigonometric(30), record=True, max_evals=70).iterations[-1]
    models = [it.new_model, it.model]
    change = models[0] - models[1]
    assert not any("hessian" in vars(q) for q in (*models, change))  # It has not been expanded.
    assert np.allclose(change.hessian, models[0].hessian - models[1].hessian)
