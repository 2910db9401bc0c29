"""Replace a file only once the new one is whole."""

import os
import secrets
import shutil
import signal
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import current_thread, main_thread

_WRITE_BITS = 0o222


def is_protected(path: Path) -> bool:
    """By its mode, which would not stop root."""
    return not path.stat().st_mode & _WRITE_BITS


def writable_path(given: str | os.PathLike[str], endings: Collection[str] = ()) -> Path:
    """Call it before the work, so that a mistake costs none."""
    path = Path(given).expanduser()
    if endings and path.suffix.lower() not in endings:
        raise ValueError(f"{path} must end in one of {', '.join(endings)}")
    if not os.access(path.parent, os.W_OK):
        raise FileNotFoundError(f"the folder {path.parent} does not exist, or is write-protected")
    if path.exists():
        if is_protected(path):
            raise PermissionError(f"{path} is write-protected")
        path.open("a").close()  # This refuses a folder, and a file that is another's or locked.
    return path


@contextmanager
def draft_of(path: Path) -> Iterator[Path]:
    """A file to write, which takes the place of `path` unless an exception comes first."""
    target = writable_path(path).resolve()
    folder = target.with_name(f".lfn-viz-{secrets.token_hex(4)}")
    draft = folder / path.name
    with _temporary(folder):
        yield draft
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)


@contextmanager
def _temporary(folder: Path) -> Iterator[None]:
    """SIGTERM ends Python without running `finally`, so it gets a handler unless it has one."""

    def remove_and_end(*_: object) -> None:
        shutil.rmtree(folder, ignore_errors=True)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        signal.raise_signal(signal.SIGTERM)

    handles = (
        current_thread() is main_thread() and signal.getsignal(signal.SIGTERM) is signal.SIG_DFL
    )
    folder.mkdir()
    try:
        if handles:
            signal.signal(signal.SIGTERM, remove_and_end)
        yield
    finally:
        shutil.rmtree(folder)
        if handles:
            signal.signal(signal.SIGTERM, signal.SIG_DFL)
