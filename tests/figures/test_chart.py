from io import BytesIO

import numpy as np
import pytest
from matplotlib import rc_context
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from numpy.testing import assert_array_equal
from PIL import Image

import lfn_viz as lfn
from lfn_viz.draw import style
from lfn_viz.draw.text import number


def test_each_kind_of_curve_is_plotted_under_its_name(solved):
    run = solved("rosenbrock")
    figure = lfn.figures.chart({"_run $": run, "pair": ([2, 4], [5, 6]), "values": [3, 0, 1]})
    best, pair, values, zeros = figure.axes[0].lines
    assert_array_equal(best.get_ydata(), np.minimum.accumulate(run.evaluated_values))
    assert_array_equal(pair.get_xydata(), [[2, 5], [4, 6]])
    assert_array_equal(values.get_xydata(), [[1, 3], [2, np.nan], [3, 1]])
    assert_array_equal(zeros.get_xdata(), [2])
    names = [text.get_text() for text in figure.legends[0].get_texts()]
    assert names == ["_run $", "pair", "values", "exactly 0"]
    assert not figure.axes[0].texts


def test_equal_curves_have_their_markers_in_different_places():
    values = np.arange(100.0, 0, -1)
    lines = lfn.figures.chart({"a": values, "b": values}).axes[0].lines
    a, b = (set(values[start::gap]) for start, gap in (line.get_markevery() for line in lines))
    assert a and b and not a & b


@pytest.mark.parametrize("names", ["Δρ", "ρΔ"])
def test_delta_is_green_and_rho_pink_and_green_wins_where_they_are_equal(names):
    radii = {"Δ": [1, 1, 1, 1, 1], "ρ": [1, 1, 1, 0.1, 0.1]}
    figure = lfn.figures.chart({name: radii[name] for name in names} | {"other": [0.01] * 5})
    assert figure.axes[0].lines[2].get_color() == style.SERIES[0][0]
    figure.savefig(png := BytesIO(), dpi="figure")
    pixels = np.asarray(Image.open(png).convert("RGB"))[::-1] / 255

    def colours_along(start, end):
        (left, row), (right, _) = figure.axes[0].transData.transform([start, end]).astype(int)
        return {to_hex(pixel).upper() for pixel in pixels[row, left:right]}

    assert colours_along((1.1, 1), (2.9, 1)) == {style.DELTA}
    assert style.RHO in colours_along((4.1, 0.1), (4.9, 0.1))


@pytest.mark.parametrize(("curve", "message"), [([1, -1], "negative"), (([1], [1, 2]), "lengths")])
def test_a_curve_that_cannot_be_drawn_is_named(curve, message):
    with pytest.raises(ValueError, match=f"'mine'.*{message}"):
        lfn.figures.chart({"mine": curve})


def test_on_the_users_axes_it_keeps_their_style_and_touches_nothing_else():
    with rc_context({"axes.labelsize": 23, "legend.fontsize": 7}):
        figure = Figure()
        ax, other = figure.subplots(1, 2)
        ax.plot([1, 2], label="mine")
        ax.set_title("my title")
        children = figure.get_children()
        assert lfn.figures.chart({"_a $": [3, 0, 1]}, "k", ax=ax) is ax
        figure.savefig(BytesIO(), format="pdf")

    assert_array_equal(ax.lines[1].get_xydata(), [[1, 3], [2, np.nan], [3, 1]])
    assert (ax.get_xlabel(), ax.get_yscale(), ax.get_title()) == ("k", "log", "my title")
    texts = ax.get_legend().get_texts()
    assert [text.get_text() for text in texts] == ["mine", "_a $", "exactly 0"]
    assert (ax.xaxis.label.get_fontsize(), texts[1].get_fontsize()) == (23, 7)
    assert ax.spines["top"].get_visible()
    assert figure.get_children() == children and figure.get_layout_engine() is None
    assert not other.lines and other.get_yscale() == "linear"


def test_bad_input_leaves_the_users_axes_as_it_was():
    axes = Figure().subplots(1, 2)
    with pytest.raises(ValueError, match="negative values"):
        lfn.figures.chart({"a": [1, 2], "b": [1, -1]}, ax=axes[0])
    assert not axes[0].lines and axes[0].get_yscale() == "linear"
    with pytest.raises(TypeError, match="one matplotlib Axes"):
        lfn.figures.chart({"a": [1, 2]}, ax=axes)


