"""Lesson 10: the exact step (1.2)."""

from typing import Any, NamedTuple

import numpy as np

from lfn_viz.method.arrays import Matrix, Vector

from . import borrowing
from .calling import call
from .comparing import expect, numbers, shown
from .marking import exercise


class Model(NamedTuple):
    """A model in the axes of its eigenvectors, with a radius, and what is special about them."""

    eigenvalues: tuple[float, ...]  # of B, the least first
    gamma: tuple[float, ...]  # the slope along each eigenvector
    delta: float
    account: str


MODELS = (
    Model((1, 2, 4), (1, -2, 2), 2, "Here the Newton step fits, so μ = 0."),
    Model((0.5, 2), (0.25, 1), 2, "Here λ₁ is positive and the Newton step fits, so μ = 0."),
    Model((1, 2, 4), (1, -2, 2), 0.5, "Here μ > 0 and ‖d‖ = Δ. The check asks for eight digits."),
    Model((1, 4), (3e4, -2e4), 1e-3, "Here μ is large, close to ‖g‖/Δ."),
    Model((1e-9, 4e-9), (3e-9, 2e-9), 1, "Here μ is tiny, below 1e-8."),
    Model((-1, 2, 4), (1, -2, 2), 3, "Here λ₁ is negative, and μ is above −λ₁."),
    Model((0, 2), (1, 1), 2, "Here B is singular, so there is no Newton step."),
    Model((-1, 2, 4), (0, -2, 2), 0.5, "Here γ₁ = 0, but Δ is too small for the hard case."),
    Model((-1, 2), (1e-5, 2), 2, "Here γ₁ is small but not 0, so μ is just above −λ₁."),
    Model((-1, 2, 4), (0, -2, 2), 2, "This is the hard case, in which μ = −λ₁ and ‖d‖ = Δ."),
    Model((-1, 2), (0, 0.3), 0.2, "This is the hard case, with a small Δ."),
    Model((-1, 2), (0, 0), 2, "This is the hard case with g = 0, in which d lies along v₁."),
    Model((0, 1), (0, 0), 2, "Here g = 0 and λ₁ = 0, so ‖g‖/Δ and λ₁ + μ₀ are both 0."),
)

# A rotation in two variables and one in three. Each is multiplied by UNIT, which makes its entries
# whole numbers, so that g and B are exactly as a message prints them.
UNIT = 25
TURNS = {
    2: [[15, -20], [20, 15]],
    3: [[15, -20, 0], [12, 9, -20], [16, 12, 15]],
}

EIGHT_DIGITS = 1e-8
HARD_CASE_RTOL = 1e-5  # A method that stays just above μ₀ loses digits where γ₁ = 0.


@exercise
def exact_step(answer: Any) -> str:
    """Each model is tried with a diagonal B, and then turned, which tests the change of axes."""
    for model in MODELS:
        _try_model(answer, model, axes=UNIT * np.eye(len(model.gamma)))
    for model in MODELS:
        account = f"Your step is right for the same model with a diagonal B. {model.account}"
        turned_axes = np.array(TURNS[len(model.gamma)])
        _try_model(answer, model._replace(account=account), axes=turned_axes)
    return "Your step is right inside, on the boundary, with negative curvature, in the hard case."


def _try_model(answer: Any, model: Model, axes: Matrix) -> None:
    """The columns of `axes` are the eigenvectors, each of length UNIT."""
    g = axes @ model.gamma / UNIT
    B = axes @ np.diag(model.eigenvalues) @ axes.T / UNIT**2
    where = f"With g = {shown(g, 9)}, B = {shown(B, 9)} and Δ = {model.delta:g}"
    got = numbers(call(answer, where, g, B, float(model.delta)), g.shape, where)

    d = borrowing.exact_step(g, B, model.delta)
    rtol = EIGHT_DIGITS
    if model.gamma[0] == 0:
        d = _nearest_right_step(got, d, model, v=axes[:, 0] / UNIT)
        rtol = HARD_CASE_RTOL
    eigenvalues, V = np.linalg.eigh(B)
    diagonal = np.diag(eigenvalues)
    slips = {
        "That is the right step with the opposite sign.": -d,
        "That is z. The step is d = V @ z.": borrowing.exact_step(V.T @ g, diagonal, model.delta),
        "That takes V @ g for the slopes. They are γ = V.T @ g.": (
            V @ borrowing.exact_step(V @ g, diagonal, model.delta)
        ),
    }
    expect(got, d, where, slips=slips, account=model.account, rtol=rtol)


def _nearest_right_step(got: Vector, d: Vector, model: Model, v: Vector) -> Vector:
    """With no slope along v = v₁, either sign is right there, and if λ₁ = 0, any length."""
    theirs = np.nan_to_num(got @ v)
    ours = d @ v
    if model.eigenvalues[0] == 0:
        along = np.clip(theirs, -model.delta, model.delta)
    else:
        along = np.copysign(ours, theirs)
    return d + (along - ours) * v
