"""PDF, with one vector page for each frame."""

from pathlib import Path

from matplotlib import rc_context
from matplotlib.backends.backend_pdf import PdfPages

from lfn_viz.draw.threads import when_alone

from .frames import Animation

_TRUE_TYPE = 42  # matplotlib's code for TrueType fonts, which other programs handle best


def write_pdf(animation: Animation, path: Path) -> None:
    metadata = {"Title": animation.title or "", "CreationDate": None}
    with (
        when_alone(rc_context({"pdf.fonttype": _TRUE_TYPE})),
        PdfPages(path, metadata=metadata) as pages,
    ):
        for canvas in animation.canvases(animation.layout()):
            pages.savefig(canvas.figure)
