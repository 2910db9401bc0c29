"""One iteration in two variables, on the user's own Axes and in the user's own coordinates.

This is `plot_iteration(run, k, ax=ax)`. The Frame says what a phase shows, and style.py how each
thing looks. The record is in the method's units, so every point is multiplied by `run.scale`.
"""

import math
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch
from matplotlib.patheffects import withStroke
from numpy.typing import ArrayLike

from lfn_viz.draw import style
from lfn_viz.draw.colour_bands import BAND_COLOURS, BAND_EDGES
from lfn_viz.draw.contours import CIRCLE, Contours, unit_disc, unit_grid
from lfn_viz.draw.ground import greys
from lfn_viz.draw.plane import SIDE, Plane
from lfn_viz.method.arrays import Matrix, Vector
from lfn_viz.solver.objective import LARGEST_VALUE

from .axes_window import CORNERS, close_window, is_linear, window
from .frame import Frame
from .ground.relief import Relief
from .ground.sampling import Lift
from .panels.overview import relief_of_map
from .panels.parts.model_contours import model_levels
from .panels.parts.radii import old_and_new_radii
from .replay import OVERVIEW_SECONDS

FULL_SIZE = 380  # points. The sizes in style.py suit an Axes of this width.
LEAST_SHARE, MOST_SHARE = 0.4, 0.7  # of those sizes
TINY = 1e-9  # Hatching begins above this amount, so that it leaves out 0.
# The cased colours are as light as the ground. On a dark Axes, ink is lost.
OUTLINES = dict.fromkeys((*style.CASED, "untried"), style.INK)
OUTLINES |= dict.fromkeys(("failed", "path"), "white")
LABELS = {
    "delta": r"trust region $\Delta$",
    "old delta": r"old $\Delta$",
    "rho": r"$\rho$",
    "bound": "bound (2.4)",
    "start": "start",
    "minimizer": "minimiser",
    "point": "points",
    "best": "best point",
    "leaving": "will leave",
    "left": "has left",
    "trial": "trial point",
    "untried": "not tried",
    "failed": "$F$ failed",
    "undefined": "no value of $F$",
    "unsampled": "$F$ not sampled",
    "positive": r"$\ell > 0$",
    "negative": r"$\ell < 0$",
}


def close_up(ax: Axes, frame: Frame) -> None:
    replay, scale = frame.replay, frame.run.scale
    lift = close_window(ax, frame)
    corner, far_corner = lift(CORNERS) / scale
    width, height = far_corner - corner
    if is_linear(ax) and math.isclose(width, height, rel_tol=1e-3):  # It has the player's ground.
        square = Plane((corner + far_corner) / 2, width / 2, np.eye(2))
        relief = replay.relief(square, OVERVIEW_SECONDS)
    else:
        relief = relief_of_map(replay, lift)
    _ground(ax, relief, lift)

    if frame.lagrange_opacity and frame.t is not None:  # ℓ_t chooses a model step, and Q does not.
        ball = frame.it.best_point + frame.model_step_radius * unit_disc()
        _colours(ax, scale * ball, frame.it.lagrange(frame.t)(ball), frame.model_step_top)
    else:
        _model(ax, frame, relief, lift(unit_grid(SIDE)) / scale)
    _radii_points_and_step(ax, frame)


def lagrange(ax: Axes, frame: Frame) -> None:
    lift = close_window(ax, frame)
    grid = lift(unit_grid(SIDE))
    values = frame.lagrange(grid / frame.run.scale)
    _colours(ax, grid, values, frame.lagrange_top)
    for level, look in enumerate(("zero", "one")):
        _line(ax, Contours(values, grid).lines([level]), look, rf"$\ell = {level}$")
    _radii_points_and_step(ax, frame)


def overview(ax: Axes, frame: Frame) -> None:
    run, problem = frame.run, frame.replay.problem
    lift = window(ax, frame.replay.window)
    _ground(ax, relief_of_map(frame.replay, lift), lift)
    path = np.vstack([run.options.x0, run.scale * frame.path])
    _line(ax, path, "path", "best points so far", marker=".")
    _marks(ax, path[0], "start")
    if problem and problem.minimizer is not None:
        _marks(ax, problem.minimizer, "minimizer")
    _marks(ax, frame.failures, "failed")
    _marks(ax, path[-1], "best")


PICTURES = {"close-up": close_up, "lagrange": lagrange, "overview": overview}

# ---- The parts of a picture


def _ground(ax: Axes, relief: Relief, lift: Lift) -> None:
    """A filled contour plot has no entry in a legend, so an empty patch stands in for it."""
    values = relief.sample.values
    for note in relief.notes:
        ax.fill([], [], color="none", label=note)
    if values is None:
        return
    grid = lift(unit_grid(len(values)))
    for name, is_gap in relief.gaps.items():
        _hatch(ax, grid, is_gap.astype(float), name)
    if np.isfinite(values).any():
        edges = [-LARGEST_VALUE, *relief.levels, LARGEST_VALUE]
        ax.contourf(*grid.T, values.T, edges, colors=greys(len(edges) - 1))
        _line(ax, Contours(values, grid).lines(relief.levels), "edges", zorder=1)
        ax.fill([], [], color=style.AREAS["ground"]["colours"], label="$F$ (dark is high)")


