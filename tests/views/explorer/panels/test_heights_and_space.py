"""The surface and the scene, against Q and ℓ themselves."""

import numpy as np
import pytest
from matplotlib.path import Path
from numpy.linalg import norm
from numpy.testing import assert_allclose

import lfn_viz as lfn
from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.plane import rotation
from lfn_viz.method.quadratic import Quadratic
from lfn_viz.views.explorer.figure import draw_frame
from lfn_viz.views.explorer.frame import Frame
from lfn_viz.views.explorer.layout.page import lay_out
from lfn_viz.views.explorer.panels.parts.level_surface import draw_level_surface, level_surface
from lfn_viz.views.explorer.panels.parts.stage import SIZE
from lfn_viz.views.explorer.replay import Replay
from lfn_viz.views.explorer.viewpoint import Viewpoint


def paint(run, k, phase, panel, turn, progress=1.0):
    frame = Frame(Replay(run), k, phase, Viewpoint(turn=turn), progress)
    return draw_frame(Canvas(), lay_out(len(run.x), panel), frame).figure, frame


@pytest.fixture
def in_space(drawn):
    """The points and heights of a part of the surface, from its front and its side."""

    def recover(run, k, phase, part, progress=1.0):
        views = []
        for turn in ((-90, 0), (0, 0)):
            figure, frame = paint(run, k, phase, "surface", turn, progress)
            (artist,) = drawn(figure, f"surface/{part}")
            is_line = hasattr(artist, "get_xydata")
            views.append(np.asarray(artist.get_xydata() if is_line else artist.get_offsets()))
        front, side = (xy[np.isfinite(views[1]).all(axis=1)] for xy in views)
        (centre, reach), ((middle,), half) = frame.focus, frame.height_range
        heights = frame.it.best_value + middle + half * side[:, 1] / SIZE[2]
        return centre + reach * np.column_stack([front[:, 0], side[:, 0]]) / SIZE[0], heights

    return recover


@pytest.mark.parametrize("k", [1, 20])
def test_the_mesh_is_f_the_rim_is_q_and_eta_is_their_gap(k, solved, in_space):
    run = solved("rosenbrock")
    it = next(it for it in run.iterations[k - 1 :] if it.eta)
    for part, function in {"F": run.objective, "point": run.objective}.items():
        points, heights = in_space(run, it.k, "step", part)
        near = np.abs(points - it.best_point).max(axis=1) < 9 * it.delta
        assert near.any()
        assert_allclose(heights[near], function(points[near].T), rtol=1e-8)
    points, heights = in_space(run, it.k, "step", "rim")
    assert_allclose(norm(points - it.best_point, axis=1), it.delta)
    assert_allclose(heights, it.model(points), rtol=1e-8)
    points, heights = in_space(run, it.k, "step", "eta")
    assert_allclose(points, [it.trial_point] * 2)
    assert_allclose(heights, [it.model(it.trial_point), it.trial_value], rtol=1e-8)


def test_every_corner_of_the_patch_lies_on_q(solved, drawn):
    """Facets are sorted by depth, so here the two views are turned only about the vertical."""
    it = solved("beale").iterations[2]
    figure, frame = paint(solved("beale"), 3, "model", "surface", (-90, 0))
    seen = np.vstack([path.vertices[:4] for path in drawn(figure, "surface/patch")[0].get_paths()])
    (centre, reach), ((middle,), half) = frame.focus, frame.height_range
    x, z = centre[0] + reach * seen[:, 0] / SIZE[0], middle + half * seen[:, 1] / SIZE[2]
    chord = np.sqrt(np.maximum(0, it.delta**2 - (x - it.best_point[0]) ** 2))
    y = it.best_point[1] + chord * np.linspace(-1, 1, 801)[:, None]
    along = it.model(np.dstack([x + 0 * y, y])) - it.best_value
    assert np.abs(along - z).min(axis=0).max() < 0.01 * half


@pytest.mark.parametrize("progress", [0.3, 1.0])
def test_the_model_bends_along_equation_1_19(progress, solved, in_space):
    it = solved("rosenbrock").iterations[0]
    points, heights = in_space(solved("rosenbrock"), 1, "update", "rim", progress)
    lagrange = (
        lfn.InterpolationSet(it.points).replace(it.dropped, it.trial_point).lagrange(it.dropped)
    )
    assert_allclose(heights, it.model(points) + progress * it.eta * lagrange(points), rtol=1e-8)


