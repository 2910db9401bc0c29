"""The solver's answer to (1.2) in two variables, as the radius grows."""

from typing import Any

import numpy as np
from matplotlib.path import Path
from numpy.typing import ArrayLike

from lfn_viz.draw import style
from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.contours import CIRCLE, SQUARE, Contours, spread_levels, unit_grid
from lfn_viz.draw.legend import draw_legend
from lfn_viz.draw.pen import Box
from lfn_viz.draw.text import number
from lfn_viz.method.arrays import Matrix, Vector, norm
from lfn_viz.method.quadratic import Quadratic
from lfn_viz.method.subproblems import conjugate_gradient_step, exact_step
from lfn_viz.player import controls
from lfn_viz.player.view import View
from lfn_viz.solver.checks import finite_array

RADII, REACH, WIDTH, HEIGHT = np.arange(5, 41) / 20, 2.2, 960, 450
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


class StepCurve(View):
    def __init__(self, g: Vector, B: Matrix, cg: bool) -> None:
        (least, self._greatest), self._V = np.linalg.eigh(B)
        (slope, self._other_slope), steep = g @ self._V, np.ceil(norm(g)) or 1.0
        self._least = controls.number_slider("λ₁", least, -np.ceil(norm(B)), self._greatest)
        self._slope = controls.number_slider("γ₁", slope, -steep, steep)
        self._cg = controls.switch("conjugate gradients", cg, 180)
        super().__init__([self._least, self._slope, self._cg])
        for control in (self._least, self._slope, self._cg):
            self._watch(control)
        self._redraw(RADII.tolist().index(1))

    def _timeline(self) -> dict[str, Any]:
        frames = {"steps": len(RADII), "unit": "step", "phases": [], "jumps": {}}
        return frames | {"width": WIDTH, "height": HEIGHT}

    def _draw(self, canvas: Canvas, index: int) -> tuple[str, ...]:
        eigenvalues = np.array([least := self._least.value, self._greatest])
        gamma, delta = np.array([self._slope.value, self._other_slope]), RADII[index]
        g, B = self._V @ gamma, self._V * eigenvalues @ self._V.T
        q, floor = Quadratic.explicit(np.zeros(2), 0.0, g, B), max(0.0, -least)
        values = q(REACH * unit_grid(81))
        contours = Contours(values, REACH * unit_grid(81))
        plane = canvas.lay_out(WIDTH, HEIGHT).square("plane", 0, 0, 390)
        graph = canvas.pen("graph", Box(470, 26, 470, 346), margins=(56, 26, 20, 46))
        key = KEY | ({"reach": "conjugate gradients"} if self._cg.value else {})
        draw_legend(canvas.pen("legend", Box(0, 422, WIDTH, 26)), key)
        if plane.begin_background(least, *gamma):
            plane.limits((-REACH, REACH), (-REACH, REACH))
            plane.title("The model. Shaded: lower than at the step")
            plane.line("model", contours.lines(spread_levels(values, 10)), linewidth=1.3)
            plane.line("curve", [exact_step(q, r)[0] for r in np.linspace(1e-9, 3.2, 161)], "path")
        if graph.begin_background(least, *gamma):
            span = max(norm(g) / RADII[0], *np.abs(eigenvalues)) or 1.0
            grid = np.union1d(np.linspace(-0.2 * span, floor + span, 500), -eigenvalues)
            z = gamma / (np.abs(eigenvalues + grid[:, None]) + 1e-12 * span)
            graph.limits((-0.2 * span, floor + span), (0, REACH))
            graph.show_ticks()
            graph.title("The length of d(μ) = −(B + μI)⁻¹g")
            graph.text("μ", 235, -32, "the multiplier μ (not allowed where grey)", ha="center")
            grey = Path((SQUARE - (1, 0)) * (span, 3) + (floor, 0))
            graph.fill("not allowed", [grey], style.PLANE)
            graph.line("length", np.column_stack([grid, np.linalg.norm(z, axis=1)]), "path")

        d = exact_step(q, delta)[0]
        if norm(d) < delta * (1 - 1e-9):
            mu, case = 0.0, "inside the trust region"
        else:
            mu = max(floor, -d @ q.gradient(d) / delta**2)
            case = "on the boundary" + (", in the hard case" if mu < floor * (1 + 1e-9) else "")
        caption = f"The step is {case}: μ = {number(mu)} and ‖d‖ = {number(norm(d))}. "
        caption += f"It lowers the model by {number(-q(d))}."
        plane.begin(index, self._cg.value)
        lower = contours.bands([min(values.min(), 2 * q(d)) - 1, q(d)])
        plane.fill("lower", lower, style.PALE_MODEL, alpha=0.3)
        plane.line("delta", delta * CIRCLE)
        plane.line("step", [0 * d, d])
        plane.marks("best", (0, 0))
        plane.marks("trial", d)
        if self._cg.value:
            estimate, bend = conjugate_gradient_step(q, delta)[0], g @ B @ g
            corner = -g * (g @ g) / bend if norm(g) ** 3 < delta * bend else estimate
            plane.line("reach", [0 * d, corner, estimate])
            plane.marks("untried", estimate)
            caption += f" Conjugate gradients lower it by {number(-q(estimate))}."
        graph.begin(index, self._cg.value)
        graph.line("delta", [(end, delta) for end in graph.axes.get_xlim()])
        graph.marks("trial", (mu, norm(d)))
        return f"Δ = {delta:g}", caption
