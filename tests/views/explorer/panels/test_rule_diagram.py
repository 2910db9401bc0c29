"""The lit route through the rules agrees with the record, and gives nothing away early."""

import re
from functools import cache
from itertools import pairwise

import numpy as np
import pytest

import lfn_viz as lfn
from lfn_viz.draw.canvas import Canvas
from lfn_viz.views.explorer.figure import draw_frame
from lfn_viz.views.explorer.frame import Frame
from lfn_viz.views.explorer.layout.page import lay_out
from lfn_viz.views.explorer.panels import checked_panels
from lfn_viz.views.explorer.panels.parts.rule_chart import ARROWS, NODES
from lfn_viz.views.explorer.panels.parts.rule_route import route
from lfn_viz.views.explorer.phases import PHASES, WHOLE
from lfn_viz.views.explorer.replay import Replay
from lfn_viz.views.explorer.viewpoint import Viewpoint

P = lfn.problems
RUNS = {
    "Rosenbrock": lambda: lfn.minimize(P.rosenbrock),
    "helical valley": lambda: lfn.minimize(P.helical_valley),
    "simple": lambda: lfn.minimize(P.quadratic_3d, rules="simple"),
    "no model iterations": lambda: lfn.minimize(P.rosenbrock, model_iterations=False),
    "breakdown": lambda: lfn.minimize(lambda x: (x[0] - 1e7) ** 2 + x[1] ** 2, [0, 0]),
    "doubt": lambda: lfn.minimize(lambda x: abs(x[0]) + x[1] ** 2, [1.3, 2.1]),
    "failures": lambda: lfn.minimize(lambda x: x @ x if x[0] > 0.2 else np.nan, [2.3, 1.1]),
    "rounding": lambda: lfn.minimize(P.himmelblau, rho_end=1e-30),
    "budget": lambda: lfn.minimize(P.rosenbrock, max_evals=20),
    "one variable": lambda: lfn.minimize(lambda x: np.cosh(x[0]), [3.3]),
    "replayed": lambda: lfn.minimize(P.beale, record=False),
}
ENDS = {
    ("Rule 2", "trust-region"): {"go on"},
    ("Rule 3", "trust-region"): {"go on"},
    ("Rule 4", "trust-region"): {"try again"},
    ("Rule 4", "model"): {"mend"},
    ("Rule 4", "reduce-rho"): {"cut"},
    ("Rule 4", "stop"): {"stop"},
    ("Restart", "trust-region"): {"swap", "model swap"},
}


@cache
def routes(name):
    replay = Replay(RUNS[name]())
    frames = [Frame(replay, it.k, "update") for it in replay.run.iterations]
    return replay, [(frame.it, route(frame)) for frame in frames]


def lit_boxes(figure):
    names = (artist.get_gid() or "" for artist in figure.findobj(lambda a: a.get_visible()))
    return {found[1] for name in names if (found := re.fullmatch("rules/lit (.*) title", name))}


@pytest.mark.parametrize("name", RUNS)
def test_every_route_follows_the_arrows_to_the_recorded_decision(name):
    _, found = routes(name)
    for it, visits in found:
        boxes = list(visits)
        assert boxes[0] == it.kind
        assert name != "simple" or ("accuracy", "last") not in pairwise(boxes)
        assert name != "no model iterations" or "mend" not in boxes
        assert set(pairwise(boxes)) <= set(ARROWS)
        assert boxes[-1] in ENDS[it.rule, it.next_action]
        assert ("no swap" in boxes) == (it.trial_value is None)
        assert ("rule 3" in boxes and boxes[-1] == "go on") == (it.rule == "Rule 3")
        if it.rule == "Rule 4":
            assert (("accuracy", "last") in pairwise(boxes)) == ("(2.10)" in it.reason)
        if boxes[-1] == "mend":
            shown = re.fullmatch("furthest: (.*)Δ > 2Δ", visits["rule 1"])[1]
            recorded = re.search("lies (.*)Δ away", it.reason)[1]
            if float(recorded) < 1e5:  # Beyond that it is written with a power of ten.
                assert float(shown) == pytest.approx(float(recorded), rel=0.01)


def test_those_runs_use_every_arrow_a_restart_and_a_check():
    all_visits = [visits for name in RUNS for _, visits in routes(name)[1]]
    used = {pair for visits in all_visits for pair in pairwise(visits)}
    assert used == set(ARROWS)
    assert any(it.rule == "Restart" for it, _ in routes("breakdown")[1])
    assert routes("doubt")[1][-1][1]["stop"] == "then a check"
    assert routes("Rosenbrock")[1][-1][1]["stop"] == ""


@pytest.mark.parametrize("name", RUNS)
def test_each_phase_lights_its_part_and_the_words_fit_their_boxes(name, drawn):
    replay, found = routes(name)
    canvas, layout = Canvas(), lay_out(replay.n, ["rules"])
    for it, visits in {tuple(visits): (it, visits) for it, visits in found}.values():
        lit = {}
        for phase in (*PHASES, WHOLE):
            figure = draw_frame(canvas, layout, Frame(replay, it.k, phase, Viewpoint())).figure
            lit[phase] = lit_boxes(figure)
        assert lit["model"] == {it.kind}
        assert lit["step"] - lit["model"] in ({"length"}, {"model step"})
        assert lit["choose"] - lit["step"] <= {"swap", "no swap", "model swap"}
        assert lit["update"] == lit[WHOLE] == set(visits)
        (last,) = drawn(figure, f"rules/lit {list(visits)[-1]} title")
        assert (last.get_text() == "Restart") == (it.rule == "Restart")
        for box in lit[WHOLE]:
            left, right = NODES[box].column
            for part in ("title", "detail"):
                (text,) = drawn(figure, f"rules/lit {box} {part}")
                assert text.get_window_extent().width < right - left, text


@pytest.mark.parametrize(
    ("name", "box"), [("simple", "accuracy"), ("no model iterations", "rule 1")]
)
def test_a_question_that_is_switched_off_says_so(name, box, drawn):
    replay, found = routes(name)
    k = next(it.k for it, visits in found if box in visits)
    figure = lfn.plot_iteration(replay.run, k, panels=["rules"])
    assert drawn(figure, f"rules/lit {box} detail")[0].get_text() == "switched off"


def test_a_run_with_gradients_takes_no_route(drawn):
    figure = lfn.plot_iteration(lfn.symmetric_broyden(P.quadratic_2d), 1, panels="rules")
    assert "not needed" in drawn(figure, "rules/title")[0].get_text()
    assert not lit_boxes(figure)


def test_a_reused_painter_gives_the_picture_of_a_fresh_one():
    reused, layout = Canvas(), lay_out(2, ["rules"])
    for name, k in [("Rosenbrock", 2), ("simple", 1), ("Rosenbrock", 4), ("Rosenbrock", 3)]:
        frame = Frame(routes(name)[0], k, "update", Viewpoint())
        fresh = draw_frame(Canvas(), layout, frame).image()
        assert draw_frame(reused, layout, frame).image().tobytes() == fresh.tobytes()


@pytest.mark.parametrize("n", [1, 2, 3, 10])
def test_it_is_offered_but_is_not_a_default(n):
    assert "rules" not in checked_panels(n, None)
    assert checked_panels(n, ["rules"]) == ("rules",)


def test_it_can_be_animated(tmp_path):
    run = lfn.minimize(P.quadratic_2d, max_evals=7)
    lfn.animate(run, tmp_path / "rules.gif", panels=["rules"])
    assert (tmp_path / "rules.gif").read_bytes().startswith(b"GIF")
