"""A frame says how it went, names what is in it, and gives nothing away early."""

import numpy as np
import pytest
from scipy.optimize import minimize as scipy_minimize

import lfn_viz as lfn
from lfn_viz.draw.canvas import Canvas
from lfn_viz.views.explorer.figure import draw_frame
from lfn_viz.views.explorer.frame import Frame
from lfn_viz.views.explorer.layout.page import lay_out
from lfn_viz.views.explorer.phases import PHASES, WHOLE
from lfn_viz.views.explorer.replay import Replay
from lfn_viz.views.explorer.viewpoint import Viewpoint
from lfn_viz.views.explorer.words.captions import heading
from lfn_viz.views.explorer.words.outcome import outcome

RUNS = {
    "Rosenbrock": lambda: lfn.minimize(lfn.problems.rosenbrock),
    "helical valley": lambda: lfn.minimize(lfn.problems.helical_valley),
    "one variable": lambda: lfn.minimize(lambda x: np.cosh(x[0] - 1), -1.0, rho_beg=0.5),
    "failures": lambda: lfn.minimize(lambda x: x @ x if x[0] > 0.2 else np.nan, [2.3, 1.1]),
    "Broyden": lambda: lfn.symmetric_broyden(lfn.problems.rosenbrock),
}


def texts(figure, drawn, name):
    return [text.get_text() for text in drawn(figure, name)]


@pytest.mark.parametrize("name", RUNS)
def test_the_words_are_true_of_every_iteration_and_wait_for_their_phase(name):
    replay = Replay(RUNS[name]())
    # test_ending.py has the last words of a run that was checked.
    for it in replay.run.iterations[: -1 if replay.run.check else None]:
        said = {phase: outcome(Frame(replay, it.k, phase)) for phase in (*PHASES, WHOLE)}
        of_f, of_radii = said["update"]
        assert said == {"model": [], "step": [of_f], "choose": [of_f]} | dict.fromkeys(
            ("update", WHOLE), said["update"]
        )
        assert outcome(Frame(replay, it.k, "step", progress=0.5)) == []
        assert ("fell" in of_f) == (it.fun < it.best_value)
        assert ("short" in of_f) == (it.trial_value is None)
        assert ("failed" in of_f) == it.trial_failed
        if "than predicted" in of_f:
            assert ("more" in of_f) == (it.best_value - it.fun > it.predicted)
        assert ("cut" in of_radii) == (it.new_rho < it.rho)
        if "accurate" in of_radii:
            errors = [one.eta for one in replay.run.iterations[: it.k] if one.eta is not None]
            assert np.abs(errors[-3:]).max() < it.epsilon
        if "ρ/2" in of_f:
            assert np.linalg.norm(it.step) < it.rho / 2
        assert ("stops" in of_radii) == (it.next_action == "stop")
        if of_radii.startswith(("Δ", "ρ")):
            growth = round(it.new_delta / it.delta - 1, 8)
            assert ("grows" in of_radii) == (growth > 0)
            assert ("stays" in of_radii) == (growth == 0)
        if "below ρ" in of_radii:
            assert it.delta == it.rho
        if "too little" in of_radii:
            assert 0.1 <= it.ratio < 0.7
        if "badly" in of_radii:
            assert it.best_value - it.fun < 0.1 * it.predicted


@pytest.mark.parametrize(
    ("name", "panels", "teller"),
    [
        ("Rosenbrock", ["surface", "close-up"], "close-up"),
        ("Rosenbrock", ["surface"], "surface"),
        ("helical valley", ["overview", "close-up"], "close-up"),
        ("helical valley", ["overview"], "scene"),
        ("one variable", ["close-up"], "close-up"),
    ],
)
def test_one_panel_tells_the_outcome(name, panels, teller, drawn):
    run = RUNS[name]()
    k = next(it.k for it in run.iterations if it.new_rho < it.rho)
    figure = lfn.plot_iteration(run, k, "update", panels=panels)
    told = {
        name: texts(figure, drawn, f"{name}/headline") for name in ("close-up", "surface", "scene")
    }
    assert " ".join(map(str.strip, told.pop(teller))) == " ".join(
        outcome(Frame(Replay(run), k, "update"))
    )
    assert not any(told.values())


