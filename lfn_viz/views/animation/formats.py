"""Choose a writer by the extension."""

import os
from pathlib import Path

from lfn_viz.files import draft_of

from .gif import write_gif
from .mp4 import write_mp4
from .page import write_page
from .pdf import write_pdf
from .production import Production

WRITERS = {".gif": write_gif, ".mp4": write_mp4, ".html": write_page, ".pdf": write_pdf}


def checked_path(given: str | os.PathLike[str]) -> Path:
    path = Path(given).expanduser()
    if path.suffix.lower() not in WRITERS:
        raise ValueError(f"path must end in one of {', '.join(WRITERS)}; got {str(given)!r}")
    if not path.parent.is_dir():
        raise FileNotFoundError(f"the folder {str(path.parent)!r} does not exist")
    if path.is_dir():
        raise IsADirectoryError(f"{str(path)!r} is a folder")
    return path


def save(production: Production, path: Path) -> None:
    write = WRITERS[path.suffix.lower()]
    if len(production.films) > 1 and write is not write_page:
        raise ValueError(f"only .html can hold several runs; got {path.suffix}")
    with draft_of(path) as draft:
        write(production, draft)
