"""Δ, ρ and the step have a contrast of 3 to 1 with what lies beside them (WCAG 1.4.11)."""

import numpy as np
import pytest
from matplotlib.colors import to_rgb

import lfn_viz as lfn
from lfn_viz.draw import style
from lfn_viz.draw.colour_bands import BAND_COLOURS


def contrast(*colours):
    shares = np.array([to_rgb(colour) for colour in colours])
    linear = np.where(shares <= 0.04045, shares / 12.92, ((shares + 0.055) / 1.055) ** 2.4)
    darker, lighter = np.sort(linear @ (0.2126, 0.7152, 0.0722)) + 0.05
    return lighter / darker


@pytest.mark.parametrize("phase", ["step", "update"])
def test_each_has_an_opaque_edge_that_stands_out_from_it_and_from_every_ground(
    phase, drawn, solved
):
    run = solved("rosenbrock")
    it = next(
        it
        for it in run.iterations
        if it.kind == "trust-region" and min(np.linalg.norm(it.step), it.new_delta) > 2 * it.rho
    )
    figure = lfn.plot_iteration(run, it.k, phase)
    grounds = [*style.GROUND, style.DESCENT, *BAND_COLOURS]
    for panel in ("close-up", "lagrange"):
        for name in ("delta", "rho", "step"):
            (line,), (edge,) = (drawn(figure, f"{panel}/{name}{end}") for end in ("", " casing"))
            assert np.array_equal(line.get_xydata(), edge.get_xydata())
            assert edge.get_linewidth() > line.get_linewidth() + 1 and edge.get_alpha() is None
            assert edge.get_zorder() < line.get_zorder()
            assert (
                min(contrast(edge.get_color(), each) for each in [line.get_color(), *grounds]) > 3
            )


def test_on_the_white_of_the_history_the_radii_need_no_edge():
    assert min(contrast(colour, "white") for colour in (style.DELTA, style.RHO)) > 3
