"""The figures that the lessons use besides `plot_iteration`. Each returns a matplotlib Figure."""

from .chart import chart
from .swaps import swap_map, swaps
from .triangle import hessian_triangle

__all__ = ["chart", "hessian_triangle", "swap_map", "swaps"]
