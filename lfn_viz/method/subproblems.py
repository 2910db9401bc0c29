"""The two kinds of step: (1.2) lowers the model, (2.4) improves the points."""

import math

import numpy as np

from .arrays import TIE, Matrix, Vector, first_of_greatest, norm
from .quadratic import Quadratic

MOST_NEWTON_STEPS = 100  # A handful is usual.
NO_SLOPE = 1e-3 * TIE  # of the most negative curvature: a slope that is only rounding error
ON_BOUNDARY = 1e-13  # the error allowed in ‖d‖, as a share of the radius
SMALL_RESIDUAL, SMALL_GAIN = 1e-4, 0.01  # Conjugate gradients stop at these, as in NEWUOA.
PARALLEL = 1e-6  # the sine of an angle that is too small to span a plane

_ANGLES = np.linspace(0, 2 * np.pi, 64, endpoint=False)
_CIRCLE = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])


def exact_step(model: Quadratic, delta: float) -> tuple[Vector, float]:
    """The global minimiser of (1.2), and the least eigenvalue of ∇²Q for (2.8)."""
    return ball_minimiser(model.slope, model.hessian, delta)


def ball_minimiser(gradient: Vector, hessian: Matrix, radius: float) -> tuple[Vector, float]:
    """Minimise g·d + ½ dᵀBd over ‖d‖ ≤ radius; also return the least eigenvalue of B.

    The answer is d = -(B + μI)⁻¹g for the least μ ≥ 0 that makes B + μI positive semidefinite
    and d short enough (Moré and Sorensen, 1983). In a basis of eigenvectors that is a division.
    """
    curvature = np.abs(hessian).max()
    if not math.isfinite(curvature):
        return np.full_like(gradient, np.nan), math.nan
    size = max(np.abs(gradient).max() / radius, curvature) or 1.0  # Dividing keeps off overflow.
    eigenvalues, basis = np.linalg.eigh(hessian / size)
    g = gradient / size / radius @ basis  # The ball now has radius 1.
    if abs(g[0]) < NO_SLOPE * -eigenvalues[0]:
        g[0] = 0.0  # Rounding must not choose the side in the "hard case" below.

    least_mu = max(-eigenvalues[0], 0.0)  # It makes B + μI positive semidefinite.
    d, extra_mu = _shortened(g, eigenvalues + least_mu)
    length = norm(d)
    if least_mu > 0 and extra_mu == 0:
        # The "hard case": no slope along the most negative curvature. Follow it to the boundary.
        side = basis[first_of_greatest(np.abs(basis[:, 0])), 0]
        d[0] = math.copysign(math.sqrt(max(0.0, 1 - length**2)), side)
    return radius / max(1.0, length) * (basis @ d), float(eigenvalues[0] * size)


def _shortened(g: Vector, curvatures: Vector) -> tuple[Vector, float]:
    """d = -g / (curvatures + μ) for the least μ ≥ 0 that gives ‖d‖ ≤ 1, and that μ."""
    mu = max(0.0, (np.abs(g) - curvatures).max())  # Any less, and one component of d exceeds 1.
    for _ in range(MOST_NEWTON_STEPS):
        divisors = curvatures + mu
        divisors[divisors == 0] = np.inf  # There g is 0 too, and so is d.
        d = -g / divisors
        length = norm(d)
        if length <= 1 + ON_BOUNDARY:
            break
        mu += (length - 1) * length**2 / (d @ (d / divisors))  # Newton on 1/‖d‖ = 1
    return d, mu


def conjugate_gradient_step(model: Quadratic, delta: float) -> tuple[Vector, float]:
    """A cheap estimate of (1.2), and the least curvature met, which stands in for λ₁ in (2.8).

    Conjugate gradients, stopped at the boundary or when little is gained (Steihaug, 1983).
    """
    d = np.zeros_like(model.slope)
    size = norm(model.slope)
    if size == 0:
        return d, 0.0
    residual = direction = -model.slope / size  # The ball has radius 1, the gradient length 1.
    squared_residual = 1.0
    gained = 0.0
    least_curvature = math.inf
    for _ in range(len(d)):
        bent = model.hessian_times(direction) * (delta / size)
        curvature = float(direction @ bent)
        squared = float(direction @ direction)
        along = float(d @ direction)
        least_curvature = min(least_curvature, curvature / squared)
        to_boundary = (math.sqrt(along**2 + squared * max(0.0, 1 - float(d @ d))) - along) / squared
        if curvature * to_boundary <= squared_residual:
            d = d + to_boundary * direction
            break
        length = squared_residual / curvature
        d = d + length * direction
        residual = residual - length * bent
        gain = 0.5 * length * squared_residual
        gained += gain
        previous = squared_residual
        squared_residual = float(residual @ residual)
        if squared_residual <= SMALL_RESIDUAL or gain <= SMALL_GAIN * gained:
            break
        direction = residual + squared_residual / previous * direction
    return delta * d, float(least_curvature * size / delta)


def model_step(lagrange: Quadratic, best: Vector, points: Matrix, t: int, radius: float) -> Vector:
    """Make |ℓ_t| large near the best point (2.4).

    Exact where pictures show it, or where its O(n³) work is lost in the O(m²) of (2.19). Otherwise
    the paper's "crude estimate": the best of 64 points on a circle in the plane of x_t - x*, ∇ℓ_t.
    """
    m, n = points.shape
    gradient = lagrange.gradient(best)
    if n <= 3 or n**3 <= m**2:
        basis = np.eye(n)
        g, B = gradient, lagrange.hessian
        steps = np.array([ball_minimiser(sign * g, sign * B, radius)[0] for sign in (1, -1)])
    else:
        basis = _plane(points[t] - best, gradient)
        g, B = basis @ gradient, lagrange.hessian_times(basis) @ basis.T
        steps = radius * _CIRCLE
    sizes = np.abs((steps * (g + 0.5 * steps @ B)).sum(axis=1))  # ℓ_t(x*) = 0
    return steps[first_of_greatest(sizes)] @ basis


def _plane(first: Vector, second: Vector) -> Matrix:
    """Orthonormal rows that span two vectors. If they are parallel, the second row is zero."""
    along = first / norm(first)
    across = second - (second @ along) * along
    is_parallel = norm(across) <= PARALLEL * norm(second)
    return np.array([along, 0 * across if is_parallel else across / norm(across)])
