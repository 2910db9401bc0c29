"""Sweeps over whole runs: both routes show the same marks, and no frame answers its question."""

import re

import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text
from numpy.testing import assert_allclose

import lfn_viz as lfn
from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.text import number, point_name
from lfn_viz.views.explorer.captions import words
from lfn_viz.views.explorer.figure import draw_frame
from lfn_viz.views.explorer.frame import Frame
from lfn_viz.views.explorer.layout import lay_out
from lfn_viz.views.explorer.outcome import outcome
from lfn_viz.views.explorer.phases import PHASES, WHOLE
from lfn_viz.views.explorer.replay import Replay
from lfn_viz.views.explorer.viewpoint import Viewpoint

MARKS = {
    "best": "best point",
    "trial": "trial point",
    "untried": "not tried",
    "leaving": "will leave",
    "left": "has left",
    "failed": "$F$ failed",
}
RADII = {"delta": r"trust region $\Delta$", "rho": r"$\rho$", "bound": "bound (2.4)"}


def each_sort_of_iteration(run):
    """One of each sort, from anywhere in the run."""
    sorts = {}
    for place in np.random.default_rng(0).permutation(run.nit):
        it = run.iterations[place]
        result = (it.trial_value is None, it.trial_failed, it.fun < it.best_value)
        sorts[it.kind, *result, it.failed.any(), it.new_rho < it.rho] = it
    return sorts.values()


def in_view(xy):
    """In a fixed order, from the coordinates of a panel that runs from -1 to 1."""
    xy = np.vstack([np.empty((0, 2)), *xy]).round(4)
    return np.unique(xy[(np.abs(xy) < 0.9).all(axis=1)], axis=0)


@pytest.mark.parametrize("awkward_run", ["valley", "scaled", "failing", "noisy"], indirect=True)
def test_the_player_and_a_users_axes_show_the_same_marks(awkward_run, drawn):
    run, ax = awkward_run, Figure().add_subplot()
    replay, canvas, layout = Replay(run, False), Canvas(), lay_out(2, ["close-up"])
    seen = set()
    for it in each_sort_of_iteration(run):
        for phase in (*PHASES, WHOLE):
            frame = Frame(replay, it.k, phase)
            player = draw_frame(canvas, layout, frame).figure
            ax.clear()
            lfn.plot_iteration(run, it.k, None if phase == WHOLE else phase, ax=ax, sample=False)
            legend = ax.get_legend_handles_labels()[1]
            assert len(set(legend)) == len(legend)
            for name, label in (MARKS | RADII).items():
                ours = drawn(player, f"close-up/{name}")
                theirs = [line for line in ax.lines if line.get_label().lstrip("_") == label]
                if name in RADII:
                    assert bool(ours) == bool(theirs), (it.k, phase, name)
                    continue
                places = in_view([each.get_offsets() for each in ours])
                projected = [frame.plane.project(each.get_xydata() / run.scale) for each in theirs]
                assert_allclose(in_view(projected), places, atol=2e-4, err_msg=f"{it.k} {phase}")
                seen |= {name} if len(places) else set()
    assert seen >= set(MARKS) - {"failed", "untried"}
    assert ("failed" in seen) == any(it.trial_failed for it in run.iterations)


def answers_to(question, it):
    """A pattern for the words that would give the answer away."""
    if "how many times Δ" in question:
        distance = np.linalg.norm(it.points[it.dropped] - it.best_point) / it.delta
        return rf"{re.escape(number(distance))}Δ|2Δ|Distances in Δ"
    a_point_leaves = r"leaves$|leaves because|too far|makes? room|To replace|Scores|Distances"
    patterns = {
        "Which point is worst placed": a_point_leaves,
        "Will a point leave": a_point_leaves,
        "Where in the trust region": r"F (fell|rose|falls|rises|barely|did not)|Too short|actual",
        "Will the Hessian change": r"Δ (grows|shrinks|stays)|are cut|follows|the Hessian|Hessian:",
        "Which point now tells least": r"too far|furthest|remote|worst",
    }
    (pattern,) = [each for opening, each in patterns.items() if question.startswith(opening)]
    return pattern


def test_no_frame_answers_its_own_question(awkward_run, labelled):
    replay, canvas = Replay(awkward_run, False), Canvas()
    layout = lay_out(replay.n, ["close-up", "lagrange"])
    for it in each_sort_of_iteration(awkward_run):
        for phase in PHASES:
            frame = Frame(replay, it.k, phase, Viewpoint(predicts=True))
            labelled.clear()
            figure = draw_frame(canvas, layout, frame).figure
            heading, caption, question = words(frame)
            texts = [each.get_text() for each in figure.findobj(Text) if each.get_visible()]
            shown = "\n".join([heading, *labelled, *texts, *outcome(frame)])
            if phase != "update":  # Its caption says what follows, and gives way to the question.
                shown += f"\n{caption}"
            assert not re.search(answers_to(question, it), shown, re.MULTILINE), (question, shown)
            if "which one" in question:  # The class must be able to name any point.
                assert all(point_name(j) in shown for j in range(len(it.points)))