def test_in_the_collinear_example_it_only_tilts_about_a_line(solved, in_space, drawn):
    run = solved("collinear")
    (points, new), (_, old) = (in_space(run, 2, "update", part) for part in ("rim", "old model"))
    terms = np.column_stack([np.ones(len(points)), points])
    assert_allclose(terms @ np.linalg.lstsq(terms, new - old, rcond=None)[0], new - old, atol=1e-9)
    assert np.ptp(new - old) > 1
    hinge, _ = in_space(run, 2, "update", "zero")
    assert np.linalg.matrix_rank(hinge - hinge[0], 1e-6) == 1
    figure, _ = paint(run, 2, "update", "surface", (-60, 22))
    assert "only tilts" in drawn(figure, "surface/title")[0].get_text()


def covered(paths, places):
    rings = [ring for path in paths if len(path) for ring in path.to_polygons()]
    return sum(Path(ring).contains_points(places).astype(int) for ring in rings) % 2


def assert_covers_where_a_line_of_sight_meets(artists, height):
    """`height` is zero on the surface. Each sheet's first path is all of it."""
    places = np.random.default_rng(0).uniform(-0.7, 0.7, (600, 2))
    depths = np.linspace(-1, 1, 801)[:, None] * np.sqrt(0.98**2 - (places**2).sum(axis=1))
    signs = np.sign(height(np.dstack([np.broadcast_to(places, (801, 600, 2)), depths])))
    meetings = (np.diff(signs, axis=0) != 0).sum(axis=0)
    sheets = sum(covered(artist.get_paths()[:1], places) for artist in artists)
    assert meetings.any()
    assert (sheets != meetings).mean() < 0.02  # on the outline itself


@pytest.mark.parametrize(
    "curvatures",
    [(1, 2, 5), (-1, 2, 5), (-4, -1, 3), (-1, -2, -3), (0, 0, 0), (0, 0, 4), (0, 2, -2)],
)
@pytest.mark.parametrize("size", [1e-200, 1, 1e200])
def test_a_level_surface_is_right_for_any_hessian(curvatures, size, drawn):
    turn, through = rotation(20, 50), np.array([0.2, -0.3, 0.1])
    hessian = turn.T @ np.diag(curvatures) @ turn
    q = Quadratic.explicit(np.zeros(3), 0.0, size * np.array([0.3, -0.2, 0.4]), size * hessian)
    canvas = Canvas().lay_out(400, 430)
    draw_level_surface(canvas.square("scene", 0, 0, 380), level_surface(q, through), 1.0)
    assert_covers_where_a_line_of_sight_meets(
        drawn(canvas.figure, "scene/level"), lambda x: q(x) - q(through)
    )


def test_a_level_surface_as_thin_as_a_needle_is_in_one_piece(drawn):
    turn = rotation(20, 50)
    q = Quadratic.explicit(np.zeros(3), 0.0, np.zeros(3), turn.T @ np.diag([1, 1e4, 1e5]) @ turn)
    canvas = Canvas().lay_out(400, 430)
    draw_level_surface(canvas.square("scene", 0, 0, 380), level_surface(q, 0.6 * turn[0]), 1.0)
    (outline,) = drawn(canvas.figure, "scene/level")[0].get_paths()[0].to_polygons()
    assert norm(outline, axis=1).max() == pytest.approx(0.6 * norm(turn[0, :2]), rel=0.03)


@pytest.mark.parametrize("turn", [(-60, 22), (130, -40)])
def test_the_scene_shows_the_level_of_q_through_the_trial_point(turn, solved, drawn):
    run = solved("helical_valley")
    steps = (it for it in run.iterations[8:] if it.kind == "trust-region")
    it = next(it for it in steps if norm(it.step) > 0.9999 * it.delta)
    figure, frame = paint(run, it.k, "step", "overview", turn)
    centre, reach = frame.focus
    assert_covers_where_a_line_of_sight_meets(
        drawn(figure, "scene/level"),
        lambda x: it.model(centre + reach * x @ rotation(*turn)) - it.model(it.trial_point),
    )
    assert not drawn(figure, "scene/bands")


