"""What a picture shows can be read as text, from the same numbers."""

from html.parser import HTMLParser

import numpy as np
import pytest
from IPython.core.formatters import DisplayFormatter

import lfn_viz as lfn
from lfn_viz.draw.spoken import spoken
from lfn_viz.draw.text import number

COLLINEAR = [(-1, 0), (0, 0), (1, 0), (0, 1)]
TYPED = '"><script>$a$ & b'


def tables(view):
    return {table.title: table for table in view._picture(view._index)[1].tables()}


def numbers(table, columns=slice(1, None)):
    return np.array([[float(x.replace("−", "-")) for x in row[columns]] for row in table.rows])


def test_the_explorers_tables_are_the_records_and_follow_the_phase(solved):
    run = solved("quadratic_2d")
    it = next(it for it in run.iterations if it.kind != "model" and it.fun < it.best_value)
    view = lfn.explore(run, k=it.k)
    points, hessian = tables(view).values()
    distances = np.linalg.norm(it.points - it.best_point, axis=1)
    wanted = np.column_stack([it.points, it.values, it.values - it.best_value, distances])
    assert numbers(points) == pytest.approx(wanted, rel=6e-3)
    assert numbers(hessian) == pytest.approx(it.model.hessian, rel=6e-3, abs=1e-9)
    assert points.rows[it.best][0].endswith(", best")

    view.phase = "step"
    assert len(tables(view)) == 2 and tables(view)["Points"].rows[-1][0] == "trial"
    view.phase = "choose"
    scores = tables(view)["Scores (2.23)"]
    assert [row[-1] for row in scores.rows] == list(map(number, it.scores))
    assert scores.rows[it.dropped][0].endswith(", leaves")
    view.phase = "update"
    points, hessian, change = tables(view).values()
    assert points.rows[it.dropped][0].endswith(", best")
    assert numbers(points)[it.dropped, :3] == pytest.approx([*it.x, it.fun], rel=6e-3)
    assert numbers(hessian) == pytest.approx(it.new_model.hessian, rel=6e-3, abs=1e-9)
    assert np.linalg.norm(numbers(change)) == pytest.approx(it.frobenius_change, rel=6e-3)


def test_late_in_a_run_with_a_large_constant_the_points_still_differ():
    run = lfn.minimize(lambda x: 1000 + lfn.problems.himmelblau(x - 500), (501, 501))
    rows = tables(lfn.explore(run, k=-1, sample=False))["Points"].rows
    assert len({(row[1], row[2]) for row in rows}) == 5
    assert len({row[4] for row in rows}) > 2


def test_large_runs_have_tables_of_a_bounded_size():
    run = lfn.minimize(lfn.problems.trigonometric(60), max_evals=125)
    points, hessian = tables(lfn.explore(run, sample=False, panels="history")).values()
    assert (len(points.rows), len(points.columns), len(hessian.rows)) == (100, 4, 25)
    assert "first 100" in points.title and "first 25" in hessian.title


def test_the_sandboxs_tables_are_exact_for_the_collinear_example():
    box = lfn.sandbox("collinear")
    swaps, W, H = tables(box).values()
    assert numbers(swaps, slice(3, 4)).ravel() == pytest.approx([1 / 16, 1 / 4, 0.188, 1 / 4])
    assert (swaps.rows[3][0], swaps.rows[3][-1]) == ("x₄, the method’s choice", "0")
    assert numbers(W) @ numbers(H) == pytest.approx(np.eye(7))
    box.points = "four on a line"
    assert list(tables(box)) == ["Points", "W"]


def test_tables_travel_only_to_a_viewer_who_has_opened_them(ask):
    box = lfn.sandbox()
    assert not box._player.showing["tables"]
    ask(box, "state", tables=True)
    assert box._player.showing["tables"].count("<table") == 3


def stills(solved):
    run = solved("quadratic_2d")
    return {
        lfn.plot_iteration(run, 2, "step"): number(run.iterations[1].predicted),
        lfn.figures.chart({"a": ([1, 2], [5, 1e-7])}): "a: 5 at 1, 10⁻⁷ at 2.",
        lfn.figures.chart({"a": 1000 + np.arange(-9, 12) ** 2 / 1e3}): "1000.08 at 1, 1000 at 10",
        lfn.figures.chart({"a": [np.nan]}, log=""): "a: no values",
        lfn.figures.swaps(COLLINEAR, (0.5, 0.5)): "t = 4, at (0, 1): σ = 0.25, ‖∇²ℓ₄⁺‖ = 0: linear",
        lfn.figures.swap_map(COLLINEAR, best=1): "x₂, at (0, 0), never leaves",
        lfn.figures.hessian_triangle(
            run, 2
        ): f"change {number(run.iterations[1].frobenius_change)}",
        lfn.experiments.read_table1().plot(): "where Powell had 7621 to 8150",
    }


def test_each_still_tells_of_its_own_data_and_gains_no_type_that_nbval_compares(solved):
    formatter = DisplayFormatter()
    for figure, fact in stills(solved).items():
        data, metadata = formatter.format(figure)
        assert set(data) == {"text/plain", "image/png"}
        assert spoken(fact) in metadata["image/png"]["alt"]


def elements(html):
    found = []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: found.append((tag, dict(attributes)))
    parser.feed(html)
    return found


def test_a_folded_figure_is_described_and_the_users_text_stays_text(solved):
    for figure in (
        lfn.figures.chart({TYPED: [1, 2]}),
        lfn.plot_iteration(solved("beale"), 1, title=TYPED, panels="history"),
    ):
        found = elements(lfn.exercises.folded(figure)._repr_html_())
        assert [tag for tag, _ in found] == ["details", "summary", "div", "img"]
        assert TYPED in found[-1][1]["alt"]


@pytest.mark.parametrize(
    ("F", "shape"),
    [
        (lambda x: x @ x, "a bowl"),
        (lambda x: x[0] ** 2 - x[1] ** 2, "a saddle"),
        (lambda x: -x @ x, "a dome"),
        (lambda x: x[0] ** 2 + x[1], "a trough"),
        (lambda x: x[0] + 2 * x[1], "linear"),
    ],
)
def test_the_description_has_the_models_shape_and_the_users_place(F, shape):
    run = lfn.minimize(F, (40, 0), scale=(4, 2), rho_beg=1, max_evals=7)
    description = lfn.plot_iteration(run, 1, "model", sample=False).get_label()
    x, y = run.iterations[0].best_point * (4, 2)
    assert f"Q₁ is {shape}" in description
    assert f"centred on ({number(x)}, {number(y)})" in description


def test_each_variable_is_told_in_the_digits_that_its_own_size_calls_for():
    run = lfn.minimize(
        lambda x: x @ x, (712.3456789, 1.23456789e-4), scale=(900, 1e-4), max_evals=7
    )
    description = lfn.plot_iteration(run, 1, "model", panels="overview", sample=False).get_label()
    assert "from the start, (712, 1.235×10⁻⁴)" in description