def test_a_stills_legend_names_what_is_in_it_and_nothing_else(solved, drawn):
    run = solved("rosenbrock")

    def entries(wanted, phase):
        k = next(it.k for it in run.iterations if wanted(it))
        figure = lfn.plot_iteration(run, k, phase, panels=["close-up", "rules"])
        return set(texts(figure, drawn, "legend/entry"))

    first = entries(lambda it: True, "model")
    assert {"model Q", "trust region", "point", "best"} <= first
    assert not {"ρ", "trial", "will leave", "old Δ", "out of view"} & first
    assert not {"model Q", "Q < best F"} & entries(lambda it: it.kind == "model", "step")
    short = entries(lambda it: it.trial_value is None, "step")
    assert "not tried" in short and "trial" not in short
    assert {"old Δ", "has left"} <= entries(lambda it: it.new_delta != it.delta, "update")


def test_a_players_legend_holds_still(solved, drawn):
    replay, canvas, seen = Replay(solved("rosenbrock")), Canvas(), set()
    for k in (1, 40):
        for phase in PHASES:
            draw_frame(canvas, lay_out(2), Frame(replay, k, phase))
            seen.add(tuple(texts(canvas.figure, drawn, "legend/entry")))
    assert len(seen) == 1


@pytest.mark.parametrize("name", ["Rosenbrock", "helical valley", "one variable"])
def test_delta_stays_green_where_it_equals_rho(name, drawn):
    figure = lfn.plot_iteration(RUNS[name](), 1, "model")
    assert drawn(figure, "close-up/delta")
    for panel in ("close-up", "lagrange", "scene"):
        assert not drawn(figure, f"{panel}/rho")
    (delta,), (rho,) = drawn(figure, "radii/delta"), drawn(figure, "radii/rho")
    assert delta.get_zorder() > rho.get_zorder()


def test_the_surface_names_both_heights_and_the_old_rim(solved, drawn, labelled):
    figure = lfn.plot_iteration(solved("rosenbrock"), 1, "step", panels="surface")
    ends = drawn(figure, "surface/eta")[0].get_xydata()
    assert (np.vstack([labelled["predicted"], labelled["actual"]]) == ends).all()

    figure = lfn.plot_iteration(solved("rosenbrock"), 1, "update", panels="surface")
    assert np.isin(labelled["old Q"], drawn(figure, "surface/old model")[0].get_xydata()).all()


@pytest.mark.parametrize("turn", [(-60, 22), (120, 50)])
def test_the_tick_on_the_surface_tells_a_rise_from_a_fall(turn, solved, drawn):
    replay, canvas = Replay(solved("rosenbrock")), Canvas()
    for it in replay.run.iterations[:12]:
        frame = Frame(replay, it.k, "step", Viewpoint(turn=turn))
        figure = draw_frame(canvas, lay_out(2, "surface"), frame).figure
        if it.trial_value is None:
            assert not drawn(figure, "surface/best F")
            continue
        tick = drawn(figure, "surface/best F")[0].get_xydata().mean(axis=0)
        (trial,) = drawn(figure, "surface/trial")[0].get_offsets()
        assert trial[0] == pytest.approx(tick[0])
        assert (trial[1] > tick[1]) == (it.trial_value > it.best_value)


def test_the_graph_keeps_the_walls_of_the_old_trust_region(drawn):
    run = RUNS["one variable"]()
    it = next(it for it in run.iterations if it.new_rho < it.rho)
    figure = lfn.plot_iteration(run, it.k, "update", panels="close-up")
    old, new = (drawn(figure, f"close-up/{name}")[0].get_xdata() for name in ("old delta", "delta"))
    widths = [np.nanmax(walls) - np.nanmin(walls) for walls in (old, new)]
    assert widths[1] / widths[0] == pytest.approx(it.new_delta / it.delta)


def test_the_close_up_speaks_of_grey_edges_only_where_there_are_some(solved, drawn):
    for sample in (True, False):
        figure = lfn.plot_iteration(solved("rosenbrock"), 1, "model", sample=sample)
        assert ("grey edges" in " ".join(texts(figure, drawn, "close-up/note"))) == sample


