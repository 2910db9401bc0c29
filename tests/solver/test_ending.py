"""A success is true: where the method stops short, and where it does not."""

import math

import numpy as np
import pytest
from ending_families import ANY_SIZE, FEW, FITS, family
from endings import following_advice, tally
from numpy.testing import assert_allclose
from scipy.optimize import linprog

import lfn_viz as lfn
from lfn_viz import Status
from lfn_viz.problems import himmelblau, noisy, rosenbrock
from lfn_viz.solver.probes import measure_axis

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning:(ending|fit)_families")


def bowl(x):
    return (x[0] - 2) ** 2 + (x[1] - 1) ** 2


def squares(model, t, truth):
    def F(x):
        with np.errstate(all="ignore"):
            return np.sum((model(t, *x) - model(t, *truth)) ** 2)

    return F


def deviations(x):
    return np.abs(x[0] + x[1] * np.arange(1, 7) - [7, 8, 9, 10, 12, 15]).sum()


def staffing(x):
    return 3 * int(x[0]) + 400 / int(x[0]) + 20 * (x[1] - 1.4) ** 2


def farthest(x):
    return np.linalg.norm(x - [(8, 9), (2, 0), (4, 8), (6, 0)], axis=1).max()


def curved_crease(x):
    return (x[0] - 1) ** 2 + 5 * abs(x[1] - x[0] ** 2)


# The method stops short


@pytest.mark.parametrize(
    ("F", "x0", "least", "cause"),
    [
        (lambda x: round(rosenbrock(x), 2), (-1.2, 1), 0, "rounded"),
        (staffing, (4, 2), 36 + 400 / 12, "rounded"),
        (deviations, (0, 0), 3, "crease"),
        (farthest, (0, 0), math.hypot(3, 4.5), "crease"),
        (curved_crease, (0, 0), 0, "crease"),
    ],
)
def test_a_false_answer_is_refuted_bettered_and_explained(F, x0, least, cause):
    run = lfn.minimize(F, x0)
    own = run.iterations[-1].fun
    assert run.status == Status.UNCONFIRMED and run.check.refutes and own > least + 0.01
    assert run.fun == run.check.fun == F(run.x) == pytest.approx(least, abs=1e-3)
    for words in ("is not a minimum", f"took {run.check.nfev} more values", cause):
        assert words in run.message
    again = following_advice(F, run, most=1)
    assert again.success and again.fun == pytest.approx(least, abs=1e-3)


@pytest.mark.parametrize("seed", range(12))
def test_noise_on_rosenbrocks_function(seed):
    random = np.random.default_rng(seed)
    run = lfn.minimize(lambda x: rosenbrock(x) + 1e-3 * random.normal(), (-1.2, 1))
    assert rosenbrock(run.x) < 0.03
    assert run.success or "noise of about 0.00" in run.message


@pytest.mark.parametrize("seed", range(2))
def test_least_deviations_in_twelve_variables_is_no_success(seed):
    random = np.random.default_rng(seed)
    A, b = random.normal(size=(36, 12)), random.normal(size=36)
    run = lfn.minimize(lambda x: np.abs(A @ x - b).sum(), np.zeros(12))
    least = -linprog(b, A_eq=A.T, b_eq=np.zeros(12), bounds=(-1, 1)).fun
    assert not run.success and run.iterations[-1].fun > least + 1e-3
    assert "crease" in run.message and "again" not in run.message
    assert run.check.nfev <= 100 * 13


@pytest.mark.parametrize("n", [6, 12])
def test_a_whole_number_among_many_variables_is_no_bowl(n):
    def F(x):
        return 3 * int(x[0]) + 400 / int(x[0]) + np.sum((x[1:] - np.linspace(1, 2, n - 1)) ** 2)

    run = lfn.minimize(F, [4, *np.zeros(n - 1)])
    assert run.check and run.fun < 69.4


def test_a_coarse_rho_end_that_stops_far_from_the_minimum_is_told_so():
    run = lfn.minimize(rosenbrock.function, (-1.2, 1), rho_end=0.1)
    assert not run.success and run.message.endswith("Use a smaller rho_end.")


