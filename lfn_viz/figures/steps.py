"""The solver's answer to (1.2) in two variables, as the radius grows."""

from __future__ import annotations  # so that help() does not spell out ArrayLike

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lfn_viz.draw import style
from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.contours import CIRCLE, Contours, unit_grid
from lfn_viz.draw.ground import ground_levels
from lfn_viz.draw.legend import draw_legend
from lfn_viz.draw.pen import Box, Pen, rectangle
from lfn_viz.draw.text import coordinates, number
from lfn_viz.method.arrays import TIE, Matrix, Vector, norm
from lfn_viz.method.quadratic import Quadratic
from lfn_viz.method.subproblems import conjugate_gradient_step, exact_step
from lfn_viz.player import controls
from lfn_viz.player.view import View
from lfn_viz.player.words import Words
from lfn_viz.solver.checks import finite_array

RADII = np.arange(5, 41) / 20  # Δ in each frame
LONGEST = 2.2  # Both panels show lengths up to this.
CURVE_RADII = np.linspace(1e-9, 3.2, 161)  # The curve of steps goes on to the panel's corners.
GRID = LONGEST * unit_grid(81)
ORIGIN = np.zeros(2)  # the best point
SHARE_LEFT_OF_ZERO = 0.2  # How far the graph goes into negative μ, as a share of its span

# In pixels
WIDTH, HEIGHT = 960, 450
PLANE_SIZE = 390
GRAPH = Box(left=470, top=26, width=470, height=346)
GRAPH_MARGINS = (56, 26, 20, 46)
LEGEND = Box(left=0, top=422, width=WIDTH, height=26)

KEY = {"model": "model q", "delta": "Δ", "step": "step d", "path": "d for every Δ"}


def step_curve(gradient: ArrayLike, hessian: ArrayLike, *, cg: bool = False) -> View:
    """Play the step for the model q = g·d + ½ dᵀBd, in two variables, as Δ grows from 0.25 to 2.

    Sliders change the least eigenvalue λ₁ of B, and the slope γ₁ along its eigenvector.
    cg: also show the estimate of truncated conjugate gradients.
    """
    g = finite_array("gradient", gradient, 1, "two finite numbers")
    B = finite_array("hessian", hessian, 2, "a symmetric 2 by 2 matrix")
    if g.shape != (2,) or B.shape != (2, 2) or not np.allclose(B, B.T, atol=0):
        raise ValueError("gradient must be two numbers, and hessian a symmetric 2 by 2 matrix")
    return StepCurve(g, B, cg)


class Model:
    """The model q, by the eigenvalues and eigenvectors of B and its slopes γ along them."""

    def __init__(self, eigenvalues: Vector, V: Matrix, gamma: Vector) -> None:
        self.eigenvalues, self.gamma = eigenvalues, gamma
        self.q = Quadratic.explicit(ORIGIN, 0.0, V @ gamma, V * eigenvalues @ V.T)
        self.least_mu = max(0.0, -eigenvalues[0])  # Below μ₀, B + μI has a negative eigenvalue.


class StepCurve(View):
    """Controls, each with a `value`: least_eigenvalue, slope and cg."""

    def __init__(self, g: Vector, B: Matrix, cg: bool) -> None:
        (least, self._greatest), self._V = np.linalg.eigh(B)
        slope, self._other_slope = g @ self._V
        lowest, steepest = -np.ceil(norm(B)), np.ceil(norm(g)) or 1.0
        self.least_eigenvalue = controls.number_slider("λ₁", least, lowest, self._greatest)
        self.slope = controls.number_slider("γ₁", slope, -steepest, steepest)
        self.cg = controls.switch("conjugate gradients", cg, width=180)
        settings = [self.least_eigenvalue, self.slope, self.cg]
        super().__init__(settings)
        for control in settings:
            self._watch(control)
        self._redraw(RADII.tolist().index(1))

    def _timeline(self) -> dict[str, Any]:
        slider = {"label": "Δ", "values": [f"{delta:g}" for delta in RADII]}
        frames = {"steps": len(RADII), "unit": "step", "phases": [], "jumps": {}, "slider": slider}
        return frames | {"width": WIDTH, "height": HEIGHT}

    def _draw(self, canvas: Canvas, index: int) -> Words:
        eigenvalues = np.array([self.least_eigenvalue.value, self._greatest])
        model = Model(eigenvalues, self._V, np.array([self.slope.value, self._other_slope]))
        delta = RADII[index]
        d, mu, case = _solved(model, delta)
        shows_cg = self.cg.value
        caption = (
            f"The step is {case}: μ = {number(mu)} and ‖d‖ = {number(norm(d))}. "
            f"It lowers the model by {number(-model.q(d))}."
        )

        plane = canvas.lay_out(WIDTH, HEIGHT).square("plane", 0, 0, PLANE_SIZE)
        graph = canvas.pen("graph", GRAPH, margins=GRAPH_MARGINS)
        key = KEY | {"bound": "conjugate gradients"} if shows_cg else KEY
        draw_legend(canvas.pen("legend", LEGEND), key)

        if plane.begin_background(*eigenvalues, *model.gamma):
            _draw_model(plane, model)
        if graph.begin_background(*eigenvalues, *model.gamma):
            _draw_lengths(graph, model)
        cg_end, _ = conjugate_gradient_step(model.q, delta)
        if plane.begin(index, shows_cg):
            _draw_step(plane, model, delta, d)
            if shows_cg:
                _draw_conjugate_gradients(plane, model.q, delta, cg_end)
        if graph.begin(index):
            graph.line("delta", [(end, delta) for end in graph.axes.get_xlim()])
            graph.marks("trial", (mu, norm(d)))

        if shows_cg:
            caption += f" Conjugate gradients lower it by {number(-model.q(cg_end))}."
        low, high = map(number, eigenvalues)
        description = (
            f"Contours of a model with eigenvalues {low} and {high}, where the step ends at "
            f"{coordinates(d.round(3), beside=LONGEST)}. Beside them is the length of d "
            f"against μ, which may not go below {number(model.least_mu)}."
        )
        return Words(f"Δ = {delta:g}", caption, description)


