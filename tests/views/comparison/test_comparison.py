import re

import numpy as np
import pytest
import scipy.optimize
from numpy.testing import assert_allclose
from PIL import Image

import lfn_viz as lfn
from lfn_viz.draw.spoken import spoken


@pytest.fixture
def runs(solved):
    """The shorter first."""
    return sorted((solved("rosenbrock", m=m) for m in (4, 6)), key=lambda run: run.nfev)


def figure(view):
    return view._canvas.figure


def best_values(view):
    """As the caption gives them."""
    texts = re.findall(r"best F = (\S+)[.;](?: |$)", view.caption)
    plain = str.maketrans("−⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "--0123456789")
    powers = (re.sub(r"^10(?=[⁻⁰¹²³⁴-⁹])", "1×10", text).replace("×10", "e") for text in texts)
    return [float(text.translate(plain)) for text in powers]


def test_it_opens_where_the_first_run_ends(runs, drawn):
    view = lfn.compare(*runs)
    assert view.nfev == runs[0].nfev
    assert view.runs == tuple(runs)
    assert f"finished after {runs[0].nfev} values" in view.caption
    titles = [text.get_text() for text in drawn(figure(view), "close-up/title")]
    assert [title.split()[0] for title in titles] == ["Finished,", "Iteration"]
    assert spoken(view.caption) in view._repr_mimebundle_()[1]["image/png"]["alt"]


def test_the_runs_are_in_step_by_values_of_f(runs, drawn):
    view = lfn.compare(*runs, nfev=1)
    for nfev in (1, 4, 5, 6, 7, 40, runs[0].nfev + 1, runs[1].nfev):
        view.nfev = nfev
        assert_allclose(drawn(figure(view), "values/cursor")[0].get_xdata(), nfev)
        stars = drawn(figure(view), "close-up/best")
        for i, run in enumerate(runs):
            values = run.evaluated_values[:nfev]
            (now,) = drawn(figure(view), f"values/now {i}")
            assert_allclose(now.get_xydata(), [(len(values), np.log10(values.min()))])
            assert best_values(view)[i] == pytest.approx(values.min(), rel=5e-3)
            frame = view.film.runs[i].frame(nfev)
            best = run.evaluated_points[values.argmin()]
            assert_allclose(stars[i].get_offsets()[0], frame.plane.project(best), atol=1e-6)
            if nfev >= run.options.m:
                known = run.evaluated_points[:nfev].tolist()
                assert all(point in known for point in frame.points.tolist())
                assert known[-1] in frame.points.tolist()
                rho = drawn(figure(view), f"radii/now {i}")[0].get_ydata()
                assert_allclose(10**rho, frame.rho)


def test_the_curves_are_the_best_values(runs, drawn):
    view = lfn.compare(*runs)
    for i, run in enumerate(runs):
        heights = drawn(figure(view), f"values/run {i}")[0].get_ydata()
        assert_allclose(10**heights, np.minimum.accumulate(run.evaluated_values))


def test_a_finished_run_holds_still(runs):
    view = lfn.compare(*runs)
    halves = []
    for run in runs:
        view.nfev = run.nfev
        pixels = np.asarray(view._canvas.image())
        halves.append((pixels[:, :354], pixels[:, 354:708]))
    assert np.array_equal(halves[0][0], halves[1][0])
    assert not np.array_equal(halves[0][1], halves[1][1])


def test_a_run_out_of_budget_is_not_called_finished(solved):
    view = lfn.compare(solved("rosenbrock", max_evals=20), solved("rosenbrock"))
    assert "stopped after 20 values" in view.caption


def test_jumps_lead_to_cuts_and_ends(runs):
    jumps = lfn.compare(*runs)._timeline()["jumps"]
    assert jumps["Next finish"] == [run.nfev - 1 for run in runs]
    cuts = {it.nfev - 1 for run in runs for it in run.iterations if it.new_rho < it.rho}
    assert jumps["Next cut in ρ"] == sorted(cuts)


@pytest.mark.parametrize(
    ("first", "second", "labels"),
    [
        ({"m": 4}, {"m": 6}, ("m = 4", "m = 6")),
        ({"rules": "simple"}, {}, ("rules = simple", "rules = full")),
        ({"x0": (0, 0)}, {"x0": (0, -1)}, ("x0 = (0, 0)", "x0 = (0, −1)")),
        ({"record": False}, {}, ("run 1", "run 2")),
    ],
)
def test_labels_name_what_differs(solved, first, second, labels):
    view = lfn.compare(solved("rosenbrock", **first), solved("rosenbrock", **second))
    assert view.labels == labels


def test_labels_are_shown_as_typed(runs, drawn):
    labels = ["<b>$x_1$ & é", "long " * 40]
    view = lfn.compare(*runs, labels=labels)
    assert drawn(figure(view), "run 0/label")[0].get_text() == labels[0]
    assert drawn(figure(view), "run 1/label")[0].get_text().endswith("…")
    assert all(label in view.caption for label in labels)


@pytest.mark.parametrize(("n", "count"), [(1, 2), (3, 3), (10, 4), (12, 6)])
def test_any_dimension_and_count(n, count, drawn):
    def fun(x):
        return np.sum(np.cosh(x - 1), axis=0) - 50

    radii = 0.5 ** np.arange(count)
    view = lfn.compare(*(lfn.minimize(fun, np.zeros(n), rho_beg=r, rho_end=1e-3) for r in radii))
    for nfev in (1, 2 * n + 2, max(run.nfev for run in view.runs)):
        view.nfev = nfev
        assert len(drawn(figure(view), "close-up/best")) == count
    assert len(drawn(figure(view), "close-up/model")) == count
    assert drawn(figure(view), "values/title")[0].get_text().startswith("Best F − least F")
    assert view.caption.count("finished") == count


@pytest.mark.parametrize("failure", [np.nan, np.inf, 1e300])
def test_failed_values_are_never_best(failure, drawn):
    def fun(x):
        return failure if x[0] < 0.5 else (x[0] - 3) ** 2 + (x[1] - 4) ** 2

    view = lfn.compare(*(lfn.minimize(fun, [0, 0], m) for m in (5, 6)), nfev=1)
    assert "no value yet" in view.caption
    assert not drawn(figure(view), "close-up/best")
    view.nfev = 3
    assert "best F = 20." in view.caption


def test_bad_arguments_are_named(runs, solved):
    for arguments, options, words in [
        (runs[:1], {}, "number of runs"),
        (runs * 4, {}, "number of runs"),
        ([runs], {}, r"compare\(\*runs\)"),
        (runs, {"labels": "ab"}, "labels must be 2 strings"),
        (runs, {"labels": ["a"]}, "labels must be 2 strings"),
        (runs, {"nfev": 0}, "nfev must be"),
        ([runs[0], solved("rosenbrock", max_evals=2)], {}, "before its first iteration"),
    ]:
        with pytest.raises((TypeError, ValueError), match=words):
            lfn.compare(*arguments, **options)
    view = lfn.compare(*runs, nfev=9)
    with pytest.raises(ValueError, match="nfev must be"):
        view.nfev = runs[1].nfev + 1
    assert view.nfev == 9


def places(view, drawn):
    """The words for each run's best x, in the picture."""
    figure = view._canvas.figure
    return [drawn(figure, f"place {i}/x")[0].get_text() for i in range(len(view.runs))]


@pytest.mark.parametrize(
    ("shift", "scale", "wanted"),
    [
        (0, None, ["(3, 2)", "(−2.81, 3.13)"]),
        (0, (4, 5), ["(3, 2)", "(−2.81, 3.13)"]),
        (20000, None, ["(20003, 20002)", "(19997.19, 20003.13)"]),
    ],
)
def test_two_minimisers_look_different_in_the_users_units(shift, scale, wanted, drawn):
    def F(x):
        return lfn.problems.himmelblau(x - shift)

    starts = np.array([(2, 2), (-2, 2)]) + shift
    runs = [lfn.minimize(F, x0, scale=scale) for x0 in starts]
    view = lfn.compare(*runs, nfev=max(run.nfev for run in runs))
    assert places(view, drawn) == [f"best x = {place}" for place in wanted]
    assert all(f"best x = {place}," in view.caption for place in wanted)
    view.nfev = 1
    assert f"best x = ({2 + shift}, {2 + shift})," in view.caption


def test_the_caption_has_the_components_that_the_picture_has_no_room_for(drawn):
    def run_towards(n):
        return lfn.minimize(lambda x: np.sum((x + np.arange(1, n + 1) / 8) ** 2), np.zeros(n))

    runs = [run_towards(n) for n in (1, 3, 10)]
    view = lfn.compare(*runs, nfev=max(run.nfev for run in runs))
    one, three, ten = places(view, drawn)
    assert (one, three) == ("best x = −0.125", "best x = (−0.125, −0.25, −0.375)")
    assert ten.startswith("(−0.125, −0.25,") and ten.endswith(", …)")
    assert ", −1.25), best F" in view.caption


def test_another_solvers_result_is_sent_to_the_chart(solved):
    theirs = scipy.optimize.minimize(lfn.problems.rosenbrock, (0, 0), method="Nelder-Mead")
    run = solved("rosenbrock")
    for show in (lambda: lfn.compare(run, theirs), lambda: lfn.animate([run, theirs])):
        with pytest.raises(TypeError, match=r"keep no record.*lesson 9.*figures\.chart"):
            show()


def test_the_best_values_have_the_digits_that_tell_them_apart():
    runs = [
        lfn.minimize(lambda x: lfn.problems.rosenbrock(x) + 1000, (-1.2, 1), m=m, max_evals=60)
        for m in (4, 6)
    ]
    shown = re.findall(r"best F = (\d+\.?\d*\d)", lfn.compare(*runs, nfev=60).caption)
    assert len(set(shown)) == 2
    assert [float(each) for each in shown] == pytest.approx([run.fun for run in runs], abs=0.5)


def test_best_values_that_agree_to_ten_digits_are_still_told_apart():
    runs = [lfn.minimize(lambda x, c=c: x @ x + c, (0, 0), max_evals=9) for c in (1e3, 1e3 + 1e-7)]
    caption = lfn.compare(*runs, nfev=5).caption
    assert "best F = 1000. " in caption and "best F = 1000.0000001." in caption


@pytest.mark.parametrize("constant", [1000, -1e6])
def test_f_keeps_the_digits_in_which_it_has_moved_and_rounding_ranks_nothing(constant, drawn):
    def F(x):
        return constant + (x[0] - 1) ** 2 + 3 * (x[1] - 2) ** 2 + 0.1 * x[0] ** 4

    runs = [lfn.minimize(F, (0, 0), m) for m in (4, 5, 6)]
    view = lfn.compare(*runs, nfev=20, sample=False)
    least = min(run.fun for run in runs)
    assert best_values(view) == pytest.approx([least] * 3, abs=0.01, rel=0)
    view.nfev = max(run.nfev for run in runs)
    assert len(set(best_values(view))) == 1
    assert best_values(view)[0] == pytest.approx(least, abs=1e-4, rel=0)
    heights = {drawn(figure(view), f"values/now {i}")[0].get_ydata()[0] for i in range(3)}
    assert len(heights) == 1


@pytest.mark.parametrize("rho_beg", [1, 100, 1000])
def test_equal_places_read_alike_whatever_each_runs_first_step(rho_beg, drawn):
    def towards(x_end, y_end, rho_beg):
        def F(x):
            return (x[0] - x_end) ** 2 + (x[1] - y_end) ** 2

        return lfn.minimize(F, (x_end, y_end), rho_beg=rho_beg, check=False)

    runs = [towards(0, 1234.5 - 1e-9, 1000), towards(1e-10, 1234.5 + 1e-9, rho_beg)]
    view = lfn.compare(*runs, sample=False)
    first, second = (place.rpartition(", ")[2] for place in places(view, drawn))
    assert first == second == {1: "1234.5)", 100: "1234)", 1000: "1230)"}[rho_beg]
    assert view.caption.count(f"{first}, best F") == 2


def test_many_components_do_not_bury_the_best_f():
    runs = [lfn.minimize(lfn.problems.trigonometric(20), m=m, max_evals=50) for m in (22, 41)]
    caption = lfn.compare(*runs, sample=False).caption
    assert [place.count(",") for place in re.findall(r"\((.*?…)\), best F", caption)] == [3, 3]


def least_deviations(x):
    return np.abs(x[0] + x[1] * np.arange(1, 7) - (7, 8, 9, 10, 12, 15)).sum()


@pytest.mark.parametrize("scale", [None, "auto"])
def test_the_end_says_what_the_check_cost_and_found(scale, drawn):
    checked, unchecked = (
        lfn.minimize(least_deviations, (0, 0), scale=scale, check=check) for check in (True, False)
    )
    assert checked.check.refutes
    view = lfn.compare(checked, unchecked, labels=["A", "B"], sample=False)
    assert view.nfev == len(view.film) == unchecked.nfev
    assert f"A: stopped after {unchecked.nfev} values" in view.caption
    assert best_values(view) == pytest.approx([unchecked.fun] * 2, rel=5e-3)
    finding = f"a check of {checked.check.nfev} values found F = 3"
    assert f"; {finding}. B: " in view.caption
    assert view.caption.count("check") == 1

    slide = lfn.animate(view, first=view.nfev, plain=True)
    assert finding in " ".join(t.get_text() for t in drawn(figure(slide), "standing 0/result"))
    assert slide.caption == "B was the first to succeed."
    view.nfev -= 1
    assert "check" not in view.caption


@pytest.mark.parametrize("count", [2, 6])
@pytest.mark.parametrize("plain", [True, False])
def test_a_frame_of_a_film_keeps_nothing_of_those_before(plain, count, tmp_path):
    runs = [lfn.minimize(lfn.problems.beale, max_evals=12 + i) for i in range(count)]
    race, last_frames = lfn.compare(*runs), []
    for first in (9, 11 + count):
        lfn.animate(race, tmp_path / "race.gif", first=first, plain=plain, caption=False)
        with Image.open(tmp_path / "race.gif") as film:
            film.seek(film.n_frames - 1)
            last_frames.append(np.asarray(film.convert("RGB"), int))
    assert np.abs(last_frames[0] - last_frames[1]).max() < 90  # The palettes differ a little.
