import numpy as np
import pytest
from numpy.linalg import det, norm
from numpy.testing import assert_allclose

import lfn_viz as lfn
from lfn_viz import DegenerateSetError, InterpolationSet
from lfn_viz.method.interpolation import PointSet
from lfn_viz.method.start import axis_points
from lfn_viz.method.subproblems import model_step

COLLINEAR = np.array([[-1.0, 0], [0, 0], [1, 0], [0, 1]])
# new point, β, σ, ‖∇²ℓ_t⁺‖², and the slope of ℓ₄⁺ in y
EXACT = [
    ((1 / 2, 1 / 2), 3 / 32, [1 / 16, 1 / 4, 3 / 16, 1 / 4], [16, 16, 16 / 3, 0], 2),
    (
        (1 / 10, 11 / 10),
        363 / 20000,
        [111 / 10000, 121 / 2500, 121 / 10000, 121 / 100],
        [10000 / 111, 10000 / 121, 10000 / 121, 0],
        10 / 11,
    ),
    ((1, -1), 3, [3 / 2, 7, 5 / 2, 1], [2 / 3, 4 / 7, 2 / 5, 0], -1),
]
SHAPES = [(2, 1), (3, 1), (3, 2), (4, 2), (6, 2), (5, 3), (10, 3), (13, 6), (61, 30)]


@pytest.mark.parametrize(("new", "beta", "sigma", "squared_norms", "slope"), EXACT)
@pytest.mark.parametrize(
    ("angle", "shift", "scale"), [(0, 0, 1), (0.7, 0, 1), (0, 50, 1), (0, 0, 1e-6), (2, -3, 1e-4)]
)
def test_the_collinear_example(new, beta, sigma, squared_norms, slope, angle, shift, scale):
    turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])

    def moved(x):
        return scale * np.asarray(x) @ turn + shift

    points = InterpolationSet(moved(COLLINEAR))
    probes = np.random.default_rng(0).normal(size=(9, 2))
    x, y = probes.T
    for j, expected in enumerate([(x * x - x) / 2, 1 - x * x - y, (x * x + x) / 2, y]):
        assert_allclose(points.lagrange(j)(moved(probes)), expected, atol=1e-9)
    candidates = points.candidates(moved(new))
    assert_allclose(candidates.alpha * scale**4, [1 / 2, 2, 1 / 2, 0], atol=1e-9)
    assert candidates.beta / scale**4 == pytest.approx(beta, rel=1e-8)
    assert_allclose(candidates.sigma, sigma, rtol=1e-8)
    after = [points.replace(t, moved(new)).lagrange(t) for t in range(4)]
    assert_allclose([norm(q.hessian * scale**2) ** 2 for q in after], squared_norms, 1e-8, 1e-12)
    assert_allclose(after[3](moved(probes)), slope * y, atol=1e-8)  # (1.21)


@pytest.mark.parametrize("nudge", [(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1), (1, -1), (-1, 1)])
def test_a_real_run_makes_the_zero_change_whatever_the_last_bit(nudge):
    x0 = np.array(lfn.problems.collinear.x0)
    run = lfn.minimize(lfn.problems.collinear, x0 + nudge * np.abs(np.spacing(x0)))
    first, second = run.iterations[:2]
    assert (first.dropped, second.kind, second.dropped) == (1, "model", 3)
    assert second.eta == pytest.approx(2)
    assert second.frobenius_change < 1e-12


@pytest.mark.parametrize(("m", "n"), SHAPES)
def test_w_and_h_are_those_of_the_paper(m, n):
    random = np.random.default_rng(m)
    rows, origin = 3 * random.normal(size=(m, n)), random.normal(size=n)
    y, ones = rows - origin, np.ones((m, 1))
    border = np.hstack([ones, y])
    W = np.block([[0.5 * (y @ y.T) ** 2, border], [border.T, np.zeros((n + 1, n + 1))]])
    points = InterpolationSet(rows, origin)
    assert_allclose(points.W, W, rtol=1e-11)  # (2.16)
    assert_allclose(points.H @ W, np.eye(m + n + 1), atol=1e-7)
    assert_allclose(border.T @ points.H[:m, :m], 0, atol=1e-9)  # (2.13)
    hessian = (y.T * points.H[:m, 1]) @ y  # (2.11)
    assert_allclose(points.lagrange(1).hessian, hessian, atol=1e-10)


