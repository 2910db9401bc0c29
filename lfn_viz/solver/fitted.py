"""The quadratics that a user is given. Each knows its points, and so can show a true formula."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from lfn_viz.method.arrays import Matrix
from lfn_viz.method.quadratic import Quadratic

from .formula import VARIABLES, formula

ROUNDING = 1e-11  # of the largest term that varies across the points
LAST_DIGITS = 1e-15  # of a value that has been added to others


@dataclass(frozen=True, eq=False, repr=False)
class Fitted(Quadratic):
    _points: Matrix
    _inherited_rounding: float  # that of the quadratics or the values which it is a sum of

    def __add__(self, other: Quadratic | float) -> Any:
        total = super().__add__(other)
        if total is NotImplemented:
            return total
        points = self._points
        rounding = self._rounding() + LAST_DIGITS * abs(self.value)
        if isinstance(other, Fitted):
            rounding += other._rounding()
            if not np.array_equal(points, other._points):
                points = np.unique(np.vstack([points, other._points]), axis=0)
        return fitted(total, points, rounding)

    def __mul__(self, factor: float) -> Any:
        product = super().__mul__(factor)
        if product is NotImplemented:
            return product
        return fitted(product, self._points, abs(factor) * self._inherited_rounding)

    def _rounding(self) -> float:
        """The size below which a term is only rounding."""
        extent = np.abs(self._points - self.centre).max(axis=0)
        linear = np.abs(self.slope) * extent
        square = np.abs(self.hessian) * np.outer(extent, extent)
        return self._inherited_rounding + ROUNDING * max(linear.max(), square.max())

    def _repr_latex_(self) -> str | None:
        """What a notebook shows."""
        if len(self.centre) > len(VARIABLES):
            return None
        with np.errstate(all="ignore"):
            return f"${formula(self, self._points, self._rounding())}$"


def fitted(q: Quadratic, points: Matrix, rounding: float = 0.0) -> Fitted:
    return Fitted(q.centre, q.value, q.slope, q.matrix, q.weights, q.directions, points, rounding)
