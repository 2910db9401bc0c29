"""Step through a run, and solve it again as the sliders move."""

from __future__ import annotations

from collections.abc import Callable
from inspect import signature
from itertools import combinations
from typing import Any

import numpy as np
from matplotlib.transforms import Bbox
from numpy.typing import ArrayLike

from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.text import coordinate_name, indexed
from lfn_viz.method.arrays import Vector, norm
from lfn_viz.method.degeneracy import most_points
from lfn_viz.player import controls, timeline
from lfn_viz.player.view import View
from lfn_viz.player.words import Words
from lfn_viz.problems import named
from lfn_viz.solver.checks import finite_array, one_of
from lfn_viz.solver.minimize import carry_out, minimize, solve
from lfn_viz.solver.options import LARGEST_SYSTEM, Options, checked_options
from lfn_viz.solver.record import Run, unwrapped

from .figure import draw_frame
from .frame import Frame, checked_k
from .layout.page import Layout, lay_out
from .panels import Panels
from .phases import PHASES
from .pointer import KEY_PIXELS, LONGEST_CLICK, Map, turned, turning_handle
from .replay import Replay
from .viewpoint import LARGEST_OFFSET, TURN, Viewpoint, checked_turn
from .words.description import words

FOLLOW = "auto"  # A Dropdown reads None as no choice at all.
MOST_AXES = 10  # in the menu of planes


def explore(
    fun: Callable[..., Any] | Run | str,
    x0: ArrayLike | None = None,
    *arguments: Any,
    k: int = 1,
    phase: str = "model",
    panels: Panels = None,
    plain: bool = False,
    sample: bool = True,
    **options: Any,
) -> Explorer:
    """Solve, and show the run in a player with sliders. Other arguments are those of `minimize`.

    fun: also the name of a problem, such as "rosenbrock", or a finished Run, or SciPy's result.
    k, phase: where to begin.
    panels: some of "overview", "close-up", "surface", "lagrange", "history" and "rules", and
        any functions (ax, it) of your own.
    plain: one or two panels, a short legend and one short sentence. The only controls are back,
        play and forward, until the viewer asks for more.
    sample: False draws from the record alone. F is then called only to solve. If calls of F
        are costly, pass check=False too.
    """
    one_of("plain", plain, (True, False))
    one_of("sample", sample, (True, False))
    fun = unwrapped(fun)
    if isinstance(fun, str):
        one_of("the name of a problem", fun, tuple(named()))
        fun = named()[fun]
    if isinstance(fun, Run):
        if x0 is not None or arguments or options:
            raise TypeError(
                "a finished run keeps its own options; to change them, pass its function"
            )
        run = fun
        options = vars(run.options)
    else:
        run = minimize(fun, x0, *arguments, **options)
        options |= zip(list(signature(minimize).parameters)[2:], arguments, strict=False)
    return Explorer(Replay(run, sample), options, panels=panels, plain=plain, k=k, phase=phase)


