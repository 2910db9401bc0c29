"""Quadratics can be typed as the paper writes them."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import lfn_viz as lfn

COLLINEAR = lfn.InterpolationSet([(-1, 0), (0, 0), (1, 0), (0, 1)])


def test_2_1_is_a_sum_of_lagrange_functions():
    random = np.random.default_rng(0)
    S, values = lfn.InterpolationSet(random.normal(size=(7, 3))), random.normal(size=7)
    Q = sum(v * S.lagrange(j) for j, v in enumerate(values))
    assert_allclose(Q(S.points), values, atol=1e-11)
    assert sum(S.lagrange(j) for j in range(7))._repr_latex_() == "$1$"  # (2.21)
    assert_allclose(Q.hessian, S.interpolate(values).hessian, atol=1e-11)


@pytest.mark.parametrize("update", ["least-change", "diagonal"])
def test_1_19_gives_the_next_model(update, solved):
    for it in solved("himmelblau", update=update).iterations[:15]:
        if it.dropped is not None:
            Q = it.model + it.eta * it.new_lagrange(it.dropped)
            assert_allclose(Q(it.points), it.new_model(it.points), rtol=1e-8, atol=1e-9)
            change = np.linalg.norm((it.new_model - it.model).hessian)
            assert change == pytest.approx(it.frobenius_change, abs=1e-9)


def test_every_operator_acts_on_the_values(solved):
    first, second = solved("quadratic_2d").iterations[:2]
    x = np.random.default_rng(1).normal(size=(9, 2))
    quadratics = [first.model, second.model, first.lagrange(1), second.lagrange(3)]
    quadratics.append(COLLINEAR.lagrange(0))
    operations = [
        lambda a, b: a + b,
        lambda a, b: a - b,
        lambda a, b: -a * 3 + b / 4,
        lambda a, b: 2 - a + (b - np.float64(1.5)) + 1,
    ]
    for p in quadratics:
        for q in quadratics:
            for operation in operations:
                assert_allclose(operation(p, q)(x), operation(p(x), q(x)), atol=1e-10)


def test_what_is_no_quadratic_is_refused(solved):
    q = COLLINEAR.lagrange(0)
    with pytest.raises(TypeError, match="unsupported operand"):
        q * q
    with pytest.raises(ValueError, match=r"2 variables.*3 variables"):
        q - solved("quadratic_3d").iterations[0].model
