"""The quadratics that a user is given. Each knows its points, and so can show a true formula."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from lfn_viz.method.arrays import Matrix
from lfn_viz.method.quadratic import Quadratic

from .formula import VARIABLES, formula

ROUNDING = 1e-11  # of the largest term that varies across the points
LAST_DIGITS = 1e-15  # of a value that has been added to others


class Support(NamedTuple):
    """The points at which a formula must be true. A long sum joins many, so joining is quick."""

    points: frozenset[tuple[float, ...]]
    corners: Matrix  # of the box round them

    @classmethod
    def of(cls, points: Matrix) -> "Support":
        corners = np.array([points.min(axis=0), points.max(axis=0)])
        return cls(frozenset(map(tuple, points.tolist())), corners)

    def joined(self, other: "Support") -> "Support":
        if other.points <= self.points:
            return self
        low = np.minimum(self.corners[0], other.corners[0])
        high = np.maximum(self.corners[1], other.corners[1])
        return Support(self.points | other.points, np.array([low, high]))


@dataclass(frozen=True, eq=False, repr=False)
class Fitted(Quadratic):
    _support: Support | None  # None if there are too many variables for a formula
    _inherited_rounding: float  # that of the quadratics or the values which it is a sum of

    def __add__(self, other: Quadratic | float) -> Any:
        total = super().__add__(other)
        if total is NotImplemented:
            return total
        support = self._support
        if support is None:
            return _on(None, total, rounding=0.0)
        rounding = self._rounding(support) + LAST_DIGITS * abs(self.value)
        if isinstance(other, Fitted) and other._support:
            rounding += other._rounding(other._support)
            support = support.joined(other._support)
        return _on(support, total, rounding)

    def __mul__(self, factor: float) -> Any:
        product = super().__mul__(factor)
        if product is NotImplemented:
            return product
        return _on(self._support, product, abs(factor) * self._inherited_rounding)

    def _rounding(self, support: Support) -> float:
        """The size below which a term is only rounding."""
        extent = np.abs(support.corners - self.centre).max(axis=0)
        linear = np.abs(self.slope) * extent
        square = np.abs(self.hessian) * np.outer(extent, extent)
        return self._inherited_rounding + ROUNDING * max(linear.max(), square.max())

    def _repr_latex_(self) -> str | None:
        """What a notebook shows."""
        if self._support is None:
            return None
        points = np.array(sorted(self._support.points))
        with np.errstate(all="ignore"):
            return f"${formula(self, points, self._rounding(self._support))}$"


Fitted.__name__ = "Quadratic"  # as the docs call it, for the error when a user mistypes a member


def fitted(q: Quadratic, points: Matrix, rounding: float = 0.0) -> Fitted:
    has_formula = len(q.centre) <= len(VARIABLES)
    return _on(Support.of(points) if has_formula else None, q, rounding)


def _on(support: Support | None, q: Quadratic, rounding: float) -> Fitted:
    return Fitted(q.centre, q.value, q.slope, q.matrix, q.weights, q.directions, support, rounding)