DATES = 2460000 + np.linspace(-0.32, 0.32, 81)
PEAK = squares(lambda t, a, c: a * np.exp(-0.5 * ((t - c) / 0.04) ** 2), DATES, (3, 2460000))
DECAY = squares(lambda t, a, b, c: a * np.exp(-b * t) + c, np.linspace(0, 5, 30), (3, 0.8, 0.4))
COUNTS = squares(lambda t, a, b: a * np.exp(-b * t), np.arange(0, 600, 60), (4000, 0.005))
LIFETIME = squares(lambda t, a, tau: a * np.exp(-t / tau), np.linspace(0, 5e-9), (2e-6, 1.5e-9))


@pytest.mark.parametrize("scale", [None, "auto"])
@pytest.mark.parametrize(
    ("F", "x0", "truth"),
    [
        (PEAK, (2, 2459999.97), (3, 2460000)),
        *((DECAY, (2, 1, c), (3, 0.8, 0.4)) for c in (1e-8, -1e-30)),
        *((COUNTS, x0, (4000, 0.005)) for x0 in [(3000, 0.01), (0, 0), (1, 1)]),
        (LIFETIME, (1e-6, 1e-9), (2e-6, 1.5e-9)),
    ],
)
def test_a_badly_scaled_fit_is_right_or_gives_advice_that_works(F, x0, truth, scale):
    run = following_advice(F, lfn.minimize(F, x0, scale=scale))
    assert run.success
    assert_allclose(run.x, truth, rtol=1e-3)
    assert F is not PEAK or abs(run.x[1] - truth[1]) < 1e-3


@pytest.mark.parametrize("size", [1e-6, 1e-9, 1e-19])
def test_an_f_that_is_tiny_by_its_units_is_not_taken_for_zero(size):
    F = squares(lambda t, a, b: a * np.exp(-b * t), np.linspace(0, 100, 20), (size, 0.03))
    run = lfn.minimize(F, (0, 0.01))
    assert not run.success or run.x[1] == pytest.approx(0.03, rel=0.01)


@pytest.mark.parametrize("start", [3e-10, 3.2e-10, 3.4e-10])
def test_a_well_that_is_narrower_than_rho_end_is_found(start):
    def lennard_jones(x):  # in metres and joules
        return 6.6e-21 * ((3.7e-10 / x[0]) ** 12 - (3.7e-10 / x[0]) ** 6)

    run = following_advice(lennard_jones, lfn.minimize(lennard_jones, [start]))
    assert run.success and abs(run.x[0]) == pytest.approx(2 ** (1 / 6) * 3.7e-10, rel=1e-3)


def test_a_pole_close_to_x_is_no_success():
    run = lfn.minimize(lambda x: -1 / (x[0] ** 2 + 1e-60), [0.3])
    assert not run.success and run.fun < 10 * run.iterations[-1].fun


def test_beside_a_bound_a_whole_number_gets_advice_that_works():
    def F(x):
        return 20 * int(x[0]) + 3400 / int(x[0]) if x[0] >= 1 else 1e9

    run = following_advice(F, lfn.minimize(F, [1]), most=1)
    assert run.success and int(run.x[0]) == 13


def walled(height):
    return lambda x: height if x[0] + x[1] > 2 else bowl(x)


@pytest.mark.parametrize("height", [1e10, 1e6, 100])
@pytest.mark.parametrize("x0", [(-1, 1), (-0.7, 0.2)])
def test_a_wall_across_two_axes_is_no_success(height, x0):
    run = lfn.minimize(walled(height), x0)
    assert not run.success and "jumps" in run.message and "COBYQA" in run.message


def test_a_wall_a_few_bits_from_x_is_not_taken_for_noise():
    run = lfn.minimize(lambda x: 1e6 if x[0] + x[1] > 2 + 7e-14 else bowl(x), (-1, 1))
    assert not run.success and "jumps" in run.message


@pytest.mark.parametrize(("normal", "least"), [((1, 1), 0.5), ((2, 0), 1)])
def test_a_wall_is_seen_even_if_the_method_stops_well_short_of_it(normal, least):
    random = np.random.default_rng(5)
    for height in np.geomspace(10, 1e4, 20):
        run = lfn.minimize(
            lambda x, height: bowl(x) + (height if x @ normal > 2 else 0),
            random.uniform(-2, 0.9, 2),
            args=height,
        )
        assert not run.success or run.fun < least + 1e-4


