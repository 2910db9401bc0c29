"""Every format is decoded again, and its frames counted and compared."""

import base64
import gc
import io
import json
import re
import tracemalloc
from dataclasses import replace
from itertools import pairwise

import imageio_ffmpeg
import matplotlib
import numpy as np
import pytest
import scipy.optimize
import scipy.sparse
from matplotlib.text import Text
from PIL import Image, ImageSequence
from pypdf import PdfReader

import lfn_viz as lfn
from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.font_outlines import outline
from lfn_viz.draw.spoken import spoken
from lfn_viz.views.animation import run_film
from lfn_viz.views.explorer.figure import draw_frame
from lfn_viz.views.explorer.frame import Frame
from lfn_viz.views.explorer.layout.page import LONGEST_CAPTION, lay_out
from lfn_viz.views.explorer.phases import PHASES, WHOLE
from lfn_viz.views.explorer.replay import Replay
from lfn_viz.views.explorer.viewpoint import Viewpoint
from lfn_viz.views.explorer.words.captions import caption

FORMATS = ["gif", "mp4", "html", "pdf"]
TITLE = "</script><b>$x_1$ & café"


def stored_frames(path):
    found = re.findall(r'id="frame-\d+-\d+">(.*?)</script>', path.read_text(encoding="utf-8"))
    return [json.loads(text) for text in found]


def decode(path):
    """The frames as arrays, or for PDF as the drawing commands of each page."""
    if path.suffix == ".gif":
        with Image.open(path) as gif:
            return [np.asarray(frame.convert("RGB")) for frame in ImageSequence.Iterator(gif)]
    if path.suffix == ".mp4":
        about, *frames = imageio_ffmpeg.read_frames(str(path))
        return [np.frombuffer(frame, "u1").reshape(*about["size"][::-1], 3) for frame in frames]
    if path.suffix == ".pdf":
        return [page.get_contents().get_data() for page in PdfReader(path).pages]
    webps = (base64.b64decode(frame["webp"]) for frame in stored_frames(path))
    return [np.asarray(Image.open(io.BytesIO(webp))) for webp in webps]


@pytest.mark.parametrize("kind", FORMATS)
@pytest.mark.parametrize(
    ("name", "options", "count"),
    [
        ("rosenbrock", {"first": 3, "last": 7}, 5),
        ("helical_valley", {"last": 1, "phases": True}, 4),
    ],
)
def test_number_and_change_of_frames(kind, name, options, count, solved, tmp_path):
    frames = decode(lfn.animate(solved(name), tmp_path / f"out.{kind}", **options))
    assert len(frames) == count
    assert not any(np.array_equal(a, b) for a, b in pairwise(frames))
    assert [path.name for path in tmp_path.iterdir()] == [f"out.{kind}"]


def test_gif_frames_are_the_pictures_of_their_iterations(solved, tmp_path, assert_same_colours):
    replay, layout = Replay(solved("quadratic_2d")), lay_out(2, None, False, TITLE, LONGEST_CAPTION)
    path = lfn.animate(replay.run, tmp_path / "out.GIF", TITLE, last=4, speed=4)
    with Image.open(path) as gif:
        for k, frame in enumerate(ImageSequence.Iterator(gif), 1):
            assert_same_colours(
                frame, draw_frame(Canvas(), layout, Frame(replay, k, WHOLE)).image()
            )
            assert frame.info["duration"] == (250 if k < 4 else 2000)
        assert gif.info["loop"] == 0


@pytest.mark.parametrize("kind", ["html", pytest.param("gif", marks=pytest.mark.repeats)])
def test_the_default_rosenbrock_run_is_whole_and_under_ten_megabytes(kind, solved, tmp_path):
    replay = Replay(solved("rosenbrock"))
    path = lfn.animate(replay.run, tmp_path / f"out.{kind}")
    assert path.stat().st_size < 10e6
    if kind == "gif":
        with Image.open(path) as gif:
            assert gif.n_frames == replay.run.nit
    else:
        moments = (Frame(replay, it.k, WHOLE, Viewpoint()) for it in replay.run.iterations)
        assert [frame["caption"] for frame in stored_frames(path)] == list(map(caption, moments))


