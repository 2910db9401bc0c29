"""The figures of the swaps show the true Lagrange functions, and the method's true choice."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import lfn_viz as lfn
from lfn_viz.draw.plane import window_round

COLLINEAR = np.array([(-1, 0), (0, 0), (1, 0), (0, 1)])
SCATTERED = np.array([(0.1, 0), (1, 0.3), (-0.2, 0.9), (-1.1, 0.2), (0.3, -0.8), (0.9, 1.1)])
TURN = np.array([[0.8, 0.6], [-0.6, 0.8]])


@pytest.fixture
def notes(drawn):
    return lambda figure, t: [drawn(figure, f"t={t} footer/note {i}")[0].get_text() for i in (0, 1)]


def test_the_collinear_example_has_its_exact_numbers(notes):
    figure = lfn.figures.swaps(COLLINEAR, (1, -1))
    assert [notes(figure, t) for t in range(4)] == [
        ["σ = 1.5", "‖∇²ℓ₁⁺‖ = 0.816"],  # √(2/3)
        ["σ = 7", "‖∇²ℓ₂⁺‖ = 0.756"],  # √(4/7)
        ["σ = 2.5", "‖∇²ℓ₃⁺‖ = 0.632"],  # √(2/5)
        ["σ = 1", "‖∇²ℓ₄⁺‖ = 0: linear"],
    ]


@pytest.mark.parametrize("size", [1e-6, 1, 1e6])
def test_only_the_fourth_is_linear_after_turning_shifting_and_scaling(size, notes):
    *points, trial = size * (np.vstack([COLLINEAR, (0.1, 1.1)]) @ TURN + (30, -7))
    figure = lfn.figures.swaps(points, trial)
    assert ["linear" in notes(figure, t)[1] for t in range(4)] == [False, False, False, True]


@pytest.mark.parametrize("m", [3, 4, 5, 6])
def test_the_contours_are_those_of_the_new_lagrange_functions(m, drawn):
    points, trial = SCATTERED[:m], (0.45, 0.4)
    figure, window = lfn.figures.swaps(points, trial), window_round(np.vstack([points, trial]))
    for t in range(m):
        lagrange = lfn.InterpolationSet([*points[:t], trial, *points[t + 1 :]]).lagrange(t)
        for name, level in (("zero", 0), ("one", 1)):
            curve = drawn(figure, f"t={t}/{name}")[0].get_xydata()
            assert_allclose(np.nanmax(abs(lagrange(window.lift(curve)) - level)), 0, atol=0.02)
    assert figure._repr_png_().startswith(b"\x89PNG")


@pytest.mark.parametrize(("trial", "t", "condition"), [((0.5, 0), 3, 2), ((0, 1), 0, 1)])
def test_a_degenerate_swap_names_its_condition(trial, t, condition, notes):
    figure = lfn.figures.swaps(COLLINEAR, trial)
    assert notes(figure, t) == ["σ = 0", f"Condition ({condition}) fails"]


def covers(region, place):
    """By the even-odd rule, since a region may have holes."""
    (path,) = region.get_paths()
    rings = path.to_polygons() if len(path) else []
    return sum(type(path)(ring).contains_point(place) for ring in rings) % 2 == 1


@pytest.mark.parametrize(
    ("points", "best", "delta"),
    [
        (COLLINEAR, 1, 1),
        (COLLINEAR, 0, 1),
        (SCATTERED[:3], None, None),
        (SCATTERED[:5], 2, None),
        (1e-5 * SCATTERED + 40, 0, 1e-5),
    ],
)
def test_the_map_agrees_with_ratios_of_determinants(points, best, delta, drawn):
    figure, window, m = lfn.figures.swap_map(points, best, delta), window_round(points), len(points)
    omega = np.ones(m)
    if delta:
        omega = np.maximum(1, np.linalg.norm(points - points[best], axis=1) / delta) ** 3
    old, seen = lfn.InterpolationSet(window.project(points)), set()
    for place in np.random.default_rng(0).uniform(-0.7, 0.7, (80, 2)):
        scores = omega**2 * [abs(np.linalg.det(old.replace(t, place).W)) for t in range(m)]
        scores[np.arange(m) == best] = 0
        if np.sort(scores)[-2] < 0.9 * scores.max():
            shown = [t for t in range(m) if covers(drawn(figure, f"map/region {t}")[0], place)]
            assert shown == [scores.argmax()]
            seen.update(shown)
    assert len(seen) >= 2
    assert figure._repr_png_().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda f: f.swaps(np.eye(4, 3), (0, 0)), "points must be 3 to 6 rows"),
        (lambda f: f.swaps(COLLINEAR, (0, 0, 1)), "trial must be a point"),
        (lambda f: f.swaps(COLLINEAR, (0, np.nan)), "trial must be a point"),
        (lambda f: f.swap_map(COLLINEAR[:3]), r"condition \(2\) fails"),
        (lambda f: f.swap_map(COLLINEAR, best=4), "best must be an integer from 0 to 3"),
        (lambda f: f.swap_map(COLLINEAR, delta=1), "delta needs best"),
        (lambda f: f.swap_map(COLLINEAR, 0, 0), "delta must be a number"),
    ],
)
def test_bad_arguments_are_named(draw, message):
    with pytest.raises(ValueError, match=message):
        draw(lfn.figures)