def test_the_surface_does_not_call_rounding_an_error(solved, drawn):
    for m, words in ((6, "F equals Q₁"), (5, "F is below Q₁")):
        figure = lfn.plot_iteration(solved("quadratic_2d", m=m), 1, "step", panels="surface")
        assert words in texts(figure, drawn, "surface/title")[0]


def test_the_scene_names_its_surface_and_has_a_plane_only_beside_a_close_up(
    solved, drawn, labelled
):
    run = solved("quadratic_3d")
    figure = lfn.plot_iteration(run, 1, "model", panels="overview")
    assert "part of a level of Q₁" in labelled and "close-up’s plane" not in labelled
    assert not drawn(figure, "scene/plane")
    assert "the close-up’s plane" not in texts(figure, drawn, "legend/entry")

    figure = lfn.plot_iteration(run, 1, "model", panels=["overview", "close-up"])
    assert "the close-up’s plane" in texts(figure, drawn, "legend/entry")
    (edge,) = drawn(figure, "scene/plane's edge")
    assert all(
        edge.get_zorder() > glaze.get_zorder() for glaze in drawn(figure, "scene/near level")
    )


@pytest.mark.parametrize("name", ["Rosenbrock", "one variable"])
def test_the_overview_outlines_the_close_up_only_if_that_is_shown(name, drawn):
    run = RUNS[name]()
    assert not drawn(lfn.plot_iteration(run, 2, panels="overview"), "overview/view")
    assert drawn(lfn.plot_iteration(run, 2, panels=["close-up", "overview"]), "overview/view")


@pytest.mark.parametrize("leader", ["close-up", "lagrange"])
def test_the_words_of_a_small_surface_on_a_slide_stay_within_it(leader, solved, drawn):
    run = solved("rosenbrock")
    k = next(it.k for it in run.iterations if it.kind == "model" and it.fun == it.best_value)
    figure = lfn.plot_iteration(
        run, k, panels=[leader, "history", "surface", "overview"], projector=True
    )
    (title,) = drawn(figure, "surface/title")
    assert title.axes.bbox.width < 300
    for text in (title, *drawn(figure, "surface/headline"), *drawn(figure, "surface footer/size")):
        assert text.get_window_extent().x1 <= title.axes.bbox.x1


def test_the_lagrange_panel_says_why_it_shows_the_best_points_function(solved, drawn):
    run = solved("rosenbrock")
    short = next(it.k for it in run.iterations if it.trial_value is None)

    def note(k, phase, **options):
        figure = lfn.plot_iteration(run, k, phase, panels="lagrange", **options)
        return " ".join(texts(figure, drawn, "lagrange/note"))

    assert note(1, "step") == "of the best point, for now"
    assert note(short, "update") == "of the best: none leaves"
    assert note(1, "choose") == note(1, "model", lagrange=0) == ""


def test_a_heading_uses_the_word_model_for_one_thing(solved):
    replay = Replay(solved("rosenbrock"))
    k = next(it.k for it in replay.run.iterations if it.kind == "model")
    assert heading(Frame(replay, k, "model")).endswith("(model iteration): before the step")
    assert "model" not in heading(Frame(replay, 1, "model"))


def test_scipys_result_stands_for_its_run(drawn):
    result = scipy_minimize(lfn.problems.quadratic_2d, [1.0, 1.0], method=lfn.scipy_method)
    assert lfn.explore(result).run is result.run
    (words,) = texts(lfn.plot_iteration(result, 2), drawn, "caption/heading")
    assert words.startswith(f"Iteration 2 of {result.run.nit}")


def test_the_old_radius_is_named_away_from_the_new_circle(solved, drawn, labelled):
    figure = lfn.plot_iteration(solved("himmelblau"), 3, "update", panels="close-up")
    (new,) = drawn(figure, "close-up/delta")
    gaps = new.get_xydata() - labelled["old Δ"][:, None]
    assert np.linalg.norm(gaps, axis=-1).min() > 0.15
