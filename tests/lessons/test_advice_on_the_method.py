"""The causes and advice of lessons 1 to 6, on functions other than the lessons' own examples,
and their instructions to drag and click, in the very cells that they name."""

import nbformat
import numpy as np
import pytest
from numpy.linalg import norm

import lfn_viz as lfn
from lfn_viz import problems
from lfn_viz.commands.lab import lessons
from lfn_viz.views.sandbox.layout import PLANE


def quadratic(G, x0):
    return lfn.Problem("xᵀGx/2", lambda x: x @ G @ x / 2, x0, rho_beg=0.5, minimizer=[0] * len(x0))


def turned(eigenvalues):
    """A full Hessian with these eigenvalues."""
    axes, _ = np.linalg.qr(np.random.default_rng(0).normal(size=(len(eigenvalues),) * 2))
    return axes @ np.diag(eigenvalues) @ axes.T


def cost(problem, **options):
    return lfn.minimize(problem, check=False, **options).nfev


def miss(problem, **options):
    return norm(lfn.minimize(problem, check=False, **options).x - problem.minimizer)


def named(*cases):
    return pytest.mark.parametrize("problem", cases, ids=lambda problem: problem.name)


BOWL = quadratic(np.eye(3), [2.1, -1.7, 1.3])
VALLEY = quadratic(turned([1, 100, 500]), [2.1, -1.7, 1.3])


@named(BOWL, problems.himmelblau)
def test_with_no_valley_the_cuts_in_rho_cause_most_model_iterations(problem):
    iterations = lfn.minimize(problem).iterations
    at_last_cut, left_by_a_cut = [], []
    for it in iterations:
        if it.kind == "model":
            left_by_a_cut.append(it.points[it.dropped].tolist() in at_last_cut)
        if it.next_action == "reduce-rho":
            at_last_cut = it.points.tolist()
    assert len(left_by_a_cut) > len(iterations) / 4
    assert np.mean(left_by_a_cut) > 0.5


@named(BOWL, problems.himmelblau)
def test_steps_alone_also_leave_points_behind(problem):
    uncut = lfn.minimize(problem, rho_beg=0.1, rho_end=0.1, check=False)
    assert any(it.kind == "model" for it in uncut.iterations)


@named(BOWL, problems.rosenbrock, problems.beale)
def test_a_tenth_of_the_distance_is_a_fair_rho_beg(problem):
    distance = norm(np.subtract(problem.x0, problem.minimizer))
    tenth, *others = (cost(problem, rho_beg=share * distance) for share in (0.1, 0.5, 0.01))
    assert tenth < 2 * min(others)


def test_wide_first_points_can_lead_to_another_minimiser():
    assert miss(problems.himmelblau, x0=(3.5, 2.5), rho_beg=0.1) < 0.01
    assert miss(problems.himmelblau, x0=(3.5, 2.5), rho_beg=6) > 1


@pytest.mark.parametrize("term", [np.cosh, lambda x: x**2 + x**6], ids=["cosh", "sixth power"])
def test_wide_first_points_cost_values_because_least_change_remembers_the_walls(term):
    problem = lfn.Problem("walls", lambda x: term(x).sum(), [0.4, -1.1, 0.9, 1.3])
    wide = lfn.minimize(problem, rho_beg=10, check=False)
    assert wide.nfev > 1.3 * cost(problem, rho_beg=1)
    assert wide.nfev > 1.3 * cost(problem, rho_beg=10, update="least-norm")
    after_a_cut = next(it for it in wide.iterations if it.rho < 10)
    assert norm(after_a_cut.model.hessian, 2) > 50  # At the minimiser, that of F is 1 or 2.


@named(BOWL, problems.quadratic_3d)
def test_wide_first_points_cost_little_on_a_quadratic(problem):
    assert cost(problem, rho_beg=10) < 1.5 * cost(problem, rho_beg=1)


@pytest.mark.parametrize(("n", "m"), [(2, 4), (2, 5), (3, 7), (5, 11)])
def test_beta_is_the_reciprocal_of_the_bending_of_an_added_points_function(n, m):
    *old, new = np.random.default_rng(m).normal(size=(m + 1, n))
    added = lfn.InterpolationSet([*old, new]).lagrange(m)
    beta = lfn.InterpolationSet(old).candidates(new).beta
    assert beta == pytest.approx(2 / np.sum(added.hessian**2))


