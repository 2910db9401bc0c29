"""`scale=`: the method works in x / size, and the user sees their own units."""

import numpy as np
import pytest
import scipy.optimize

import lfn_viz as lfn
from lfn_viz.solver.minimize import replay

SIZES = np.array([3e5, 7e-6])
START = SIZES * [-1.2, 1.0]


def stretched(x):
    return lfn.problems.rosenbrock(x / SIZES)


def test_a_scaled_run_is_the_plain_method_on_the_scaled_function():
    run = lfn.minimize(stretched, START, scale=SIZES)
    by_hand = lfn.minimize(lambda z: stretched(z * SIZES), START / SIZES, rho_beg=0.1)
    assert run.success and run.x == pytest.approx(SIZES, rel=1e-4)
    before_the_check = run.evaluated_points[: run.iterations[-1].nfev]
    assert np.array_equal(before_the_check, by_hand.evaluated_points * SIZES)
    assert np.array_equal(run.iterations[9].points, by_hand.iterations[9].points)
    assert np.array_equal(run.scale * run.iterations[-1].x, by_hand.x * SIZES)
    assert np.array_equal(run.options.x0, START) and run.options.rho_beg == 0.1
    assert by_hand.options.scale is None and by_hand.scale.tolist() == [1, 1]
    assert not run.scale.flags.writeable and not by_hand.scale.flags.writeable


def test_auto_takes_the_sizes_of_the_start():
    run = lfn.minimize(lambda x: x @ x, [-40.0, 0.0, 1e-3], scale="auto", max_evals=4)
    assert run.options.scale.tolist() == [40, 1, 1e-3]
    assert run.evaluated_points[1:] - run.options.x0 == pytest.approx(np.diag([4, 0.1, 1e-4]))


def test_start_points_are_in_the_users_units_and_judged_in_the_methods():
    points = START + 0.1 * SIZES * np.array([[0, 0], [1, 0], [0, 1], [-1, 0], [0, -1]])
    run = lfn.minimize(stretched, start_points=points, scale="auto")
    assert run.evaluated_points[:5] == pytest.approx(points, rel=1e-15)
    assert run.x == pytest.approx(SIZES, rel=1e-4)


def test_errors_and_scipys_callback_are_in_the_users_units():
    with pytest.raises(ZeroDivisionError) as caught:
        lfn.minimize(lambda x: 1 / 0, [300.0, 2e-5], scale="auto")
    assert "[300.0, 2e-05]" in caught.value.__notes__[0]
    seen = []
    result = scipy.optimize.minimize(
        stretched, START, method=lfn.scipy_method, callback=seen.append, options={"scale": "auto"}
    )
    assert np.array_equal(seen, [it.x * result.run.scale for it in result.run.iterations])
    assert result.x == pytest.approx(SIZES, rel=1e-4)


def test_a_scaled_run_replays():
    full, slim = (lfn.minimize(stretched, START, scale=SIZES, record=r) for r in (True, False))
    assert np.array_equal(replay(slim, 20, 21)[0].points, full.iterations[19].points)


@pytest.mark.parametrize("scale", ["Auto", [1, 0], [1, -1], [1, np.nan], [1, 2, 3], 2.0, True])
def test_a_bad_scale_is_named(scale):
    with pytest.raises(ValueError, match="scale must be 'auto', or a positive size for each"):
        lfn.minimize(stretched, START, scale=scale)
