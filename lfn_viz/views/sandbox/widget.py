"""Move interpolation points by hand, and see what the method makes of them."""

from __future__ import annotations  # so that help() does not spell out ArrayLike

import math
from collections import deque
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import ipywidgets
import numpy as np
from numpy.typing import ArrayLike

from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.plane import window_round
from lfn_viz.draw.text import coordinates, indexed
from lfn_viz.method.arrays import Matrix, Vector, with_row
from lfn_viz.method.degeneracy import require_conditions
from lfn_viz.method.quadratic import Quadratic
from lfn_viz.player import controls
from lfn_viz.player.frames import Refusal
from lfn_viz.player.view import View
from lfn_viz.player.words import Words
from lfn_viz.solver.checks import one_of, row_number
from lfn_viz.solver.fitted import fitted
from lfn_viz.solver.points import InterpolationSet
from lfn_viz.solver.record import Iteration, Run, unwrapped

from . import pointer
from .arguments import PRESETS, checked_point, checked_points, new_state, remembering
from .figure import draw_sandbox
from .layout import HEIGHT, TILES, WIDTH
from .recorded import state_of
from .state import State
from .words import words

_SLIP = 4  # pixels. A press that moves further is a drag, and not a click.
_EDGE = 0.97  # of the way to the window's edge. A point beyond this is out of view.
_OWN = "your own"  # in the menu of presets
_OF_SWAPS = ("alpha", "beta", "tau", "sigma", "omega", "score", "frobenius_change")
_NO_TRIAL = "There is no trial point. Click an empty place, or press Undo."
_DEGENERATE = "This set is degenerate, so no point can be swapped. Drag one, or press Undo."


def sandbox(
    points: str | ArrayLike | Iteration = "start 5",
    fun: Callable[[Vector], Any] | None = None,
    *,
    trial: ArrayLike | None = None,
    delta: float | None = None,
    matrices: bool = False,
) -> Sandbox:
    """Interpolation points in the plane, to drag, add, remove and exchange for a trial point.

    points: 3 to 6 rows (x, y), or one of "start 4", "start 5", "start 6", "collinear",
        "four on a line" and "six on a circle". Or an Iteration of a run with n = 2, which
        brings its points, model, trial point and radii, and needs the run's F as `fun`.
    fun: F, which decides the best point and η. The default is x² + xy + 2y² + x⁴.
    trial, delta: the trial point, and the radius Δ = ρ. The defaults suit the points.
    matrices: begin with W and H on show.
    """
    one_of("matrices", matrices, (True, False))
    if isinstance(unwrapped(points), Run):
        raise TypeError("Pass one iteration of the run, as in sandbox(run.iterations[10], F).")
    if isinstance(points, Iteration):
        return Sandbox(state_of(points, fun, trial, delta), matrices=bool(matrices))
    checked = remembering(_quartic if fun is None else fun)
    return Sandbox(new_state(checked, points, trial, delta), matrices=bool(matrices))


def _quartic(x: Vector) -> float:
    """Least at the origin, and not quadratic, so that even six points leave an error."""
    return x[0] ** 2 + x[0] * x[1] + 2 * x[1] ** 2 + x[0] ** 4


class _Press(NamedTuple):
    """Where the mouse button went down, and the state at that time."""

    pixel: Vector
    row: int | None  # None is the trial point, which comes to any empty place that is pressed.
    state: State


