"""Lesson 2 opens by saying that the line marked "error" never rises on a quadratic."""

import numpy as np
import pytest

import lfn_viz as lfn


@pytest.mark.parametrize(
    ("x0", "m", "rho_beg"), [(None, 5, 0.5), ((1, 4), 4, 10), ((-4, 0), 5, 1e-3)]
)
def test_the_error_line_falls_and_never_rises(x0, m, rho_beg, drawn):
    run = lfn.minimize(lfn.problems.quadratic_2d, x0, m=m, rho_beg=rho_beg, rho_end=1e-3)
    (line,) = drawn(lfn.plot_iteration(run, 5, "update"), "changes/error")
    heights = line.get_ydata()
    fall = heights[0] - heights[-1]
    assert len(heights) == run.nit
    assert fall > 0
    assert np.diff(heights).max() < 1e-6 * fall
