"""One colour and one shape for each meaning. The colours are Okabe and Ito's colour-safe set."""

from typing import Any, NamedTuple

from matplotlib.colors import LinearSegmentedColormap

INK = "#222222"
FAINT = "#bbbbbb"
F = "#808080"
MODEL = "#0072B2"
PALE_MODEL = "#56B4E9"
DESCENT = "#c4e3f6"
DELTA = "#009E73"
PLANE = "#efefef"
BALL = "#e6f5f1"
GROUND = ("#ffffff", "#a0a0a0")  # F, from its lowest to its highest
EDGE = "#737373"  # between two greys of the ground
RHO = "#CC79A7"
STEP = "#E69F00"
LEAVING = "#D55E00"
ETA = "#882255"
BEST = "#F0E442"
NEGATIVE, POSITIVE = "#b08a4f", "#8073ac"
SIGNED = LinearSegmentedColormap.from_list("signed", [NEGATIVE, "white", POSITIVE])

# For curves that stand for whole runs or settings, in figures that compare them.
SERIES = (
    ("#332288", "o", "-"),
    ("#999933", "s", "--"),
    ("#882255", "^", "-."),
    ("#44AA99", "D", ":"),
    ("#555555", "v", "-"),
    ("#CC6677", "P", "--"),
)

FONT = "DejaVu Sans"
TEXT_SIZE, TITLE_SIZE = 14, 16  # One point is one pixel: see figure.py.

LINES: dict[str, dict[str, Any]] = {
    "F": {"color": F, "linewidth": 1.0},
    "model": {"color": MODEL, "linewidth": 2.2},
    "edges": {"color": EDGE, "linewidth": 0.7},
    "beyond": {"color": MODEL, "linewidth": 2.0, "linestyle": (0, (1, 1.4))},
    "old model": {"color": MODEL, "linewidth": 1.6, "linestyle": (0, (3, 2))},
    "cut": {"color": MODEL, "linewidth": 1.2, "linestyle": (0, (2, 4))},
    "eta": {"color": ETA, "linewidth": 4.0, "solid_capstyle": "butt"},
    "delta": {"color": DELTA, "linewidth": 3.0},
    "old delta": {"color": DELTA, "linewidth": 1.8, "linestyle": (0, (4, 3))},
    "rho": {"color": RHO, "linewidth": 3.0, "linestyle": (0, (2, 1.5))},
    "bound": {"color": STEP, "linewidth": 2.0, "linestyle": (0, (1, 1.5))},
    "step": {"color": STEP, "linewidth": 4.0},
    "exchange": {"color": LEAVING, "linewidth": 2.0, "linestyle": (0, (2, 2))},
    "path": {"color": INK, "linewidth": 1.5},
    "view": {"color": INK, "linewidth": 1.2, "linestyle": (0, (5, 3))},
    "zero": {"color": INK, "linewidth": 1.5},
    "one": {"color": INK, "linewidth": 1.5, "linestyle": (0, (3, 2))},
    "degenerate": {"color": INK, "linewidth": 3.0, "linestyle": (0, (4, 1, 1, 1))},
    "guide": {"color": FAINT, "linewidth": 1.0},
}

# These are no darker than the ground, so they have a thin edge of ink: a contrast of over 3 to 1.
CASED = ("delta", "old delta", "rho", "bound", "step", "lens step")
CASING = 0.7  # pixels, on each side

AREAS: dict[str, dict[str, Any]] = {
    "ground": {"colours": "#c0c0c0"},
    "descent": {"colours": DESCENT},
    "plane": {"colours": PLANE, "edgecolors": F, "linewidths": 1},
    "patch": {"colours": PALE_MODEL},
    "level": {"colours": PALE_MODEL},
    "negative": {"colours": "#dccbb1", "edgecolors": "#80602c", "hatch": r"\\"},  # on paper
    "unsampled": {"colours": "white", "edgecolors": F, "hatch": ".."},
    "undefined": {"colours": "white", "edgecolors": F, "hatch": "//"},
}


class Mark(NamedTuple):
    marker: str
    size: float
    fill: str
    edge: str


MARKS = {
    "point": Mark("o", 10, INK, "white"),
    "off plane": Mark("o", 13, "white", INK),
    "best": Mark("*", 22, BEST, INK),
    "trial": Mark("D", 11, STEP, INK),
    "untried": Mark("D", 10, "white", STEP),
    "predicted": Mark("o", 8, MODEL, "white"),
    "leaving": Mark("X", 16, LEAVING, "white"),
    "left": Mark("X", 13, "white", LEAVING),
    "failed": Mark("s", 16, "none", INK),
    "at fault": Mark("o", 26, "none", INK),
    "remote": Mark(">", 13, INK, "white"),
    "start": Mark("o", 8, "white", INK),
    "no update": Mark("|", 9, F, F),
    "minimizer": Mark("P", 11, "white", INK),
    "tag": Mark("s", 1, "white", "none"),  # paper for a name, or the letters themselves
}
