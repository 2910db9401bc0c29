"""`plot_iteration(..., ax=ax)`: our picture on the user's Axes, tested by its plotted data."""

import io
from itertools import pairwise

import ipywidgets
import matplotlib as mpl
import numpy as np
import pytest
from matplotlib import pyplot as plt
from matplotlib.animation import FuncAnimation
from matplotlib.colors import same_color
from matplotlib.figure import Figure
from numpy.testing import assert_allclose
from PIL import Image
from pypdf import PdfReader

import lfn_viz as lfn
from lfn_viz.draw import style
from lfn_viz.draw.contours import unit_grid
from lfn_viz.views.explorer.ground.sampling import Sample, Sampler

TIMES = np.arange(0, 600, 60)
REGION = r"trust region $\Delta$"


def misfit(p):
    """Badly scaled, and undefined in places."""
    if p[1] < 0.002:
        return np.nan
    return np.sum((p[0] * np.exp(-p[1] * TIMES) - 4000 * np.exp(-0.005 * TIMES)) ** 2)


@pytest.fixture(scope="module")
def scaled():
    return lfn.minimize(misfit, [3000, 0.01], scale="auto")


@pytest.fixture(autouse=True)
def no_figure_is_left_open():
    yield
    plt.close("all")


def new_axes():
    return Figure().add_subplot()


def labelled(ax):
    handles, labels = ax.get_legend_handles_labels()
    assert len(set(labels)) == len(labels)
    return dict(zip(labels, handles, strict=True))


def points_of(ax, label):
    xy = labelled(ax)[label].get_xydata()
    return xy[np.isfinite(xy).all(axis=1)]


@pytest.mark.parametrize("k", [1, 3, 25])
def test_the_close_up_of_a_scaled_run_is_in_the_users_coordinates(k, scaled):
    ax, it = new_axes(), scaled.iterations[k - 1]
    assert lfn.plot_iteration(scaled, k, "choose", ax=ax) is ax
    assert_allclose(points_of(ax, "points"), scaled.scale * it.points)
    assert_allclose(points_of(ax, "best point")[0], scaled.scale * it.best_point)
    circle = points_of(ax, REGION)
    assert_allclose(np.linalg.norm(circle / scaled.scale - it.best_point, axis=1), it.delta)

    ax.figure.set_size_inches(9, 3)
    ax.figure.draw_without_rendering()
    on_page = ax.transData.transform(circle)
    assert np.ptp(on_page[:, 0]) == pytest.approx(np.ptp(on_page[:, 1]))
    assert all(ax.bbox.contains(*xy) for xy in on_page)
    assert len(ax.get_xticklabels()) > 2


def test_the_ground_is_f_and_the_blue_lines_are_q_at_the_same_heights(scaled):
    ax, it = lfn.plot_iteration(scaled, 2, "model", ax=new_axes()), scaled.iterations[1]
    levels = np.array(ax.collections[-1].levels[1:-1])
    (edges,) = [line.get_xydata() for line in ax.lines if line.get_color() == style.EDGE]
    on_edges = np.array([misfit(x) for x in edges if np.isfinite(x).all()])
    on_lines = it.model(points_of(ax, "model $Q$") / scaled.scale)
    for heights in (on_edges[np.isfinite(on_edges)], on_lines):
        assert len(heights) > 20
        assert np.abs(heights[:, None] / levels - 1).min(axis=1).max() < 0.02


def test_each_phase_shows_only_what_it_has_decided(solved):
    run = solved("himmelblau")
    it = run.iterations[0]
    shown = {
        phase: lfn.plot_iteration(run, 1, phase, ax=new_axes())
        for phase in ("model", "step", "choose", "update")
    }
    decided = {"trial point", "will leave", "has left"}
    assert [labelled(ax).keys() & decided for ax in shown.values()] == [
        set(),
        {"trial point"},
        {"trial point", "will leave"},
        {"has left"},
    ]
    assert_allclose(points_of(shown["step"], "trial point")[0], it.trial_point)
    assert_allclose(points_of(shown["choose"], "will leave")[0], it.points[it.dropped])
    assert_allclose(points_of(shown["update"], "points"), run.iterations[1].points)
    radii = np.linalg.norm(points_of(shown["update"], REGION) - it.x, axis=1)
    assert_allclose(radii, it.new_delta)
    assert same_color(labelled(shown["choose"])["will leave"].get_mfc(), style.LEAVING)


def test_a_short_step_and_a_model_step(solved):
    run = solved("himmelblau")
    short = next(it for it in run.iterations if it.trial_value is None)
    assert "not tried" in labelled(lfn.plot_iteration(run, short.k, ax=new_axes()))
    model = next(it for it in run.iterations if it.kind == "model")
    labels = labelled(lfn.plot_iteration(run, model.k, "step", ax=new_axes()))
    assert r"$\ell > 0$" in labels and "model $Q$" not in labels


