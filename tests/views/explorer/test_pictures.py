"""The picture of an iteration, judged by its plotted data."""

import io
import sys
from itertools import combinations

import numpy as np
import pytest
from matplotlib.text import Text
from numpy.testing import assert_allclose

import lfn_viz as lfn
from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.plane import rotation
from lfn_viz.draw.text import point_name
from lfn_viz.views.explorer.figure import draw_frame
from lfn_viz.views.explorer.frame import Frame
from lfn_viz.views.explorer.layout.page import lay_out
from lfn_viz.views.explorer.panels import checked_panels
from lfn_viz.views.explorer.phases import PHASES, WHOLE
from lfn_viz.views.explorer.replay import Replay
from lfn_viz.views.explorer.viewpoint import Viewpoint

CANVAS = Canvas()


def paint(run, k, phase=WHOLE, **viewpoint):
    """The figure and the Frame. The figure is reused, as in the player."""
    frame = Frame(Replay(run), k, phase, Viewpoint(**viewpoint))
    return draw_frame(CANVAS, lay_out(frame.replay.n), frame).figure, frame


def vertices(artists):
    (artist,) = artists
    xy = np.asarray(artist.get_xydata() if hasattr(artist, "get_xydata") else artist.get_offsets())
    return xy[np.isfinite(xy).all(axis=1)]