@pytest.mark.repeats
def test_a_page_of_every_phase_of_rosenbrock_can_go_by_email(solved, tmp_path):
    path = lfn.animate(solved("rosenbrock"), tmp_path / "out.html", phases=True)
    assert len(stored_frames(path)) == 4 * solved("rosenbrock").nit
    assert path.stat().st_size < 25e6


@pytest.mark.parametrize("kind", FORMATS)
def test_the_users_settings_for_saving_change_no_file(kind, solved, tmp_path):
    settings = {
        "savefig.bbox": "tight",
        "savefig.pad_inches": 1,
        "savefig.dpi": 30,
        "savefig.transparent": True,
        "savefig.facecolor": "black",
        "savefig.edgecolor": "red",
        "savefig.format": "svg",
        "figure.autolayout": True,
        "figure.dpi": 200,
        "pdf.use14corefonts": True,
        "pdf.inheritcolor": True,
        "pdf.compression": 0,
    }
    options = {"last": 2, "projector": True}
    usual = lfn.animate(solved("beale"), tmp_path / f"usual.{kind}", **options)
    with matplotlib.rc_context(settings):
        styled = lfn.animate(solved("beale"), tmp_path / f"styled.{kind}", **options)
    assert styled.read_bytes() == usual.read_bytes()
    if kind == "pdf":
        assert list(PdfReader(styled).pages[1].mediabox) == pytest.approx([0, 0, 1200, 675])


def test_pdf_pages_are_vectors_with_the_title_as_typed(solved, tmp_path):
    pages = PdfReader(lfn.animate(solved("beale"), tmp_path / "out.pdf", TITLE, last=2)).pages
    assert not pages[1].images
    assert TITLE in pages[1].extract_text()
    assert "Iteration 2 of" in pages[1].extract_text()


def test_mp4_sizes_are_made_even(solved, tmp_path):
    (frame,) = decode(lfn.animate(solved("beale"), tmp_path / "out.mp4", last=1, width=601))
    assert frame.shape[1] == 602
    assert frame.shape[0] % 2 == 0


def test_panels_and_width(solved, tmp_path):
    options = {"last": 1, "panels": ["close-up"], "width": 333}
    (frame,) = decode(lfn.animate(solved("beale"), tmp_path / "out.gif", **options))
    assert frame.shape[1] == 333 < frame.shape[0]


def test_thinning_is_announced_and_keeps_both_ends(solved, tmp_path):
    run = solved("rosenbrock")
    with pytest.warns(UserWarning, match=f"Showing 5 of {run.nit} iterations") as caught:
        frames = stored_frames(lfn.animate(run, tmp_path / "out.html", max_frames=5))
    assert caught[0].filename == __file__
    assert len(frames) == 5
    assert frames[0]["heading"].startswith("Iteration 1 of")
    assert frames[-1]["heading"].startswith(f"Iteration {run.nit} of")


@pytest.mark.parametrize("kind", FORMATS)
def test_an_interrupted_export_leaves_the_old_file(kind, solved, tmp_path, monkeypatch):
    def interrupt(canvas, layout, frame):
        if frame.k == 3:
            raise KeyboardInterrupt
        return draw_frame(canvas, layout, frame)

    monkeypatch.setattr(run_film, "draw_frame", interrupt)
    (path := tmp_path / f"out.{kind}").write_text("precious")
    with pytest.raises(KeyboardInterrupt):
        lfn.animate(solved("beale"), path)
    assert {p: p.read_text() for p in tmp_path.iterdir()} == {path: "precious"}


