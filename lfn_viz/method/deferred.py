"""For speed alone: at n = 160, a pass through H for every update adds a fifth to the time."""

from dataclasses import dataclass

import numpy as np

from .arrays import Matrix, Vector

SMALL_ORDER = 100  # Up to this order, waiting saves nothing.
ROWS_A_CHANGE = 16  # The changes go in when H has no more rows than this for each that waits.


@dataclass(frozen=True, eq=False)
class DeferredSum:
    """The matrix `base + leftᵀ right`. Changes wait in left and right, and go in together."""

    base: Matrix
    left: Matrix
    right: Matrix

    def __matmul__(self, vector: Vector) -> Vector:
        return self.base @ vector + (self.right @ vector) @ self.left

    def __getitem__(self, row: int) -> Vector:
        return self.base[row] + self.left[:, row] @ self.right

    def diagonal(self) -> Vector:
        return self.base.diagonal() + np.einsum("ij,ij->j", self.left, self.right)


AnyMatrix = Matrix | DeferredSum


def plus_product(H: AnyMatrix, U: Matrix, V: Matrix) -> AnyMatrix:
    """H + UᵀV, where U and V have few rows."""
    if isinstance(H, DeferredSum):
        U, V = np.concatenate([H.left, U]), np.concatenate([H.right, V])
        H = H.base
    if len(H) > max(SMALL_ORDER, ROWS_A_CHANGE * len(U)):
        return DeferredSum(H, U, V)
    return H + U.T @ V


def written_out(H: AnyMatrix) -> Matrix:
    return H.base + H.left.T @ H.right if isinstance(H, DeferredSum) else H