def swaps(run):
    """Iterations that replace a point: the first, one in the middle and the last."""
    found = [it for it in run.iterations if it.dropped is not None]
    return found[0], found[len(found) // 2], found[-1]


def sphere(x):
    return (x[0] - 3) ** 2 + (x[1] - 4) ** 2


@pytest.mark.parametrize("name", ["rosenbrock", "helical_valley", "powell_singular"])
def test_close_up_shows_the_record_from_first_to_last(name, solved, drawn, labelled):
    for it in swaps(solved(name)):
        figure, frame = paint(solved(name), it.k, "choose")
        smaller = "rho" if it.rho < it.delta else "delta"
        offset = {
            part: frame.plane.lift(vertices(drawn(figure, f"close-up/{part}"))) - it.best_point
            for part in ("best", "trial", "delta", smaller)
        }
        assert_allclose(offset["best"], 0, atol=1e-8 * it.delta)
        assert_allclose(offset["trial"][0], it.step, atol=1e-8 * it.delta)
        assert_allclose(np.linalg.norm(offset["delta"], axis=1), it.delta, rtol=1e-8)
        assert_allclose(np.linalg.norm(offset[smaller], axis=1), it.rho, rtol=1e-6)
        assert frame.plane.distance(it.points[it.dropped]) < 1e-5
        markers = ("point", "off plane", "remote", "best", "leaving")
        shown = sum(len(a.get_offsets()) for m in markers for a in drawn(figure, f"close-up/{m}"))
        assert shown == len(it.points) + (it.dropped == it.best)

        labelled.clear()
        figure = draw_frame(Canvas(), lay_out(len(it.x), "close-up"), frame).figure
        assert len(vertices(drawn(figure, "close-up/labels"))) == len(labelled)
        words = " ".join(labelled).replace(",", "").split()
        assert {"Δ", *map(point_name, range(len(it.points)))} <= set(words)


@pytest.mark.parametrize(("phase", "row"), [("choose", None), ("update", None), ("model", 1)])
def test_lagrange_panel_marks_the_levels_zero_and_one(phase, row, solved, drawn):
    it = solved("quadratic_2d").iterations[0]
    figure, frame = paint(solved("quadratic_2d"), 1, phase, lagrange=row)
    points = lfn.InterpolationSet(it.points)
    points = points.replace(it.dropped, it.trial_point) if phase == "update" else points
    function = points.lagrange(it.dropped if row is None else row)
    for part, level in (("zero", 0), ("one", 1)):
        curve = frame.plane.lift(vertices(drawn(figure, f"lagrange/{part}")))
        assert len(curve) > 20
        assert_allclose(function(curve), level, atol=2e-3)


def test_the_panel_of_numbers_shows_scores_and_the_change_to_the_hessian(solved, drawn):
    it = solved("quadratic_3d").iterations[0]
    figure, _ = paint(solved("quadratic_3d"), 1, "choose")
    heights = np.array(
        [np.ptp(p.vertices[:, 1]) for p in drawn(figure, "numbers/ranking")[0].get_paths()]
    )
    assert_allclose(heights / heights.max(), it.scores / it.scores.max(), atol=1e-12)
    figure, _ = paint(solved("quadratic_3d"), 1, "update")
    for (i, j), change in np.ndenumerate(it.new_model.hessian - it.model.hessian):
        text = drawn(figure, f"numbers/entry {i} {j}")[0].get_text()
        assert float(text.replace("−", "-")) == pytest.approx(change, rel=0.05)


def test_history_is_the_record(solved, drawn):
    run = solved("rosenbrock")
    figure, _ = paint(run, 7)
    assert_allclose(
        10 ** vertices(drawn(figure, "values/F"))[:, 1], [i.fun for i in run.iterations]
    )
    assert_allclose(
        10 ** vertices(drawn(figure, "radii/rho"))[::2, 1], [i.rho for i in run.iterations]
    )
    assert vertices(drawn(figure, "values/cursor"))[0, 0] == 7
    (dots,) = drawn(figure, "changes/change")
    changes = np.array([it.frobenius_change for it in run.iterations])
    assert_allclose(10 ** dots.get_ydata()[changes > 0], changes[changes > 0])
    first = run.iterations[0]
    error = np.linalg.norm(first.model.hessian - run.objective.hessian(first.best_point))
    assert 10 ** vertices(drawn(figure, "changes/error"))[0, 1] == pytest.approx(error)


def test_a_short_step_does_not_look_like_the_zero_of_the_collinear_example(solved, drawn):
    run = solved("collinear")
    short = [it.k for it in run.iterations if it.trial_value is None]
    figure, _ = paint(run, short[0], "update")
    skipped, zeros = (vertices(drawn(figure, f"changes/{part}")) for part in ("no update", "zero"))
    assert skipped[:, 0].tolist() == short
    assert 2 in zeros[:, 0] and not set(short) & set(zeros[:, 0])
    axes = drawn(figure, "changes/zero")[0].axes
    rows = {tick.get_position()[1]: tick.get_text() for tick in axes.get_yticklabels()}
    assert (rows[zeros[0, 1]], rows[skipped[0, 1]]) == ("0", "none")
    assert axes.get_ylim()[0] < skipped[0, 1]
    assert drawn(figure, "numbers/title")[0].get_text() == "Hessian: no update"
    assert not drawn(figure, "numbers/matrix")
    assert drawn(paint(run, 2, "update")[0], "numbers/entry 0 0")[0].get_text() == "0"


def test_overview_shows_the_path_so_far_and_the_close_up(solved, drawn):
    run = solved("rosenbrock")
    figure, frame = paint(run, 20, "step")
    assert_allclose(
        vertices(drawn(figure, "overview/path"))[1:], [i.best_point for i in run.iterations[:20]]
    )
    corners = vertices(drawn(figure, "overview/view"))
    assert_allclose(np.abs(frame.plane.project(corners)), 1)
    figure, _ = paint(lfn.minimize(sphere, [0, 0]), 1)
    axes = drawn(figure, "overview/view")[0].axes
    assert axes.bbox.width / axes.viewLim.width == pytest.approx(
        axes.bbox.height / axes.viewLim.height
    )


def test_scale_bar_has_the_length_that_it_states(solved, drawn):
    figure, frame = paint(solved("rosenbrock"), 10)
    pixels = np.ptp(vertices(drawn(figure, "close-up footer/scale"))[:, 0])
    axes = drawn(figure, "close-up/best")[0].axes
    assert axes.bbox.width == pytest.approx(axes.bbox.height)
    stated = float(drawn(figure, "close-up footer/length")[0].get_text())
    assert pixels / axes.bbox.width * 2 * frame.plane.half_width == pytest.approx(stated)


@pytest.mark.parametrize("name", lfn.problems.named())
def test_the_trust_region_is_always_whole_and_the_view_mostly_holds_still(name, solved):
    replay = Replay(solved(name))
    for it, view in zip(replay.run.iterations, replay.views, strict=True):
        assert view.radius <= 5 * it.delta
        for phase, progress in (("model", 0.3), ("model", 1), ("update", 0.6), ("update", 1)):
            frame = Frame(replay, it.k, phase, progress=progress)
            centre, radius = frame.region
            assert np.abs(frame.plane.project(centre)).max() + radius / frame.plane.half_width < 1
    assert len(set(map(id, replay.views))) < 0.35 * len(replay.views)


def test_a_step_is_never_too_small_to_see(solved, drawn):
    run = solved("rosenbrock")
    steps = sorted(run.iterations, key=lambda it: np.linalg.norm(it.step) / it.delta)
    for it in steps[:30:6]:
        figure, _ = paint(run, it.k, "step")
        lens = "lens " * bool(drawn(figure, "close-up/lens"))
        trial = "untried" if it.trial_value is None and not lens else "trial"
        start, end = (vertices(drawn(figure, f"close-up/{lens}{part}")) for part in ("best", trial))
        assert np.linalg.norm(end - start) * 190 >= 22
        assert_allclose(
            (end - start)[0] / np.linalg.norm(end - start),
            it.step / np.linalg.norm(it.step),
            atol=1e-6,
        )
    assert drawn(paint(run, steps[0].k, "step")[0], "close-up/lens")


@pytest.mark.parametrize(
    ("panels", "listed", "unlisted"),
    [
        (["history"], {"no update"}, {"best", "trust region"}),
        (["overview"], {"best"}, {"trial", "model Q", "ρ"}),
        (["surface"], {"error η", "trial"}, {"Q < best F", "ρ", "off the plane"}),
        (["rules"], set(), {"best"}),
    ],
)
def test_the_legend_lists_only_what_the_panels_can_show(panels, listed, unlisted, solved, drawn):
    figure = lfn.plot_iteration(solved("rosenbrock"), 1, panels=panels)
    entries = {text.get_text() for text in drawn(figure, "legend/entry")}
    assert listed <= entries and not unlisted & entries


@pytest.mark.parametrize("name", ["rosenbrock", "helical_valley"])
def test_a_slide_is_16_by_9_with_the_close_up_largest(name, solved):
    figure = lfn.plot_iteration(solved(name), -1, projector=True)
    assert figure.bbox.width / figure.bbox.height == pytest.approx(16 / 9)
    heights = sorted((axes.bbox.height, axes.get_label()) for axes in figure.axes)
    assert heights[-1][1] == "close-up"
    assert heights[-1][0] > max(2 * heights[-2][0], 2 / 3 * figure.bbox.height)


def test_early_phases_do_not_give_away_later_ones(solved, drawn):
    seen = {}
    for phase in PHASES:
        figure, _ = paint(solved("quadratic_2d"), 1, phase)
        seen[phase] = {p for p in ("step", "leaving", "left") if drawn(figure, f"close-up/{p}")}
    assert list(seen.values()) == [set(), {"step"}, {"step", "leaving"}, {"step", "left"}]


@pytest.mark.parametrize("turn", [(-90, 90), (0, 0), (-60, 22)])
def test_scene_is_a_rigid_view_of_the_step(turn, solved, drawn):
    it = solved("helical_valley").iterations[0]
    figure, frame = paint(solved("helical_valley"), 1, "step", turn=turn)
    seen = (vertices(drawn(figure, "scene/trial")) - vertices(drawn(figure, "scene/best")))[
        0
    ] * frame.focus.radius
    expected = {(-90, 90): it.step[:2], (0, 0): it.step[1:]}.get(
        turn, rotation(*turn)[:2] @ it.step
    )
    assert_allclose(seen, expected, atol=1e-12)
    assert_allclose(rotation(*turn) @ rotation(*turn).T, np.eye(3), atol=1e-15)
    width = np.ptp(vertices(drawn(figure, "scene/delta"))[:, 0]) * frame.focus.radius
    assert width == pytest.approx(2 * it.delta)


def test_an_offset_plane_cuts_a_smaller_circle_and_misses_the_points(solved, drawn):
    it = solved("quadratic_3d").iterations[0]
    figure, frame = paint(solved("quadratic_3d"), 1, "model", plane=(0, 2), offset=0.6)
    circle = frame.plane.lift(vertices(drawn(figure, "close-up/delta"))) - it.best_point
    assert_allclose(circle[:, 1], 0.6 * it.delta)
    assert_allclose(np.hypot(circle[:, 0], circle[:, 2]), 0.8 * it.delta)
    assert not drawn(figure, "close-up/point")
    assert len(vertices(drawn(figure, "close-up/off plane"))) == 6


def test_one_variable_gives_curves_through_the_points(drawn):
    run = lfn.minimize(lambda x: np.cosh(x[0] - 1), -1.0, rho_beg=0.5)
    figure, _ = paint(run, 1, "model")
    points = vertices(drawn(figure, "close-up/point"))
    for part in ("faint model", "F"):
        curve = vertices(drawn(figure, f"close-up/{part}"))
        assert_allclose(np.interp(points[:, 0], *curve.T), points[:, 1], atol=2e-3)


def test_a_run_that_kept_only_scalars_draws_as_if_it_had_kept_all(drawn):
    problem = lfn.problems.trigonometric(12)
    runs = [lfn.minimize(problem, max_evals=80, record=record) for record in (None, True)]
    lean, full = (vertices(drawn(paint(run, 40, "model")[0], "close-up/model")) for run in runs)
    assert_allclose(lean, full)


def test_failed_points_are_marked(drawn):
    run = lfn.minimize(lambda x: np.nan if x[0] < -0.5 else sphere(x), [0, 0])
    figure, frame = paint(run, 1, "model")
    assert_allclose(
        frame.plane.lift(vertices(drawn(figure, "close-up/failed"))), [[-1, 0]], atol=1e-12
    )
    assert_allclose(vertices(drawn(figure, "overview/failed")), [[-1, 0]])
    ground = np.vstack([path.vertices for path in drawn(figure, "close-up/ground")[0].get_paths()])
    assert frame.plane.lift(ground)[:, 0].min() > -0.55


ODD_RUNS = {
    "constant": lambda: lfn.minimize(lambda x: 1.0, [0, 0]),
    "constant in 1-D": lambda: lfn.minimize(lambda x: 0.0, 0),
    "constant in 3-D": lambda: lfn.minimize(lambda x: 0.0, [0, 0, 0]),
    "starts at the minimum": lambda: lfn.minimize(lambda x: x @ x, [0, 0]),
    "flat valley": lambda: lfn.minimize(lambda x: (2 - np.cos(x[0]) + x[1] ** 2) ** 2, [0, 0]),
    "huge": lambda: lfn.minimize(lambda x: 1e150 * sphere(x), [0, 0]),
    "tiny": lambda: lfn.minimize(lambda x: 1e-150 * sphere(x), [0, 0]),
    "penalty": lambda: lfn.minimize(lambda x: 1e300 if x[1] > 4.5 else sphere(x), [0, 0]),
    "fails in 1-D": lambda: lfn.minimize(lambda x: np.nan if x[0] > 0.5 else -x[0], 0),
    "rounding": lambda: lfn.minimize(lfn.problems.rosenbrock, rho_end=1e-80),
    "far away": lambda: lfn.minimize(lambda x: sphere(x - 1e9), [1e9, 1e9]),
    "diverges": lambda: lfn.minimize(lambda x: x[0] + x[1], [0, 0]),
    "one iteration": lambda: lfn.minimize(lfn.problems.rosenbrock, max_evals=6),
    "noisy": lambda: lfn.minimize(lfn.problems.noisy(lfn.problems.quadratic_2d, 1e-3)),
    "diagonal": lambda: lfn.minimize(lfn.problems.quadratic_3d, update="diagonal"),
    "least norm": lambda: lfn.minimize(lfn.problems.quadratic_2d, update="least-norm"),
    "unguarded": lambda: lfn.minimize(lfn.problems.rosenbrock, safeguards=False),
    "no model steps": lambda: lfn.minimize(lfn.problems.beale, model_iterations=False),
    "Broyden": lambda: lfn.symmetric_broyden(lfn.problems.rosenbrock),
    "Broyden in 3-D": lambda: lfn.symmetric_broyden(lfn.problems.quadratic_3d),
    "thirty variables": lambda: lfn.minimize(lfn.problems.trigonometric(30), max_evals=90),
}


@pytest.mark.repeats  # the sweep of test_other_units.py
@pytest.mark.parametrize("name", ODD_RUNS)
def test_odd_runs_have_a_picture_in_every_panel(name, drawn):
    run = ODD_RUNS[name]()
    replay = Replay(run)
    panels = [*checked_panels(replay.n, None), *["surface"] * (replay.n == 2)]
    layout = lay_out(replay.n, panels, caption_length=260)
    for k in sorted({1, (run.nit + 1) // 2, run.nit}):
        for phase, progress in (*((phase, 1) for phase in (*PHASES, WHOLE)), ("model", 0.5)):
            canvas = draw_frame(CANVAS, layout, Frame(replay, k, phase, progress=progress))
            assert np.asarray(canvas.image()).std() > 10
            assert np.isfinite(vertices(drawn(canvas.figure, "close-up/best"))).all()
            assert drawn(canvas.figure, "lagrange/best")
            words = [t.get_text() for t in canvas.figure.findobj(Text) if t.get_visible()]
            assert not [text for text in words if "None" in text]


def test_quick_frames_do_not_depend_on_what_was_drawn_before(solved):
    replay = Replay(solved("rosenbrock"))
    used, layout, wanted = Canvas(), lay_out(2), Frame(replay, 30, "choose", Viewpoint())
    draw_frame(used, layout, Frame(Replay(solved("beale")), 3, "update", Viewpoint())).image(1.5)
    for k, phase in ((90, "model"), (2, "update"), (30, "step")):
        draw_frame(used, layout, Frame(replay, k, phase, Viewpoint())).image()
    again, fresh = (
        np.asarray(draw_frame(c, layout, wanted).image(), int) for c in (used, Canvas())
    )
    assert (np.abs(again - fresh).max(axis=2) > 30).mean() < 1e-4


@pytest.mark.parametrize("name", ["rosenbrock", "helical_valley"])
@pytest.mark.parametrize("projector", [False, True])
def test_no_text_overlaps_or_leaves_the_figure(name, projector, solved):
    for k, phase in ((1, "choose"), (40, "step"), (100, None), (solved(name).nit, "update")):
        figure = lfn.plot_iteration(solved(name), k, phase, title="A title", projector=projector)
        figure.canvas.draw()
        texts = [t for t in figure.findobj(Text) if t.get_visible() and t.get_gid()]
        boxes = {
            t: t.get_window_extent().padded(-2)
            for t in texts
            if "axis" not in t.get_gid() and t.get_text()
        }
        assert not [(a, b) for a, b in combinations(boxes, 2) if boxes[a].overlaps(boxes[b])]
        assert all(
            figure.bbox.contains(*box.p0) and figure.bbox.contains(*box.p1)
            for box in boxes.values()
        )


def test_a_figure_saves_as_usual_with_its_title_as_typed(solved, drawn):
    title = r"<b> costs $5 or $\x_1^ café"
    figure = lfn.plot_iteration(solved("collinear"), 2, title=title)
    assert drawn(figure, "title/text")[0].get_text() == title
    for kind, start in (("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")):
        figure.savefig(file := io.BytesIO(), format=kind)
        assert file.getvalue().startswith(start)
    assert figure._repr_png_().startswith(b"\x89PNG")
    assert (
        "matplotlib.pyplot" not in sys.modules or not sys.modules["matplotlib.pyplot"].get_fignums()
    )


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"k": 0}, "k must be an integer from 1 to"),
        ({"k": 10**6}, "k must be"),
        ({"phase": "later"}, "phase must be one of"),
        ({"k": -(10**6)}, "k must be"),
        ({"sample": "no"}, "sample must be"),
        ({"projector": 2}, "projector must be"),
        ({"panels": ["map"]}, "panels must be"),
        ({"lagrange": 5}, "lagrange must be an integer from 0 to 4"),
        ({"plane": (0, 1)}, "plane needs n ≥ 3"),
        ({"turn": 3}, "turn must be"),
    ],
)
def test_bad_arguments_are_named(given, message, solved):
    with pytest.raises(ValueError, match=message):
        lfn.plot_iteration(solved("rosenbrock"), **({"k": 1} | given))


