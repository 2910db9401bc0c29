"""Plain slides: what a room can read, and the same meaning in a still, a film and a player."""

import re
from functools import cache
from io import BytesIO

import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text
from PIL import Image

import lfn_viz as lfn
from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.text import number
from lfn_viz.views.explorer.figure import draw_frame
from lfn_viz.views.explorer.frame import Frame
from lfn_viz.views.explorer.layout.page import LONGEST_CAPTION, lay_out
from lfn_viz.views.explorer.phases import PHASES, WHOLE
from lfn_viz.views.explorer.replay import Replay
from lfn_viz.views.explorer.viewpoint import Viewpoint
from lfn_viz.views.explorer.words.captions import caption

P = lfn.problems
PLAIN = Viewpoint(plain=True)
RUNS = {
    "a well": lambda: lfn.minimize(lambda x: 4 * (x[0] ** -12 - x[0] ** -6), [2], rho_beg=0.3),
    "a scaled box": lambda: lfn.minimize(
        lambda x: 2 * x[0] * x[1] + 16000 / x[0] + 16000 / x[1], [10, 35], scale="auto"
    ),
    "failures": lambda: lfn.minimize(lambda x: x @ x if x[0] > 0.2 else np.nan, [1.1, 1.1]),
    "a restart": lambda: lfn.minimize(lambda x: (x[0] - 1e7) ** 2 + x[1] ** 2, [0, 0]),
    "a crease": lambda: lfn.minimize(lambda x: (x[0] - 1) ** 2 + 5 * abs(x[1] - x[0] ** 2), [0, 0]),
    "space": lambda: lfn.minimize(P.helical_valley),
    "five variables": lambda: lfn.minimize(P.trigonometric(5), max_evals=40),
    "gradients": lambda: lfn.symmetric_broyden(P.himmelblau),
}


@cache
def replay_of(name):
    return Replay(RUNS[name]())


def texts(figure, drawn, name):
    return [text.get_text() for text in drawn(figure, name)]


def lettering(figure):
    """The Text artists on show, tick labels among them."""
    for axes in figure.axes:
        ticks = [*axes.get_xticklabels(), *axes.get_yticklabels()] if axes.axison else []
        for text in (*axes.texts, *ticks):
            if text.get_visible() and text.get_text():
                yield text


def assert_a_room_can_read(figure):
    """At 1280 × 720. A point's name is an outline, and a small letter is 0.56 of its size."""
    width, height = figure.get_size_inches() * 72
    assert width / height == pytest.approx(16 / 9)
    for text in lettering(figure):
        assert text.get_fontsize() * 720 / height >= 20 - 1e-9, text
        assert 0 <= text.get_window_extent().x0 < text.get_window_extent().x1 <= width, text
    for names in figure.findobj(lambda a: (a.get_gid() or "").endswith("/labels")):
        for path in names.get_paths():
            size = path.get_extents().height * np.sqrt(names.get_sizes()[0]) / 0.56
            assert size * 720 / height >= 20


@pytest.mark.parametrize("name", RUNS)
def test_every_caption_is_one_short_and_true_sentence(name):
    replay = replay_of(name)
    for it in replay.run.iterations:
        said = {phase: caption(Frame(replay, it.k, phase, PLAIN)) for phase in (*PHASES, WHOLE)}
        for sentence in said.values():
            words = [word for word in sentence.split() if word != "="]
            assert len(words) <= 15 and sentence.endswith(".") and ". " not in sentence, sentence
            assert sum(bool(re.search(r"\d", word)) for word in words) <= 2, sentence
            assert not re.search(r"\(\d\.\d+\)|Rule|[ℓηωσ]", sentence), sentence
        if it.kind != "model":
            assert ("too short" in said["step"]) == (it.trial_value is None)
            assert ("F fell by" in said["step"]) == (it.fun < it.best_value)
            assert ("failed" in said["step"]) == it.trial_failed
            assert it.trial_value is None or number(it.predicted) in said["step"]
        assert ("point leaves," in said["choose"]) == (it.dropped is not None)
        if it.k == replay.run.nit:
            continue
        for sentence in (said["update"], said[WHOLE]):
            assert ("finer" in sentence) == (it.new_rho < it.rho)
            assert ("begins again" in sentence) == (it.rule == "Restart")
            if it.new_rho == it.rho and it.rule != "Restart":
                growth = round(it.new_delta / it.delta - 1, 8)
                assert ("grows" in sentence, "shrinks" in sentence) == (growth > 0, growth < 0)


