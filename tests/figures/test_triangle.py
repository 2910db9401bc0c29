"""The triangle of (1.11) is true to scale, and claims a right angle only where there is one."""

import numpy as np
import pytest
from numpy.linalg import norm
from numpy.testing import assert_allclose

import lfn_viz as lfn
from lfn_viz.draw.text import number

P = lfn.problems


@pytest.fixture
def pixels(drawn):
    def corners_of(figure, name):
        (line,) = drawn(figure, name)
        return line.get_transform().transform(line.get_xydata())

    return corners_of


@pytest.mark.parametrize(
    ("solve", "is_right"),
    [
        (lambda: lfn.symmetric_broyden(P.quadratic_3d), True),
        (lambda: lfn.minimize(P.quadratic_2d), True),
        (lambda: lfn.minimize(P.quadratic_2d, record=False), True),
        (lambda: lfn.minimize(P.quadratic_2d, update="least-norm"), False),
    ],
)
def test_the_sides_on_the_page_are_in_proportion_to_the_norms(solve, is_right, pixels, drawn):
    run = solve()
    full = run if run.options.record else lfn.minimize(run.objective)
    it, truth = full.iterations[1], run.objective.hessian(run.x)
    old, new = it.model.hessian, it.new_model.hessian
    figure = lfn.figures.hessian_triangle(run, 2)
    sides = {"change": new - old, "old error": old - truth, "new error": new - truth}
    scales = [
        norm(np.diff(pixels(figure, f"triangle/{s}"), axis=0)) / norm(sides[s]) for s in sides
    ]
    assert_allclose(scales, scales[0], rtol=1e-9)
    assert bool(drawn(figure, "triangle/right angle")) == is_right


def test_the_fan_keeps_every_error_and_every_change(solved, pixels):
    run = solved("quadratic_3d")
    figure, truth = lfn.figures.hessian_triangle(run, 1), run.objective.hessian(run.x)
    rim, centre = pixels(figure, "fan/changes"), pixels(figure, "fan/errors")[0]
    errors = np.array([norm(it.model.hessian - truth) for it in run.iterations])
    changes = [it.frobenius_change for it in run.iterations]
    scale = norm(rim[0] - centre) / errors[0]
    assert_allclose(norm(rim[:-1] - centre, axis=1) / scale, errors, atol=1e-7)
    assert_allclose(norm(np.diff(rim, axis=0), axis=1) / scale, changes, atol=1e-7)


def test_a_triangle_without_area_is_explained(solved, drawn):
    run = solved("quadratic_2d")
    short = next(it.k for it in run.iterations if it.trial_value is None)
    for each, k in [(run, short), (solved("quadratic_2d", m=6), 1)]:
        figure = lfn.figures.hessian_triangle(each, k)
        assert drawn(figure, "triangle/verdict")[0].get_text() == "The Hessian does not change."
        assert figure._repr_png_().startswith(b"\x89PNG")


def test_bad_arguments_are_named(solved):
    with pytest.raises(ValueError, match="needs ∇²F"):
        lfn.figures.hessian_triangle(solved("helical_valley"), 1)
    with pytest.raises(ValueError, match="count from 1"):
        lfn.figures.hessian_triangle(solved("quadratic_2d"), 0)
    with pytest.raises(TypeError, match="result of minimize"):
        lfn.figures.hessian_triangle(P.quadratic_2d, 1)


def test_the_true_hessian_is_where_the_method_stopped_and_not_the_check():
    run = lfn.minimize(P.rosenbrock, rho_end=0.1)
    assert run.check.refutes
    truth = P.rosenbrock.hessian(run.iterations[-1].x)
    error = number(norm(run.iterations[0].model.hessian - truth))
    assert f"the old error is {error}," in lfn.figures.hessian_triangle(run, 1).get_label()
