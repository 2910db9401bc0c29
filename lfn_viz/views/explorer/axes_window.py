"""What is in view on a user's Axes. Their limits, scales and directions are kept."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import AutoLocator

from lfn_viz.method.arrays import Matrix

from .frame import Frame
from .ground.sampling import Lift, lift_onto

LONGEST_WINDOW = 3  # times its other side. A longer one is not given the aspect of round balls.
FINE_WINDOW = 0.02  # of its distance from 0, or of 1. A finer one has long numbers at its ticks.
LOG_WINDOW = 100  # the ratio of the limits of a logarithmic axis, if ours begin below 0
CORNERS = np.array([(-1.0, -1.0), (1.0, 1.0)])  # of the unit square


def window(ax: Axes, ours: Matrix) -> Lift:
    """Set the limits, but for any that the user has set. Returns the way from the unit square to
    the window, which keeps a grid even on the page, whatever the scales of the axes."""
    if ax.get_autoscalex_on():
        ax.set_xlim(_limits_for(ax.xaxis, *ours[0]))
    if ax.get_autoscaley_on():
        ax.set_ylim(_limits_for(ax.yaxis, *ours[1]))
    left, right = ax.get_xbound()
    is_fine = right - left < FINE_WINDOW * max(1, abs(right))
    has_usual_ticks = type(ax.xaxis.get_major_locator()) is AutoLocator
    if is_fine and has_usual_ticks:
        ax.locator_params("x", nbins=3)

    corners = np.column_stack([ax.get_xbound(), ax.get_ybound()])
    on_page = lift_onto(ax.transScale.transform(corners).T)
    to_data = ax.transScale.inverted()
    return lambda grid: to_data.transform(on_page(grid).reshape(-1, 2)).reshape(grid.shape)


def _limits_for(axis: Axis, low: float, high: float) -> tuple[float, float]:
    if axis.get_scale() == "log":
        if high <= 0:
            raise ValueError("this picture lies below 0, so it cannot be on a logarithmic axis")
        low = low if low > 0 else high / LOG_WINDOW
    return (high, low) if axis.get_inverted() else (low, high)


def close_window(ax: Axes, frame: Frame) -> Lift:
    """That of the close-up, with the aspect at which the method's balls are round."""
    scale = frame.run.scale
    lift = window(ax, (scale * frame.plane.lift(CORNERS)).T)
    sides = np.ptp(lift(CORNERS), axis=0) / scale
    if is_linear(ax) and max(sides) < LONGEST_WINDOW * min(sides):
        ax.set_aspect(scale[0] / scale[1])
    return lift


def is_linear(ax: Axes) -> bool:
    return ax.get_xscale() == ax.get_yscale() == "linear"
