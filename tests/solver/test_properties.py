"""Whatever the objective and the valid options, a run keeps these promises."""

import numpy as np
import pytest

import lfn_viz as lfn


def any_objective(random, n):
    A = random.normal(size=(n, n)) * 10 ** random.uniform(-3, 3, n) ** random.integers(2)
    centre, size = random.normal(size=n), 10 ** random.choice([0, 0, random.uniform(-300, 300)])
    shapes = [
        lambda y: y @ y,
        lambda y: y @ A @ y,
        lambda y: np.abs(y).sum(),
        lambda y: np.abs(y).max() ** 0.1,
        lambda y: np.floor(y).sum() ** 2,
        lambda y: np.sin(y).sum(),
        lambda y: np.exp(y @ y),
        lambda y: np.exp(y[0]),
        lambda y: np.log(y).sum(),
        lambda y: 1 / y[0],
        lambda y: y[0],
        lambda y: y[0] ** 4,
        lambda y: 0.0,
        lambda y: random.normal(),
        lambda y: random.normal() * 10 ** random.uniform(-300, 300),
        lambda y: random.choice([y @ y, np.nan, np.inf, 1e200], p=[0.7, 0.1, 0.1, 0.1]),
    ]
    shape = shapes[random.integers(len(shapes))]
    return lambda x: size * shape(A @ (x - centre))


def any_options(random, n):
    update = random.choice(["least-change"] * 3 + ["least-norm", "diagonal"])
    rho_beg = 10 ** random.choice([random.uniform(-3, 2), random.uniform(-99, 99)], p=[0.8, 0.2])
    any_m = random.integers(n + 2, min((n + 1) * (n + 2) // 2, 30) + 1)
    return {
        "x0": random.normal(size=n) * rho_beg * random.choice([0, 1, 100, 1e12]),
        "m": 2 * n + 1 if update == "diagonal" else any_m,
        "rho_beg": rho_beg,
        "rho_end": rho_beg * random.choice([1, 0.3, 1e-6, 1e-6, 1e-20, 1e-200]),
        "max_evals": random.integers(1, 250),
        "update": str(update),
        "rules": str(random.choice(["full", "simple"])),
        "subproblem": str(random.choice(["exact", "cg"])),
        "model_iterations": bool(random.random() < 0.8),
        "safeguards": bool(random.random() < 0.8),
    }


@pytest.mark.parametrize("batch", range(10))
def test_a_run_ends_in_budget_with_the_best_value_seen(batch):
    for seed in range(40 * batch, 40 * (batch + 1)):
        check(seed)


def check(seed):
    random = np.random.default_rng(seed)
    n = int(random.choice([1, 2, 2, 3, 3, 5, 12]))
    fun, options, seen = any_objective(random, n), any_options(random, n), []

    def logged(x):
        assert np.isfinite(x).all(), seed
        with np.errstate(all="ignore"):
            seen.append((float(fun(x)), x.tolist()))
        return seen[-1][0]

    def bounded(it):
        assert it.k < 10_000, seed
        assert it.delta >= it.rho >= options["rho_end"], seed

    run = lfn.minimize(logged, callback=bounded, **options)
    in_check = run.check.nfev if run.check else 0
    assert len(seen) == run.nfev + in_check <= options["max_evals"], seed
    numbers = [pair for pair in seen[: run.nfev] if not np.isnan(pair[0])]
    if run.check and run.check.refutes:
        assert (run.fun, run.x.tolist()) in seen[run.nfev :] and run.fun < min(numbers)[0], seed
    elif numbers:
        assert (run.fun, run.x.tolist()) == min(numbers, key=lambda pair: pair[0]), seed
    if run.success:
        assert np.isfinite(run.fun) and run.iterations[-1].next_action == "stop", seed
    assert len(run.table()) == run.nit, seed
