"""The large picture: the points to drag, over one Lagrange function."""

import numpy as np

from lfn_viz.draw import style
from lfn_viz.draw.colour_bands import draw_signed
from lfn_viz.draw.contours import CIRCLE, Contours, unit_grid
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.markers import draw_set, kept_in_view
from lfn_viz.draw.pen import Pen
from lfn_viz.draw.plane import Plane
from lfn_viz.draw.text import indexed, number, point_name
from lfn_viz.method.arrays import Mask, Matrix, norm
from lfn_viz.views.sandbox.curves import Degeneracy
from lfn_viz.views.sandbox.layout import COLOUR_TOP, GRID, PLANE
from lfn_viz.views.sandbox.state import State

_TICKS = np.array([-0.5, 0, 0.5])
_LONGEST_OF_THREE = 9  # letters in a tick's label. With more, only the middle tick has room.
_LONGEST_LEVEL = 3  # letters. Longer labels on the y axis are turned to run along it.


def draw_plane(pen: Pen, state: State, row: int) -> None:
    window = state.window
    if pen.begin_background(window.half_width, *window.centre):
        _draw_ticks(pen, window)
        pen.text("hint", pen.box.width, pen.box.height + 13, "drag or click a point", ha="right")
    if not pen.begin(state, row):
        return

    labels = Labels(pen)
    if state.degeneracy:
        _draw_degeneracy(pen, state, state.degeneracy)
    else:
        _draw_lagrange(pen, state, row)
    _draw_grid(pen)
    pen.line("delta", circle(state, state.delta))
    if state.rho < state.delta:
        pen.line("rho", circle(state, state.rho))
    if state.before:
        _draw_last_drop(pen, state, state.before, labels)
    _draw_points(pen, state, labels)
    labels.draw()


def is_out_of_view(state: State, points: Matrix) -> Mask:
    """Only the points of a run can be: some lie hundreds of Δ away."""
    _, is_remote = kept_in_view(state.window.project(points), PLANE.width)
    return is_remote


def circle(state: State, radius: float) -> Matrix:
    """Round the best point, in the coordinates of the window."""
    centre = state.window.project(state.points)[state.best]
    return centre + radius / state.window.half_width * CIRCLE


def _draw_ticks(pen: Pen, window: Plane) -> None:
    pen.show_ticks()
    across, up = (
        [number(place, 8) for place in middle + window.half_width * _TICKS]
        for middle in window.centre
    )
    for axis, names in ((pen.axes.xaxis, across), (pen.axes.yaxis, up)):
        are_alike = len(set(names)) < len(names)  # in a tiny window far from the origin
        if are_alike or max(map(len, names)) > _LONGEST_OF_THREE:
            axis.set_ticks([0], [names[1]])
        else:
            axis.set_ticks(_TICKS, names)
    is_long = max(map(len, up)) > _LONGEST_LEVEL
    pen.axes.tick_params("y", labelrotation=90 if is_long else 0)
    for label in pen.axes.get_yticklabels():
        label.set_verticalalignment("center")


def _draw_degeneracy(pen: Pen, state: State, fault: Degeneracy) -> None:
    """The points that are to blame, and any line or conic on which they lie."""
    pen.title("A degenerate set")
    if fault.curve:
        values = state.window.sample(fault.curve, side=100)
        pen.line("degenerate", Contours(values).lines([0]))
    pen.marks("at fault", state.window.project(state.points)[list(fault.rows)])


def _draw_lagrange(pen: Pen, state: State, row: int) -> None:
    values = state.window.sample(state.lagranges[row], side=61)
    draw_signed(pen, values, COLOUR_TOP, Labels(pen))  # The legend names the levels 0 and 1.
    name = indexed("ℓ", row + 1)
    pen.title(f"The points, over {name}⁺" if state.before else f"The points, over {name}")


def _draw_grid(pen: Pen) -> None:
    dots = unit_grid(2 * GRID + 1)[1:-1, 1:-1]
    pen.line("grid", dots, color=style.F, linestyle="none", marker="s", markersize=1)


def _draw_last_drop(pen: Pen, state: State, before: State, labels: Labels) -> None:
    """A hollow cross where the dropped point was, joined to the point that took its row."""
    old_place = state.window.project(before.points[state.dropped])
    new_place = state.window.project(state.points)[state.dropped]
    pen.line("move", [old_place, new_place], "path", linestyle=":")
    pen.marks("left", old_place)
    labels.avoid(old_place)


def _draw_points(pen: Pen, state: State, labels: Labels) -> None:
    m = len(state.points)
    xy = state.window.project(state.points)
    with_trial, is_remote = kept_in_view(state.window.project(state.all_points), PLANE.width)
    leaving = state.swaps.choice if state.swaps else None

    if leaving == state.best:
        pen.marks("best under", xy[state.best], "best", size=30)  # It shows round the cross.
    draw_set(pen, xy, state.best, leaving, off_plane=np.zeros(m, bool), sizes=1.2)
    pen.marks("trial", with_trial[m:], size=13)

    radius = 13 if state.degeneracy else 10  # pixels. The points at fault have a ring.
    labels.avoid(with_trial, (radius, radius))
    for j, place in enumerate(with_trial[:m]):
        name = point_name(j)
        if is_remote[j]:
            distance = norm(state.points[j] - state.points[state.best])
            name += f", {number(distance / state.delta, 2)}Δ away"
        labels.add(name, place, style.LEAVING if j == leaving else style.INK)