@named(problems.rosenbrock, problems.helical_valley)
def test_too_large_a_rho_end_loses_the_answer_in_a_valley(problem):
    assert miss(problem, rho_end=0.1) > 1
    assert miss(problem, rho_end=1e-5) < 1e-3


@named(BOWL, problems.rosenbrock, problems.himmelblau)
def test_an_extra_digit_adds_little_to_the_cost(problem):
    assert cost(problem, rho_end=1e-6) < 1.3 * cost(problem, rho_end=1e-5)


def test_extra_digits_are_dear_where_f_is_flatter_than_a_quadratic():
    flat = lfn.Problem("flat", lambda x: (x[0] - 1) ** 4 + (x[0] + x[1]) ** 4, [-1.2, 2.0])
    for problem in (flat, problems.powell_singular):
        assert cost(problem, rho_end=1e-9) > 2 * cost(problem, rho_end=1e-3)


@pytest.mark.parametrize(("n", "greatest", "learnt"), [(2, 3, 1), (10, 1000, 1), (20, 3, 0)])
def test_how_much_of_the_hessian_is_learnt_depends_on_the_problem(n, greatest, learnt):
    G = turned(np.geomspace(1, greatest, n))
    run = lfn.minimize(quadratic(G, np.cos(np.arange(n))), record=True, rho_end=1e-5)
    first, last = (norm(run.iterations[k].model.hessian - G) for k in (0, -1))
    assert (last < first / 3) == learnt


@pytest.mark.parametrize("term", [np.cosh, lambda x: x**2 + x**4], ids=["cosh", "quartic"])
def test_the_diagonal_model_wins_if_each_variable_has_its_own_term(term):
    problem = lfn.Problem("separate", lambda x: term(x).sum(), np.arange(1, 6) / 2)
    assert cost(problem, update="diagonal") < 0.8 * cost(problem)


@pytest.mark.parametrize(
    ("function", "x0"),
    [(lambda x: (x @ x) ** 2, [-1.23, 1.07]), (lambda x: np.sum(x**4), [0.5, 1.3, -0.8])],
    ids=["round", "separate"],
)
def test_memory_misleads_where_the_curvature_fades(function, x0):
    remembering, forgetting = (
        lfn.minimize(function, x0, update=update, check=False)
        for update in ("least-change", "least-norm")
    )
    assert forgetting.nfev < 0.8 * remembering.nfev

    def curvature_near_the_minimiser(run):
        return next(norm(it.model.hessian) for it in run.iterations if it.rho < 2e-4)

    assert curvature_near_the_minimiser(remembering) > 3 * curvature_near_the_minimiser(forgetting)


@pytest.mark.parametrize("direction", [(1, 0), (0.6, 0.8)])
def test_sigma_would_keep_a_remote_point_and_omega_removes_it(direction):
    points = [(0, 0), 10 * np.array(direction), (0, 1), (-1, 0), (0, -1)]
    box = lfn.sandbox(points, trial=(0.7, 0.4), delta=1)
    assert np.argmin(column(box, "sigma")) == box.choice == 1


@pytest.mark.parametrize("bowl", [lambda x: x @ x, lambda x: np.cosh(norm(x) / 5)])
def test_close_first_points_give_peaks_in_the_lagrange_values_even_on_a_round_bowl(bowl):
    def peak(rho_beg):
        """Rounding decides whether any one run has a peak, so there are several starts."""
        runs = [lfn.minimize(bowl, [-1.2, y], rho_beg=rho_beg) for y in np.linspace(0.6, 1.4, 9)]
        steps = [it for run in runs for it in run.iterations if it.ratio is not None]
        return max(abs(it.tau).max() for it in steps)

    assert peak(rho_beg=0.5) < 10
    assert peak(rho_beg=1e-4) > 50


@pytest.mark.parametrize("flat", [lambda x: (x @ x) ** 4, lambda x: np.sum(x**8)])
def test_rho_is_no_guide_to_the_distance_where_f_is_flat_in_all_directions(flat):
    def worst(function):
        starts = np.random.default_rng(0).normal(size=(9, 3))
        return max(norm(lfn.minimize(function, x0, rho_end=1e-6, check=False).x) for x0 in starts)

    assert worst(lambda x: x @ x + flat(x)) < 1e-5 < 3e-5 < worst(flat)


def test_rho_is_never_cut_on_a_slope_that_falls_for_ever():
    run = lfn.minimize(np.sum, [0.0, 0.0], max_evals=30)
    assert {it.rho for it in run.iterations} == {1}


