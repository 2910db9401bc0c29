import numpy as np
import pytest

import lfn_viz as lfn
from lfn_viz.figures.steps import RADII

TURN = np.array([[0.8, -0.6], [0.6, 0.8]])
ANGLES = np.linspace(0, 2 * np.pi, 2001)
DISC = np.linspace(0, 1, 201)[:, None, None] * np.column_stack([np.cos(ANGLES), np.sin(ANGLES)])


def q(d, g, B):
    return d @ g + 0.5 * np.sum(d @ B * d, axis=-1)


@pytest.fixture
def shown(drawn):
    def look(view, delta):
        caption = view._picture(RADII.tolist().index(delta))[1].caption
        return caption, lambda name: drawn(view._canvas.figure, name)

    return look


@pytest.mark.parametrize(
    ("eigenvalues", "gamma", "delta", "words"),
    [
        ((1, 4), (1.5, 3), 2, "inside the trust region: μ = 0 "),
        ((1, 4), (1.5, 3), 1, "on the boundary:"),
        ((-1, 4), (1.5, 3), 1.5, "on the boundary:"),
        ((-1, 4), (0, 3), 0.5, "on the boundary: μ = 2 "),
        ((-1, 4), (0, 3), 1.5, "hard case: μ = 1 "),
        ((-3, -1), (0, 0), 1, "hard case: μ = 3 "),
        ((0, 0), (0, 0), 1, "inside"),
        ((1e-8, 4e-8), (3e-8, 3e-8), 1, "on the boundary:"),
        ((1, 4e6), (2e5, 3e6), 1, "on the boundary:"),
    ],
)
def test_the_step_is_lowest_in_the_disc_and_its_multiplier_fits(
    eigenvalues, gamma, delta, words, shown
):
    g, B = TURN @ gamma, TURN * eigenvalues @ TURN.T
    caption, find = shown(lfn.figures.step_curve(g, B), delta)
    size = np.abs([*eigenvalues, *gamma]).max()
    d, (mu, length) = (
        np.array(find(f"{panel}/trial")[0].get_offsets()[0]) for panel in ("plane", "graph")
    )
    assert words in caption
    assert length == pytest.approx(np.linalg.norm(d))
    assert length <= delta * (1 + 1e-12)
    assert q(d, g, B) <= q(delta * DISC, g, B).min() + 1e-12 * size
    np.testing.assert_allclose(B @ d + mu * d, -g, atol=1e-9 * size)
    assert np.linalg.norm(find("plane/curve")[0].get_xydata() - d, axis=1).min() < 0.03
    lower = find("plane/lower")[0].get_paths()[0].vertices
    assert (q(lower, g, B) <= q(d, g, B) + 0.01 * size).all()


def test_the_sliders_change_the_model_and_leave_nothing_behind(shown):
    view = lfn.figures.step_curve([1.5, 3], [[1, 0], [0, 4]])
    view.least_eigenvalue.value, view.slope.value = -2, 0.5
    _, find = shown(view, 1)
    (curve,), (grey,) = find("graph/length"), find("graph/not allowed")
    assert grey.get_paths()[0].vertices[:, 0].max() == 2
    for mu, length in curve.get_xydata()[curve.get_xdata() > 2.01]:
        assert length == pytest.approx(np.linalg.norm([0.5 / (mu - 2), 3 / (mu + 4)]))


def test_conjugate_gradients_turn_at_the_lowest_point_downhill(shown):
    g, B = np.array([1.5, 3]), np.diag([1.0, 4])
    view = lfn.figures.step_curve(g, B, cg=True)
    _, corner, end = shown(view, 2)[1]("plane/bound")[0].get_xydata()
    assert (g + B @ corner) @ g == pytest.approx(0, abs=1e-12)
    np.testing.assert_allclose(end, [-1.5, -0.75])
    _, corner, end = shown(view, 0.5)[1]("plane/bound")[0].get_xydata()
    np.testing.assert_allclose([corner, end], [-0.5 * g / np.linalg.norm(g)] * 2)


@pytest.mark.parametrize(
    ("g", "B"),
    [
        ([1, 2, 3], np.eye(3)),
        ([1, 2], [[1, 2], [0, 1]]),
        ([1, np.nan], np.eye(2)),
        ([1, 2], [1, 2]),
    ],
)
def test_a_bad_model_is_refused(g, B):
    with pytest.raises(ValueError, match=r"(gradient|hessian) must be"):
        lfn.figures.step_curve(g, B)
