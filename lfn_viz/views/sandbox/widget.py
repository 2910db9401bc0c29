"""Move interpolation points by hand, and see what the method makes of them."""

import math
from collections import deque
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.plane import window_round
from lfn_viz.draw.text import indexed
from lfn_viz.method.arrays import Matrix, Vector, distances_to, read_only
from lfn_viz.method.degeneracy import require_conditions
from lfn_viz.method.quadratic import Quadratic
from lfn_viz.player import controls
from lfn_viz.player.view import View
from lfn_viz.solver.checks import one_of, whole_number
from lfn_viz.solver.points import InterpolationSet

from . import figure as board_painter
from .arrangement import snapped
from .board import GRID, Board, words
from .figure import PLANE, TILES, draw_sandbox
from .inputs import (
    FEWEST,
    MOST,
    PRESETS,
    all_points,
    checked_point,
    default_function,
    new_board,
    remembering,
    require_size,
)

GRIP, SLIP, PULL = 16, 4, 6  # pixels: to seize a point, to make a click a drag, and to snap
OWN = "your own"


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
    checked = remembering(default_function if fun is None else fun)
    return Sandbox(new_board(checked, points, trial, delta), bool(matrices))


class Sandbox(View):
    """What `sandbox` returns. Whatever the mouse can do, Python can do too.

    Actions: move, add, remove, drop and undo. Plain attributes: points and trial.
    Controls, each with a `value`: delta, lagrange, matrices and snap.
    Results: table(), choice, eta, condition_number, set, model, caption and error.
    """

    def __init__(self, board: Board, matrices: bool) -> None:
        self._board = board
        self._past: deque[Board] = deque(maxlen=200)
        self._press: tuple[Vector, int | None, Board] | None = None  # where, on which row, when
        self._is_dragging = False
        delta = board.now.delta
        self.delta = controls.radius_slider("Δ", delta, delta / 10, delta * 2)
        self.delta.readout_format, self.delta.layout.width = ".2g", "150px"
        self.lagrange = controls.menu("Lagrange", [("", 0)], 0, 130)
        self.matrices = controls.switch("W and H", matrices, 85)
        self.snap = controls.switch("Snap", True, 60)
        self._editing = controls.switch("Click adds or removes", False, 170)
        self._preset = controls.menu("Set", [(name, name) for name in (OWN, *PRESETS)], OWN, 160)
        self._obey = controls.button("Method’s choice", 130, "Drop the point that (2.23) picks")
        self._undo = controls.button("Undo", 60, "Take back the last change")
        looks = [self._preset, self.lagrange, self.delta, self.matrices]
        super().__init__([*looks, self._editing, self.snap, self._obey, self._undo])
        self._watch(self.delta, self._resize)
        self._watch(self._preset, self._load)
        for button in (self._obey, self._undo):
            self._watch(button, self._press_button)
        for control in (self.lagrange, self.matrices, self._editing):
            self._watch(control, self._look_again)
        self._present(board, _first_row(board))

    @property
    def points(self) -> Matrix:
        """The points, of shape (m, 2). Setting them, to rows or a preset's name, starts afresh."""
        return self._board.now.points

    @points.setter
    def points(self, points: str | ArrayLike) -> None:
        board = new_board(self._board.now.fun, points)
        self._commit(board, _first_row(board))

    @property
    def trial(self) -> Vector | None:
        """The trial point. None, as after a drop, means that there is none."""
        return self._board.now.trial

    @trial.setter
    def trial(self, x: ArrayLike | None) -> None:
        self._change(trial=None if x is None else checked_point("trial", x))

    def move(self, j: int, x: ArrayLike) -> None:
        """Put point j, counted from 0, at x."""
        self._change(points=self._with_row(self._row("j", j), checked_point("x", x)), memory=None)

    def add(self, x: ArrayLike) -> None:
        """Add a point at x, as the last row."""
        if len(self.points) == MOST:
            raise ValueError("Six points are the most: a quadratic in 2-D has six coefficients.")
        self._change(points=read_only(np.vstack([self.points, checked_point("x", x)])), memory=None)

    def remove(self, j: int) -> None:
        """Remove point j. Later rows move up."""
        if len(self.points) == FEWEST:
            raise ValueError("Three points are the fewest: two would fail condition (2).")
        self._change(points=read_only(np.delete(self.points, self._row("j", j), 0)), memory=None)

    def drop(self, t: int | None = None) -> None:
        """Put the trial point in row t (1.18) and update Q (1.19). None is the method's choice."""
        now = self._board.now
        require_conditions(now.points)
        if now.offer is None or now.trial is None:
            raise ValueError("There is no trial point. Click an empty place, or set `trial`.")
        t = now.offer.choice if t is None else self._row("t", t)
        new = replace(now, points=self._with_row(t, now.trial), trial=None, memory=now.model)
        self._commit(Board(new, self._board.window, now, t), t)

    def undo(self) -> None:
        """Take back the last change, if there is one. A whole drag is one change."""
        if self._past:
            self._present(self._past.pop())

    def table(self) -> list[dict[str, float]]:
        """A row for each point: value, largest_lagrange and, with a trial point, alpha, beta,
        tau, sigma, omega, score and frobenius_change. Like `set`, it refuses a degenerate set."""
        now = self._board.now
        require_conditions(now.points)
        columns = {"value": now.values, "largest_lagrange": now.peaks}
        if now.offer:
            columns |= {"beta": np.full(len(now.points), now.offer.beta), **now.offer.columns}
        return [{name: float(c[j]) for name, c in columns.items()} for j in range(len(now.points))]

    @property
    def set(self) -> InterpolationSet:
        """W, H and the ℓ_j, with x₀ at the best point. It may raise DegenerateSetError."""
        return InterpolationSet(self.points, self._board.now.set.origin)

    @property
    def model(self) -> Quadratic:
        """Q: the interpolant (2.1), updated by each drop since the points were last edited."""
        require_conditions(self.points)
        return self._board.now.model

    @property
    def condition_number(self) -> float:
        """Of W, scaled so that the furthest point is 1 from the best. Infinite if degenerate."""
        return self._board.now.condition_number

    @property
    def choice(self) -> int | None:
        """The row that (2.23) would drop. None if there is no trial point or W is singular."""
        return offer.choice if (offer := self._board.now.offer) else None

    @property
    def eta(self) -> float | None:
        """F - Q at the trial point, or None as for `choice`."""
        return offer.eta if (offer := self._board.now.offer) else None

    def _row(self, name: str, given: Any) -> int:
        return whole_number(name, given, 0, len(self.points) - 1, " (rows count from 0)")

    def _with_row(self, j: int, x: Vector) -> Matrix:
        return read_only(np.vstack([self.points[:j], x, self.points[j + 1 :]]))

    def _change(self, **changes: Any) -> None:
        new, window = replace(self._board.now, **changes), self._board.window
        if np.abs(window.project(all_points(new))).max() > 0.97:
            window = window_round(all_points(new))
        self._commit(Board(new, window))

    def _commit(self, board: Board, row: int | None = None) -> None:
        require_size(board.now.points)
        for x in all_points(board.now):
            board.now.fun(x)  # If F fails, nothing has changed yet.
        if not (self._is_dragging and self._press and self._press[2] is not self._board):
            self._past.append(self._board)
        self._present(board, row)

    def _present(self, board: Board, row: int | None = None) -> None:
        self._board, now = board, board.now
        m, power = len(now.points), math.log10(now.delta)
        row = min(self.lagrange.value, m - 1) if row is None else row
        with self._changing_controls():
            if len(self.lagrange.options) != m:
                self.lagrange.options = [(indexed("ℓ", j + 1), j) for j in range(m)]
            self.lagrange.value = row
            self.delta.min = min(self.delta.min, math.floor(power))
            self.delta.max = max(self.delta.max, math.ceil(power))
            self.delta.value = now.delta
            self._preset.value = board.preset or OWN
            self._obey.disabled, self._undo.disabled = now.offer is None, not self._past
        self._redraw()

    def _load(self, name: str) -> None:
        if name != OWN:
            self.points = name

    def _resize(self, delta: float) -> None:
        self._change(delta=delta)

    def _press_button(self, button: Any) -> None:
        self.undo() if button is self._undo else self.drop()

    def _look_again(self, _: Any) -> None:
        self._redraw()

    def _draw(self, canvas: Canvas, index: int) -> tuple[str, ...]:
        draw_sandbox(canvas, self._board, self.lagrange.value, self.matrices.value)
        return words(self._board)

    def _timeline(self) -> dict[str, Any]:
        click = "remove it, or an empty place to add one" if self._editing.value else "drop it"
        hint = f"Drag any point. Click a point to {click}."
        areas = [{"box": list(PLANE), "cursor": "crosshair", "hint": hint}]
        if not self.matrices.value:
            areas.append({"box": list(TILES), "cursor": "pointer", "hint": "Click to enlarge"})
        size = {"width": board_painter.WIDTH, "height": board_painter.HEIGHT}
        return {"steps": 1, "unit": "picture", "phases": [], "jumps": {}, "areas": areas} | size

    def _pointer(self, action: str, x: float, y: float) -> None:
        local = board_painter.from_pixel(x, y)
        if action == "down":
            self._press, self._is_dragging = None, False
            if x < TILES.left - 1:
                self._press = (local, self._row_near(local), self._board)
            elif (tile := board_painter.tile_at(x, y)) in range(len(self.points)):
                self.lagrange.value = tile
        elif self._press:
            start, row, _ = self._press
            self._is_dragging |= bool(np.hypot(*(local - start)) * PLANE.width / 2 > SLIP)
            try:
                if self._is_dragging:
                    self._drag(row, self._place(local, row))
                elif action == "up":
                    self._click(row, self._place(local, None))
            finally:
                if action == "up":
                    self._press, self._is_dragging = None, False

    def _drag(self, row: int | None, place: Vector) -> None:
        if row is None and (self.trial is None or (place != self.trial).any()):
            self.trial = place
        elif row is not None and (place != self.points[row]).any():
            self.move(row, place)

    def _click(self, row: int | None, place: Vector) -> None:
        if self._editing.value:
            self.add(place) if row is None else self.remove(row)
        else:
            self._drag(None, place) if row is None else self.drop(row)

    def _row_near(self, local: Vector) -> int | None:
        """None stands for the trial point, which also comes to any empty place that is pressed."""
        pixels = distances_to(local, self._board.window.project(all_points(self._board.now)))
        nearest = len(pixels) - 1 - int(pixels[::-1].argmin())  # The trial point lies on top.
        is_point = nearest < len(self.points) and pixels[nearest] * PLANE.width / 2 <= GRIP
        return nearest if is_point else None

    def _place(self, local: Vector, row: int | None) -> Vector:
        window = self._board.window
        place = window.lift(np.clip(local, -0.93, 0.93))
        if not self.snap.value:
            return place
        others = self.points if row is None else np.delete(self.points, row, 0)
        return snapped(place, others, window.reach / GRID, PULL * 2 * window.reach / PLANE.width)


def _first_row(board: Board) -> int:
    """Whose Lagrange function a new set shows."""
    return board.offer.choice if board.offer else 0
