"""Wherever a run ends on screen, the words say what the check cost and found."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import lfn_viz as lfn
from lfn_viz.draw.spoken import spoken

T, Y = np.arange(1, 7), np.array([7, 8, 9, 10, 12, 15])


def deviations(x):
    return np.abs(x[0] + x[1] * T - Y).sum()


@pytest.fixture(scope="module")
def refuted():
    run = lfn.minimize(deviations, [0, 0])
    assert run.check.refutes
    return run


@pytest.fixture
def said(drawn):
    return lambda figure, name: " ".join(text.get_text() for text in drawn(figure, name))


def test_the_last_caption_has_both_answers_and_the_whole_message(refuted):
    view = lfn.explore(refuted, k=-1, phase="update")
    stopped, better = view.caption.split(refuted.message)
    places = [
        [float(number) for number in words.split("(")[1].split(")")[0].split(",")]
        for words in (stopped, better)
    ]
    assert_allclose(places, [refuted.iterations[-1].x, refuted.x], rtol=1e-4)
    assert spoken(refuted.message) in view._player.showing["speech"]
    view.phase = "choose"
    assert "check" not in view.caption


@pytest.mark.parametrize("phase", ["update", None])
def test_the_picture_and_the_rules_say_it_too(phase, refuted, said):
    figure = lfn.plot_iteration(refuted, -1, phase, panels=["close-up", "rules"])
    check = f"check of {refuted.check.nfev} values found F = 3"
    assert check in said(figure, "rules/title")
    card = said(figure, "close-up/headline")
    assert check in card and "is no minimum" in card
    assert float(card.split()[4]) == pytest.approx(refuted.iterations[-1].fun)


def test_a_plain_frame_shares_it_between_the_sentence_and_the_box(refuted, said):
    figure = lfn.plot_iteration(refuted, -1, plain=True)
    check = f"a check of {refuted.check.nfev} values found F = 3."
    assert said(figure, "caption/line 1") == f"The method’s answer is no minimum: {check}"
    stopped = said(figure, "close-up/headline").removeprefix("Stopped at F = ")
    assert float(stopped) == pytest.approx(refuted.iterations[-1].fun)
    assert f"{check} Stopped at F = {stopped}." in figure.get_label()


@pytest.mark.parametrize("plain", [False, True])
def test_each_other_ending_claims_no_more_than_the_run(plain, refuted):
    runs = [
        lfn.minimize(lfn.problems.rosenbrock),
        lfn.minimize(lfn.problems.rosenbrock, max_evals=20),
        lfn.minimize(lambda x: np.abs(x - (0.3, 0.7)).sum(), [2, 2]),
        lfn.minimize(deviations, [0, 0], max_evals=refuted.nfev + 3),
    ]
    assert len({(run.success, run.check is None) for run in runs}) == 4
    for run in runs:
        words = lfn.explore(run, k=-1, phase="update", panels="history", plain=plain).caption
        assert ("check" in words) == (run.check is not None)
        assert run.check is None or str(run.check.nfev) in words
        if plain:
            assert ("finished" in words) == run.success
        else:
            assert run.success or run.message in words


def test_nothing_drawn_takes_the_checks_answer_for_the_methods(refuted, drawn):
    own = refuted.iterations[-1].x
    (star,) = drawn(lfn.plot_iteration(refuted, -1, panels="overview"), "overview/best")
    ax = lfn.plot_iteration(refuted, -1, panels="overview", ax=Figure().add_subplot())
    assert_allclose([star.get_offsets()[0], ax.lines[-1].get_xydata()[0]], [own, own])
    assert not np.allclose(own, refuted.x, atol=0.05)


def test_a_viewer_at_the_end_sees_how_the_next_solve_ends():
    view = lfn.explore(deviations, [0, 0], rho_end=1e-3, k=-1, phase="update", panels="history")
    shorter = view.run.nit
    view.rho_end = 1e-6
    assert view.k == view.run.nit > shorter and view.run.message in view.caption
