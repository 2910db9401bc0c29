"""A user's function (ax, it) among the panels."""

import base64
import io
import re
from concurrent.futures import ThreadPoolExecutor

import matplotlib
import numpy as np
import pytest
from matplotlib import pyplot as plt
from PIL import Image
from pypdf import PdfReader

import lfn_viz as lfn

OWN = np.s_[:430, :400]  # the pixels of the first panel, if it is the user's


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB"), int)


def in_player(view):
    return pixels(view._player.showing["png"])


def busy(ax, it):
    ax.figure.colorbar(ax.imshow(it.model.hessian, aspect="auto"), ax=ax)
    ax.twinx().plot([0, 1], [0, it.k], color="red", linewidth=0.7)
    ax.text(0, 0, f"iteration\n{it.k}", rotation=30, va="top", fontstyle="italic", color="lime")
    ax.figure.suptitle(r"$\nabla^2 Q$")


@pytest.mark.parametrize("n", [1, 2, 3, 12])
def test_it_gets_a_clean_axes_and_the_whole_record_once_an_iteration(n):
    run, seen = lfn.minimize(lambda x: np.sum(np.cosh(x - 1)), np.zeros(n), max_evals=40), []

    def panel(ax, it):
        assert ax.figure.axes == [ax] and not ax.has_data()
        seen.append((it.k, it.points.shape))
        ax.plot(it.values)

    view = lfn.explore(run, panels=["close-up", panel])
    view.phase = "update"
    view.k = 2
    assert view.error is None and seen == [(1, (2 * n + 1, n)), (2, (2 * n + 1, n))]


def test_it_looks_the_same_in_the_player_a_still_and_a_film(solved, tmp_path):
    run, panels = solved("himmelblau"), [busy, "close-up"]
    view = lfn.explore(run, panels=panels)
    for k in (2, 4, 3):  # Nothing piles up.
        view.k = k
    shown = in_player(view)[OWN]
    assert np.array_equal(
        shown, pixels(lfn.plot_iteration(run, 3, panels=panels)._repr_png_())[OWN]
    )
    film = lfn.animate(run, first=3, panels=panels)
    assert np.array_equal(shown, in_player(film)[OWN])

    page = lfn.animate(run, tmp_path / "a.html", first=2, last=3, panels=panels).read_text("utf-8")
    _, second = re.findall(r'"webp": "(.*?)"', page)
    assert np.array_equal(shown, pixels(base64.b64decode(second))[OWN])

    gif = Image.open(lfn.animate(run, tmp_path / "a.gif", first=2, last=3, panels=panels))
    gif.seek(1)
    errors = np.abs(np.asarray(gif.convert("RGB"), int)[OWN] - shown)
    assert errors.max() < 35 and errors.mean() < 2  # A GIF has 256 colours.


def test_a_thin_red_line_stays_red(solved):
    view = lfn.explore(solved("beale"), panels=lambda ax, it: ax.plot([0, 1], color="red", lw=0.5))
    red, green, blue = np.moveaxis(in_player(view), -1, 0)
    is_coloured = red != green
    assert is_coloured.sum() > 300
    assert (red[is_coloured] == 255).all() and np.array_equal(green, blue)


def test_nothing_spills_on_a_neighbour(solved):
    def wild(ax, it):
        ax.figure.set_layout_engine("none")
        ax.figure.set_facecolor("black")
        ax.plot([-50, 50], [0, 1], clip_on=False, linewidth=30, scalex=False)
        ax.text(0.5, 0.5, "wide " * 60, ha="center")

    def beside(panel):
        figure = lfn.plot_iteration(solved("beale"), 2, panels=[panel, "close-up"])
        return pixels(figure._repr_png_())

    differs = (beside(wild) != beside(lambda ax, it: None)).any(axis=2)
    assert differs[OWN].mean() > 0.2 and differs.sum() == differs[OWN].sum()


