"""The palette, the user's style, and showing a figure outside a notebook."""

import io

import matplotlib
import pytest
from matplotlib import pyplot

import lfn_viz as lfn
from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.palette import in_256_colours
from lfn_viz.views.explorer.figure import draw_frame
from lfn_viz.views.explorer.frame import Frame
from lfn_viz.views.explorer.layout.page import lay_out
from lfn_viz.views.explorer.phases import PHASES
from lfn_viz.views.explorer.replay import Replay


@pytest.mark.parametrize(
    ("name", "panels"),
    [
        ("rosenbrock", None),
        ("beale", ["surface"]),
        ("helical_valley", None),
        ("trigonometric", None),
    ],
)
def test_frames_keep_their_colours(name, panels, solved, assert_same_colours):
    replay, canvas = Replay(solved(name)), Canvas()
    for k, phase, progress in [*((1, phase, 1) for phase in PHASES), (12, "update", 0.4)]:
        frame = Frame(replay, k, phase, progress=progress)
        image = draw_frame(canvas, lay_out(replay.n, panels), frame).image()
        assert_same_colours(in_256_colours(image), image)


@pytest.mark.parametrize("style", ["dark_background", {"text.usetex": True, "lines.linewidth": 9}])
def test_the_users_style_changes_no_picture(style, solved):
    def pictures():
        run, files = solved("quadratic_2d"), []
        for figure in (
            lfn.plot_iteration(run, 2),
            lfn.figures.chart({"run": run}),
            lfn.figures.hessian_triangle(run, 1),
            lfn.figures.swap_map([(-1, 0), (0, 0), (1, 0), (0, 1)]),
        ):
            figure.savefig(file := io.BytesIO(), format="raw")
            files.append(file.getvalue())
        return [*files, lfn.explore(run)._player.showing["png"]]

    usual = pictures()
    with matplotlib.style.context(style):
        before = dict(matplotlib.rcParams)
        assert [a == b for a, b in zip(pictures(), usual, strict=True)] == [True] * 5
        assert dict(matplotlib.rcParams) == before


def test_show_opens_a_window_or_names_the_way(solved, monkeypatch):
    figure, shown = lfn.plot_iteration(solved("quadratic_2d"), 3, panels="close-up"), []
    pyplot.switch_backend("agg")
    with pytest.raises(RuntimeError, match="savefig"):
        figure.show()
    assert not pyplot.get_fignums()
    monkeypatch.setattr(pyplot, "get_backend", lambda: "TkAgg")
    monkeypatch.setattr(pyplot, "show", lambda: shown.append(pyplot.gca().images[0].get_array()))
    figure.show()
    pyplot.close("all")
    assert shown[0].shape[1] == 400 and shown[0].std() > 10


@pytest.mark.parametrize(("marker", "is_left"), [((0, 0), True), ((-0.8, -0.95), False)])
def test_a_note_moves_out_of_a_corner_that_has_a_marker(marker, is_left, drawn):
    canvas = Canvas().lay_out(400, 430)
    labels = Labels(canvas.square("panel", 0, 0, 380))
    labels.avoid(marker)
    labels.note("F is not sampled")
    (paper,) = drawn(canvas.figure, "panel/paper")[0].get_paths()
    assert not paper.contains_point(marker)
    assert paper.contains_point((-0.8 if is_left else 0.8, -0.95))
