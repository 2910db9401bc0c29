"""PDF, with one vector page for each frame."""

from pathlib import Path

from matplotlib import rc_context
from matplotlib.backends.backend_pdf import PdfPages

from .production import Production


def write_pdf(production: Production, path: Path) -> None:
    metadata = {"Title": production.title or "", "CreationDate": None}
    with rc_context({"pdf.fonttype": 42}), PdfPages(path, metadata=metadata) as pages:
        for _, canvas in production.sheets():
            pages.savefig(canvas.figure, facecolor="white")
