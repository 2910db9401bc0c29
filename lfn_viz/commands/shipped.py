"""The lessons that come with the package, and Jupyter's trust in them.

Jupyter shows no widget in a saved notebook while any cell holds an output that it does not trust.
So a lesson that has been run only in part needs its stored outputs to be trusted too.
"""

import hashlib
import json
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
# In a clone the lessons are also the student's working copies, so they cannot vouch for themselves.
DIGESTS = Path(__file__).with_name("shipped.json")


def lessons() -> list[Path]:
    """The notebooks that a wheel carries, or else those of the checkout."""
    for folder in (_PACKAGE / "notebooks", _PACKAGE.parent / "notebooks"):
        if found := sorted(folder.glob("[0-9]*.ipynb")):
            return found
    raise FileNotFoundError("this installation has no lessons; install the package again")


def digest_of(content: bytes) -> str:
    """It ignores the line ends, which git changes on Windows."""
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()


def trust_unchanged_lessons() -> None:
    """Jupyter's signatures are of content, so this serves every exact copy, and nothing else."""
    import nbformat  # slow to import, and of no use to the other commands
    from jupyter_core.paths import jupyter_data_dir
    from nbformat.sign import NotebookNotary

    shipped = json.loads(DIGESTS.read_text(encoding="utf-8"))
    Path(jupyter_data_dir()).mkdir(mode=0o700, parents=True, exist_ok=True)
    notary = NotebookNotary(data_dir=jupyter_data_dir())
    try:
        for lesson in lessons():
            content = lesson.read_bytes()
            if digest_of(content) == shipped.get(lesson.name):
                notary.sign(nbformat.reads(content.decode(), as_version=4))
    finally:
        notary.store.close()
