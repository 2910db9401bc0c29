"""A Lagrange function over the same view as the close-up. For n = 1 it is a graph."""

from dataclasses import replace

from lfn_viz.draw.canvas import Canvas
from lfn_viz.draw.colour_bands import KEY_HEIGHT, draw_colour_key, draw_signed
from lfn_viz.draw.contours import unit_disc
from lfn_viz.draw.labels import Labels
from lfn_viz.draw.pen import Box
from lfn_viz.draw.text import indexed, number
from lfn_viz.method.quadratic import Quadratic

from ..frame import Frame
from . import numbers
from .panel import Panel, at_least
from .parts.lagrange_graph import draw_graph
from .parts.points import POINTS_LEGEND, draw_points
from .parts.radii import RADII_LEGEND, draw_radii, outline_of_region, radii


def draw_lagrange(canvas: Canvas, box: Box, frame: Frame) -> None:
    pen = canvas.largest_square("lagrange", box, footer=KEY_HEIGHT + 2)
    if not pen.begin(frame.plane_key, frame.row):
        return
    title, q = _shown_function(frame)
    labels = Labels(pen)
    if frame.n == 1:
        draw_graph(pen, frame, labels, q)
        labels.note(_why_this_function(frame))
    else:
        top = frame.top_for(q) if frame.replay.has_gradients else frame.lagrange_top
        symbol = "" if frame.replay.has_gradients else "ℓ="
        draw_signed(pen, frame.plane.sample(q, 61), top, labels, symbol)
        draw_radii(pen, frame, radii(frame))
        draw_points(pen, frame, labels)
        labels.note(_why_this_function(frame), spare=outline_of_region(frame))
        draw_colour_key(canvas.footer(pen, KEY_HEIGHT), top)
    labels.draw()
    pen.title(title)


def _shown_function(frame: Frame) -> tuple[str, Quadratic]:
    """The title and the function. With gradients, the change to the model stands in for ℓ."""
    if not frame.replay.has_gradients:
        return f"Lagrange function {frame.lagrange_name}", frame.lagrange
    old, new = frame.old_model, frame.new_model
    if not frame.shows_result:
        return f"{frame.model_name} − F(x*)", old
    return f"Change {indexed('Q', frame.k + 1)} − {indexed('Q', frame.k)}", new - old


def _why_this_function(frame: Frame) -> str:
    """The panel follows the point that leaves. If it shows the best point's, it says why."""
    is_chosen = frame.viewpoint.lagrange is not None or frame.t is not None
    if is_chosen or frame.replay.has_gradients:
        return ""
    if frame.phase in ("model", "step"):
        return "of the best point, for now"
    return "of the best: none leaves"


def describe_lagrange(frame: Frame) -> str:
    title, q = _shown_function(frame)
    centre, radius = frame.region
    values = q(centre + radius * unit_disc(4, 24)[..., : frame.n] @ frame.plane.basis)
    low, high = (number(end, 2) for end in (values.min(), values.max()))
    region = "the trust region" if frame.n < 3 else "a cut through the trust region"
    return f"{title}: in {region} it runs from about {low} to {high}."


PANEL = Panel(
    name="lagrange",
    draw=draw_lagrange,
    describe=describe_lagrange,
    serves=at_least(2),
    is_default=True,
    legend=(*POINTS_LEGEND, *RADII_LEGEND, "off plane"),
    width=numbers.PANEL.width,
    is_square=True,
    below=numbers.PANEL,
    height_below=136,
)
GRAPH = replace(PANEL, serves={1}, legend=POINTS_LEGEND)
