"""What lessons 1, 2, 5, 6 and 9 tell the reader to see in a picture, tested on the plotted data."""

import re

import nbformat
import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.linalg import norm

import lfn_viz as lfn
from lfn_viz.commands.shipped import lessons


@pytest.fixture(scope="module")
def line(drawn):
    """The vertices of a named line."""

    def vertices(figure, name):
        xy = np.vstack([artist.get_xydata() for artist in drawn(figure, name)])
        return xy[~np.isnan(xy[:, 0])]

    return vertices


@pytest.fixture(scope="module")
def marks(drawn):
    """The places of the markers of one kind."""
    return lambda figure, name: np.vstack([each.get_offsets() for each in drawn(figure, name)])


@pytest.fixture(scope="module")
def in_plane(line, marks):
    """Places in a panel as steps from the best point, by its star and its green circle."""

    def steps(figure, panel, xy, it):
        (star,) = marks(figure, f"{panel}/best")
        radius = norm(line(figure, f"{panel}/delta") - star, axis=1).mean()
        return (xy - star) * it.delta / radius

    return steps


def bands(figure, drawn, panel):
    """The outline of each colour of a Lagrange function, and how much more purple than brown."""
    (fill,) = drawn(figure, f"{panel}/bands")
    for path, (red, _, blue, _) in zip(fill.get_paths(), fill.get_facecolor(), strict=True):
        if len(path.vertices):
            yield path, blue - red


def test_the_lines_settle_on_the_edges_near_the_end_of_rosenbrocks_valley(solved, line, in_plane):
    def miss(it):
        """How far F is from the height of a blue line, in a first-order estimate, over Δ."""
        figure = lfn.plot_iteration(run, it.k, "model", panels=["close-up"])
        blue = it.best_point + in_plane(figure, "close-up", line(figure, "close-up/model"), it)
        slopes = [norm(run.objective.gradient(x)) for x in blue]
        return np.median(np.abs(run.objective(blue.T) - it.model(blue)) / slopes) / it.delta

    run = solved("rosenbrock")
    assert miss(run.iterations[24]) > 0.02
    assert miss(run.iterations[-1]) < 0.005


def test_the_solution_of_the_panel_exercise_draws_both_sets_of_eigenvalues(solved, ask):
    cells = nbformat.read(lessons()[1], 4).cells
    (solution,) = [cell.source for cell in cells if "```python\ndef eigenvalues(" in cell.source]
    code = re.search(r"```python\n(.*?)```", solution, re.DOTALL)[1]
    definition, last_line = code.strip().rsplit("\n", 1)
    names = {"np": np, "lfn": lfn, "problem": lfn.problems.quadratic_2d}
    exec(definition, names)

    ax = Figure().add_subplot()
    names["eigenvalues"](ax, solved("quadratic_2d").iterations[0])
    heights = {bars.get_label(): list(bars.datavalues) for bars in ax.containers}
    assert heights["∇²F"] == pytest.approx([(11 - 65**0.5) / 2, (11 + 65**0.5) / 2])
    assert heights["∇²Q"] == pytest.approx([5, 6])

    view = eval(last_line, names)
    assert ask(view, "frame", index=0)["png"].startswith(b"\x89PNG")
    assert view.error is None


def test_a_model_step_goes_to_the_deepest_colour_and_purple_is_positive(solved, drawn, in_plane):
    run = solved("quadratic_2d")
    it = next(it for it in run.iterations[6:] if it.kind == "model")
    figure = lfn.plot_iteration(run, it.k, "step", panels=["close-up"])
    lagrange = it.lagrange(it.dropped)

    signs = set()
    for path, purple in bands(figure, drawn, "close-up"):
        steps = in_plane(figure, "close-up", path.vertices, it)
        heights = lagrange(it.best_point + steps)
        assert np.sign(heights.mean()) == np.sign(purple)
        assert np.abs(heights).max() < 1.001 * abs(lagrange(it.trial_point))
        signs.add(np.sign(purple))
    assert signs == {-1, 1}


def test_the_slice_and_the_scene_agree(solved, line, marks, in_plane):
    run = solved("quadratic_3d")
    it = run.iterations[0]
    panels = ["overview", "close-up"]
    figure = lfn.plot_iteration(run, 1, "model", panels=panels, plane=(0, 1), turn=(-125, 25))
    steps = it.points - it.best_point

    # x₄ and x₇ are hollow, at the place of x₁.
    hollow = in_plane(figure, "close-up", marks(figure, "close-up/off plane"), it)
    assert hollow == pytest.approx(steps[[0, 0], :2], abs=1e-6)

    # The thick side of the square runs along x, where y is least.
    (star,) = marks(figure, "scene/best")
    others = np.delete(steps, it.best, axis=0)
    projection = np.linalg.lstsq(others, marks(figure, "scene/point") - star, rcond=None)[0]
    assert others @ projection == pytest.approx(marks(figure, "scene/point") - star)
    left, right = (line(figure, "scene/plane's foot") - star) @ np.linalg.inv(projection[:2])
    assert left[1] == pytest.approx(right[1])
    assert left[1] < -it.delta


def test_the_bands_of_a_linear_lagrange_function_are_straight_and_evenly_spaced(drawn):
    floor = [(0, 0), (1, 0), (0, 1), (-1, 0), (0, -1), (1, 1)]
    start = [(x, y, -1) for x, y in floor] + [(1, 0, 0)]
    run = lfn.minimize(lfn.problems.quadratic_3d, start_points=start, rho_beg=1.0, max_evals=9)
    figure = lfn.plot_iteration(run, 1, "update", panels=["lagrange"], plane=(0, 2))

    _, *inner, _ = (path.get_extents() for path, _ in bands(figure, drawn, "lagrange"))
    assert len(inner) >= 4
    assert np.ptp([box.height for box in inner]) < 1e-6
    assert np.ptp([box.width for box in inner]) < 1e-6
    assert np.diff([box.y0 for box in inner]) == pytest.approx(inner[0].height)  # No overlap.


@pytest.mark.parametrize("place", [(0.2, 0.2), (0.8, 0.8)])
def test_a_click_on_the_overview_of_the_throws_starts_from_another_throw(ask, place):
    cells = nbformat.read(lessons()[8], 4).cells
    opening = "\n".join(cell.source for cell in cells[1:4])
    definitions, last_line = opening.rsplit("\n", 1)
    names = {}
    exec(definitions, names)
    view = eval(last_line, names)

    left, top, width, height = view._player.showing["timeline"]["areas"][0]["box"]
    for action in ("down", "up"):
        ask(view, "pointer", action=action, x=left + place[0] * width, y=top + place[1] * height)
    assert norm(np.subtract(view.x0, [12, 20])) > 5
    assert view.run.success and names["squares"](view.run.x) < 1e-5
