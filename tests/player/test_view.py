"""The kernel's side of the player, as hosts other than the usual one drive it."""

import sys
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import lfn_viz as lfn

WIDGET = "application/vnd.jupyter.widget-view+json"


def test_frames_are_whole_when_the_browser_is_heard_on_another_thread(ask):
    view, alone = (lfn.explore(lfn.problems.rosenbrock, max_evals=30) for _ in range(2))
    shown = {}
    with ThreadPoolExecutor(1) as subshell:
        asked = {i: subshell.submit(ask, view, "frame", index=i, isGuess=True) for i in range(8)}
        for k in range(5, 20, 2):
            view.k = k
            shown[4 * (k - 1)] = view._player.showing
    for index, frame in (shown | {i: answer.result() for i, answer in asked.items()}).items():
        assert frame["png"] == ask(alone, "frame", index=index)["png"]


def test_colab_is_told_which_widget_manager_to_use(monkeypatch):
    manager = SimpleNamespace(_installed_url="manager.js")
    colab = SimpleNamespace(enable_custom_widget_manager=lambda: None, _widgets=manager)
    monkeypatch.setitem(sys.modules, "google.colab.output", colab)
    view = lfn.sandbox()
    data, metadata = view._repr_mimebundle_()
    assert metadata[WIDGET] == {"colab": {"custom_widget_manager": {"url": "manager.js"}}}
    assert data[WIDGET]["model_id"] == view.widget.model_id
    assert "alt" in metadata["image/png"]


def test_a_page_that_is_loaded_again_is_no_longer_in_full_screen(ask):
    view = lfn.sandbox()
    version = view._player.showing["version"]
    for kind, on, redraws in (("state", True, 1), ("state", True, 1), ("shown", False, 2)):
        ask(view, kind, projector=on)
        assert (view._projector, view._player.showing["version"]) == (on, version + redraws)


def test_a_frame_that_fails_leaves_no_half_drawn_panel_for_the_next(ask, monkeypatch):
    view = lfn.sandbox()
    whole = ask(view, "frame", index=0)["png"]
    pens = []

    def fail(pen, *arguments):
        pens.append(pen)
        raise RuntimeError("half drawn")

    with monkeypatch.context() as patch:
        patch.setattr("lfn_viz.views.sandbox.figure.draw_tiles", fail)
        assert ask(view, "frame", index=0) is None
        assert ask(view, "frame", index=0) is None
    assert pens[0] is not pens[1]
    assert ask(view, "frame", index=0)["png"] == whole
