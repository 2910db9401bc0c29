"""The figures that the lessons use besides `plot_iteration`. All but `step_curve` are still."""

from .chart import chart
from .steps import step_curve
from .swap_map import swap_map
from .swaps import swaps
from .triangle import hessian_triangle

__all__ = ["chart", "hessian_triangle", "step_curve", "swap_map", "swaps"]