@pytest.mark.parametrize("kind", ["gif", "html"])
def test_frames_are_not_held_in_memory(kind, solved, tmp_path, monkeypatch):
    held, written = [], []

    def watch(canvas, layout, frame):
        if frame.k in (16, 40):
            outline.cache_clear()  # It has a bound of its own, which 40 frames do not reach.
            gc.collect()
        held.append(tracemalloc.get_traced_memory()[0])
        written.append(sum(path.stat().st_size for path in tmp_path.glob("*/out.*")))
        return draw_frame(canvas, layout, frame)

    monkeypatch.setattr(run_film, "draw_frame", watch)
    tracemalloc.start()
    try:
        lfn.animate(solved("rosenbrock"), tmp_path / f"out.{kind}", last=40, panels="close-up")
    finally:
        tracemalloc.stop()
    assert held[-1] - held[15] < 1e6
    assert written[-1] > 2 * written[15] > 0


@pytest.mark.parametrize(
    ("path", "options", "error", "message"),
    [
        ("out.avi", {}, ValueError, r"\.gif, \.mp4, \.html, \.pdf"),
        ("nowhere/out.gif", {}, FileNotFoundError, "nowhere"),
        ("out.gif", {"first": 0}, ValueError, "first must be"),
        ("out.gif", {"first": 5, "last": 4}, ValueError, "last must be"),
        ("out.gif", {"speed": 0}, ValueError, "speed must be"),
        ("out.gif", {"width": 10}, ValueError, "width must be"),
        ("out.gif", {"panels": ["x"]}, ValueError, "panels must be"),
        ("out.pdf", {"smooth": True}, ValueError, "PDF cannot move"),
        ("out.gif", {"smooth": "yes"}, ValueError, "smooth must be"),
        ("out.html", {"title": 3}, TypeError, "title must be"),
        ("out.gif", {"figsize": (7, 3)}, TypeError, "figsize"),
    ],
)
def test_mistakes_are_named(path, options, error, message, solved, tmp_path):
    with pytest.raises(error, match=message):
        lfn.animate(solved("beale"), tmp_path / path, **options)
    assert not list(tmp_path.iterdir())


def test_only_html_holds_several_runs(solved, tmp_path):
    with pytest.raises(ValueError, match=r"only \.html"):
        lfn.animate([solved("beale"), solved("beale", m=4)], tmp_path / "out.gif")


def test_scipys_result_is_played_as_its_run(tmp_path):
    result = scipy.optimize.minimize(lambda x: x @ x, [1, 2], method=lfn.scipy_method)
    given, run = (
        lfn.animate(each, tmp_path / f"{i}.html", last=1, panels="history")
        for i, each in enumerate([result, result.run])
    )
    assert stored_frames(given) == stored_frames(run) != []
    assert list(lfn.animate({"theirs": result}, last=1).choice.options) == [("theirs", "theirs")]


@pytest.mark.parametrize("data", [scipy.sparse.csr_matrix(np.eye(2)), [np.ones(2), np.ones(3)]])
def test_runs_with_any_args_are_played(data):
    runs = [lfn.minimize(lambda x, *_: x @ x, [1, 2], m, args=(data, np.ones(2))) for m in (4, 5)]
    assert "Iteration 1" in lfn.animate(runs[0], panels="history")._player.showing["heading"]
    assert lfn.animate(runs, panels="history").choice.value == "m = 4"


def test_with_no_path_it_plays_in_the_notebook(solved, ask):
    view = lfn.animate([solved("beale", m=4), solved("beale", m=6)], first=2, phases=True)
    assert "image/png" in view._repr_mimebundle_()[0]
    assert "at the 4 points" in view.caption
    view.choice.value = "m = 6"
    assert "at the 6 points" in view.caption
    assert ask(view, "frame", index=5)["heading"].startswith("Iteration 3 of")


def test_a_smooth_mp4_has_thirty_frames_a_second_and_holds_each_phase(solved, tmp_path):
    options = {"last": 1, "panels": "close-up", "smooth": True, "width": 200}
    path = lfn.animate(solved("rosenbrock"), tmp_path / "out.mp4", **options)
    assert next(imageio_ffmpeg.read_frames(str(path)))["fps"] == 30
    moves = "".join(
        "m" if np.abs(b.astype(int) - a).max() > 25 else "." for a, b in pairwise(decode(path))
    )
    assert len(re.findall(r"\.{60,}", moves)) == 4
    assert moves.count("m") > 30


