"""How panels are declared and laid out, and the geometry that needs no figure."""

from itertools import combinations, permutations

import numpy as np
import pytest
from numpy.testing import assert_allclose

import lfn_viz as lfn
from lfn_viz.draw import style
from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.contours import CIRCLE
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.markers import kept_in_view
from lfn_viz.draw.plane import Plane
from lfn_viz.views.explorer import panels
from lfn_viz.views.explorer.camera import Ball
from lfn_viz.views.explorer.figure import draw_frame
from lfn_viz.views.explorer.frame import Frame
from lfn_viz.views.explorer.ground.slices import circle_in
from lfn_viz.views.explorer.layout.page import lay_out
from lfn_viz.views.explorer.panels.panel import Panel
from lfn_viz.views.explorer.panels.parts.lens import CORNERS
from lfn_viz.views.explorer.panels.parts.map_axes import round_ticks
from lfn_viz.views.explorer.phases import PHASES, STRESS, stress_in
from lfn_viz.views.explorer.pointer import turned
from lfn_viz.views.explorer.replay import Replay
from lfn_viz.views.explorer.viewpoint import Viewpoint


@pytest.fixture
def add_panel(monkeypatch):
    """Declares the panel "own", whose strokes are made by a function of the pen and the frame."""

    def add(strokes, **fields):
        def draw(canvas, box, frame):
            pen = canvas.largest_square("own", box)
            if pen.begin(frame.key):
                strokes(pen, frame)

        usual, own = (
            panels.panels_for,
            Panel(name="own", draw=draw, describe=repr, width=200, **fields),
        )
        monkeypatch.setattr(panels, "panels_for", lambda n: usual(n) | {"own": own})

    return add


@pytest.mark.parametrize(
    ("text", "look"),
    [
        ("up", {"rotation": 90}),
        ("low", {"va": "top"}),
        ("slant", {"fontstyle": "italic"}),
        ("a\nb", {}),
    ],
)
def test_moving_text_looks_the_same_in_a_player_and_a_still(text, look):
    canvas = Canvas().lay_out(200, 230)
    canvas.square("own", 0, 0, 180).text("words", 90, 90, text, **look)
    shown = np.asarray(canvas.image())
    assert shown[60:180, 60:140].min() < 100
    canvas.figure.canvas.draw()
    assert np.array_equal(shown, np.asarray(canvas.figure.canvas.buffer_rgba())[..., :3])


def test_the_key_of_a_frame_covers_the_whole_viewpoint(add_panel, solved):
    seen = []
    add_panel(lambda pen, frame: seen.append(frame.viewpoint))
    replay, canvas, layout = Replay(solved("rosenbrock")), Canvas(), lay_out(2, "own")
    viewpoints = [Viewpoint(lagrange=1), Viewpoint(), Viewpoint(turn=(0, 0))]
    viewpoints.append(Viewpoint(turn=(0, 0), predicts=True))
    for viewpoint in [*viewpoints, viewpoints[-1]]:
        draw_frame(canvas, layout, Frame(replay, 1, "step", viewpoint))
    assert seen == viewpoints


def test_an_error_in_a_panel_shows_every_time_and_harms_no_other_frame(add_panel, solved, drawn):
    add_panel(lambda pen, frame: pen.title(f"{1 / (frame.k - 2)}"))
    view = lfn.explore(solved("rosenbrock"), panels="own")
    for _ in range(2):
        with pytest.raises(ZeroDivisionError):
            view.k = 2
    view.k = 3
    assert drawn(view._canvas.figure, "own/title")[0].get_text() == "1.0"


