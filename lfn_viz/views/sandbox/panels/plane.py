"""The large picture: the points to drag, over one Lagrange function."""

import numpy as np

from lfn_viz.draw import style
from lfn_viz.draw.colour_bands import draw_signed
from lfn_viz.draw.contours import CIRCLE, Contours, unit_grid
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.markers import draw_set, kept_in_view
from lfn_viz.draw.pen import Pen
from lfn_viz.draw.plane import Plane
from lfn_viz.draw.text import coordinates, indexed, number, point_name, round_below
from lfn_viz.method.arrays import Matrix, Vector, distances_to
from lfn_viz.views.explorer.panels.parts.map_axes import round_ticks
from lfn_viz.views.sandbox.layout import COLOUR_TOP, GRID, PLANE
from lfn_viz.views.sandbox.state import State

_FAR = 100  # half-widths of the window. Further from 0, the ticks count from a stated origin.
_LONGEST_LEVEL = 3  # letters. Longer labels on the y axis are turned to run along it.
_DOTS = unit_grid(2 * GRID + 1)[1:-1, 1:-1]


def draw_plane(pen: Pen, state: State, row: int) -> None:
    window = state.window
    origin = _origin_of_ticks(window)
    if pen.begin_background(window.key):
        _draw_ticks(pen, window.centre - origin, window.half_width)
        pen.text("hint", pen.box.width, pen.box.height + 13, "drag or click a point", ha="right")
    if not pen.begin(state, row):
        return

    if fault := state.degeneracy:
        pen.title("A degenerate set")
        if fault.curve:
            pen.line("degenerate", Contours(window.sample(fault.curve, side=100)).lines([0]))
        pen.marks("at fault", state.xy[fault.rows])
    else:
        name = indexed("ℓ", row + 1)
        pen.title(f"The points, over {name}⁺" if state.before else f"The points, over {name}")
        draw_signed(pen, window.sample(state.lagranges[row], side=61), COLOUR_TOP)
    pen.line("grid", _DOTS, color=style.F, linestyle="none", marker="s", markersize=1)
    pen.line("delta", circle(state, state.delta))
    if state.rho < state.delta:
        pen.line("rho", circle(state, state.rho))

    labels = Labels(pen)
    if state.before:  # A hollow cross where the dropped point was, joined to the new one
        old_place = window.project(state.before.points[state.dropped])
        pen.line("move", [old_place, state.xy[state.dropped]], "path", linestyle=":")
        if np.abs(old_place).max() < 1:
            pen.marks("left", old_place)
            labels.avoid(old_place)
    _draw_points(pen, state, labels)
    if origin.any():
        labels.note("ticks count from", coordinates(origin, beside=window.half_width))
    labels.draw()


def circle(state: State, radius: float) -> Matrix:
    """Round the best point, in the coordinates of the window."""
    return state.xy[state.best] + radius / state.window.half_width * CIRCLE


def _origin_of_ticks(window: Plane) -> Vector:
    step = round_below(10 * window.half_width)
    is_far = np.abs(window.centre) > _FAR * window.half_width
    return np.where(is_far, np.round(window.centre / step) * step, 0.0)


def _draw_ticks(pen: Pen, centre: Vector, half_width: float) -> None:
    pen.show_ticks()
    for axis, middle in zip((pen.axes.xaxis, pen.axes.yaxis), centre, strict=True):
        ticks = round_ticks(middle - 0.8 * half_width, middle + 0.8 * half_width, least=2)
        names = [number(tick, digits=6) for tick in ticks]
        axis.set_ticks((ticks - middle) / half_width, names)
    pen.axes.tick_params("y", labelrotation=90 if max(map(len, names)) > _LONGEST_LEVEL else 0)


def _draw_points(pen: Pen, state: State, labels: Labels) -> None:
    m = len(state.points)
    places, is_remote = kept_in_view(state.xy, PLANE.width)
    leaving = state.swaps.choice if state.swaps else None

    if leaving == state.best:
        pen.marks("best", places[state.best], size=30)  # It shows round the cross.
    draw_set(pen, state.xy[:m], state.best, leaving, sizes=1.2)
    pen.marks("trial", places[m:], size=13)

    radius = 13 if state.degeneracy else 10  # pixels. The points at fault have a ring.
    labels.avoid(places, (radius, radius))
    for j, distance in enumerate(distances_to(state.points[state.best], state.points)):
        name = point_name(j)
        if is_remote[j]:  # Only the points of a run can be: some lie hundreds of Δ away.
            name += f", {number(distance / state.delta, 2)}Δ away"
        labels.add(name, places[j], style.LEAVING if j == leaving else style.INK)
