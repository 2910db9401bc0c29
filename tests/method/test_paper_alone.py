"""method/ stands by itself, and the guides to it are true."""

import re
import textwrap
from importlib import import_module
from operator import attrgetter
from pathlib import Path

import numpy as np
import pytest

import lfn_viz as lfn
from lfn_viz.method import iteration
from lfn_viz.method.interpolation import PointSet
from lfn_viz.method.start import starting_points
from lfn_viz.method.update import fit_values


def test_the_run_in_the_docstring_is_the_one_that_minimize_makes():
    problem, seen = lfn.problems.himmelblau, []

    def F(x):
        seen.append(x)
        return float(problem(x))

    names = {"F": F, "x0": np.array(problem.x0), "m": 5, "rho_beg": 0.5, "rho_end": 1e-3}
    names |= {each.__name__: each for each in (starting_points, fit_values, PointSet)}
    exec(textwrap.dedent(iteration.__doc__.split("\n\n")[1]), vars(iteration) | names)
    run = lfn.minimize(problem, rho_end=1e-3, safeguards=False)
    assert np.array_equal(seen, run.evaluated_points)
    assert run.x == pytest.approx([3, 2], abs=1e-2)


def test_an_iteration_leaves_its_state_as_it_was():
    problem = lfn.problems.trigonometric(40)  # large enough for changes to H to be deferred
    x0, settings = np.array(problem.x0), iteration.Settings(1e-6)
    points, values = starting_points(problem, x0, problem(x0), 0.1, 81)
    state = iteration.State(fit_values(PointSet.of(points, x0), values, values.argmin()), 0.1, 0.1)
    for _ in range(20):
        state, again = (iteration.iterate(problem, state, settings).state for _ in range(2))
        assert np.array_equal(state.fit.model.hessian, again.fit.model.hessian)
        H, W = state.fit.set.scaled_H, state.fit.set.scaled_W
        assert np.abs(H - np.linalg.inv(W)).max() < 1e-7 * np.abs(H).max()


def test_each_name_in_the_table_of_equations_exists():
    page = (Path(__file__).parents[2] / "docs" / "method.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `(\w+)\.py` \| (.*)", page, re.MULTILINE)
    named = [(file, name) for file, holds in rows for name in re.findall("`(.*?)`", holds)]
    assert len(named) > 20
    for file, name in named:
        assert attrgetter(name)(import_module(f"lfn_viz.method.{file}"))
