"""The key to the close-up: blue lines on the edges between the greys mean a good model."""

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from numpy.linalg import norm

import lfn_viz as lfn
from lfn_viz.draw import style
from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.contours import unit_grid
from lfn_viz.draw.ground import ground_levels
from lfn_viz.views.explorer.figure import draw_frame
from lfn_viz.views.explorer.frame import Frame
from lfn_viz.views.explorer.ground.sampling import Sample
from lfn_viz.views.explorer.layout.page import lay_out
from lfn_viz.views.explorer.replay import Replay

CANVAS = Canvas()
PIXEL = 2 / 380  # in the close-up's coordinates


def close_up(replay, k, phase="model"):
    frame = Frame(replay, k, phase)
    return draw_frame(CANVAS, lay_out(replay.n, "close-up"), frame).figure, frame


def curves(artists):
    """Each unbroken piece of these lines."""
    xy = np.vstack([np.full((1, 2), np.nan), *(artist.get_xydata() for artist in artists)])
    pieces = np.split(xy, np.flatnonzero(np.isnan(xy[:, 0])))
    return [piece[1:] for piece in pieces if len(piece) > 2]


def gaps(points, lines):
    """From each point to the nearest of these lines."""
    starts = np.vstack([line[:-1] for line in lines])
    along = np.vstack([np.diff(line, axis=0) for line in lines])
    offsets = points[:, None] - starts
    shares = (offsets * along).sum(axis=-1) / np.maximum((along**2).sum(axis=-1), 1e-300)
    return norm(offsets - np.clip(shares, 0, 1)[..., None] * along, axis=-1).min(axis=1)


def grey_at(figure, panel, xy):
    figure.canvas.draw()
    (axes,) = (axes for axes in figure.axes if axes.get_label() == panel)
    x, y = axes.transData.transform(xy).astype(int)
    return np.asarray(figure.canvas.buffer_rgba())[::-1][y, x, 0] / 255


def texts(figure, drawn, name):
    return [text.get_text() for text in drawn(figure, name)]


