"""What lesson 10 tells the reader to see in the figure, read from the plotted data."""

import numpy as np
import pytest

import lfn_viz as lfn
from lfn_viz.figures.steps import RADII


@pytest.fixture
def look(drawn):
    """Sets the controls of the lesson's figure. Returns the points drawn under each name."""
    view = lfn.figures.step_curve([1.5, 3], [[1, 0], [0, 4]], cg=True)

    def points(name):
        (artist,) = drawn(view._canvas.figure, name)
        if name == "plane/lower":
            return np.vstack([path.vertices for path in artist.get_paths()])
        if name == "graph/not allowed":
            return artist.get_paths()[0].vertices
        return artist.get_xydata() if hasattr(artist, "get_xydata") else artist.get_offsets()

    def at(delta, least=1, slope=1.5):
        view.least_eigenvalue.value = least
        view.slope.value = slope
        view._picture(RADII.tolist().index(delta), 1.0)
        return points

    return at


def meetings(points, delta):
    """The μ at which the curve of lengths crosses the green line."""
    mu, length = points("graph/length").T
    return mu[1:][np.diff(length > delta)]


@pytest.mark.parametrize(("delta", "least"), [(0.25, 1), (1, 1), (1.5, 1), (0.5, -1), (1.5, -1)])
def test_the_shading_touches_the_circle_and_never_enters_it(look, delta, least):
    edge = look(delta, least)("plane/lower")
    assert np.linalg.norm(edge, axis=1).min() == pytest.approx(delta, abs=0.01)


def test_the_multiplier_falls_to_0_and_the_step_stops_growing_at_1_7(look):
    diamonds = np.array([look(delta)("graph/trial")[0] for delta in (0.5, 1, 1.65, 1.7, 2)])
    mu, length = diamonds.T
    assert mu[0] > mu[1] > mu[2] > mu[3] == mu[4] == 0
    assert length[2] < length[3] == pytest.approx(length[4])
    mu, length = look(1)("graph/length").T
    assert (np.diff(length[mu >= 0]) < 0).all()


def test_on_a_saddle_the_line_meets_the_curve_three_times_on_the_plot_and_the_greatest_is_the_step(
    look,
):
    points = look(1.5, least=-1)
    *others, greatest = meetings(points, 1.5)
    assert len(others) == 2
    assert max(others) < points("graph/not allowed")[:, 0].max() == 1
    assert points("graph/trial")[0, 0] == pytest.approx(greatest, abs=0.05)


def test_the_peak_narrows_and_is_gone_in_the_hard_case(look):
    widths = [np.ptp(meetings(look(1.5, -1, slope), 1.5)[-2:]) for slope in (1.5, 0.5, 0.1)]
    assert widths[0] > widths[1] > widths[2] > 0
    points = look(1.5, least=-1, slope=0)
    mu, length = points("graph/length").T
    assert length[mu >= 1].max() == pytest.approx(0.6)
    np.testing.assert_allclose(points("graph/trial"), [[1, 1.5]])
    edge = points("plane/lower")
    for side in (edge[edge[:, 0] < 0], edge[edge[:, 0] > 0]):
        assert np.linalg.norm(side, axis=1).min() == pytest.approx(1.5, abs=0.01)


def test_conjugate_gradients_turn_from_radius_1_and_miss_the_hard_case(look):
    for delta, turns in ((0.95, False), (1, True)):
        _, corner, end = look(delta)("plane/bound")
        assert np.allclose(corner, end) != turns
    points = look(1.5, least=-1, slope=0)
    assert not points("plane/bound")[:, 0].any()
    np.testing.assert_allclose(points("plane/untried"), [[0, -0.75]])