def test_a_smooth_gif_and_page_pass_through_the_pictures_of_the_phases(solved, tmp_path):
    run, options = solved("beale"), {"last": 2, "panels": "close-up", "speed": 8}
    stills = decode(lfn.animate(run, tmp_path / "stills.gif", phases=True, **options))
    frames = decode(lfn.animate(run, tmp_path / "smooth.gif", smooth=True, **options))
    assert len(frames) == 7 * 4 + 1
    assert (
        max(np.abs(a.astype(int) - b).mean() for a, b in zip(frames[::4], stills, strict=True))
        < 0.5
    )
    with Image.open(tmp_path / "smooth.gif") as gif:
        durations = [frame.info["duration"] for frame in ImageSequence.Iterator(gif)]
    assert min(durations[::4]) > 5 * max(durations[1::4])
    page = lfn.animate(run, tmp_path / "smooth.html", smooth=True, **options)
    assert len(stored_frames(page)) == len(frames)
    told = lfn.animate(run, smooth=True, **options)._timeline()
    assert (told["stops"], len(told["seconds"])) == (list(range(0, 29, 4)), 29)


@pytest.mark.parametrize("name", ["rosenbrock", "helical_valley"])
def test_each_move_begins_where_the_last_one_ended(name, solved):
    def on_screen(frame):
        centre, radius = frame.region
        return [*frame.plane.project(centre), radius / frame.plane.half_width, *frame.focus.centre]

    replay = Replay(solved(name))
    stops = [(k, phase) for k in range(1, 30) for phase in PHASES]
    for before, after in pairwise(stops):
        end, start = Frame(replay, *before), Frame(replay, *after, progress=1e-9)
        assert on_screen(start) == pytest.approx(on_screen(end), abs=1e-6)
        heights = [each.it.best_value + each.model(end.it.points) for each in (start, end)]
        assert heights[0] == pytest.approx(heights[1], rel=1e-5)


def test_a_projector_export_is_1280_by_720(solved, tmp_path):
    (frame,) = decode(lfn.animate(solved("beale"), tmp_path / "out.gif", last=1, projector=True))
    assert frame.shape == (720, 1280, 3)


@pytest.mark.parametrize("has_caption", [True, False])
def test_a_plain_film_has_the_pictures_of_plot_iteration(has_caption, solved, tmp_path):
    run, options = solved("beale"), {"plain": True, "caption": has_caption}
    lfn.plot_iteration(run, 3, **options).savefig(tmp_path / "still.pdf")
    lfn.animate(run, tmp_path / "film.pdf", first=3, last=3, **options)
    still, film = (PdfReader(tmp_path / name).pages[0] for name in ("still.pdf", "film.pdf"))
    assert film.mediabox == still.mediabox
    assert "".join(film.extract_text().split()) == "".join(still.extract_text().split())
    (frame,) = decode(lfn.animate(run, tmp_path / "out.gif", last=1, **options))
    assert frame.shape == (720, 1280, 3)


def test_predict_first_hides_the_future_in_a_page_as_in_the_notebook(solved, tmp_path, ask):
    run, options = solved("beale"), {"first": 3, "last": 3, "phases": True, "panels": "history"}
    in_page = decode(lfn.animate(run, tmp_path / "out.html", **options))[0][..., :3]
    view = lfn.animate(run, **options)
    showing_all = np.asarray(view._canvas.image(), int)
    ask(view, "state", index=0, predicts=True)
    predicting = np.asarray(view._canvas.image(), int)
    assert np.abs(in_page - predicting).mean() < np.abs(in_page - showing_all).mean() / 3
    veils = view._canvas.figure.findobj(lambda artist: artist.get_gid() == "values/veil")
    assert [veil.get_alpha() for veil in veils if veil.get_visible()] == [1]


@pytest.fixture(scope="module")
def race(solved):
    return lfn.compare(solved("beale", m=4), solved("beale", m=6))