def test_the_lagrange_panel_draws_the_levels_of_the_chosen_function(scaled):
    ax = lfn.plot_iteration(scaled, 2, ax=new_axes(), panels="lagrange", lagrange=1)
    for level in (0, 1):
        curve = points_of(ax, rf"$\ell = {level}$") / scaled.scale
        assert_allclose(scaled.iterations[1].lagrange(1)(curve), level, atol=0.01)


@pytest.mark.parametrize("sample", [True, False])
def test_the_overview_has_the_path_and_marks_where_f_has_no_value(sample, scaled):
    ax = lfn.plot_iteration(scaled, -1, ax=new_axes(), panels=["overview"], sample=sample)
    path = points_of(ax, "best points so far")
    assert_allclose(path[0], (3000, 0.01))
    assert_allclose(path[2:], [scaled.scale * it.x for it in scaled.iterations])
    assert ("no value of $F$" in labelled(ax)) == sample  # Beyond the run's values it is unknown.
    assert any("run’s values" in label for label in labelled(ax)) != sample


@pytest.mark.parametrize("panel", ["close-up", "lagrange", "overview"])
def test_limits_that_the_user_has_set_are_kept_and_filled(panel, solved):
    ax = new_axes()
    ax.set(xlim=(-8, 9), ylim=(-3, 7))
    lfn.plot_iteration(solved("himmelblau"), 1, ax=ax, panels=panel)
    assert (ax.get_xlim(), ax.get_ylim()) == ((-8, 9), (-3, 7))
    filled = np.vstack([path.vertices for path in ax.collections[0].get_paths()])
    assert (filled.min(axis=0) <= (-8, -3)).all() and (filled.max(axis=0) >= (9, 7)).all()


def test_a_long_thin_window_has_a_true_ground_and_keeps_its_shape():
    run, ax = lfn.minimize(misfit, [3000, 0.01]), new_axes()
    ax.set(xlim=(2000, 5000), ylim=(0, 0.012))
    lfn.plot_iteration(run, 2, "model", ax=ax)
    (hatched,) = ax.collections[0].get_paths()
    assert hatched.vertices[:, 1].max() == pytest.approx(0.002, abs=5e-4)
    assert ax.get_aspect() == "auto" and "$F$ (dark is high)" in labelled(ax)


def test_log_axes_keep_their_width_and_get_a_true_ground_at_every_size(scaled):
    ax = new_axes()
    ax.set(xscale="log", yscale="log")
    lfn.plot_iteration(scaled, 3, ax=ax).figure.draw_without_rendering()
    assert min(ax.bbox.size) > 200
    assert ax.viewLim.contains(*points_of(ax, "best point")[0])

    ax = new_axes()
    ax.set(xscale="log", yscale="log", xlim=(100, 1e5), ylim=(1e-5, 1))
    lfn.plot_iteration(scaled, -1, ax=ax, panels="overview")
    (hatched,) = ax.collections[0].get_paths()
    assert hatched.vertices[:, 1].max() == pytest.approx(0.002, rel=0.5)


def test_a_picture_below_zero_is_refused_on_a_log_axis(solved):
    ax = new_axes()
    ax.set(xscale="log")
    with pytest.raises(ValueError, match="below 0"):
        lfn.plot_iteration(solved("rosenbrock"), 5, ax=ax)


@pytest.mark.parametrize("panel", ["close-up", "lagrange", "overview"])
def test_an_inverted_axis_stays_so(panel, scaled):
    ax, upright = new_axes(), lfn.plot_iteration(scaled, 2, ax=new_axes(), panels=panel)
    ax.invert_yaxis()
    lfn.plot_iteration(scaled, 2, ax=ax, panels=panel)
    assert (ax.get_xlim(), ax.get_ylim()) == (upright.get_xlim(), upright.get_ylim()[::-1])


def greys_near(ax, point, pixels=6):
    """As a printer would make them, from 0 for black to 255."""
    file = io.BytesIO()
    ax.figure.savefig(file, format="png")
    x, y = ax.transData.transform(point).round().astype(int)
    page = np.asarray(Image.open(file).convert("L"), int)[::-1]
    return page[y - pixels : y + pixels + 1, x - pixels : x + pixels + 1]


def test_a_failure_shows_on_a_dark_background():
    run = lfn.minimize(lambda x: x @ x if x[0] > 0.5 else np.nan, (3, 1), max_evals=12)
    with plt.style.context("dark_background"):
        ax = lfn.plot_iteration(run, -1, ax=new_axes(), panels="overview", sample=False)
        furthest = min(points_of(ax, "$F$ failed").tolist())
        assert greys_near(ax, furthest, pixels=10).max() > 140


def test_the_step_and_the_sign_of_l_can_be_read_in_grey(solved):
    run = solved("himmelblau")
    it = run.iterations[0]
    ax = lfn.plot_iteration(run, 1, "step", ax=new_axes())
    assert greys_near(ax, it.best_point + it.step / 2, pixels=3).min() < 90

    ax = lfn.plot_iteration(run, 1, "model", ax=new_axes(), panels="lagrange", lagrange=1)
    stripes = ax.collections[1]
    inside = np.vstack([path.vertices for path in stripes.get_paths()])
    assert stripes.hatches[0] and len(inside) > 20
    assert it.lagrange(1)(inside).max() < 0.01