@pytest.mark.parametrize("typed", ["$5 and $6", r"\$5", "$"])
def test_our_text_stays_as_typed_and_the_users_next_label_is_mathematics(typed, solved):
    def drawn_as(label):
        return label._preprocess_math(label.get_text())  # the text, and whether it is mathematics

    ax, other = Figure().subplots(1, 2)
    lfn.figures.chart({"a": [1, 2]}, typed, typed, title=typed, ax=ax)
    lfn.plot_iteration(solved("beale"), 1, ax=other, title=typed, sample=False)
    labels = [ax.xaxis.label, ax.yaxis.label, ax.title, other.title]
    assert list(map(drawn_as, labels)) == [(typed, False)] * 4
    ax.set(xlabel="$k$", ylabel="$k$", title="$k$")
    other.set_title("$k$")
    assert list(map(drawn_as, labels)) == [("$k$", True)] * 4


def test_the_users_own_ticks_stay(solved):
    ax, other = Figure().subplots(1, 2)
    ticks = np.linspace(1, 3, 9)
    for each in (ax, other):
        each.set_xticks(ticks)
    lfn.figures.chart({"a": [1, 2, 3]}, ax=ax)
    other.set_autoscalex_on(True)
    lfn.plot_iteration(solved("beale"), -1, ax=other, sample=False)
    assert_array_equal([ax.get_xticks(), other.get_xticks()], [ticks, ticks])


@pytest.mark.parametrize(("count", "letters"), [(8, 3), (20, 3), (45, 3), (2, 150)])
def test_every_curve_has_its_own_look_and_its_whole_name_in_view(count, letters):
    figure = lfn.figures.chart({f"{i:m>{letters}}": [i + 1, 2, 1] for i in range(count)})
    figure.draw_without_rendering()
    axes, legend = figure.axes[0], figure.legends[0]
    looks = {(line.get_color(), line.get_marker(), str(line._dash_pattern)) for line in axes.lines}
    assert len(looks) == len(legend.get_texts()) == count
    assert all(figure.bbox.contains(*corner) for corner in legend.get_window_extent().corners())
    assert axes.bbox.width > 450 and not axes.bbox.overlaps(legend.get_window_extent())


def test_a_second_chart_on_an_axes_keeps_the_names_and_takes_new_looks():
    ax = Figure().subplots()
    lfn.figures.chart({"_a": [1, 2], "": [2, 3]}, ax=ax)
    lfn.figures.chart({"$b$": [3, 4]}, ax=ax)
    assert [text.get_text() for text in ax.get_legend().get_texts()] == ["_a", "curve 2", "$b$"]
    assert len({line.get_color() for line in ax.lines}) == 3


def test_runs_that_go_below_zero_are_shown_above_the_least_value():
    run = lfn.minimize(lambda x: x @ x + x[0] ** 4 - 5, [1, 2])
    best = np.minimum.accumulate(run.evaluated_values)
    axes = lfn.figures.chart({"run": run, "theirs": [3, -7.5]}).axes[0]
    assert_array_equal(axes.lines[0].get_ydata(), best + 7.5)
    assert_array_equal(axes.lines[1].get_ydata(), [10.5, np.nan])
    assert axes.get_ylabel() == "best F so far,\nabove the least (−7.5)"
    assert_array_equal(lfn.figures.chart({"run": run}, log="").axes[0].lines[0].get_ydata(), best)


@pytest.mark.parametrize("log", ["", "y"])
@pytest.mark.parametrize("values", [[1e6 + 2.5, 1e6 + 2.4], [1025, 1200], [1e-9, 1e3], [2, 30]])
def test_each_tick_is_named_by_its_own_value(values, log):
    figure = lfn.figures.chart({"a": values}, log=log)
    figure.draw_without_rendering()
    labels = figure.axes[0].get_yticklabels(which="both")
    named = {label.get_text(): label.get_position()[1] for label in labels if label.get_text()}
    assert len(named) > 1
    assert list(named) == [number(tick, digits=10) for tick in named.values()]


def test_a_refuted_run_is_charted_by_the_methods_own_values():
    run = lfn.minimize(lambda x: (x[0] - 1) ** 2 + 5 * abs(x[1] - x[0] ** 2), [0, 0])
    (line,) = lfn.figures.chart({"run": run}).axes[0].lines
    assert run.check.refutes and run.fun < run.iterations[-1].fun
    assert line.get_xydata()[-1].tolist() == [run.nfev, run.iterations[-1].fun]