def _model(ax: Axes, frame: Frame, relief: Relief, grid: Matrix) -> None:
    """Q at the heights of the ground's edges: strong in the trust region, and faint on the grid."""
    Q, scale, opacity = frame.model, frame.run.scale, frame.stress.contours
    disc = frame.region.centre + frame.region.radius * unit_disc()
    levels = model_levels(relief, frame.it.best_value, Q(disc))
    everywhere, inside = Contours(Q(grid), scale * grid), Contours(Q(disc), scale * disc)
    _line(ax, everywhere.lines(levels.solid), "model", linewidth=0.6, alpha=0.3 * opacity)
    _line(ax, inside.lines(levels.solid), "model", "model $Q$", alpha=opacity)
    _line(ax, inside.lines(levels.dotted), "beyond", "$Q$ above or below all $F$", alpha=opacity)


def _colours(ax: Axes, grid: Matrix, values: Matrix, top: float) -> None:
    ax.contourf(*grid.T, values.T, top * BAND_EDGES, colors=BAND_COLOURS, extend="both")
    ax.fill([], [], color=style.POSITIVE, label=LABELS["positive"])
    _hatch(ax, grid, -values / top, "negative", fill=style.NEGATIVE)


def _radii_points_and_step(ax: Axes, frame: Frame) -> None:
    it, scale = frame.it, frame.run.scale
    for name, (centre, radius), _ in old_and_new_radii(frame):
        _line(ax, scale * (centre + radius * CIRCLE), name, LABELS[name])
    points, trial = scale * frame.points, scale * it.trial_point
    if frame.shows_step:
        _arrow(ax, scale * it.best_point, trial, frame.stress.step)
    _marks(ax, points, "point")
    if frame.leaving is not None:
        _marks(ax, points[frame.leaving], "leaving")
    elif frame.t is not None:
        _marks(ax, scale * it.points[frame.t], "left")
    _marks(ax, points[frame.best], "best")
    failed = list(points[frame.failed])
    for look in frame.trial_marks:
        if look == "failed":  # The legend names it once.
            failed.append(trial)
        else:
            _marks(ax, trial, look)
    _marks(ax, failed, "failed")


# ---- Plain matplotlib, in our looks


def _share(ax: Axes) -> float:
    """Of the sizes in style.py, so that the marks suit a small Axes too."""
    points = 72 * min(ax.bbox.size) / ax.figure.dpi
    return float(np.clip(points / FULL_SIZE, LEAST_SHARE, MOST_SHARE))


def _line(ax: Axes, xy: Matrix, look: str, label: str | None = None, **changes: Any) -> None:
    if np.isfinite(xy).any():
        usual = {"linestyle": "-", "marker": "none", **style.LINES[look]}
        usual["linewidth"] *= _share(ax)
        (line,) = ax.plot(*xy.T, label=label, **(usual | changes))
        _outline(line, look, usual["linewidth"])


def _marks(ax: Axes, xy: ArrayLike, look: str) -> None:
    if np.size(xy):
        marker, size, fill, edge = style.MARKS[look]
        share = _share(ax)
        (marks,) = ax.plot(*np.reshape(xy, (-1, 2)).T, ls="none", color=edge, label=LABELS[look])
        marks.set(marker=marker, markersize=share * size, markeredgewidth=share)
        marks.set(markerfacecolor=fill, markeredgecolor=edge)
        _outline(marks, look, share)


def _arrow(ax: Axes, start: Vector, end: Vector, opacity: float) -> None:
    """It stops short of the marker at its end. A line of one point stands in for it in a legend."""
    width = _share(ax) * style.LINES["step"]["linewidth"]
    arrow = FancyArrowPatch(tuple(start), tuple(end), arrowstyle="-|>", shrinkB=2 * width)
    arrow.set(color=style.STEP, linewidth=width, mutation_scale=4 * width, alpha=opacity, zorder=2)
    ax.add_patch(arrow)
    _outline(arrow, "step", width)
    _line(ax, start[None], "step", "step $d$")


def _hatch(ax: Axes, grid: Matrix, amounts: Matrix, look: str, fill: str = "none") -> None:
    """Where the amounts are above 0. `fill` is for the patch that stands in for it in a legend."""
    if amounts.max() > TINY:
        hatch, colour = style.AREAS[look]["hatch"], style.AREAS[look]["edgecolors"]
        levels = [TINY, LARGEST_VALUE]
        area = ax.contourf(*grid.T, amounts.T, levels, colors="none", hatches=[hatch])
        area.set(edgecolor=colour, linewidth=0)
        ax.fill([], [], facecolor=fill, edgecolor=colour, hatch=hatch, label=LABELS[look])


def _outline(artist: Artist, look: str, width: float) -> None:
    if look in OUTLINES:
        artist.set_path_effects([withStroke(linewidth=width + 1, foreground=OUTLINES[look])])
