"""Step through a run, and solve it again as the sliders move."""

from collections.abc import Callable, Sequence
from dataclasses import fields
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.text import coordinate_name, indexed
from lfn_viz.method.arrays import Vector
from lfn_viz.method.degeneracy import most_points
from lfn_viz.player import controls, timeline
from lfn_viz.player.view import View
from lfn_viz.problems import named
from lfn_viz.solver.checks import finite_array, one_of
from lfn_viz.solver.minimize import minimize
from lfn_viz.solver.options import LARGEST_SYSTEM, RHO_BEG, RHO_END
from lfn_viz.solver.record import Run

from .captions import words
from .figure import draw_frame
from .frame import PHASES, TURN, Frame, Viewpoint, checked_k, checked_viewpoint
from .layout import lay_out
from .panels.overview import map_box, overview_pen
from .replay import Replay

FOLLOW = "auto"  # A Dropdown reads None as no choice at all.


def explore(
    fun: Callable[..., Any] | Run | str,
    x0: ArrayLike | None = None,
    m: int | None = None,
    rho_beg: float = RHO_BEG,
    rho_end: float = RHO_END,
    max_evals: int | None = None,
    args: Any = (),
    callback: Callable[..., object] | None = None,
    *,
    k: int = 1,
    phase: str = "model",
    panels: Sequence[str] | None = None,
    plain: bool = False,
    sample: bool = True,
    **options: Any,
) -> "Explorer":
    """Solve, and show the run in a player with sliders. The options are those of `minimize`.

    fun: also the name of a problem, such as "rosenbrock", or a finished Run.
    k, phase: where to begin.
    panels: some of "overview", "close-up", "surface", "lagrange", "history" and "rules".
    plain: show only back, play, forward and the caption, until the viewer asks for more.
    sample: False draws from the record alone. F is then called only to solve.
    """
    for name, switch in {"plain": plain, "sample": sample}.items():
        one_of(name, switch, (True, False))
    if isinstance(fun, str):
        one_of("the name of a problem", fun, tuple(named()))
        fun = named()[fun]
    if isinstance(fun, Run):
        is_given = any(each is not None for each in (x0, m, max_evals, callback))
        if is_given or options or rho_beg is not RHO_BEG or rho_end is not RHO_END or args != ():
            raise TypeError(
                "a finished run keeps its own options; to change them, pass its function"
            )
        run = fun
        options = {field.name: getattr(run.options, field.name) for field in fields(run.options)}
    else:
        options |= {"max_evals": max_evals, "args": args, "callback": callback}
        run = minimize(fun, x0, m, rho_beg, rho_end, **options)
    return Explorer(Replay(run, sample), options, panels, plain, k, phase)