def _solved(model: Model, delta: float) -> tuple[Vector, float, str]:
    """The step d of (1.2), its multiplier μ, and words for where it ends."""
    d, _ = exact_step(model.q, delta)
    if norm(d) < delta * (1 - TIE):
        return d, 0.0, "inside the trust region"
    mu = float(-d @ model.q.gradient(d)) / delta**2  # from g + Bd = -μd
    mu = max(model.least_mu, mu)  # Rounding must not take it below μ₀.
    is_hard = mu < model.least_mu * (1 + TIE)
    return d, mu, "on the boundary, in the hard case" if is_hard else "on the boundary"


def _draw_conjugate_gradients(plane: Pen, q: Quadratic, delta: float, end: Vector) -> None:
    """The path turns at the lowest point straight downhill, if that is inside the boundary."""
    g = q.slope
    curvature = g @ q.hessian @ g
    turns_inside = norm(g) ** 3 < delta * curvature
    corner = -g * (g @ g) / curvature if turns_inside else end
    plane.line("bound", [ORIGIN, corner, end])
    plane.marks("untried", end)


def _draw_model(plane: Pen, model: Model) -> None:
    values = model.q(GRID)
    plane.limits((-LONGEST, LONGEST), (-LONGEST, LONGEST))
    plane.title("The model. Shaded: lower than at the step")
    plane.line("model", Contours(values, GRID).lines(ground_levels(values)), linewidth=1.3)
    plane.line("curve", [exact_step(model.q, delta)[0] for delta in CURVE_RADII], look="path")


def _draw_step(plane: Pen, model: Model, delta: float, d: Vector) -> None:
    lower = Contours(model.q(GRID), GRID).bands([-np.inf, model.q(d)])
    plane.fill("lower", lower, style.PALE_MODEL, alpha=0.3)
    plane.line("delta", delta * CIRCLE)
    plane.line("step", [ORIGIN, d])
    plane.marks("best", ORIGIN)
    plane.marks("trial", d)


def _draw_lengths(graph: Pen, model: Model) -> None:
    # At μ₀ + ‖g‖/Δ the step fits, so the graph holds the μ of the least radius.
    span = max(norm(model.gamma) / RADII[0], *np.abs(model.eigenvalues)) or 1.0
    left = -SHARE_LEFT_OF_ZERO * span
    right = model.least_mu + span
    graph.limits((left, right), (0, LONGEST))
    graph.show_ticks()
    graph.title("The length of d(μ) = −(B + μI)⁻¹g")
    graph.text("μ", GRAPH.width / 2, -32, "the multiplier μ (not allowed where grey)", ha="center")

    grey = rectangle(left, model.least_mu, 0, LONGEST)
    graph.fill("not allowed", [grey], style.PLANE)

    poles = -model.eigenvalues
    mus = np.union1d(np.linspace(left, right, 500), poles)
    divisors = np.abs(model.eigenvalues + mus[:, None]) + 1e-12 * span  # not quite 0 at a pole
    lengths = np.linalg.norm(model.gamma / divisors, axis=1)
    graph.line("length", np.column_stack([mus, lengths]), look="path")
