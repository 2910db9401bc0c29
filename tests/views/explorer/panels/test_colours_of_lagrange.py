"""One ℓ has one scale of colours in a frame, and the colour bar states it."""

import numpy as np
import pytest

import lfn_viz as lfn
from lfn_viz.draw.plane import rotation
from lfn_viz.views.explorer.frame import Frame
from lfn_viz.views.explorer.replay import Replay


def model_iterations(run):
    found = [it for it in run.iterations if it.kind == "model"]
    return found[0], found[len(found) // 2]


def stated_top(figure, drawn):
    (high,) = drawn(figure, "lagrange footer/high")
    plain = high.get_text().translate(str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789"))
    if "⁻" not in high.get_text():
        return float(plain)
    factor, _, power = plain.rpartition("×")
    return float(factor or 1) * 10.0 ** int(power.removeprefix("10"))


def assert_bands_hold(bands, top, value_at):
    """Ten bands: eight of equal width from -top to top, and one beyond each end."""
    edges = [-np.inf, *np.linspace(-1, 1, 9), np.inf]
    paths = bands.get_paths()
    assert sum(len(path.vertices) > 0 for path in paths) > 1
    for path, low, high in zip(paths, edges[:-1], edges[1:], strict=True):
        if len(path.vertices):
            shares = value_at(path.vertices) / top
            assert low - 0.03 < shares.min() and shares.max() < high + 0.03


@pytest.mark.parametrize("name", ["rosenbrock", "himmelblau", "helical_valley"])
@pytest.mark.parametrize("phase", ["step", "choose"])
def test_the_colour_bar_is_true_of_the_model_step(name, phase, solved, drawn):
    run = solved(name)
    for it in model_iterations(run):
        figure = lfn.plot_iteration(run, it.k, phase, panels=["close-up", "lagrange"])
        frame = Frame(Replay(run), it.k, phase)
        top = stated_top(figure, drawn)
        ell = frame.plane.restrict(it.lagrange(it.dropped))
        assert top == pytest.approx(frame.lagrange_top)
        assert_bands_hold(drawn(figure, "close-up/bands")[0], top, ell)
        assert 1 < abs(it.tau[it.dropped]) / top < 1.2  # so the step is just in the deepest band


@pytest.mark.parametrize("kind", ["model", "trust-region"])
def test_the_colour_bar_is_true_of_the_sphere(kind, solved, drawn):
    run = solved("helical_valley")
    it = next(it for it in run.iterations if it.kind == kind and it.dropped is not None)
    frame = Frame(Replay(run), it.k, "choose")
    figure = lfn.plot_iteration(run, it.k, "choose")
    turn = rotation(*frame.viewpoint.turn)
    radius = frame.model_step_radius if kind == "model" else it.delta
    side = -1 if "far half" in drawn(figure, "scene/title")[0].get_text() else 1
    (middle,) = drawn(figure, "scene/best")[0].get_offsets()

    def on_sphere(xy):
        across = np.asarray(xy - middle) * frame.focus.radius
        depth = side * np.sqrt(np.maximum(0, radius**2 - (across**2).sum(axis=1)))
        return it.lagrange(it.dropped)(it.best_point + np.column_stack([across, depth]) @ turn)

    assert_bands_hold(drawn(figure, "scene/bands")[0], stated_top(figure, drawn), on_sphere)
