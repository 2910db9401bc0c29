"""Replace a file only once the new one is whole."""

import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def draft_of(path: Path) -> Iterator[Path]:
    """A file to write, which takes the place of `path` unless an exception comes first."""
    target = path.resolve()
    draft = target.with_name(f".lfn-viz-{secrets.token_hex(4)}.part")
    try:
        draft.touch()
    except OSError as error:
        raise type(error)(f"cannot write in {str(target.parent)!r}: {error.strerror}") from None
    try:
        yield draft
        if target.exists():
            shutil.copymode(target, draft)
        _replace_or_keep_beside(draft, target)
    finally:
        draft.unlink(missing_ok=True)


def _replace_or_keep_beside(draft: Path, target: Path) -> None:
    try:
        draft.replace(target)
    except OSError as error:  # as on Windows, while another program has the target open
        kept = target.with_stem(f"{target.stem}-{secrets.token_hex(2)}")
        draft.replace(kept)
        why = f"cannot replace {target} ({error.strerror}). Is it open in another program?"
        raise type(error)(f"{why} The new file is kept as {kept}") from None