@pytest.mark.parametrize(("m", "n"), SHAPES)
def test_the_update_of_h_and_its_identities(m, n):
    random = np.random.default_rng(n)
    points = InterpolationSet(random.normal(size=(m, n)), np.zeros(n))
    bare = PointSet.of(points.points, points.origin)  # (2.19) alone: `replace` may invert instead
    for _ in range(12):
        x, before = random.normal(size=n), points.H
        numbers = points.candidates(x)
        t = int(np.argmax(numbers.sigma))
        new, bare = points.replace(t, x), bare.replaced(t, bare.candidates(x))
        for H in (new.H, bare.scaled_H / bare.units):
            assert_allclose(H, np.linalg.inv(new.W), atol=1e-8 * np.abs(H).max())
        assert numbers.sigma[t] == pytest.approx(det(new.W) / det(points.W), rel=1e-7)
        squared_norm = norm(new.lagrange(t).hessian) ** 2
        assert squared_norm == pytest.approx(2 * numbers.alpha[t] / numbers.sigma[t], 1e-7, 1e-12)
        assert min(numbers.alpha.min(), numbers.beta) > -1e-8
        assert np.array_equal(points.H, before)
        assert np.array_equal(bare.points, new.points)
        points = new


@pytest.mark.parametrize(("m", "n"), [(4, 2), (5, 2), (5, 3), (6, 3), (7, 3)])
def test_the_poisedness_of_the_starting_set(m, n):
    """The bound is T. M. Ragonneau's."""
    centre = np.zeros(n)
    points = InterpolationSet(axis_points(centre, 0.5, m))
    functions = [points.lagrange(j) for j in range(m)]
    directions = np.random.default_rng(0).normal(size=(20000, n))
    ball = np.vstack([centre, 0.5 * directions / norm(directions, axis=1, keepdims=True)])
    largest = max(np.abs(q(ball)).max() for q in functions)
    assert largest == pytest.approx(1 + np.sqrt(2 * n + 1 - m), rel=1e-3)
    for q, x in zip(functions[1:], points.points[1:], strict=True):
        assert abs(q(model_step(q, centre, x[None], 0, 0.5))) >= np.abs(q(ball)).max() - 1e-12


CIRCLE = np.column_stack([np.cos(np.arange(6.0)), np.sin(np.arange(6.0))])


@pytest.mark.parametrize(
    ("rows", "condition"),
    [
        ([[0, 0], [1, 1], [2, 2]], 2),
        ([[0, 0], [1, 0]], 2),
        ([[0, 0, 1], [1, 0, 1], [0, 1, 1], [1, 1, 1], [2, 3, 1]], 2),
        ([[0, 0], [1, 0], [2, 0], [3, 0], [0, 1]], 1),
        ([[0, 0], [1, 0], [0, 1], [0, 1]], 1),
        (CIRCLE, 1),
        ([*CIRCLE, [0, 0]], 1),
    ],
)
def test_a_degenerate_set_names_its_condition(rows, condition):
    with pytest.raises(DegenerateSetError, match=rf"condition \({condition}\)") as caught:
        InterpolationSet(rows)
    assert caught.value.condition == condition


def test_mistakes_are_named_and_change_nothing():
    points = InterpolationSet(COLLINEAR)
    with pytest.raises(DegenerateSetError, match=r"condition \(2\)"):
        points.replace(3, [2, 0])
    with pytest.raises(ValueError, match="j must be an integer from 0 to 3"):
        points.lagrange(4)
    with pytest.raises(ValueError, match="x must be a point of 2"):
        points.replace(0, [1, 2, 3])
    with pytest.raises(ValueError, match="read-only"):
        points.points[0] = 7
    assert np.array_equal(points.points, COLLINEAR)