class Sandbox(View):
    """What `sandbox` returns. Whatever the mouse can do, Python can do too.

    Actions: move, add, remove, drop and undo. Plain attributes: points and trial.
    Controls, each with a `value`: delta, lagrange, matrices and snap.
    Results: table(), choice, eta, condition_number, set, model, caption and error.
    """

    def __init__(self, state: State, matrices: bool) -> None:
        self._past: deque[State] = deque(maxlen=200)
        self._press: _Press | None = None
        self._opening: State | None = None  # as it was first shown. The viewer undoes no further.

        delta = state.delta
        self.delta = controls.radius_slider("Δ", delta, least=delta / 10, most=delta * 2)
        self.delta.layout.width = "150px"
        self.lagrange = controls.menu("Lagrange", [("", 0)], value=0, width=130)
        self.matrices = controls.switch("W and H", matrices, width=85)
        self.snap = controls.switch("Snap", True, width=60)
        self._editing = controls.switch("Click adds or removes", False, width=170)
        presets = [(name, name) for name in (_OWN, *PRESETS)]
        self._preset = controls.menu("Set", presets, value=_OWN, width=160)
        self._drop = controls.button(
            "Method’s choice", width=130, hint="Drop the point that the method picks"
        )
        self._undo = controls.button("Undo", width=60, hint="Take back the last change")
        settings = [self._preset, self.lagrange, self.delta, self.matrices]
        buttons = ipywidgets.HBox([self._drop, self._undo])  # They wrap together.
        super().__init__([*settings, self._editing, self.snap, buttons])

        self._watch(self.delta, self._resize)
        self._watch(self._preset, self._load)
        self._watch(self._drop, self.drop)
        self._watch(self._undo, self.undo)
        for control in (self.lagrange, self.matrices, self._editing):
            self._watch(control)
        self._begin_with(state)

    @property
    def widget(self) -> ipywidgets.Widget:
        """The whole sandbox as an ipywidget, to put in a layout of your own."""
        if self._opening is None:
            self._opening = self._state
            self._undo.disabled = True
        return super().widget

    @property
    def points(self) -> Matrix:
        """The points, of shape (m, 2). Setting them, to rows or a preset's name, starts afresh."""
        return self._state.points

    @points.setter
    def points(self, points: str | ArrayLike) -> None:
        state = new_state(self._state.fun, points)
        self._past.append(self._state)
        self._begin_with(state)

    @property
    def trial(self) -> Vector | None:
        """The trial point. None, as after a drop, means that there is none."""
        return self._state.trial

    @trial.setter
    def trial(self, x: ArrayLike | None) -> None:
        self._change(trial=None if x is None else checked_point("trial", x))

    def move(self, j: int, x: ArrayLike) -> None:
        """Put point j, counted from 0, at x."""
        j = row_number("j", j, self.points)
        self._edit(with_row(self.points, j, checked_point("x", x)))

    def add(self, x: ArrayLike) -> None:
        """Add a point at x, as the last row."""
        if len(self.points) == 6:
            raise Refusal("Six points are the most: a quadratic in 2-D has six coefficients.")
        self._edit(np.vstack([self.points, checked_point("x", x)]))

    def remove(self, j: int) -> None:
        """Remove point j. Later rows move up."""
        if len(self.points) == 3:
            raise Refusal("Three points are the fewest: two would fail condition (2).")
        j = row_number("j", j, self.points)
        self._edit(np.delete(self.points, j, axis=0))

    def drop(self, t: int | None = None) -> None:
        """Put the trial point in row t (1.18) and update Q (1.19). None is the method's choice."""
        state = self._sound_state
        if state.swaps is None or state.trial is None:
            raise Refusal(_NO_TRIAL)
        t = state.swaps.choice if t is None else row_number("t", t, self.points)
        points = with_row(self.points, t, state.trial)
        self._change(
            points=points,
            trial=None,
            old_model=state.model,
            before=state,
            dropped=t,
            is_model_iteration=False,
        )

    def undo(self) -> None:
        """Take back the last change, if there is one. A whole drag is one change."""
        if self._past:
            self._present(self._past.pop())

    def table(self) -> list[dict[str, float]]:
        """A row for each point: value, largest_lagrange and, with a trial point, alpha, beta,
        tau, sigma, omega, score and frobenius_change. Like `set`, it refuses a degenerate set."""
        state = self._sound_state
        columns = {"value": state.values, "largest_lagrange": state.peaks}
        if state.swaps:
            columns |= {name: getattr(state.swaps, name) for name in _OF_SWAPS}
        rows = np.column_stack(np.broadcast_arrays(*columns.values()))
        return [dict(zip(columns, row, strict=True)) for row in rows.tolist()]

    @property
    def set(self) -> InterpolationSet:
        """W, H and the ℓ_j, with x₀ at the best point. It may raise DegenerateSetError."""
        return InterpolationSet(self.points, self.points[self._state.best])

    @property
    def model(self) -> Quadratic:
        """Q: (2.1) or an Iteration's model, updated by each drop since the points were edited."""
        return fitted(self._sound_state.model, self.points)

    @property
    def condition_number(self) -> float:
        """Of W, scaled so that the furthest point is 1 from the best. Infinite if degenerate."""
        return self._state.condition_number

    @property
    def choice(self) -> int | None:
        """The row that the method would drop. None if there is no trial point or W is singular."""
        swaps = self._state.swaps
        return swaps.choice if swaps else None

    @property
    def eta(self) -> float | None:
        """F - Q at the trial point, or None as for `choice`."""
        swaps = self._state.swaps
        return swaps.eta if swaps else None

    @property
    def _sound_state(self) -> State:
        """The state, or DegenerateSetError."""
        require_conditions(self.points)
        return self._state

    def _edit(self, points: Matrix) -> None:
        it = self._state.iteration
        self._change(points=checked_points(points), old_model=it.model if it else None)

    def _resize(self, delta: float) -> None:
        self._change(delta=delta)

    def _load(self, name: str) -> None:
        if name != _OWN:
            self.points = name

    def _change(self, **changes: Any) -> None:
        """Go on to a state with these fields changed, and remember this one for `undo`."""
        forgotten: dict[str, Any] = {"before": None, "dropped": None, "remark": ""}
        if "points" in changes:
            forgotten["preset"] = None
        new = replace(self._state, **(forgotten | changes))
        # Some points of a run begin out of view, so the window moves only if more would be.
        if np.sum(abs(new.xy) > _EDGE) > np.sum(abs(self._state.xy) > _EDGE):
            new = replace(new, window=window_round(new.all_points))
        if not self._is_dragging:
            self._past.append(self._state)
        self._present(new, row=new.dropped)

    def _begin_with(self, state: State) -> None:
        """Show a new set, over the Lagrange function of the point that would leave."""
        self._present(state, row=state.swaps.choice if state.swaps else 0)

    def _present(self, state: State, row: int | None = None) -> None:
        """Show this state, over the Lagrange function of this row. None keeps the row on show."""
        self._state = state
        m = len(state.points)
        if row is None:
            row = min(self.lagrange.value, m - 1)
        with self._changing_controls():
            self.lagrange.options = [(indexed("ℓ", j + 1), j) for j in range(m)]
            self.lagrange.value = row
            power = math.log10(state.delta)  # The slider's ends are powers of ten.
            self.delta.min = min(self.delta.min, math.floor(power))
            self.delta.max = max(self.delta.max, math.ceil(power))
            self.delta.value = state.delta
            self._preset.value = state.preset or _OWN
            self._drop.disabled = state.swaps is None
            self._undo.disabled = not self._past or state is self._opening
        self._redraw()

    def _draw(self, canvas: Canvas, index: int) -> Words:
        draw_sandbox(canvas, self._state, self.lagrange.value, self.matrices.value)
        return words(self._state, self.lagrange.value, self._editing.value)

    def _timeline(self) -> dict[str, Any]:
        is_editing, has_tiles = self._editing.value, not self.matrices.value
        return pointer.targets(self._state, is_editing=is_editing, has_tiles=has_tiles) | {
            "steps": 1,
            "unit": "picture",
            "phases": [],
            "jumps": {},
            "hasTables": True,
            "width": WIDTH,
            "height": HEIGHT,
        }

    def _pointer(self, action: str, x: float, y: float) -> None:
        pixel = np.array([x, y])
        if action == "down":
            self._press_at(pixel)
        elif press := self._press:
            place = self._snapped(pointer.place_at(pixel, self._state), press.row)
            try:
                if self._is_dragging or math.dist(pixel, press.pixel) > _SLIP:
                    self._drag(press.row, place)
                elif action == "up":
                    self._click(press.row, place)
            finally:
                if action == "up":
                    self._press = None

    def _key(self, handle: str, key: str, steps: Vector) -> None:
        """An arrow is a short drag, and Enter is a click."""
        row = None if handle == pointer.TRIAL else row_number("j", int(handle), self.points)
        place = pointer.place_of(row, self._state)
        if key == "undo":
            if not self._undo.disabled:
                self.undo()
        elif key == "enter":
            self._click(row, place)
        else:
            place = pointer.stepped(place, steps, self._state)
            is_fine = (steps % 1).any()  # Snapping would take a small step back.
            self._drag(row, place if is_fine else self._snapped(place, row))

    @property
    def _is_dragging(self) -> bool:
        """Is the button down, with a change made since it was pressed?"""
        return self._press is not None and self._press.state is not self._state

    def _press_at(self, pixel: Vector) -> None:
        state = self._state
        if pixel[0] < TILES.left - 1:  # The browser may round to the pixel before.
            # A click that adds or removes reaches a point under the trial point.
            points = state.points if self._editing.value else state.all_points
            self._press = _Press(pixel, pointer.row_at(pixel, state, points), state)
        elif (row := pointer.tile_at(pixel)) < len(state.points):
            self.lagrange.value = row

    def _click(self, row: int | None, place: Vector) -> None:
        if self._editing.value:
            if row is None:
                self._require_a_value_at(place)
                self.add(place)
            else:
                self.remove(row)
        elif row is None:
            self._drag(row, place)
        elif self._state.degeneracy:
            raise Refusal(_DEGENERATE)
        else:
            self.drop(row)

    def _drag(self, row: int | None, place: Vector) -> None:
        """Bring the point of this row to a place. None is the trial point."""
        self._require_a_value_at(place)
        if row is None:
            if self.trial is None or not np.array_equal(place, self.trial):
                self.trial = place
        elif not np.array_equal(place, self.points[row]):
            self.move(row, place)

    def _snapped(self, place: Vector, row: int | None) -> Vector:
        return pointer.snapped(place, self._state, row) if self.snap.value else place

    def _require_a_value_at(self, place: Vector) -> None:
        try:
            self._state.fun(place)
        except Exception as error:
            where = coordinates(place, beside=self._state.window.half_width)
            why = f"F is undefined at {where}, so no point has moved there."
            raise Refusal(f"{why} {type(error).__name__}: {error}") from error
