"""How panels are declared and laid out, and the geometry that needs no figure."""

import re
import sys
from itertools import combinations, permutations
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import lfn_viz as lfn
from lfn_viz.draw.markers import kept_in_view
from lfn_viz.draw.plane import Plane
from lfn_viz.views.explorer import panels
from lfn_viz.views.explorer.camera import Ball
from lfn_viz.views.explorer.layout import lay_out
from lfn_viz.views.explorer.parts.lens import clearest_corner
from lfn_viz.views.explorer.parts.map_axes import round_ticks
from lfn_viz.views.explorer.phases import PHASES, STRESS, stress_in
from lfn_viz.views.explorer.pointer import turned
from lfn_viz.views.explorer.slices import circle_in

GUIDE = Path(__file__).parents[3] / "docs" / "development.md"


def test_the_panel_in_the_guide_takes_one_file_and_one_line(tmp_path, monkeypatch, solved, drawn):
    (source,) = re.findall(r"```python\n(.*?)```", GUIDE.read_text("utf-8"), re.DOTALL)
    (tmp_path / "lengths.py").write_text(source, "utf-8")
    monkeypatch.setattr(panels, "__path__", [*panels.__path__, str(tmp_path)])
    monkeypatch.setattr(panels, "FILES", (*panels.FILES, "lengths"))
    run = solved("quadratic_2d")
    it = run.iterations[0]
    try:
        for projector in (False, True):
            figure = lfn.plot_iteration(run, 1, panels=["close-up", "lengths"], projector=projector)
            (step,) = drawn(figure, "lengths/step")
            assert np.ptp(step.get_xdata()) == pytest.approx(np.linalg.norm(it.step) / it.delta)
            assert "step" in [text.get_text() for text in drawn(figure, "legend/entry")]
        assert lfn.explore(run, panels="lengths").error is None
        assert "lengths" not in panels.checked_panels(2, None)
    finally:
        del sys.modules[f"{panels.__name__}.lengths"]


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


def test_the_lens_avoids_the_trust_region_first_and_then_the_points():
    no_points = np.empty((0, 2))
    assert np.sign(clearest_corner(Ball(np.array([-0.3, -0.3]), 0.4), no_points)).tolist() == [1, 1]
    crowd = np.array([(0.7, 0.7), (5.0, 0.8), (0.7, -0.7)])
    assert np.sign(clearest_corner(Ball(np.zeros(2), 0.4), crowd)).tolist() == [-1, 1]
    assert np.sign(clearest_corner(Ball(np.array([-0.5, 0.4]), 0.4), crowd))[0] == 1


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


def test_a_drag_wraps_the_azimuth_and_stops_at_the_pole():
    assert turned((-170, 80), by=np.array([40, 100])) == (170, 90)