def test_a_pen_takes_new_names(drawn):
    canvas = Canvas().lay_out(200, 230)
    pen, xy = canvas.square("own", 0, 0, 180), [(0, 0), (1, 1)]
    pen.line("new", [(-1, 0), (0, 0)], dashes=(2, 2), linewidth=4, color=(1, 0, 0))
    pen.arrow("plain", xy)
    pen.arrow("step", xy)
    assert_allclose(drawn(canvas.figure, "own/new")[0].get_color(), (1, 0, 0))
    assert drawn(canvas.figure, "own/plain head")
    assert drawn(canvas.figure, "own/step")[0].get_color() == style.STEP
    assert (255, 0, 0) in [colour for _, colour in canvas.image().getcolors(10**4)]


def test_a_title_keeps_its_lines():
    assert lay_out(2, title="Lecture 3\nRosenbrock").title_text == "Lecture 3\nRosenbrock"


@pytest.mark.parametrize("n", [1, 2, 3, 4])
@pytest.mark.parametrize("projector", [False, True])
def test_no_two_boxes_overlap_or_leave_the_figure(n, projector):
    for names in permutations(panels.panels_for(n), 3):
        layout = lay_out(n, names, projector, title="A title", caption_length=200)
        boxes = [*layout.panels.values(), layout.title, layout.legend, layout.caption]
        corners = [(np.array(box[:2]), np.add(box[:2], box[2:])) for box in boxes]
        for low, high in corners:
            assert (low >= 0).all() and (high <= (layout.width, layout.height)).all()
        for (low, high), (other_low, other_high) in combinations(corners, 2):
            assert (np.minimum(high, other_high) <= np.maximum(low, other_low)).any()


def test_each_phase_begins_with_the_stress_of_the_one_before():
    for before, phase in zip(("update", *PHASES), PHASES, strict=False):
        assert stress_in(phase, 0) == STRESS[before]
        assert_allclose(stress_in(phase, 1), STRESS[phase])


def test_the_lens_takes_a_corner_clear_of_the_trust_region_and_the_points():
    def corner(centre, points):
        labels = Labels(Canvas().lay_out(400, 430).square("own", 0, 0, 380))
        labels.avoid(points)
        middle = labels.reserve(np.full(2, 50), CORNERS, spare=np.add(centre, 0.4 * CIRCLE))
        return np.sign(middle).tolist()

    assert corner((-0.3, -0.3), np.empty((0, 2))) != [-1, -1]
    crowd = np.array([(0.7, 0.7), (0.7, -0.7)])
    assert corner((0, 0), crowd) == [-1, 1]
    assert corner((-0.5, 0.4), crowd) == [-1, -1]


def test_a_plane_cuts_a_ball_in_a_circle_or_misses_it():
    plane = Plane(np.zeros(3), 10.0, np.eye(3)[:2])
    centre, radius = circle_in(plane, Ball(np.array([1.0, 2.0, 3.0]), 5.0))
    assert_allclose([*centre, radius], [0.1, 0.2, 0.4])
    assert circle_in(plane, Ball(np.array([0.0, 0.0, 6.0]), 5.0)).radius == 0


def test_a_point_out_of_view_is_marked_at_the_edge_in_its_direction():
    places, is_remote = kept_in_view(np.array([(0.5, -0.2), (8.0, -4.0)]), width=160)
    assert_allclose(places, [(0.5, -0.2), (0.9, -0.45)])
    assert is_remote.tolist() == [False, True]


def test_ticks_are_round_and_clear_of_the_ends():
    assert_allclose(round_ticks(-2.0, 2.0, least=3), [-1, 0, 1])


def test_ticks_have_the_digits_that_tell_them_apart():
    run = lfn.minimize(lambda x: np.sum((x - (100.5, 100.4)) ** 2), (100.2, 100.2), rho_beg=0.25)
    axes = lfn.plot_iteration(run, 1, panels="overview").axes[0]
    for axis in (axes.xaxis, axes.yaxis):
        labels = [float(label.get_text()) for label in axis.get_ticklabels()]
        assert len(labels) > 1
        assert_allclose(labels, axis.get_ticklocs())


def test_a_drag_wraps_the_azimuth_and_stops_at_the_pole():
    assert turned((-170, 80), by=np.array([40, 100])) == (170, 90)
