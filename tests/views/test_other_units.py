"""The same problem in other units: every view of the first and last iterations is drawn.

LFN_VIZ_SEEDS=500 runs the sweep with more seeds.
"""

import os
import re
import unicodedata
from io import BytesIO

import numpy as np
import pytest
from matplotlib.figure import Figure

import lfn_viz as lfn
from lfn_viz.draw.ground import ground_levels, span_in_floats
from lfn_viz.views.explorer.panels import panels_for

pytestmark = pytest.mark.filterwarnings("error")

SIZES = (1, 2, 3, 5)
SEEDS = 20 if os.environ.get("CI") else 10


def plus_a_constant(F, x0, rng):
    c = rng.choice([-1, 1]) * 10 ** rng.uniform(2, 12)
    return lambda x: F(x) + c, x0, {}


def times_a_constant(F, x0, rng):
    c = 10 ** rng.uniform(-12, 12)
    return lambda x: c * F(x), x0, {}


def shifted_and_stretched(F, x0, rng):
    stretch = 10 ** rng.uniform(-6, 6, len(x0))
    shift = stretch * rng.choice([-1, 1], len(x0)) * 10 ** rng.uniform(0, 7, len(x0))
    has_scale = rng.random() < 0.5
    if not has_scale:
        stretch, shift = stretch[0], shift[0]
    options = {"scale": stretch} if has_scale else {"rho_beg": stretch, "rho_end": 1e-7 * stretch}
    return lambda x: F((x - shift) / stretch), shift + stretch * x0, options


def in_single_precision(F, x0, rng):
    c = rng.choice([0, 1, -1000])
    return lambda x: np.float32(F(x) + c), x0, {}


def to_a_few_digits(F, x0, rng):
    c, digits = rng.choice([0, 1, -1000]), rng.integers(2, 7)
    return lambda x: float(f"{F(x) + c:.{digits}g}"), x0, {}


CHANGES = (
    plus_a_constant,
    times_a_constant,
    shifted_and_stretched,
    in_single_precision,
    to_a_few_digits,
)


def changed_problem(seed):
    """Twenty seeds in a row give every change in every size."""
    rng = np.random.default_rng(seed)
    n = SIZES[seed % len(SIZES)]
    centre, curvatures, bend = rng.normal(size=n), rng.uniform(0.5, 5, n), rng.choice([0, 0.3])

    def bowl(x):
        d = x - centre
        return curvatures @ d**2 + bend * d.sum() ** 4

    return CHANGES[seed % len(CHANGES)](bowl, rng.normal(size=n), rng)


@pytest.mark.parametrize("seed", range(int(os.environ.get("LFN_VIZ_SEEDS", SEEDS))))
def test_every_view_is_drawn(seed, tmp_path, ask):
    F, x0, options = changed_problem(seed)
    n = len(x0)
    run = lfn.minimize(F, x0, **options)
    other = lfn.minimize(F, x0, m=n + 2, max_evals=300, **options)

    view = lfn.explore(run, panels=list(panels_for(n)))
    last = 4 * run.nit - 1
    for index in (1 + seed % 3, last - 4 - seed % 3, last - 1 - seed % 3, last):
        assert ask(view, "frame", index=max(0, index)), view.error

    race = lfn.compare(run, other)
    for nfev in (1, max(run.nfev, other.nfev)):
        race.nfev = nfev

    film = tmp_path / f"film.{('gif', 'html', 'pdf')[seed % 3]}"
    lfn.animate(run, film, first=max(1, run.nit - 1), panels="close-up")
    assert film.stat().st_size

    if n == 2:
        for it in (run.iterations[0], *run.iterations[-2:]):
            box = lfn.sandbox(it, lambda x: F(x * run.scale), matrices=bool(it.k % 2))
            assert box.error is None
        figure = Figure()
        axes = iter(figure.subplots(2, 3).flat)
        for k in (1, -1):
            for panel in ("close-up", "lagrange", "overview"):
                lfn.plot_iteration(run, k, panels=panel, ax=next(axes))
        figure.savefig(BytesIO())


def bowl_plus(c, n=2):
    return lambda x: c + np.sum((x - np.arange(1, n + 1)) ** 2)


def box_surface(x):
    return 2 * x[0] * x[1] + 16000 / x[0] + 16000 / x[1]


@pytest.mark.parametrize(
    ("F", "x0"),
    [
        *((bowl_plus(c), (0, 0)) for c in (1000, -2000, 1e9)),
        *((bowl_plus(1000, n), np.zeros(n)) for n in (3, 5)),
        (box_surface, (10, 30)),
    ],
)
def test_the_last_iterations_of_a_cost_are_drawn_and_raced(F, x0):
    runs = [lfn.minimize(F, start) for start in (x0, np.add(x0, 5))]
    race = lfn.compare(*runs)
    for race.nfev in (run.iterations[k].nfev for run in runs for k in (-6, -1)):
        assert "best F" in race.caption
    if len(x0) == 2:
        ax = lfn.plot_iteration(runs[0], -1, ax=Figure().subplots())
        assert "best point" in ax.get_legend_handles_labels()[1]