def test_it_has_the_users_style_on_every_thread(solved):
    def picture():
        return in_player(lfn.explore(solved("beale"), panels=[busy, "close-up"]))

    plain = picture()
    with plt.style.context({"font.size": 15, "axes.edgecolor": "blue"}):
        on_main = picture()
        with ThreadPoolExecutor(1) as pool:
            assert np.array_equal(pool.submit(picture).result(), on_main)
        assert plt.rcParams["font.size"] == 15
    assert not np.array_equal(on_main[OWN], plain[OWN])
    assert np.array_equal(on_main[:, 400:], plain[:, 400:])


def test_it_is_sharp_in_print_and_at_other_sizes(solved, tmp_path):
    run = solved("beale")
    (page,) = PdfReader(lfn.animate(run, tmp_path / "a.pdf", last=1, panels=[busy])).pages
    assert page.images[0].image.width > 2000

    def filled(ax, it):
        ax.figure.set_facecolor("red")

    figure, file = lfn.plot_iteration(run, 1, panels=[filled, "close-up"]), io.BytesIO()
    figure.set_size_inches(figure.get_size_inches() / 2)
    figure.savefig(file, dpi=4 * 72)
    rows, columns = np.nonzero((pixels(file.getvalue()) == (255, 0, 0)).all(axis=2))
    assert [rows.min(), rows.max(), columns.min(), columns.max()] == [0, 859, 0, 799]


def fails_at_one(ax, it):
    ax.set_title(f"{1 / (it.k - 1)}")


@pytest.mark.parametrize("make", [lfn.explore, lfn.animate])
def test_an_error_shows_in_the_widget_which_stays_usable(make, solved, ask):
    view = make(solved("beale"), panels=["close-up", fails_at_one])
    assert isinstance(view.error, ZeroDivisionError)
    assert "fails_at_one(ax, it) raised this at iteration 1" in view._player.showing["error"]
    assert view._repr_mimebundle_()[0]["text/plain"]
    assert ask(view, "frame", index=4)["png"]
    assert view.error is None


def test_an_error_in_a_still_or_a_file_is_raised_with_its_place(solved, tmp_path):
    with pytest.raises(ZeroDivisionError) as caught:
        lfn.animate(solved("beale"), tmp_path / "a.gif", panels=[fails_at_one])
    assert "iteration 1" in caught.value.__notes__[0] and not list(tmp_path.iterdir())
    with pytest.raises(
        ValueError, match="nosuch"
    ) as caught:  # This one comes only when it is drawn.
        lfn.plot_iteration(solved("beale"), 1, panels=lambda ax, it: ax.set_title(r"$\nosuch$"))
    assert "your code" not in caught.value.__notes__[0]
    with pytest.raises(ValueError, match=r"or functions \(ax, it\)"):
        lfn.plot_iteration(solved("beale"), 1, panels=["close-up", 3])


def test_an_error_names_the_line_of_the_users_code(solved):
    def misspelt(ax, it):
        ax.plot(np.linalg.eigvalsh(it.points))

    view = lfn.explore(solved("beale"), panels=misspelt)
    line = misspelt.__code__.co_firstlineno + 1
    place = f"line {line} of your code, in misspelt: ax.plot(np.linalg.eigvalsh(it.points))"
    assert view._player.showing["error"].endswith(place)


def test_a_panel_that_is_the_first_to_use_pyplot_leaves_it_interactive(solved):
    with plt.rc_context():
        lfn.plot_iteration(solved("beale"), 1, panels=lambda ax, it: matplotlib.interactive(True))
        assert matplotlib.is_interactive()


def test_pyplot_in_a_panel_cannot_spoil_a_figure_that_is_open(solved):
    other, current = plt.subplots()[0], plt.subplots()[0]
    try:
        lfn.plot_iteration(solved("beale"), 1, panels=lambda ax, it: ax.plot(it.values))
        lfn.plot_iteration(solved("beale"), 1, panels=lambda ax, it: plt.plot(it.values))
        assert plt.get_fignums() == [other.number, current.number] and plt.gcf() is current
        assert not current.axes[0].lines
    finally:
        plt.close("all")
