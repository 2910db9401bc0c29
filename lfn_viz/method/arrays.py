"""Array types and the few helpers that every part shares."""

import math
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Vector: TypeAlias = NDArray[np.float64]
Matrix: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Function: TypeAlias = Callable[[Vector], float]

# Symmetric points make exact ties. Within this relative gap, rounding does not get to break them.
TIE = 1e-9


def read_only(array: NDArray[Any]) -> NDArray[Any]:
    """Lock an array, so that records can share it."""
    array.setflags(write=False)
    return array


def norm(array: NDArray[np.float64]) -> float:
    """The Euclidean or Frobenius norm, even where the squares overflow or underflow."""
    squares = float(np.vdot(array, array))
    if 1e-280 < squares < 1e280:
        return math.sqrt(squares)
    return math.hypot(*array.ravel())


def distances_to(point: ArrayLike, rows: Matrix) -> Vector:
    """How far each row is from the point."""
    gaps = rows - np.asarray(point)
    return np.sqrt(np.einsum("ij,ij->i", gaps, gaps))


def with_row(rows: NDArray[Any], t: int, row: Any) -> NDArray[Any]:
    """A locked copy in which row t is new."""
    changed = rows.copy()
    changed[t] = row
    return read_only(changed)


def first_of_greatest(sizes: Vector) -> int:
    """The place of the greatest of some sizes. A tie, to within rounding, goes to the first."""
    return int((sizes >= (1 - TIE) * sizes.max()).argmax())