def last_picture(F, x0, drawn, panel="close-up"):
    """The small print of the panel, and whether F has a shape there."""
    figure = lfn.plot_iteration(lfn.minimize(F, x0, rho_end=1e-7), -1, "model", panels=panel)
    notes = " ".join(note.get_text() for note in drawn(figure, f"{panel}/note"))
    lines = drawn(figure, f"{panel}/edges") + drawn(figure, f"{panel}/F")
    return notes, any(np.isfinite(line.get_xydata()).any() for line in lines)


@pytest.mark.parametrize(("n", "panel"), [(1, "close-up"), (2, "close-up"), (2, "surface")])
def test_rounding_does_not_pass_for_the_shape_of_f(n, panel, drawn):
    def cancelling(x):  # Its last bits are rounding.
        return bowl_plus(1000, n)(x) * (np.sin(1e3 * x[0]) ** 2 + np.cos(1e3 * x[0]) ** 2)

    notes, has_shape = last_picture(cancelling, np.full(n, 0.3), drawn, panel)
    assert "F varies only by rounding here" in notes and not has_shape
    notes, has_shape = last_picture(bowl_plus(0, n), np.full(n, 0.3), drawn, panel)
    assert "rounding" not in notes and has_shape


def test_steps_and_plateaus_that_rounding_makes_are_named(drawn):
    notes, has_shape = last_picture(bowl_plus(1e9), (0.3, 0.3), drawn)
    assert "to its last digit" in notes and not has_shape
    run = lfn.minimize(lambda x: round(bowl_plus(0)(x), 1), (1, 2), rho_beg=0.3)
    notes = drawn(lfn.plot_iteration(run, 1, panels="close-up"), "close-up/note")
    assert any(re.fullmatch(r"F takes only \d+ values here", note.get_text()) for note in notes)


def test_a_plateau_is_named_on_the_users_axes_and_in_one_variable(drawn):
    run = lfn.minimize(bowl_plus(1e9), (0.3, 0.3), rho_end=1e-7)
    ax = lfn.plot_iteration(run, -1, ax=Figure().subplots())
    assert "F is flat here" in ax.get_legend_handles_labels()[1]
    run = lfn.minimize(bowl_plus(1e16, n=1), [0.3])
    notes = drawn(lfn.plot_iteration(run, 1, panels="overview"), "overview/note")
    assert [note.get_text() for note in notes] == ["F varies only by rounding here"]


@pytest.mark.parametrize(
    ("F", "x0"),
    [
        *((bowl_plus(c, n=1), [0.3]) for c in (1e6, 1e12, -1e12, 1e16)),
        (lambda x: np.sum((x - 12345678923.5) ** 2), (12345678922, 12345678925)),
    ],
)
def test_the_stated_origin_and_the_labels_add_up_to_the_places_of_the_ticks(F, x0, drawn):
    def read(text):
        text = re.sub("10(?=[⁻⁰¹²³⁴-⁹])", "1e", text.replace("×10", "e"))
        return float(unicodedata.normalize("NFKC", text).replace("−", "-"))

    figure = lfn.plot_iteration(lfn.minimize(F, x0, max_evals=12), 1, panels="overview")
    (note,) = drawn(figure, "overview/origin")
    origins = re.search(r"\((.*),\s(.*)\)", note.get_text()).groups()
    for origin, axis in zip(origins, (note.axes.xaxis, note.axes.yaxis), strict=True):
        stated = [read(origin) + read(label.get_text()) for label in axis.get_ticklabels()]
        width = np.ptp(axis.get_view_interval())
        assert stated == pytest.approx(axis.get_ticklocs(), rel=0, abs=width / 100)


def test_ragged_edges_are_put_down_to_rounding(drawn):
    run = lfn.minimize(box_surface, (10, 30), rho_end=2e-6)
    notes = drawn(lfn.plot_iteration(run, -1, panels="close-up"), "close-up/note")
    assert "rounding roughens F here" in [note.get_text() for note in notes]
    race = lfn.compare(run, run)
    notes = drawn(race._canvas.figure, "close-up/note")
    assert [note.get_text() for note in notes] == ["rounding roughens F here"] * 2


def test_levels_between_neighbouring_floats_still_rise():
    rng = np.random.default_rng(0)
    for steps in (2, 9, 12, 20, 40):
        values = 1000 + np.spacing(1000.0) * rng.integers(0, steps, (33, 33))
        assert (np.diff(ground_levels(values)) > 0).all()


def test_single_precision_is_told_from_whole_numbers():
    steps = np.arange(6)
    assert span_in_floats(1e6 + steps / 16) == 5
    assert span_in_floats(1e6 + steps) == 5 / np.spacing(1e6)