def test_a_run_without_iterations_says_why():
    with pytest.raises(ValueError, match=r"before its first iteration.*max_evals"):
        lfn.plot_iteration(lfn.minimize(sphere, [0, 0], max_evals=2), 1)


@pytest.mark.parametrize("sign", [1, -1], ids=["wall", "pit"])
def test_the_graph_of_the_overview_is_not_flattened_by_what_is_far_from_the_path(sign, drawn):
    def fun(x):
        well = 4 * (x[0] ** -12 - x[0] ** -6)
        return well if x[0] > 0.7 else sign * well

    run = lfn.minimize(fun, [2], rho_beg=0.3)
    (path,) = drawn(lfn.plot_iteration(run, -1, panels="overview"), "overview/path")
    low, high = path.axes.get_ylim()
    assert low < path.get_ydata().min() and path.get_ydata().max() < high
    assert np.ptp(path.get_ydata()) > 0.05 * (high - low)


def test_the_history_does_not_plot_rounding_as_progress(drawn):
    run = lfn.minimize(lambda x: 1000 + lfn.problems.rosenbrock(x), [-1.2, 1], rho_end=1e-8)
    (curve,) = drawn(lfn.plot_iteration(run, -1, panels="history"), "values/F")
    is_rounding = np.array([it.fun for it in run.iterations]) < 1000 + 1e-12
    assert is_rounding.sum() > 1 and np.ptp(curve.get_ydata()[is_rounding]) == 0