@pytest.mark.parametrize(("name", "m"), [("quadratic_2d", 6), ("quadratic_3d", 10)])
def test_a_perfect_model_lies_on_the_edges_early_and_late(name, m, solved, drawn):
    replay = Replay(solved(name, m=m, rho_end=1e-4))
    for k in (1, 2, replay.run.nit // 2, replay.run.nit):
        figure, _ = close_up(replay, k)
        blue = curves(drawn(figure, "close-up/model"))
        assert len(blue) >= 4
        assert gaps(np.vstack(blue), curves(drawn(figure, "close-up/edges"))).max() < 1.5 * PIXEL
        assert not drawn(figure, "close-up/beyond")


def test_a_wrong_model_crosses_the_edges(solved, drawn):
    figure, _ = close_up(Replay(solved("quadratic_2d", m=5)), 1)
    blue, edges = (curves(drawn(figure, f"close-up/{part}")) for part in ("model", "edges"))
    assert gaps(np.vstack(blue), edges).max() > 5 * PIXEL


@pytest.mark.parametrize("name", ["quadratic_2d", "quadratic_3d"])
@pytest.mark.parametrize("phase", ["model", "update"])
def test_contours_are_level_curves_of_q_at_the_heights_of_the_edges(name, phase, solved, drawn):
    run = solved(name)
    figure, frame = close_up(Replay(run), 1, phase)
    model = run.iterations[0].new_model if phase == "update" else run.iterations[0].model
    blue = [frame.plane.lift(curve) for curve in curves(drawn(figure, "close-up/model"))]
    assert norm(np.vstack(blue) - frame.region.centre, axis=1).max() < 1.001 * frame.region.radius

    heights = [model(curve) for curve in blue]
    tolerance = 1e-3 * np.ptp(np.concatenate(heights))
    assert len(heights) >= 4
    assert max(map(np.ptp, heights)) < tolerance

    (ground,) = drawn(figure, "close-up/ground")
    tops = [run.objective(frame.plane.lift(band.vertices).T).max() for band in ground.get_paths()]
    for along_curve in heights:
        assert np.abs(along_curve.mean() - np.array(tops)).min() < tolerance
    assert (np.diff(ground.get_facecolor()[:, 0]) < -0.04).all()  # which a projector can show


@pytest.mark.parametrize("name", ["rosenbrock", "quadratic_2d", "helical_valley"])
@pytest.mark.parametrize("sample", [True, False])
def test_the_trust_region_holds_enough_lines_throughout_a_run(name, sample, solved, drawn):
    """A model that is far flatter than F has few lines, and the edges among them show that."""
    replay = Replay(solved(name), sample)
    blue_counts = []
    for k in np.linspace(1, replay.run.nit, 20).astype(int):
        figure, frame = close_up(replay, k)
        blue = curves(drawn(figure, "close-up/model") + drawn(figure, "close-up/beyond"))
        blue_counts.append(len(blue))
        centre, delta = frame.region
        edges_inside = [
            edge
            for edge in curves(drawn(figure, "close-up/edges"))
            if norm(frame.plane.lift(edge) - centre, axis=1).min() < delta
        ]
        assert len(edges_inside if sample else blue) >= 3
    assert min(blue_counts) >= 1
    assert np.median(blue_counts) >= 5


def test_dotted_lines_are_heights_that_f_does_not_reach(solved, drawn):
    run = solved("rosenbrock")
    figure, frame = close_up(Replay(run), 1)
    dotted = np.vstack(curves(drawn(figure, "close-up/beyond")))
    assert (
        run.iterations[0].model(frame.plane.lift(dotted)).max()
        < run.objective(frame.plane.lift(unit_grid(101)).T).min() + 0.1
    )
    figure, _ = close_up(Replay(run, sample=False), 1)
    assert not drawn(figure, "close-up/beyond") + drawn(figure, "close-up/edges")


def test_noise_has_greys_but_no_tangle_of_lines(drawn):
    replay = Replay(lfn.minimize(lfn.problems.noisy(lfn.problems.quadratic_2d, 1e-3)))
    assert drawn(close_up(replay, 1)[0], "close-up/edges")
    figure, _ = close_up(replay, -1)
    assert drawn(figure, "close-up/ground") and not drawn(figure, "close-up/edges")


def test_the_ground_holds_still_while_the_view_does(solved):
    replay = Replay(solved("rosenbrock"))
    k = next(k for k in range(20, 99) if replay.views[k] is replay.views[k - 1])
    first = replay.relief(Frame(replay, k, "model").plane).levels
    other = Replay(replay.run)
    assert (other.relief(Frame(other, k + 1, "update").plane).levels == first).all()


@pytest.mark.parametrize("width", [0.1, 0.02])
def test_the_edges_lie_in_a_dip_and_not_on_its_plateau(width):
    values = 1 - np.exp(-(unit_grid(101) ** 2).sum(axis=-1) / width**2)
    levels = ground_levels(values)
    assert len(levels) >= 3
    assert levels.max() < 0.9999


@pytest.mark.parametrize("width", [0.04, 1e-4])
@pytest.mark.parametrize("vectorized", [False, True])
def test_a_plateau_round_a_narrow_dip_is_dark_and_not_called_flat(width, vectorized, drawn):
    def dip(x):
        return 1 - np.exp(-((x[0] - 0.3137) ** 2 + (x[1] - 0.2713) ** 2) / width**2)

    problem = lfn.Problem("dip", dip, (0.3137, 0.2713 + width / 2), vectorized=vectorized)
    figure = lfn.plot_iteration(lfn.minimize(problem, rho_beg=5, max_evals=12), 1, "model")
    darkest = to_rgb(style.GROUND[1])[0]
    assert grey_at(figure, "close-up", (0.95, 0.8)) == pytest.approx(darkest, abs=0.01)
    assert grey_at(figure, "overview", (4.0, 7.0)) == pytest.approx(darkest, abs=0.01)
    assert "flat" not in str(texts(figure, drawn, "close-up/note"))
    assert "flat" not in str(texts(figure, drawn, "overview/title"))


def test_the_fit_of_a_spectral_line_is_never_called_flat(drawn):
    wavelengths = np.linspace(656, 656.6, 61)

    def line(x):
        return x[0] * np.exp(-0.5 * ((wavelengths - x[1]) / 0.04) ** 2)

    def misfit(x):
        return np.sum((line(x) - line((3, 656.28))) ** 2)

    run = lfn.minimize(misfit, [2, 656.25], scale="auto", max_evals=30)
    for k in (1, 6):
        figure = lfn.plot_iteration(run, k, "model", panels="close-up")
        assert "flat" not in str(texts(figure, drawn, "close-up/note"))
        assert grey_at(figure, "close-up", (0.6, 0.85)) < 0.7


@pytest.mark.parametrize("value", [0.0, 0.1, -7e9])
@pytest.mark.parametrize("n", [2, 3])
def test_equal_values_have_no_tint(value, n, drawn):
    run = lfn.minimize(lambda x: value, np.full(n, 0.3))
    for k, phase in ((1, "model"), (run.nit // 2, "update"), (run.nit, None)):
        figure = lfn.plot_iteration(run, k, phase, panels="close-up")
        assert not drawn(figure, "close-up/descent")
        assert "Q < best F" not in texts(figure, drawn, "legend/entry")
        assert "F is flat here" in texts(figure, drawn, "close-up/note")


def test_ground_that_was_left_out_is_not_called_undefined(solved, drawn, monkeypatch):
    def left_half_only(self, lift, side, seconds):
        across = unit_grid(side)[..., 0]
        return Sample(np.where(across > 0, np.nan, across), "one\ntwo", across > 0)

    monkeypatch.setattr("lfn_viz.views.explorer.ground.sampling.Sampler.sample", left_half_only)
    figure = lfn.plot_iteration(solved("rosenbrock"), 1, "step")
    for panel in ("overview", "close-up"):
        assert drawn(figure, f"{panel}/unsampled") and not drawn(figure, f"{panel}/undefined")
        assert texts(figure, drawn, f"{panel}/note") == ["one", "two"]
    assert "F not sampled" in texts(figure, drawn, "legend/entry")