@pytest.mark.parametrize(
    ("F", "x0"),
    [
        (walled(1e10), (3, 3)),
        (lambda x: (x[0] * x[1] - 1) ** 2, (0, 0)),
        (lambda x: (x[0] * x[1] + 1) ** 2, (0, 0)),
        (lambda x: -np.sin(4 * x[1]) * np.sin(x[0]) * np.cos(x[0]) ** 2, (0, 0)),
        (lambda x: x @ x - 3 * x[0] * x[1] + np.sum(x**4), (0, 0)),
        (lambda x: x @ x - 3 * x[0] * x[4] + (x[0] * x[4]) ** 2, np.eye(24)[1]),
        (COUNTS, (4000, 150)),
    ],
)
def test_a_plateau_or_a_saddle_is_left(F, x0):
    run = lfn.minimize(F, x0)
    assert not run.success and run.fun < run.iterations[-1].fun - 0.1


@pytest.mark.parametrize("seed", range(8))
def test_first_points_that_see_only_noise_get_advice_that_works(seed):
    F = noisy(himmelblau, 0.01, seed)
    run = lfn.minimize(F, rho_beg=1e-4)
    assert not run.success and "noise" in run.message
    again = following_advice(F, run)
    assert again.success and himmelblau(again.x) < 0.1


@pytest.mark.parametrize("F", [lambda x: 5.0, *(noisy(lambda x: 0, 1, seed) for seed in range(5))])
def test_a_constant_or_mere_noise_is_no_evidence_of_a_minimum(F):
    run = lfn.minimize(F, (1, 2))
    assert run.status == Status.UNCONFIRMED and "hardly changed" in run.message


# The method is right


@pytest.mark.parametrize("options", [{}, {"rho_end": 1e-4}])
def test_the_named_problems_succeed_and_only_a_singular_hessian_needs_a_check(options, solved):
    for name in lfn.problems.named():
        run = solved(name, **options)
        assert run.success, name
        assert run.check is None or name == "powell_singular" or options, name


@pytest.mark.parametrize(("m", "n"), [(21, 10), (66, 10), (41, 20), (97, 20), (71, 35)])
def test_powells_function_passes_free(m, n):
    run = lfn.minimize(lfn.problems.trigonometric(n, seed=1), m=m)
    assert run.success and run.check is None


@pytest.mark.parametrize(
    ("F", "x0", "least"),
    [
        (lfn.problems.powell_singular, None, 0),  # flat: more digits move x a long way
        (lambda x: (x[0] * x[1] - 2) ** 2, (1, 3), 0),  # a whole curve of minimisers
        (lambda x: (x[0] - 1) ** 2, (3, 3), 0),  # an idle variable
        (lambda x: np.float32(himmelblau(x) + 3), (2.5, 1.5), 3),
        (lambda x: 20 + np.sum(x * x - 10 * np.cos(2 * np.pi * x)), (2.05, -2.05), 7.959662),
        (lambda x: 1e6 * x[0] ** 2 + x[1] ** 2 + 5, (1e-17, 1), 5),
        (PEAK, (3, 2460000), 0),
        (staffing, (12.5, 1), 36 + 400 / 12),  # It is lower still beyond its pole.
    ],
)
def test_a_true_local_minimum_is_confirmed(F, x0, least):
    run = lfn.minimize(F, x0, scale="auto")
    assert run.success and run.fun == pytest.approx(least, abs=1e-5)


@pytest.mark.parametrize(
    ("F", "x0"),
    [
        (lambda x: x[0] ** 6 + x[1] ** 6, (1.3, -0.4)),
        (lambda x: x[0] ** 4 + 2 * x[1] ** 4 + 3 * x[2] ** 4, (0.3, 1.1, 0)),
        (lambda x: x.sum() ** 2, (-0.3, 0.4, -0.1, 0)),  # F is 0 there but for rounding.
        (lambda x: (x[0] - 1) ** 2 + (x[1] - 2) ** 4, (1, 2.001)),  # It starts all but there.
    ],
)
@pytest.mark.parametrize("factor", [1, 1e-20, 1e20])
def test_a_flat_minimum_at_zero_is_a_success(F, x0, factor):
    run = lfn.minimize(lambda x: factor * F(x), x0)
    assert run.success and F(run.x) < 1e-11


