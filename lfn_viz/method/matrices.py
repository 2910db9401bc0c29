"""W, and the update of its inverse H: equations (2.16) to (2.20), one function each.

Row s of Y is x_s - x₀, so Y is the paper's Xᵀ. For a new point x, y is x - x₀.
"""

from typing import NamedTuple

import numpy as np

from .arrays import Matrix, Vector
from .deferred import AnyMatrix, plus_product


class Parameters(NamedTuple):
    """The numbers (2.20), with one entry for each point that might leave, and the vector Hv."""

    alpha: Vector
    beta: float
    tau: Vector
    sigma: Vector
    Hv: Vector


def matrix_A(Y: Matrix, Z: Matrix) -> Matrix:
    """½{(x_i - x₀)ᵀ(x_s - x₀)}², as in (2.15), for each row of Y with each row of Z."""
    return 0.5 * (Y @ Z.T) ** 2


def matrix_W(A: Matrix, Y: Matrix) -> Matrix:
    """(2.16). Its first m rows are the conditions (2.15), and the others are (2.13)."""
    m, n = Y.shape
    W = np.zeros((m + n + 1, m + n + 1))
    W[:m, :m] = A
    W[:m, m] = W[m, :m] = 1.0
    W[:m, m + 1 :], W[m + 1 :, :m] = Y, Y.T
    return W


def vector_v(a: Vector, y: Vector) -> Vector:
    """(2.17), where a is `matrix_A(Y, y)`. The 1 is v_{m+1}: the paper misprints its index."""
    return np.concatenate([a, [1.0], y])


def parameters(H: AnyMatrix, m: int, Hv: Vector, vHv: float, new_W_tt: float) -> Parameters:
    """(2.20), where `new_W_tt` is ½‖x - x₀‖⁴ (2.18)."""
    alpha = H.diagonal()[:m]
    beta = new_W_tt - vHv
    tau = Hv[:m]
    sigma = alpha * beta + tau**2
    return Parameters(alpha, beta, tau, sigma, Hv)


def new_H(H: AnyMatrix, t: int, p: Parameters) -> AnyMatrix:
    """(2.19). With u = e_t - Hv and w = H e_t, it reads

    H⁺ = H + [α_t u uᵀ - β w wᵀ + τ_t (w uᵀ + u wᵀ)] / σ_t.
    """
    e_t = np.zeros(len(p.Hv))
    e_t[t] = 1.0
    U = np.array([e_t - p.Hv, H[t]])  # the rows u and w; H is symmetric
    C = np.array([[p.alpha[t], p.tau[t]], [p.tau[t], -p.beta]]) / p.sigma[t]
    return plus_product(H, U, C @ U)  # H + UᵀCU


def products(H: AnyMatrix, v: Vector, j: int, v_j: Vector) -> tuple[Vector, float]:
    """Hv and vᵀHv, given v_j = v(x_j) for a point x_j near x.

    H v_j = e_j, so only the small difference v - v_j has to pass through H and its rounding errors.
    """
    gap = v - v_j
    Hv = H @ gap
    vHv = float(gap @ Hv + 2 * v[j] - v_j[j])
    Hv[j] += 1.0
    return Hv, vHv
