"""Move interpolation points by hand, and see what the method makes of them."""

import math
from collections import deque
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lfn_viz.draw import style
from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.plane import window_round
from lfn_viz.draw.text import indexed
from lfn_viz.method.arrays import Matrix, Vector, read_only, with_row
from lfn_viz.method.degeneracy import require_conditions
from lfn_viz.method.quadratic import Quadratic
from lfn_viz.player import controls
from lfn_viz.player.view import View
from lfn_viz.solver.checks import one_of, row_number
from lfn_viz.solver.points import InterpolationSet

from .captions import heading_and_caption
from .curves import snapped
from .figure import GRID, HEIGHT, PITCH, PLANE, TILES, WIDTH, draw_sandbox
from .state import PRESETS, State, checked_point, new_state, remembering

GRIP, SLIP, PULL = 14, 4, 6  # pixels: to seize a point, to make a click a drag, and to snap
OWN = "your own"
_MIDDLE = np.add(PLANE[:2], PLANE.width / 2)  # of the large picture, in pixels of the figure
_REACH = np.array([1, -1]) * PLANE.width / 2


def sandbox(
    points: str | ArrayLike = "start 5",
    fun: Callable[[Vector], Any] | None = None,
    *,
    trial: ArrayLike | None = None,
    delta: float | None = None,
    matrices: bool = False,
) -> "Sandbox":
    """Interpolation points in the plane, to drag, add, remove and exchange for a trial point.

    points: 3 to 6 rows (x, y), or one of "start 4", "start 5", "start 6", "collinear",
        "four on a line" and "six on a circle".
    fun: F, which decides the best point and η. The default is x² + xy + 2y² + x⁴.
    trial, delta: the trial point, and the radius Δ = ρ. The defaults suit the points.
    matrices: begin with W and H on show.
    """
    if fun is not None and not callable(fun):
        raise TypeError(f"fun must be a function of one point; got {type(fun).__name__}")
    one_of("matrices", matrices, (True, False))
    checked = remembering(_quartic if fun is None else fun)
    return Sandbox(new_state(checked, points, trial, delta), bool(matrices))


def _quartic(x: Vector) -> float:
    """Least at the origin, and not quadratic, so that even six points leave an error."""
    return x[0] ** 2 + x[0] * x[1] + 2 * x[1] ** 2 + x[0] ** 4