@pytest.mark.parametrize("turn", [(-60, 22), (120, -22)])
def test_a_model_step_is_at_the_deepest_colour_of_its_ball(turn, solved, drawn):
    run = solved("helical_valley")
    it = next(it for it in run.iterations if it.kind == "model")
    figure, frame = paint(run, it.k, "step", "overview", turn)
    (centre, reach), radius = frame.focus, max(0.1 * it.delta, it.rho)
    lagrange, axes = lfn.InterpolationSet(it.points).lagrange(it.dropped), rotation(*turn)
    for part, side in (("zero", 1), ("far zero", -1)):
        xy = drawn(figure, f"scene/{part}")[0].get_xydata()
        offsets = reach * xy[np.isfinite(xy[:, 0])] + axes[:2] @ (centre - it.best_point)
        depth = side * np.sqrt(np.maximum(0, radius**2 - (offsets**2).sum(axis=1)))
        on_sphere = it.best_point + np.column_stack([offsets, depth]) @ axes
        assert len(on_sphere) > 10
        assert np.abs(lagrange(on_sphere)).max() < 0.04 * abs(it.tau[it.dropped])
    bands = drawn(figure, "scene/bands")[0].get_paths()
    deepest = bands[-1 if it.tau[it.dropped] > 0 else 0]
    assert covered([deepest], [axes[:2] @ (it.best_point + 0.99 * it.step - centre) / reach]).all()
    assert not drawn(figure, "scene/level")


def words_of(figure, drawn, name):
    return [text.get_text() for text in drawn(figure, name)]


@pytest.mark.parametrize("phase", ["model", "step", "update"])
def test_a_view_inside_the_trust_region_has_no_wash_and_says_why(phase, solved, drawn):
    run = solved("rosenbrock_3d")
    it = next(it for it in run.iterations if it.kind == "model" and it.delta > 8 * it.rho)
    figure = lfn.plot_iteration(run, it.k, phase, panels="overview")
    for part in ("ball", "delta", "near wires"):
        assert not drawn(figure, f"scene/{part}")
    assert "trust region" not in words_of(figure, drawn, "legend/entry")
    if phase != "step":
        assert "Δ is beyond this view" in words_of(figure, drawn, "scene footer/note")[0]
    lines = {"model": 0, "step": 1, "update": 2}[phase]
    assert len(drawn(figure, "scene/headline")) == lines


def test_the_sphere_is_whole_after_a_model_step_that_moves_it(solved, drawn):
    run = solved("helical_valley")
    moves = (it for it in run.iterations if it.kind == "model" and it.fun < it.best_value)
    it = next(it for it in moves if it.delta == it.rho)
    figure, frame = paint(run, it.k, "update", "overview", (-60, 22))
    assert drawn(figure, "scene/ball")
    assert norm(it.x - frame.focus.centre) + it.delta < frame.focus.radius


def test_a_step_to_the_minimiser_on_the_sphere_claims_no_touch(drawn, labelled):
    run = lfn.minimize(lambda x: x @ x, [3, 0, 0], rho_beg=1.5)
    it = run.iterations[0]
    assert norm(it.step) == pytest.approx(it.delta) and norm(it.trial_point) < 1e-9
    figure, frame = paint(run, 1, "step", "overview", (-60, 22))
    assert "least Q" in labelled and "they touch here" not in labelled
    assert "round its minimiser" in words_of(figure, drawn, "scene/title")[0]
    (trial,) = drawn(figure, "scene/trial")[0].get_offsets()
    (outline,) = drawn(figure, "scene/level")[0].get_paths()[0].to_polygons()
    assert_allclose(norm(outline - trial, axis=1) * frame.focus.radius, 0.6 * it.delta, rtol=0.03)
    assert not drawn(figure, "scene/level cut")


def test_a_clipped_level_is_dashed_where_it_is_cut_and_solid_where_it_turns_away(drawn):
    """The cylinder x² + z² = ¼, seen along z."""
    q = Quadratic.explicit(np.zeros(3), 0.0, np.zeros(3), np.diag([2.0, 0, 2]))
    canvas = Canvas().lay_out(400, 430)
    sheets = level_surface(q, np.array([0.5, 0, 0]))
    draw_level_surface(canvas.square("scene", 0, 0, 380), sheets, 1.0)
    for part, axis, distance in (("outline", 0, 0.5), ("cut", 1, np.sqrt(0.98**2 - 0.25))):
        line = drawn(canvas.figure, f"scene/level {part}")[0]
        along = line.get_xydata()[:, axis]
        assert np.isfinite(along).sum() > 20
        assert_allclose(np.abs(along[np.isfinite(along)]), distance, atol=0.01)
        assert line.is_dashed() == (part == "cut")