@pytest.mark.parametrize("rise", [lambda x: np.sum(x**4), lambda x: (x @ x) ** 2])
def test_a_run_can_end_at_a_saddle(rise):
    def saddle(x):
        return x @ x + 3 * x[0] * x[1] + rise(x)

    run = lfn.minimize(saddle, [0.0, 0.0], check=False)
    assert norm(run.x) < 1e-6
    assert saddle(np.array([0.1, -0.1])) < run.fun


def straight_valley(x):
    across = np.sinh(x[0] - x[1]) ** 2 + np.sinh(x[1] + x[2] - 2 * x[0]) ** 2 / 3
    return 100 * across + np.cosh(x.mean())


def test_a_full_model_saves_values_in_a_straight_valley_and_not_on_a_bowl():
    for valley in (VALLEY, lfn.Problem("straight", straight_valley, [2.1, 1.7, 1.3], rho_beg=0.5)):
        assert cost(valley, m=10) < 0.6 * cost(valley, m=5)
    assert cost(BOWL, m=10) > 0.8 * cost(BOWL, m=5)


def shown_by(lesson, call):
    """The view of the first cell that makes this call."""
    cells = nbformat.read(lessons()[lesson - 1], 4).cells
    source = next(c.source for c in cells if c.cell_type == "code" and call in c.source)
    statements, _, last_line = source.rpartition("\n")
    names = {"lfn": lfn, "F": problems.collinear}
    exec(statements, names)
    return eval(last_line, names)


def column(box, name):
    return np.array([row[name] for row in box.table()])


@pytest.fixture
def drag(ask):
    """With one place, this is a click. These sandboxes all show [−2, 2]²."""

    def press_and_release(box, *places):
        actions = ["down", *["move"] * (len(places) - 1), "up"]
        for action, (x, y) in zip(actions, [*places, places[-1]], strict=True):
            across, down = (0.5 + x / 4) * PLANE.width, (0.5 - y / 4) * PLANE.height
            ask(box, "pointer", action=action, x=PLANE.left + across, y=PLANE.top + down)
        assert box.error is None

    return press_and_release


def test_lesson_3_dragging_one_point_towards_another(drag):
    box = shown_by(3, 'sandbox("start 5")')
    drag(box, (0, 1), (0.9, 0.1))
    assert column(box, "largest_lagrange")[1] > 5

    box = shown_by(3, "matrices=True")
    before = abs(box.set.H).max()
    drag(box, (0, 1), (0.9, 0.1))
    assert abs(box.set.W).max() < 2
    assert abs(box.set.H).max() > 10 * before


def test_lesson_3_dragging_a_point_off_the_circle_and_back(drag):
    box = lfn.sandbox("six on a circle")
    drag(box, (1.25, 0), (1.6, 0))
    off = column(box, "largest_lagrange").max()
    drag(box, box.points[0], (1.35, 0))
    assert column(box, "largest_lagrange").max() > 2 * off
    drag(box, box.points[0], (1.6, 0), (1.26, 0.01))
    with pytest.raises(lfn.DegenerateSetError, match=r"\(1\)"):
        box.table()


@pytest.mark.parametrize("beside", [(0.02, 1.02), (-0.04, 1), (0, 0.95), (0.1, 1.1), (0, 1.25)])
def test_lesson_4_the_diamond_can_be_put_just_beside_x4(drag, beside):
    box = shown_by(4, 'sandbox("collinear"')
    drag(box, (1, -1), beside)
    assert box.trial == pytest.approx(beside)
    assert box.choice == 3
    assert (column(box, "frobenius_change") > 0.5).tolist() == [True, True, True, False]

    before = column(box, "largest_lagrange").max()
    drag(box, (-1, 0))
    assert box.points[0] == pytest.approx(beside)
    assert column(box, "largest_lagrange").max() > 3 * before


def test_lesson_4_the_change_grows_with_the_distance_from_the_line(drag):
    box = shown_by(4, 'sandbox("collinear"')
    for old, new in [(0, 0.05), (0.05, 0.1)]:
        drag(box, (0, old), (0, new))
        *others, change = column(box, "frobenius_change")
        assert change == pytest.approx(6 * new, rel=0.05)
        assert others == pytest.approx([2, 2, 2], abs=0.5)


def test_lesson_4_a_fourth_point_on_the_line_breaks_condition_1(drag):
    box = shown_by(4, 'sandbox("collinear"')
    box.snap.value = box._editing.value = True
    drag(box, (0.52, 0.02))
    with pytest.raises(lfn.DegenerateSetError, match=r"\(1\)"):
        box.table()
