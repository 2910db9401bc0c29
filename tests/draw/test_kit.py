"""The palette, the user's style, and notes."""

import io
from concurrent.futures import ThreadPoolExecutor

import matplotlib.style
import pytest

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


ODD_SETTINGS = {
    "figure.frameon": False,
    "figure.autolayout": True,
    "figure.subplot.left": 0.4,
    "text.usetex": True,
    "text.antialiased": False,
    "font.family": "serif",
    "font.weight": "bold",
    "lines.linewidth": 9,
    "lines.marker": "o",
    "lines.dashed_pattern": [9, 9],
    "lines.scale_dashes": False,
    "markers.fillstyle": "left",
    "hatch.linewidth": 4,
    "axes.unicode_minus": False,
    "xtick.alignment": "left",
    "xtick.minor.visible": True,
    "ytick.labelright": True,
    "legend.shadow": True,
    "path.sketch": (1, 100, 2),
}


@pytest.fixture(scope="module")
def pictures(solved):
    def draw():
        run, files = solved("quadratic_2d"), {}
        stills = {
            "iteration": lfn.plot_iteration(run, 2),
            "chart": lfn.figures.chart({"run": run, "other": [3, 0, 1]}, title="A title"),
            "triangle": lfn.figures.hessian_triangle(run, 1),
            "swaps": lfn.figures.swaps([(-1, 0), (0, 0), (0, 1)], (1, 1)),
        }
        for name, figure in stills.items():
            figure.savefig(file := io.BytesIO(), format="raw")
            files[name] = file.getvalue()
        views = {"explorer": lfn.explore(run), "race": lfn.compare(run, run), "box": lfn.sandbox()}
        return files | {name: view._player.showing["png"] for name, view in views.items()}

    return draw, draw()


@pytest.mark.parametrize("style", [["bmh", "seaborn-v0_8-talk", "dark_background"], ODD_SETTINGS])
def test_the_users_style_changes_no_picture_on_any_thread(style, pictures):
    draw, usual = pictures
    with matplotlib.style.context(style), ThreadPoolExecutor(1) as pool:
        before = dict(matplotlib.rcParams)
        styled = pool.submit(draw).result()
        assert [name for name in usual if styled[name] != usual[name]] == []
        assert dict(matplotlib.rcParams) == before


@pytest.mark.parametrize("file", ["still", "film.pdf"])
def test_a_setting_that_a_users_panel_makes_is_kept(file, solved, tmp_path):
    def panel(ax, it):
        matplotlib.interactive(True)  # as the first use of pyplot does in a kernel

    with matplotlib.rc_context({"interactive": False, "font.size": 15}):
        if file == "still":
            lfn.plot_iteration(solved("beale"), 1, panels=[panel])
        else:
            lfn.animate(solved("beale"), tmp_path / file, last=1, panels=[panel])
        assert matplotlib.is_interactive() and matplotlib.rcParams["pdf.fonttype"] == 3


@pytest.mark.parametrize(("marker", "is_left"), [((0, 0), True), ((-0.8, -0.95), False)])
def test_a_note_moves_out_of_a_corner_that_has_a_marker(marker, is_left, drawn):
    canvas = Canvas().lay_out(400, 430)
    labels = Labels(canvas.square("panel", 0, 0, 380))
    labels.avoid(marker)
    labels.note("F is not sampled")
    (paper,) = drawn(canvas.figure, "panel/paper")[0].get_paths()
    assert not paper.contains_point(marker)
    assert paper.contains_point((-0.8 if is_left else 0.8, -0.95))
