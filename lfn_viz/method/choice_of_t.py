"""Which point x_t leaves to make room for a new one: (2.3), or (2.22) and (2.23)."""

import numpy as np

from .arrays import Vector, first_of_greatest
from .rules import model_step_radius


def furthest_point(distances: Vector) -> int:
    """The t of a model iteration (2.3)."""
    return first_of_greatest(distances)


def replacement_weights(distances: Vector, delta: float, rho: float) -> Vector:
    """The weights ω of (2.22). The cube favours dropping remote points."""
    return np.maximum(1.0, distances / model_step_radius(delta, rho)) ** 3


def replacement_scores(omega: Vector, sigma: Vector) -> Vector:
    """The products (2.23)."""
    return omega**2 * np.abs(sigma)


def point_to_drop(omega: Vector, sigma: Vector, keep: int | None) -> int:
    """The t that maximises (2.23). `keep` is the best point, unless the trial beat it."""
    scores = np.fmax(replacement_scores(omega, sigma), 0.0)  # NaN counts as 0.
    if keep is not None:
        scores[keep] = -1.0
    return first_of_greatest(scores)
