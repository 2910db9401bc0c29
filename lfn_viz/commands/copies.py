"""A student's working copies. A file is replaced only if it is exactly a published original."""

import hashlib
import os
from pathlib import Path

from lfn_viz.files import draft_of, is_protected

from .shipped import present_files

# It has a line "digest" for each published original, and a line "digest name" for each file that
# the folder has been given. A folder without one may hold the lessons of version 0.4.0.
_RECORD = ".lfn-viz-copies"
_FIRST_RECORD = (
    "066f5c74ee5cc5d1\ne8df33169f7540fb\na57cb247dbf8f1c1\na743bc80faccfd81\n"
    "e05c29c74f1e4361\nc691e35fe5926c75\n5ded3b2c7b927e57\n57e1e3d0e49dccbe\n"
    "94ebf2802aa1abad\n77dba26b8ce3da12\nd34e2c72954fe062"
)


def renew_copies(folder: Path, published: dict[str, bytes]) -> None:
    """The record comes last, so whatever an interrupt leaves undone is done the next time."""
    record = folder / _RECORD
    old_lines = (record.read_text() if record.exists() else _FIRST_RECORD).splitlines()
    lines = [_digest_of(content) for content in published.values()]
    for name, content in present_files().items():
        copy = folder / name
        digest = _digest_of(content)
        lines.append(f"{digest} {name!a}")
        if lines[-1] not in old_lines or not os.path.lexists(copy):
            _put(content, copy, replaceable=[digest, *old_lines])
    _write("\n".join(lines).encode(), record)


def _put(content: bytes, copy: Path, replaceable: list[str]) -> None:
    """In place of the copy, or beside it if the student has changed or protected that."""
    place = copy
    while os.path.lexists(place):
        is_open = place.is_file() and not is_protected(place)
        if is_open and _digest_of(place.read_bytes()) in replaceable:
            break
        place = place.with_stem(f"{place.stem}-new")
    _write(content, place)
    if place != copy:
        print(f"Your {copy.name} is kept. The new version is beside it, as {place.name}")


def _write(content: bytes, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with draft_of(path) as draft:
        draft.write_bytes(content)


def _digest_of(content: bytes) -> str:
    """It ignores the line ends, which git changes on Windows."""
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()[:16]