@pytest.mark.parametrize("kind", FORMATS)
@pytest.mark.parametrize("plain", [False, True])
def test_a_race_has_a_frame_for_each_value(kind, plain, race, tmp_path):
    before = race.nfev
    frames = decode(lfn.animate(race, tmp_path / f"out.{kind}", first=5, last=7, plain=plain))
    assert len(frames) == 3
    assert not any(np.array_equal(a, b) for a, b in pairwise(frames))
    assert race.nfev == before


def test_the_film_of_a_race_says_what_its_player_says(race, tmp_path):
    end = max(run.nfev for run in race.runs)
    with pytest.warns(UserWarning, match=f"Showing 2 of {end} values"):
        pages = PdfReader(lfn.animate(race, tmp_path / "out.pdf", TITLE, max_frames=2)).pages
    race.nfev = end
    assert lfn.animate(race, first=end).caption == race.caption
    text = "".join(pages[1].extract_text().split())
    for words in (TITLE, f"After {end} values of F", race.caption):
        assert "".join(words.split()) in text


def test_a_thinned_race_jumps_to_the_frames_that_it_has(race):
    first_end = min(run.nfev for run in race.runs)
    view = lfn.animate(race, first=first_end - 2, last=first_end)
    assert view._timeline()["jumps"]["Next finish"] == [2]


@pytest.mark.parametrize("count", [2, 6])
def test_a_plain_race_is_a_slide_that_a_room_can_read(count, solved, tmp_path):
    runs = [solved("beale", rho_beg=0.5**i) for i in range(count)]
    race = lfn.compare(*runs, labels=[f"{i} {'long ' * 20}" for i in range(count)])
    for nfev in (20, len(race.film)):
        options = {"title": "A race", "first": nfev, "last": nfev, "plain": True}
        (frame,) = decode(lfn.animate(race, tmp_path / "out.gif", **options))
        assert frame.shape == (720, 1280, 3)
        film = replace(lfn.animate(race, **options)._film(), is_played=False)
        (canvas,) = film.canvases()
        texts = canvas.figure.findobj(lambda a: isinstance(a, Text) and a.get_text())
        assert min(text.get_fontsize() for text in texts) * 1280 / film.layout.width >= 20
        caption = film.words(0).caption
        scores = [run.evaluated_values[:20].min() if nfev == 20 else run.nfev for run in runs]
        is_tie = scores.count(min(scores)) > 1
        assert caption.startswith("No run" if is_tie else str(np.argmin(scores)))
        assert len(caption.split()) <= 15


@pytest.mark.parametrize("is_race", [False, True])
def test_without_a_caption_its_words_remain_the_description(is_race, race, tmp_path):
    subject = race if is_race else race.runs[0]
    (usual,) = stored_frames(lfn.animate(subject, tmp_path / "a.html", last=1))
    (bare,) = stored_frames(lfn.animate(subject, tmp_path / "b.html", last=1, caption=False))
    assert bare["caption"] == ""
    assert bare["description"].startswith(spoken(usual["caption"]))
    (page,) = PdfReader(lfn.animate(subject, tmp_path / "c.pdf", last=1, caption=False)).pages
    assert usual["heading"] not in page.extract_text()


@pytest.mark.parametrize(
    "option",
    [{"phases": True}, {"smooth": True}, {"panels": ["history", print]}, {"lagrange": 0},
     {"plane": (0, 1)}, {"offset": 1}, {"turn": (0, 0)}],
)  # fmt: skip
def test_a_race_refuses_the_options_of_one_run(option, race):
    with pytest.raises(ValueError, match=rf"takes no {next(iter(option))}=.*race\.runs\[0\]"):
        lfn.animate(race, **option)


@pytest.mark.parametrize(("in_compare", "in_animate"), [(False, True), (True, False)])
def test_sample_false_in_either_call_leaves_f_alone(in_compare, in_animate, tmp_path):
    calls = []
    runs = [lfn.minimize(lambda x: calls.append(x) or x @ x, (1, 2), m) for m in (4, 5)]
    race = lfn.compare(*runs, sample=in_compare)
    calls.clear()
    lfn.animate(race, tmp_path / "out.gif", first=8, last=8, sample=in_animate)
    assert not calls