@pytest.mark.parametrize(
    ("F", "x0", "level"),
    [
        (lambda x: bowl(x - (2e4, 0)), (20003, 0), 1e-3),
        (lambda x: bowl(x) if x[0] > 0 else math.nan, (0.5, 0), 1e-4),
    ],
)
def test_noise_denies_no_true_success(F, x0, level):
    runs = [lfn.minimize(noisy(F, level, seed), x0) for seed in range(20)]
    assert all(run.success and run.check and F(run.x) < 10 * level for run in runs)


def test_a_minimiser_close_to_a_wall_or_on_a_bound_is_a_success():
    run = lfn.minimize(lambda x: 1e6 if x[0] + x[1] > 3.0005 else bowl(x), (0.3, 0.2), rho_beg=0.5)
    assert run.success and run.fun < 1e-10
    run = lfn.minimize(lambda x: 1e10 if x[0] > 1 else (x[0] - 2) ** 2, [0.3])
    assert run.success and run.x == pytest.approx(1, abs=1e-5)


@pytest.mark.parametrize("name", [*ANY_SIZE, *FITS])
def test_the_families_of_the_benchmark(name):
    counts, _ = tally("ours", family(name, FEW, seed=0))
    assert counts["false successes"] == 0
    assert counts["right x"] >= (9 if name in ANY_SIZE else 3)
    assert counts["denied"] == 0 or name not in ("Smooth", "Flat minima", "Saddles")
    assert counts["free"] >= 9 or name != "Smooth"


# Messages name a cause only on evidence


def test_scale_is_not_advised_at_a_crease():
    run = lfn.minimize(curved_crease, (0, 0), scale="auto")
    assert not run.success and "scale" not in run.message
    assert following_advice(curved_crease, run, most=1).success


def test_a_spent_budget_advises_scale_only_if_there_is_none_and_the_sizes_differ():
    assert "scale='auto'" in lfn.minimize(COUNTS, (3000, 0.01), max_evals=20).message
    assert "scale" not in lfn.minimize(COUNTS, (3000, 0.01), max_evals=20, scale="auto").message
    assert "scale" not in lfn.minimize(rosenbrock, max_evals=20).message


@pytest.mark.parametrize("start", [3e-11, 5e-11, 1e-10])
def test_a_smooth_f_of_a_tiny_variable_is_not_called_rough(start):
    def hydrogen(x):  # the energy in joules, for a radius in metres
        return 6.1e-39 / x[0] ** 2 - 2.31e-28 / abs(x[0])

    run = lfn.minimize(hydrogen, [start])
    assert run.check.refutes and "smooth" not in run.message
    assert following_advice(hydrogen, run).success


def test_a_level_penalty_is_not_taken_for_rounding():
    def F(x):
        return 1e10 if x[0] < 0 else 100 + (1e5 * x[0] - 3) ** 2 + (x[1] - 1) ** 2

    axis = measure_axis(F, np.array([1e-6, 1]), F([1e-6, 1]), np.array([1e-4, 0]), wanted=1)
    assert axis.responds and not axis.stairs


def test_an_early_failure_is_not_held_against_a_right_answer():
    run = lfn.minimize(lambda x: bowl(x) if x[0] > 0 else math.inf, (0.5, 0))
    assert run.iterations[0].failed.any()
    assert run.success and "fail" not in run.message


def test_a_model_that_was_fitted_afresh_is_mentioned():
    run = lfn.minimize(lambda x: np.cosh(20 * x[0]) + np.cosh(x[0] + x[1]), (0.9, 1))
    first = next(it.k for it in run.iterations if "forget" in it.repairs)
    assert f"fitted the model afresh, first in iteration {first}." in run.message


def test_a_wish_to_maximise_is_told_the_way():
    with pytest.raises(TypeError, match="minimise -F"):
        lfn.minimize(bowl, (0, 0), maximize=True)
    assert "minimise -F" in lfn.minimize(lambda x: 5 - x @ x, (1, 2)).message
