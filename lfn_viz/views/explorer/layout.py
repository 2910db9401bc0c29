"""Where each panel goes: in a row for a notebook, or round a large close-up for a projector."""

import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from lfn_viz.draw.canvas import FOOTER, GUTTER, TITLE
from lfn_viz.draw.legend import ROW_HEIGHT, legend_rows
from lfn_viz.draw.pen import Box
from lfn_viz.solver.checks import one_of

from .panels import rule_diagram

LONGEST_CAPTION = 260  # characters
ROW_BODY, SLIDE_BODY = 430, 530  # the height of the panels
# Each panel's width in a row, and its share of a column's height. "numbers" goes with "lagrange".
SIZES = {
    "overview": (292, 0.5),
    "close-up": (396, 1.0),
    "surface": (396, 0.5),
    "lagrange": (252, 0.5),
    "numbers": (252, 0.27),
    "history": (260, 0.73),
    "rules": (rule_diagram.WIDTH, 1.0),
}
_MAPS = {"overview", "close-up", "surface", "lagrange"}
_CUTS = {"close-up", "lagrange"}
# The wording of each entry of the legend, and the panels that can show it.
LEGEND = {
    "ground": ("F (dark is high)", {"overview", "close-up"}),
    "F": ("F", {"surface"}),
    "undefined": ("F undefined", {"overview", "close-up"}),
    "model": ("model Q", {"close-up"}),
    "patch": ("Q as a surface", {"surface"}),
    "cut": ("the close-up’s plane", set()),
    "descent": ("Q < best F", {"close-up"}),
    "eta": ("error η", {"surface"}),
    "delta": ("trust region", _MAPS - {"overview"}),
    "rho": ("ρ", _CUTS),
    "point": ("point", _MAPS - {"overview"}),
    "off plane": ("off the plane", _CUTS),
    "remote": ("out of view", _MAPS - {"overview"}),
    "best": ("best", _MAPS),
    "trial": ("trial", _MAPS - {"overview"}),
    "leaving": ("leaves", _MAPS - {"overview"}),
    "failed": ("F failed", _MAPS),
    "no update": ("no update", {"history"}),
}
_SELF_EVIDENT = ("eta", "rho", "point", "remote", "leaving")  # The picture labels these itself.


@dataclass(frozen=True)
class Layout:
    """Boxes by the name of their panel. A title, a legend and a caption have theirs too."""

    width: int
    height: int
    panels: tuple[tuple[str, Box], ...]
    legend: Box
    entries: tuple[tuple[str, str], ...]
    title: Box
    title_text: str
    caption: Box
    caption_size: int


def checked_panels(n: int, names: Any) -> tuple[str, ...]:
    """By default, all that exist for n variables but the surface and the rules."""
    usual = ("overview", "close-up", "lagrange", "history")[n > 3 :]
    known = (*usual, *["surface"] * (n == 2), "rules")
    chosen = usual if names is None else [names] if isinstance(names, str) else names
    if not isinstance(chosen, Sequence) or not chosen or any(name not in known for name in chosen):
        raise ValueError(f"panels must be one or more of {known} for {n = }; got {names!r}")
    return tuple(dict.fromkeys(chosen))


def legend_entries(n: int, names: Sequence[str]) -> dict[str, str]:
    """What these panels can show."""
    shown = set(names)
    entries = {key for key, (_, panels) in LEGEND.items() if panels & shown}
    if n == 1:
        entries -= {"ground", "descent", "undefined"}
        entries |= {"F"} if shown & {"overview", "close-up"} else set()
        entries |= {"eta"} if "close-up" in shown else set()
    if n == 3 and "overview" in shown:
        entries -= set() if "close-up" in shown else {"ground", "undefined"}
        entries |= set() if "close-up" in shown else {"cut"}
        entries |= {"patch", "delta", "rho", "point", "remote", "trial", "leaving"}
    if n < 3:
        entries -= {"off plane"}
    words = {key: text for key, (text, _) in LEGEND.items() if key in entries}
    return words | ({"patch": "level of Q"} if n == 3 and "patch" in entries else {})


def lay_out(
    n: int,
    panels: Any = None,
    projector: bool = False,
    title: str | None = None,
    caption_length: int = 0,
    plain: bool = False,
) -> Layout:
    """The player shows captions itself, so it needs no room for one."""
    if title is not None and not isinstance(title, str):
        raise TypeError(f"title must be text or None; got {type(title).__name__}")
    one_of("projector", projector, (True, False))
    names = checked_panels(n, panels)
    columns, body = _in_a_row(n, names), ROW_BODY
    if projector:
        columns, body = _round_the_close_up(names), SLIDE_BODY
    content = sum(width for width, _ in columns)
    is_slide = projector and caption_length > 0
    width, size = max(content, 1200 if is_slide else 400), 19 if projector else 16
    title_lines = textwrap.wrap(title or "", int(width / 13))
    top = 28 * len(title_lines) + 6 * bool(title_lines)
    left_out = _SELF_EVIDENT if plain else ()
    entries = {key: text for key, text in legend_entries(n, names).items() if key not in left_out}
    usual = {key: text for key, text in entries.items() if key not in ("failed", "undefined")}
    legend_height = 4 + ROW_HEIGHT * len(legend_rows(usual, width)) * bool(entries)
    lines = math.ceil(caption_length / ((width - 2 * GUTTER) / (0.525 * size) - 6))
    caption_height = (size + 5) * (lines + 1) + 2 if lines else 0
    height = top + body + legend_height + caption_height
    if is_slide:  # exactly 16:9
        unit = math.ceil(max(width / 16, height / 9))
        width, height, top = 16 * unit, 9 * unit, top + (9 * unit - height) // 2

    boxes, left = [], (width - content) // 2
    for column_width, stack in columns:
        y, total = top, sum(stack.values())
        for name, share in stack.items():
            boxes.append((name, Box(left, y, column_width, int(body * share / total))))
            y += int(body * share / total)
        left += column_width
    legend = Box(0, top + body + 2, width, legend_height - 2)
    caption = Box(0, top + body + legend_height, width, caption_height)
    return Layout(
        width,
        height,
        tuple(boxes),
        legend,
        tuple(entries.items()),
        Box(0, 0, width, top),
        "\n".join(title_lines),
        caption,
        size,
    )


Column = tuple[int, dict[str, float]]  # its width, and the panels in it with their shares


def _in_a_row(n: int, names: Sequence[str]) -> list[Column]:
    columns: list[Column] = []
    for name in names:
        width = SIZES["close-up" if name == "overview" and n == 3 else name][0]
        columns.append((width, {name: 294, "numbers": 136} if name == "lagrange" else {name: 1}))
    return columns


def _round_the_close_up(names: Sequence[str]) -> list[Column]:
    """The close-up, or else the first panel, has the full height. The others share columns."""
    main = "close-up" if "close-up" in names else names[0]
    others = [name for name in names if name != main]
    if "lagrange" in names:
        others.insert(others.index("lagrange") + 1 if main != "lagrange" else 0, "numbers")
    stacks: list[dict[str, float]] = []
    for name in others:
        if not stacks or sum(stacks[-1].values()) + SIZES[name][1] > 1:
            stacks.append({})
        stacks[-1][name] = SIZES[name][1]
    columns = []
    for stack in [{main: 1.0}, *stacks]:
        is_large = len(stack) == 1 and stack.keys() <= _MAPS
        usual = SLIDE_BODY - TITLE - FOOTER + 2 * GUTTER if is_large else 330
        columns.append((SIZES["rules"][0] if "rules" in stack else usual, stack))
    return columns