class Sandbox(View):
    """What `sandbox` returns. Whatever the mouse can do, Python can do too.

    Actions: move, add, remove, drop and undo. Plain attributes: points and trial.
    Controls, each with a `value`: delta, lagrange, matrices and snap.
    Results: table(), choice, eta, condition_number, set, model, caption and error.
    """

    def __init__(self, state: State, matrices: bool) -> None:
        self._past: deque[State] = deque(maxlen=200)
        self._press: tuple[Vector, int | None, State] | None = None  # where, on which row, when
        self.delta = controls.radius_slider("Δ", state.delta, state.delta / 10, state.delta * 2)
        self.delta.readout_format, self.delta.layout.width = ".2g", "150px"
        self.lagrange = controls.menu("Lagrange", [("", 0)], 0, 130)
        self.matrices = controls.switch("W and H", matrices, 85)
        self.snap = controls.switch("Snap", True, 60)
        self._editing = controls.switch("Click adds or removes", False, 170)
        self._preset = controls.menu("Set", [(name, name) for name in (OWN, *PRESETS)], OWN, 160)
        self._drop = controls.button("Method’s choice", 130, "Drop the point that (2.23) picks")
        self._undo = controls.button("Undo", 60, "Take back the last change")
        row = [self._preset, self.lagrange, self.delta, self.matrices, self._editing, self.snap]
        super().__init__([*row, self._drop, self._undo])
        self._watch(self.delta, self._resize)
        self._watch(self._preset, self._load)
        self._watch(self._drop, self.drop)
        self._watch(self._undo, self.undo)
        for control in (self.lagrange, self.matrices, self._editing):
            self._watch(control)
        self._present(state, state.swaps.choice if state.swaps else 0)

    @property
    def points(self) -> Matrix:
        """The points, of shape (m, 2). Setting them, to rows or a preset's name, starts afresh."""
        return self._state.points

    @points.setter
    def points(self, points: str | ArrayLike) -> None:
        state = new_state(self._state.fun, points, None, None)
        self._past.append(self._state)
        self._present(state, state.swaps.choice if state.swaps else 0)

    @property
    def trial(self) -> Vector | None:
        """The trial point. None, as after a drop, means that there is none."""
        return self._state.trial

    @trial.setter
    def trial(self, x: ArrayLike | None) -> None:
        self._change(trial=None if x is None else checked_point("trial", x))

    def move(self, j: int, x: ArrayLike) -> None:
        """Put point j, counted from 0, at x."""
        self._edit(with_row(self.points, row_number("j", j, self.points), checked_point("x", x)))

    def add(self, x: ArrayLike) -> None:
        """Add a point at x, as the last row."""
        if len(self.points) == 6:
            raise ValueError("Six points are the most: a quadratic in 2-D has six coefficients.")
        self._edit(np.vstack([self.points, checked_point("x", x)]))

    def remove(self, j: int) -> None:
        """Remove point j. Later rows move up."""
        if len(self.points) == 3:
            raise ValueError("Three points are the fewest: two would fail condition (2).")
        self._edit(np.delete(self.points, row_number("j", j, self.points), 0))

    def drop(self, t: int | None = None) -> None:
        """Put the trial point in row t (1.18) and update Q (1.19). None is the method's choice."""
        state = self._sound_state
        if state.swaps is None or state.trial is None:
            raise ValueError("There is no trial point. Click an empty place, or set `trial`.")
        t = state.swaps.choice if t is None else row_number("t", t, self.points)
        points = with_row(self.points, t, state.trial)
        self._change(points=points, trial=None, old_model=state.model, before=state, dropped=t)

    def undo(self) -> None:
        """Take back the last change, if there is one. A whole drag is one change."""
        if self._past:
            self._present(self._past.pop())

    def table(self) -> list[dict[str, float]]:
        """A row for each point: value, largest_lagrange and, with a trial point, alpha, beta,
        tau, sigma, omega, score and frobenius_change. Like `set`, it refuses a degenerate set."""
        state = self._sound_state
        columns = {"value": state.values, "largest_lagrange": state.peaks}
        columns |= state.swaps.columns if state.swaps else {}
        return [{name: float(c[j]) for name, c in columns.items()} for j in range(len(self.points))]

    @property
    def set(self) -> InterpolationSet:
        """W, H and the ℓ_j, with x₀ at the best point. It may raise DegenerateSetError."""
        return InterpolationSet(self.points, self.points[self._state.best])

    @property
    def model(self) -> Quadratic:
        """Q: the interpolant (2.1), updated by each drop since the points were last edited."""
        return self._sound_state.model

    @property
    def condition_number(self) -> float:
        """Of W, scaled so that the furthest point is 1 from the best. Infinite if degenerate."""
        return self._state.condition_number

    @property
    def choice(self) -> int | None:
        """The row that (2.23) would drop. None if there is no trial point or W is singular."""
        return swaps.choice if (swaps := self._state.swaps) else None

    @property
    def eta(self) -> float | None:
        """F - Q at the trial point, or None as for `choice`."""
        return swaps.eta if (swaps := self._state.swaps) else None

    @property
    def _sound_state(self) -> State:
        require_conditions(self.points)
        return self._state

    def _edit(self, points: Matrix) -> None:
        self._change(points=read_only(points), old_model=None)

    def _resize(self, delta: float) -> None:
        self._change(delta=delta)

    def _load(self, name: str) -> None:
        if name != OWN:
            self.points = name

    def _change(self, **changes: Any) -> None:
        changes = {"preset": None, "before": None, "dropped": None} | changes
        new = replace(self._state, **changes)
        if np.abs(new.window.project(new.all_points)).max() > 0.97:
            new = replace(new, window=window_round(new.all_points))
        if self._press is None or self._press[2] is self._state:  # not in the course of a drag
            self._past.append(self._state)
        self._present(new, new.dropped)

    def _present(self, state: State, row: int | None = None) -> None:
        """Show this state, over the Lagrange function of this row."""
        self._state = state
        m, power = len(state.points), math.log10(state.delta)
        row = min(self.lagrange.value, m - 1) if row is None else row
        with self._changing_controls():
            if len(self.lagrange.options) != m:
                self.lagrange.options = [(indexed("ℓ", j + 1), j) for j in range(m)]
            self.lagrange.value = row
            self.delta.min = min(self.delta.min, math.floor(power))
            self.delta.max = max(self.delta.max, math.ceil(power))
            self.delta.value = state.delta
            self._preset.value = state.preset or OWN
            self._drop.disabled, self._undo.disabled = state.swaps is None, not self._past
        self._redraw()

    def _draw(self, canvas: Canvas, index: int) -> tuple[str, ...]:
        draw_sandbox(canvas, self._state, self.lagrange.value, self.matrices.value)
        return heading_and_caption(self._state)

    def _timeline(self) -> dict[str, Any]:
        hint = f"Drag this point, or click to {'remove' if self._editing.value else 'drop'} it"
        point = {"cursor": "grab", "hint": hint, "marker": style.INK}
        areas = [{"box": [*(at - GRIP), 2 * GRIP, 2 * GRIP], **point} for at in self._pixels()]
        areas[len(self.points) :] = [{"box": PLANE, "cursor": "crosshair", "marker": style.STEP}]
        if not self.matrices.value:
            areas.append({"box": TILES, "cursor": "pointer", "hint": "Click to enlarge"})
        size = {"width": WIDTH, "height": HEIGHT}
        return {"steps": 1, "unit": "picture", "phases": [], "jumps": {}, "areas": areas} | size

    def _pixels(self) -> Matrix:
        """Of each point, and last of any trial point."""
        return _MIDDLE + _REACH * self._state.window.project(self._state.all_points)

    def _pointer(self, action: str, x: float, y: float) -> None:
        """A row of None is the trial point, which also comes to any empty place that is pressed."""
        pixel = np.array([x, y])
        if action == "down" and x < TILES.left - 1:
            gaps = np.abs(self._pixels() - pixel).max(axis=1)
            nearest = len(gaps) - 1 - int(gaps[::-1].argmin())  # The trial point lies on top.
            is_point = nearest < len(self.points) and gaps[nearest] <= GRIP
            self._press = (pixel, nearest if is_point else None, self._state)
        elif action == "down":
            across, down = (pixel - TILES[:2]) // PITCH
            if 0 <= 2 * down + across < len(self.points):
                self.lagrange.value = int(2 * down + across)
        elif self._press:
            start, row, pressed = self._press
            try:
                if self._state is not pressed or math.dist(pixel, start) > SLIP:
                    self._drag(row, self._place(pixel, row))
                elif action == "up" and self._editing.value:
                    self.add(self._place(pixel, None)) if row is None else self.remove(row)
                elif action == "up":
                    self._drag(None, self._place(pixel, None)) if row is None else self.drop(row)
            finally:
                self._press = None if action == "up" else self._press

    def _drag(self, row: int | None, place: Vector) -> None:
        if row is None and (self.trial is None or (place != self.trial).any()):
            self.trial = place
        elif row is not None and (place != self.points[row]).any():
            self.move(row, place)

    def _place(self, pixel: Vector, row: int | None) -> Vector:
        window = self._state.window
        place = window.lift(np.clip((pixel - _MIDDLE) / _REACH, -0.93, 0.93))
        others = self.points if row is None else np.delete(self.points, row, 0)
        pull = PULL * 2 * window.reach / PLANE.width
        return snapped(place, others, window.reach / GRID, pull) if self.snap.value else place