def test_ground_that_was_not_sampled_is_not_called_undefined(solved, monkeypatch):
    def leaving_out_the_left(sampler, lift, side, seconds):
        x = lift(unit_grid(side))[..., 0]
        return Sample(np.where(x < 0, np.nan, x), unsampled=x < 0)

    monkeypatch.setattr(Sampler, "sample", leaving_out_the_left)
    ax = lfn.plot_iteration(solved("himmelblau"), 1, ax=new_axes(), panels="overview")
    assert "$F$ not sampled" in labelled(ax) and "no value of $F$" not in labelled(ax)


def test_late_ticks_do_not_overprint_on_a_small_axes(scaled):
    for k in range(scaled.nit - 30, scaled.nit, 5):
        ax = Figure((3, 3), layout="constrained").add_subplot()
        lfn.plot_iteration(scaled, k, ax=ax, sample=False).figure.draw_without_rendering()
        boxes = [label.get_window_extent() for label in ax.get_xticklabels()]
        assert not any(left.overlaps(right) for left, right in pairwise(boxes))


def test_sample_false_never_calls_f():
    calls = []
    run = lfn.minimize(lambda x: calls.append(x) or x @ x + x[0] ** 4, [1.5, 2])
    for panel in ("close-up", "lagrange", "overview"):
        lfn.plot_iteration(run, 2, ax=new_axes(), panels=panel, sample=False)
    assert len(calls) == run.nfev


def test_it_keeps_the_users_style_and_touches_nothing_else(solved):
    with plt.style.context(["ggplot", {"font.size": 17}]):
        figure, (ax, other) = plt.subplots(1, 2, layout="constrained")
        settings, children = dict(mpl.rcParams), figure.get_children()
        before = other.get_children()
        lfn.plot_iteration(solved("rosenbrock"), 3, ax=ax, title="$5 and $6")
        assert dict(mpl.rcParams) == settings and plt.get_fignums() == [figure.number]
        assert figure.get_children() == children and other.get_children() == before
        assert ax.get_xticklabels()[0].get_fontsize() == 17
        assert ax.plot([0, 1])[0].get_color() == other.plot([0, 1])[0].get_color()
        ax.legend()
        file = io.BytesIO()
        plt.savefig(file, format="pdf")
    (page,) = PdfReader(file).pages
    assert "$5 and $6" in page.extract_text() and "best point" in page.extract_text()
    assert not page.images


def test_in_interact_and_in_the_users_own_animation(solved, tmp_path):
    run, (figure, ax) = solved("rosenbrock"), plt.subplots(figsize=(2, 2))
    stars = []

    def show(k):
        ax.clear()
        lfn.plot_iteration(run, k, ax=ax)
        stars.append(points_of(ax, "best point")[0])
        assert ax.viewLim.contains(*stars[-1])

    FuncAnimation(figure, show, [1, 40, run.nit]).save(tmp_path / "a.gif", "pillow")
    assert Image.open(tmp_path / "a.gif").n_frames == 3
    assert np.ptp(ax.get_xlim()) < 1e-4

    ipywidgets.interactive(show, k=(1, run.nit)).children[0].value = 7
    assert_allclose(stars[-1], run.iterations[6].best_point)


@pytest.mark.parametrize(
    "run",
    [
        lfn.minimize(lambda x: 5.0, (0, 0)),
        lfn.minimize(lfn.problems.noisy(lambda x: x @ x, 1e-3), (1, 2)),
        lfn.symmetric_broyden(lfn.problems.quadratic_2d),
    ],
    ids=["constant", "noisy", "with gradients"],
)
@pytest.mark.parametrize("panel", ["close-up", "overview"])
def test_unusual_runs_have_their_best_point_in_view(run, panel):
    for k in (1, -1):
        ax = lfn.plot_iteration(run, k, "update", ax=new_axes(), panels=panel)
        ax.figure.draw_without_rendering()
        assert ax.viewLim.contains(*points_of(ax, "best point")[0])


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("quadratic_3d", {}, "2 variables.*Leave it out"),
        ("rosenbrock", {"panels": ["close-up", "lagrange"]}, "once for each Axes"),
        ("rosenbrock", {"panels": "surface"}, "leave ax= out"),
        ("rosenbrock", {"panels": [print]}, "called directly"),
        ("rosenbrock", {"projector": True}, "projector"),
        ("rosenbrock", {"title": 3}, "title must be text"),
    ],
)
def test_a_mistake_names_the_way_and_draws_nothing(name, options, words, solved):
    ax = new_axes()
    with pytest.raises((ValueError, TypeError), match=words):
        lfn.plot_iteration(solved(name), 1, ax=ax, **options)
    assert not ax.has_data()


def test_ax_must_be_one_ordinary_axes(solved):
    for wrong in (Figure().subplots(1, 2), Figure().add_subplot(projection="3d"), Figure()):
        with pytest.raises(TypeError, match="one ordinary matplotlib Axes"):
            lfn.plot_iteration(solved("rosenbrock"), 1, ax=wrong)
