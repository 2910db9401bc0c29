"""A sweep over whole runs: the player and a user's Axes show the same marks."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import lfn_viz as lfn
from lfn_viz.draw.canvas import Canvas
from lfn_viz.views.explorer.figure import draw_frame
from lfn_viz.views.explorer.frame import Frame
from lfn_viz.views.explorer.layout.page import lay_out
from lfn_viz.views.explorer.phases import PHASES, WHOLE
from lfn_viz.views.explorer.replay import Replay

MARKS = {
    "best": "best point",
    "trial": "trial point",
    "untried": "not tried",
    "leaving": "will leave",
    "left": "has left",
    "failed": "$F$ failed",
}
RADII = {"delta": r"trust region $\Delta$", "rho": r"$\rho$", "bound": "bound (2.4)"}


def in_view(xy):
    """In a fixed order, from the coordinates of a panel that runs from -1 to 1."""
    xy = np.vstack([np.empty((0, 2)), *xy]).round(4)
    return np.unique(xy[(np.abs(xy) < 0.9).all(axis=1)], axis=0)


@pytest.mark.parametrize(
    "awkward_run",
    [
        "scaled",
        "failing",
        *(pytest.param(name, marks=pytest.mark.repeats) for name in ("valley", "noisy")),
    ],
    indirect=True,
)
def test_the_player_and_a_users_axes_show_the_same_marks(
    awkward_run, drawn, each_sort_of_iteration
):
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
