"""What a trial point would do in place of each point, with rounding errors shown as zero."""

import numpy as np

from lfn_viz.method import choice_of_t
from lfn_viz.method.arrays import Vector, distances_to, norm
from lfn_viz.method.interpolation import PointSet

ROUNDING = 1e-13  # A number this small, beside others of its kind, is shown as zero.
MOST_POINTS = 6  # They fix a quadratic in the plane.


class Swaps:
    """For a set whose origin is the best point. Each vector has an entry for each choice of t.

    kept: the best point, unless the trial point beats it.
    is_model_iteration: then t is that of (2.3), whatever the scores (2.23) are.
    """

    def __init__(
        self,
        point_set: PointSet,
        trial: Vector,
        *,
        eta: float,
        delta: float,
        rho: float,
        kept: int | None,
        is_model_iteration: bool,
    ) -> None:
        distances = distances_to(point_set.origin, point_set.points)
        m, furthest = len(distances), distances.max()
        found = point_set.candidates(trial)  # (2.20)
        self.eta = eta
        self.beta = 0.0 if m == MOST_POINTS else float(without_noise(found.beta, furthest**4))
        self.tau = without_noise(found.tau, 1.0)
        self.sigma = without_noise(found.sigma, 1.0)
        self.omega = choice_of_t.replacement_weights(distances, delta, rho)  # (2.22)
        self.score = choice_of_t.replacement_scores(self.omega, self.sigma)

        # ‖∇²ℓ_t‖² = 2α_t and ‖∇²ℓ_t⁺‖² = 2α_t/σ_t. The root of α itself would magnify rounding.
        bends = np.array([norm(point_set.lagrange(j).hessian) for j in range(m)])
        bends = without_noise(bends, max(bends.max(), furthest**-2))
        self.alpha = bends**2 / 2
        root_sigma = np.sqrt(np.where(self.sigma > 0, self.sigma, np.nan))
        self.frobenius_change = abs(eta) * bends / root_sigma

        self.is_model_iteration = is_model_iteration
        self.kept = None if is_model_iteration else kept
        if is_model_iteration:
            self.choice = choice_of_t.furthest_point(distances)  # (2.3)
        else:
            self.choice = choice_of_t.point_to_drop(self.omega, self.sigma, kept)  # (2.23)


def without_noise(numbers: Vector | float, size: float) -> Vector:
    """Zero in place of whatever is only a rounding error in numbers of this size."""
    return np.where(np.abs(numbers) > ROUNDING * size, numbers, 0.0)
