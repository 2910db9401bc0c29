"""The file that `animate` writes: which paths will do, and which writer each one gets."""

from os import PathLike
from pathlib import Path

from lfn_viz.files import draft_of

from .frames import Animation
from .gif import write_gif
from .mp4 import write_mp4
from .page import write_page
from .pdf import write_pdf

FORMATS = (".gif", ".mp4", ".html", ".pdf")
_WRITERS_OF_ONE_RUN = {".gif": write_gif, ".mp4": write_mp4, ".pdf": write_pdf}


def checked_path(given: str | PathLike[str]) -> Path:
    path = Path(given).expanduser()
    if path.suffix.lower() not in FORMATS:
        raise ValueError(f"path must end in one of {', '.join(FORMATS)}; got {str(given)!r}")
    if not path.parent.is_dir():
        raise FileNotFoundError(f"the folder {str(path.parent)!r} does not exist")
    if path.is_dir():
        raise IsADirectoryError(f"{str(path)!r} is a folder")
    return path


def write_file(animations: dict[str, Animation], title: str | None, target: Path) -> None:
    """An existing file stays as it is until the new one is whole."""
    suffix = target.suffix.lower()
    with draft_of(target) as draft:
        if suffix == ".html":
            write_page(animations, title, draft)
        else:
            (animation,) = animations.values()
            _WRITERS_OF_ONE_RUN[suffix](animation, draft)
