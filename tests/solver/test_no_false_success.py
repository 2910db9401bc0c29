"""A badly scaled fit is solved, or else the run says that it is not, and what to try."""

import re

import numpy as np
import pytest
from fit_families import FAMILIES, family
from fits import tally

import lfn_viz as lfn
from lfn_viz import Status


def squares(model, t, truth):
    def F(x):
        with np.errstate(all="ignore"):
            return np.sum((model(t, *x) - model(t, *truth)) ** 2)

    return F, truth


DECAY = squares(lambda t, a, b: a * np.exp(-b * t), np.arange(0, 600, 60), (4000, 0.005))
LIFETIME = squares(lambda t, a, tau: a * np.exp(-t / tau), np.linspace(0, 5e-9), (2e-6, 1.5e-9))
BINDING = squares(lambda c, a, b: a * b * c / (1 + b * c), 100 * 2 ** np.arange(6), (900, 4e-4))
GOOD_STARTS = [
    (DECAY, (3000, 0.01)),
    (DECAY, (1000, 0.01)),
    (LIFETIME, (1e-6, 1e-9)),
    (BINDING, (600, 1e-3)),
]


@pytest.mark.parametrize(("fit", "x0"), [*GOOD_STARTS, (DECAY, (0, 0)), (DECAY, (1, 1))])
def test_an_unscaled_fit_is_right_or_gives_advice_that_works(fit, x0):
    F, truth = fit
    run = lfn.minimize(F, x0)
    assert run.fun == np.nanmin(run.evaluated_values) == F(run.x)
    for _ in range(2):
        if not run.success:
            advice = re.search(r"scale=('auto'|\[.*?\])", run.message)[1]
            run = lfn.minimize(F, run.x, scale=eval(advice))
    assert run.success and run.x == pytest.approx(truth, rel=1e-3, abs=0)


@pytest.mark.parametrize(("fit", "x0"), GOOD_STARTS)
def test_auto_solves_it(fit, x0):
    run = lfn.minimize(fit[0], x0, scale="auto")
    assert run.success and run.x == pytest.approx(fit[1], rel=1e-4, abs=0)
    assert run.nfev < 100 or fit is not DECAY


@pytest.mark.parametrize("scale", [None, "auto"])
def test_a_valley_that_scaling_leaves_narrow_fakes_no_success(scale):
    F, truth = squares(lambda t, a, b: a * t**b, np.linspace(10, 1e4, 30), (3e-4, 1.5))
    for x0 in truth * 1.5 ** np.random.default_rng(0).uniform(-1, 1, (6, 2)):
        run = lfn.minimize(F, x0, scale=scale, max_evals=500)
        assert run.x == pytest.approx(truth, rel=1e-2) if run.success else "scale=" in run.message


def test_the_check_is_brief_and_counts_in_the_budget():
    F, x0 = LIFETIME[0], (1e-6, 1e-9)
    run = lfn.minimize(F, x0)
    last = run.iterations[-1]
    assert (run.status, last.next_action) == (Status.UNCONFIRMED, "stop")
    assert 0 < run.nfev - last.nfev <= 40 * 3 and run.fun < last.fun
    short = lfn.minimize(F, x0, max_evals=last.nfev + 1)
    assert short.nfev == last.nfev + 1 and "cut short" in short.message
    bare = lfn.minimize(F, x0, safeguards=False)
    assert bare.nfev == bare.iterations[-1].nfev


@pytest.mark.parametrize("x0", [(1.3, 2.1), (0, 2.1), (1e-17, 1), (0, 0)])
@pytest.mark.parametrize("floor", [0, 5])
def test_the_check_confirms_a_true_minimiser_even_at_zero(x0, floor):
    run = lfn.minimize(lambda x: 1e6 * x[0] ** 2 + x[1] ** 2 + floor, x0)
    assert run.nfev > run.iterations[-1].nfev
    assert run.success and np.abs(run.x).max() < 1e-5


@pytest.mark.parametrize("options", [{}, {"rho_end": 0.1}, {"rho_end": 0.01}])
def test_the_named_problems_spend_nothing_on_it(options, solved):
    for name in lfn.problems.named():
        run = solved(name, **options)
        assert run.success and run.nfev == run.iterations[-1].nfev, name


@pytest.mark.parametrize("solver", ["unscaled", "auto"])
def test_the_family_of_fits_has_no_false_success(solver):
    verdicts, _ = tally(solver, family("ordinary", 0)[::2])
    assert verdicts["false success"] == 0
    assert verdicts["solved"] >= (19 if solver == "auto" else 3)
    assert verdicts["with advice", "solved"] >= 18


@pytest.mark.parametrize("kind", [kind for kind in FAMILIES if kind != "ordinary"])
def test_the_harder_families_have_none_either(kind):
    verdicts, _ = tally("auto", family(kind, 0)[::4])
    assert verdicts["false success"] == verdicts["with advice", "false success"] == 0
    assert verdicts["denied"] == 0