@pytest.mark.parametrize("name", RUNS)
def test_each_sort_of_frame_can_be_read_in_one_layout(name, each_sort_of_iteration, drawn):
    replay, canvas = replay_of(name), Canvas()
    layout = lay_out(replay.n, None, False, None, LONGEST_CAPTION, plain=True)
    assert len(layout.panels) == (2 if replay.n <= 3 else 1)
    sorts = [(it.k, phase) for it in each_sort_of_iteration(replay.run) for phase in PHASES]
    for k, phase in [*sorts[::3], (-1, WHOLE)]:
        figure = draw_frame(canvas, layout, Frame(replay, k, phase, PLAIN)).figure
        assert_a_room_can_read(figure)
        assert len({entry.get_position()[1] for entry in drawn(figure, "legend/entry")}) == 1
        assert len(drawn(figure, "caption/line 1")) == 1 and not drawn(figure, "caption/line 2")
        for title in figure.findobj(lambda a: isinstance(a, Text) and a.get_visible()):
            if (title.get_gid() or "").endswith("/title"):
                assert title.get_window_extent().x1 <= title.axes.bbox.x1 + 8, title


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"caption": False},
        {"title": "A box of least area", "sample": False},
        {"panels": ["overview", "history"]},
        {"panels": ["lagrange", "surface"]},
        {"panels": "rules"},
    ],
    ids=str,
)
def test_a_still_for_a_projector_is_1280_by_720(options):
    run = replay_of("a scaled box").run
    figure = lfn.plot_iteration(run, -1, "update", plain=True, projector=True, **options)
    assert Image.open(BytesIO(figure._repr_png_())).size == (1280, 720)
    assert_a_room_can_read(figure)


def test_the_legend_names_what_is_in_this_frame(solved, drawn):
    run = solved("himmelblau")
    short = next(it.k for it in run.iterations if it.trial_value is None)

    def entries(k, phase):
        return set(texts(lfn.plot_iteration(run, k, phase, plain=True), drawn, "legend/entry"))

    assert {"model Q", "trust region, radius Δ", "best"} <= entries(1, "model")
    assert not {"trial", "not tried", "ρ"} & entries(1, "model")
    assert {"trial", "not tried"} & entries(1, "step") == {"trial"}
    assert {"trial", "not tried"} & entries(short, "step") == {"not tried"}


@pytest.mark.parametrize("plain", [False, True])
def test_without_a_caption_its_words_still_describe_the_picture(plain, solved, drawn):
    spoken, silent = (
        lfn.plot_iteration(solved("himmelblau"), 4, "step", plain=plain, caption=caption)
        for caption in (True, False)
    )
    assert not drawn(silent, "caption/heading") + drawn(silent, "caption/line 1")
    assert silent.get_label() == spoken.get_label()
    assert texts(spoken, drawn, "caption/line 1")[0] in silent.get_label()


def test_a_player_shows_what_the_still_shows(solved, drawn):
    run = solved("himmelblau")
    view = lfn.explore(run, k=4, phase="step", plain=True)
    still = lfn.plot_iteration(run, 4, "step", plain=True)
    assert [view.caption] == texts(still, drawn, "caption/line 1")
    for name in ("legend/entry", "close-up/title", "surface/title"):
        assert texts(view._canvas.figure, drawn, name) == texts(still, drawn, name)

    view.predict_first = True  # Its questions are answered by the full caption.
    assert "(1.2)" in view.caption


def test_mistakes_are_named(solved):
    run, ax = solved("himmelblau"), Figure().add_subplot()
    for name in ("plain", "caption"):
        with pytest.raises(ValueError, match=name):
            lfn.plot_iteration(run, 1, **{name: "yes"})
    with pytest.raises(ValueError, match=r"plain=True.*ax="):
        lfn.plot_iteration(run, 1, plain=True, ax=ax)
    assert not ax.has_data()
    assert lfn.plot_iteration(run, 1, caption=False, ax=ax) is ax