class Explorer(View):
    """What `explore` returns. Whatever the mouse can do, an assignment can do too.

    Controls, each with a `value`: m, rho_beg, rho_end, lagrange, plane and offset.
    Plain attributes: k, phase, x0, turn and predict_first. Results: run, caption and error.
    """

    def __init__(
        self,
        replay: Replay,
        options: dict[str, Any],
        *,
        panels: Any,
        plain: bool,
        k: int,
        phase: str,
    ) -> None:
        n = replay.n
        self._replay = replay
        self._options = options
        self._plain = plain
        self._turn = TURN
        self._next_start = self.x0  # as far as the keys have moved it
        self._layouts = {
            projector: lay_out(n, panels, projector, plain=plain) for projector in (False, True)
        }
        self._can_solve = replay.run.objective is not None and not replay.has_gradients

        self.m = _m_slider(replay.run.options)
        self.rho_beg, self.rho_end = _radius_sliders(replay.run.options)
        self.lagrange = controls.menu("Lagrange", self._lagrange_choices(), FOLLOW)
        self.plane = controls.menu("plane", _plane_choices(n), FOLLOW, 230)
        most = LARGEST_OFFSET if n == 3 else 0
        self.offset = controls.number_slider("offset in Δ", 0, -most, most)
        self.offset.continuous_update = False  # Each new plane costs values of F.
        super().__init__(*self._control_rows())

        for control in (self.m, self.rho_beg, self.rho_end):
            self._watch(control, self._solve_again)
        for control in (self.lagrange, self.plane, self.offset):
            self._watch(control)
        self._open(self._index_of(k, phase), self._layout.has_own_panel)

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
        self._turn = checked_turn(turn)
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

    def _control_rows(self) -> list[list[Any]]:
        of_the_run = [self.m, self.rho_beg, self.rho_end] if self._can_solve else []
        of_space = [self.plane] if self._replay.n >= 3 else []
        if self._replay.n == 3:
            of_space.append(self.offset)
        return [[*of_the_run, self.lagrange], of_space]

    def _solve_again(self, moved_to: float) -> None:
        """Each radius pushes the other. A viewer who was at the end sees how the new run ends."""
        if self.rho_end.value > self.rho_beg.value:
            with self._changing_controls():
                self.rho_beg.value = self.rho_end.value = moved_to
        was_at_end = (self.k, self.phase) == (self.run.nit, "update")
        self._solve(self.x0)
        self._redraw(self._index_of(-1, "update") if was_at_end else None)

    def _solve(self, x0: Vector) -> None:
        if not self._can_solve:
            raise ValueError("this run cannot be solved again: it has no F, or it used gradients")
        options: dict[str, Any] = self._options | {
            "x0": x0,
            "m": self.m.value,
            "rho_beg": self.rho_beg.value,
            "rho_end": self.rho_end.value,
        }
        if (points := self.run.options.start_points) is not None:
            options["start_points"] = points - points[0] + x0
        F, callback = self.run.objective, options.pop("callback", None)
        self._player.status = {"notice": "Solving…"}
        try:
            run = carry_out(solve, F, checked_options(F, **options), callback, self.run.maxiter)
        finally:
            self._player.status = {}
        self._replay = Replay(run, self._replay.may_sample, earlier=self._replay)
        self._next_start = self.x0

        row = self.lagrange.value  # The viewer's choice stays, if that row still exists.
        with self._changing_controls():
            self.lagrange.options = self._lagrange_choices()
            self.lagrange.value = row if row in range(run.options.m) else FOLLOW

    @property
    def _layout(self) -> Layout:
        return self._layouts[self._projector]

    def _frame_at(self, index: int) -> Frame:
        viewpoint = Viewpoint(
            lagrange=_choice_in(self.lagrange),
            plane=_choice_in(self.plane),
            offset=self.offset.value,
            turn=self._turn,
            predicts=self._predicts,
            plain=self._plain,
        )
        step, phase = divmod(index, len(PHASES))
        return Frame(self._replay, step + 1, PHASES[phase], viewpoint)

    def _draw(self, canvas: Canvas, index: int) -> Words:
        frame = self._frame_at(index)
        draw_frame(canvas, self._layout, frame)
        return words(frame, self._layout)

    @property
    def _map(self) -> Map | None:
        """The overview, if a start can be chosen on it."""
        box = self._layout.box_for("start")
        return Map(box, self._replay) if box and self._can_solve else None

    def _timeline(self) -> dict[str, Any]:
        areas, handles = [], []
        if overview := self._map:
            areas.append(overview.area)
            handles.append(overview.handle(self._next_start))
        if box := self._layout.box_for("turn"):
            areas.append({"box": list(box), "cursor": "grab", "hint": "Drag to turn"})
            handles.append(turning_handle(box, self._turn))
        return timeline(self.run.iterations, PHASES) | {
            "width": self._layout.width,
            "height": self._layout.height,
            "plain": self._plain,
            "areas": areas,
            "handles": handles,
        }

    def _pointer(self, action: str, x: float, y: float) -> None:
        pixel = np.array([x, y])
        if action == "down":
            self._press = (pixel, self._turn)
        elif self._press:
            pressed_at, turn_then = self._press
            drag = pixel - pressed_at
            turning = self._layout.box_for("turn")
            if turning and Bbox.from_bounds(*turning).contains(*pressed_at):
                self.turn = turned(turn_then, by=drag)
            elif action == "up" and norm(drag) < LONGEST_CLICK and self._map:
                self.x0 = self._map.start_at(pixel)

    def _key(self, handle: str, key: str, steps: Vector) -> None:
        if handle == "turn" and key == "arrow":
            self.turn = turned(self._turn, by=KEY_PIXELS * steps * (1, -1))
        elif key == "arrow" and self._map:  # To solve at each step would cost values of F.
            self._next_start = self._map.moved(self._next_start, steps)
            self._show()
        elif handle == "start" and key == "enter":
            self.x0 = self._next_start


def _choice_in(menu: Any) -> Any:
    return None if menu.value == FOLLOW else menu.value


def _m_slider(options: Options) -> Any:
    n = len(options.x0)
    least, most = n + 2, min(most_points(n), LARGEST_SYSTEM - n - 1)
    if options.update in ("diagonal", "broyden") or options.start_points is not None:
        least = most = options.m  # These fix m.
    return controls.count_slider("m", options.m, least, most)


def _radius_sliders(options: Options) -> tuple[Any, Any]:
    """Each reaches some powers of ten beyond the run's own radii."""
    rho_beg = options.rho_beg
    rho_end = options.rho_end or rho_beg  # With gradients it is 0.
    return (
        controls.radius_slider("ρ_beg", rho_beg, min(rho_beg / 100, rho_end), 10 * rho_beg),
        controls.radius_slider("ρ_end", rho_end, rho_end / 1e4, 10 * rho_beg),
    )


def _plane_choices(n: int) -> list[tuple[str, Any]]:
    pairs = combinations(range(min(n, MOST_AXES)), 2) if n >= 3 else ()
    of_axes = [(f"{coordinate_name(i, n)}, {coordinate_name(j, n)}", (i, j)) for i, j in pairs]
    return [("through the step", FOLLOW), *of_axes]
