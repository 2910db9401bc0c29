"""PDF, with one vector page for each frame."""

from pathlib import Path
from typing import Any

from matplotlib import rcParams
from matplotlib.backends.backend_pdf import PdfPages

from lfn_viz.views.film import Film

_TRUE_TYPE = 42  # matplotlib's code for TrueType fonts, which other programs handle best

# These, and the options of savefig below, would otherwise be the user's.
_SETTINGS: Any = {
    "pdf.fonttype": _TRUE_TYPE,
    "pdf.use14corefonts": False,  # They have no Greek.
    "pdf.inheritcolor": False,
    "pdf.compression": 6,
}


def write_pdf(film: Film, path: Path) -> None:
    # `rc_context` would put back every setting, even one that a user's panel has changed.
    theirs = {key: rcParams[key] for key in _SETTINGS}
    rcParams.update(_SETTINGS)
    try:
        with PdfPages(path, metadata={"Title": film.title or "", "CreationDate": None}) as pages:
            for canvas in film.canvases():
                whole = canvas.figure.bbox_inches.frozen()
                pages.savefig(
                    canvas.figure,
                    bbox_inches=whole,
                    dpi="figure",
                    edgecolor="auto",
                    transparent=False,
                )
    finally:
        rcParams.update(theirs)