class Explorer(View):
    """What `explore` returns. Whatever the mouse can do, an assignment can do too.

    Controls, each with a `value`: m, rho_beg, rho_end, lagrange, plane and offset.
    Plain attributes: k, phase, x0, turn and predict_first. Results: run, caption and error.
    """

    def __init__(
        self, replay: Replay, options: dict[str, Any], panels: Any, plain: bool, k: int, phase: str
    ) -> None:
        self._replay, self._options, self._plain = replay, options, plain
        self._turn, self._grip, self._is_turning = TURN, np.zeros(2), False
        n, given = replay.n, replay.run.options
        self._layouts = {each: lay_out(n, panels, each, plain=plain) for each in (False, True)}
        self._can_solve = replay.run.objective is not None and not replay.has_gradients
        least, most = n + 2, min(most_points(n), LARGEST_SYSTEM - n - 1)
        if given.update in ("diagonal", "broyden") or given.start_points is not None:
            least = most = given.m
        self.m = controls.count_slider("m", given.m, least, most)
        largest, rho_end = min(10 * given.rho_beg, 1e100), given.rho_end or given.rho_beg
        self.rho_beg = controls.radius_slider(
            "ρ_beg", given.rho_beg, max(min(given.rho_beg / 100, rho_end), 1e-100), largest
        )
        self.rho_end = controls.radius_slider("ρ_end", rho_end, max(rho_end / 1e4, 1e-300), largest)
        self.lagrange = controls.menu("Lagrange", self._lagrange_choices(), FOLLOW)
        self.plane = controls.menu("plane", self._plane_choices(), FOLLOW, 230)
        self.offset = controls.number_slider("offset in Δ", 0, -2 * (n == 3), 2 * (n == 3))
        super().__init__(
            [self.m, self.rho_beg, self.rho_end] * self._can_solve + [self.lagrange],
            [self.plane] * (n >= 3) + [self.offset] * (n == 3),
        )
        self._watch(self.m, self._solve_again)
        self._watch(self.rho_beg, self._push_rho_end)
        self._watch(self.rho_end, self._push_rho_beg)
        for control in (self.lagrange, self.plane, self.offset):
            self._watch(control)
        self._redraw(self._index_of(k, phase))

    @property
    def run(self) -> Run:
        """The run on show."""
        return self._replay.run

    @property
    def k(self) -> int:
        return self._index // len(PHASES) + 1

    @k.setter
    def k(self, k: int) -> None:
        self._show(self._index_of(k, self.phase))

    @property
    def phase(self) -> str:
        return PHASES[self._index % len(PHASES)]

    @phase.setter
    def phase(self, phase: str) -> None:
        self._show(self._index_of(self.k, phase))

    @property
    def x0(self) -> Vector:
        """The start. Setting it, as a click on the overview does, solves again."""
        return self.run.options.x0

    @x0.setter
    def x0(self, x0: ArrayLike) -> None:
        start = finite_array("x0", x0, 1, f"a point of {self._replay.n} finite numbers")
        if start.shape != self.x0.shape:
            raise ValueError(f"x0 must have {self._replay.n} components; got {len(start)}")
        self._solve(start)
        self._redraw(0)

    @property
    def turn(self) -> tuple[float, float]:
        """The azimuth and elevation of the surface or the scene, in degrees."""
        return self._turn

    @turn.setter
    def turn(self, turn: tuple[float, float]) -> None:
        self._turn = checked_viewpoint(self._replay, None, None, 0, turn).turn
        self._redraw()

    @property
    def predict_first(self) -> bool:
        """Ask a question before each phase, and hide the rest of the history."""
        return self._predicts

    @predict_first.setter
    def predict_first(self, on: bool) -> None:
        self._predicts = bool(on)
        self._redraw()

    def _index_of(self, k: int, phase: str) -> int:
        one_of("phase", phase, PHASES)
        return (checked_k(self._replay, k) - 1) * len(PHASES) + PHASES.index(phase)

    def _lagrange_choices(self) -> list[tuple[str, Any]]:
        rows = range(self.run.options.m)
        return [("auto", FOLLOW), *((indexed("ℓ", row + 1), row) for row in rows)]

    def _plane_choices(self) -> list[tuple[str, Any]]:
        n = self._replay.n
        pairs = combinations(range(min(n, 10) if n >= 3 else 0), 2)
        named = [(", ".join(coordinate_name(i, n) for i in pair), pair) for pair in pairs]
        return [("through the step", FOLLOW), *named]

    def _push_rho_end(self, rho_beg: float) -> None:
        with self._changing_controls():
            self.rho_end.value = min(self.rho_end.value, rho_beg)
        self._solve_again()

    def _push_rho_beg(self, rho_end: float) -> None:
        with self._changing_controls():
            self.rho_beg.value = max(self.rho_beg.value, rho_end)
        self._solve_again()

    def _solve_again(self, _: Any = None) -> None:
        self._solve(self.x0)
        self._redraw()

    def _solve(self, x0: Vector) -> None:
        if not self._can_solve:
            raise ValueError("this run cannot be solved again: it has no F, or it used gradients")
        options: dict[str, Any] = self._options | {"x0": x0, "m": self.m.value}
        options |= {"rho_beg": self.rho_beg.value, "rho_end": self.rho_end.value}
        if (points := self.run.options.start_points) is not None:
            options["start_points"] = points - points[0] + x0
        self._player.status = {"notice": "Solving…"}
        try:
            run = minimize(self.run.objective, **options)
        finally:
            self._player.status = {}
        self._replay = Replay(run, self._replay.may_sample, self._replay)
        if len(self.lagrange.options) != run.options.m + 1:
            with self._changing_controls():
                row, self.lagrange.options = self.lagrange.value, self._lagrange_choices()
                self.lagrange.value = row if row in range(run.options.m) else FOLLOW

    def _frame_at(self, index: int) -> Frame:
        row, plane = (None if c.value == FOLLOW else c.value for c in (self.lagrange, self.plane))
        viewpoint = Viewpoint(row, plane, self.offset.value, self._turn, self._predicts)
        step, phase = divmod(index, len(PHASES))
        return Frame(self._replay, step + 1, PHASES[phase], viewpoint)

    def _draw(self, canvas: Canvas, index: int) -> tuple[str, ...]:
        draw_frame(canvas, self._layouts[self._projector], frame := self._frame_at(index))
        return words(frame)

    def _timeline(self) -> dict[str, Any]:
        layout, areas = self._layouts[self._projector], []
        for name, box in layout.panels:
            if name == "surface" or (name == "overview" and self._replay.n == 3):
                areas.append({"box": list(box), "cursor": "grab", "hint": "Drag to turn"})
            elif name == "overview" and self._can_solve:
                use = {"cursor": "crosshair", "hint": "Click to start from here"}
                areas.append({"box": list(map_box(box)), **use})
        look = {"width": layout.width, "height": layout.height, "plain": self._plain}
        return timeline(self.run.iterations, PHASES) | look | {"areas": areas}

    def _pointer(self, action: str, x: float, y: float) -> None:
        panels, moved = dict(self._layouts[self._projector].panels), np.array([x, y]) - self._grip
        if action == "down":
            left, top, width, height = panels.get("surface", (0, 0, 0, 0))
            is_on_surface = left <= x <= left + width and top <= y <= top + height
            self._grip, self._is_turning = self._grip + moved, is_on_surface or self._replay.n == 3
        elif self._is_turning and moved.any():
            azimuth, elevation = self._turn + 0.5 * moved * (-1, 1)
            self._grip = self._grip + moved
            self.turn = ((azimuth + 180) % 360 - 180, np.clip(elevation, -90, 90))
        elif not self._is_turning and action == "up" and np.abs(moved).max() < 8:
            self._draw(self._canvas, self._index)  # A new canvas has no map yet.
            place = overview_pen(self._canvas, panels["overview"]).locate(x, y)
            self.x0 = place[: self._replay.n]
