"""The original lessons, and Jupyter's trust in them.

Jupyter shows no widget in a saved notebook while any cell holds an output that it does not trust.
So a lesson that has been run only in part needs its stored outputs to be trusted too.
"""

import subprocess
from contextlib import closing
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

_PACKAGE = Path(__file__).parents[1]
ORIGINALS = _PACKAGE / "notebooks"  # in a wheel
if not ORIGINALS.exists():
    ORIGINALS = _PACKAGE.with_name("notebooks")


def lessons() -> list[Path]:
    if found := sorted(ORIGINALS.glob("[0-9]*.ipynb")):
        return found
    raise FileNotFoundError(f"there are no lessons in {ORIGINALS}")


def present_files() -> dict[str, bytes]:
    """The lessons and all that lies beside them, such as data, by their paths in that folder."""
    names = (path.relative_to(ORIGINALS) for path in ORIGINALS.rglob("*") if path.is_file())
    return {
        name.as_posix(): (ORIGINALS / name).read_bytes()
        for name in sorted(names)
        if not any(part.startswith((".", "__pycache__")) for part in name.parts)
    }


def committed_files(only_published: bool = False) -> dict[str, bytes]:
    """The same without what has been saved there since the last commit, which may be anyone's.

    only_published: also without the commits that no remote has, which may be a student's answers.
    """
    try:
        commit = "HEAD"
        if only_published and (branches := _git("rev-parse", "--remotes").split()):
            commit = _git("merge-base", "HEAD", *branches).decode().strip()
        archive = ZipFile(BytesIO(_git("archive", "--format=zip", "-0", f"{commit}:notebooks")))
    except (OSError, subprocess.CalledProcessError):  # Without git, only a wheel can vouch.
        return present_files() if ORIGINALS.parent == _PACKAGE else {}
    return {name: archive.read(name) for name in archive.namelist()}


def _git(*words: str | bytes) -> bytes:
    command = ["git", "--git-dir=.git", *words]
    return subprocess.check_output(command, cwd=ORIGINALS.parent, stderr=subprocess.DEVNULL)


def trust(lesson: Path, published: bytes) -> None:
    """Only if it has no output but the published ones. The signature serves every exact copy."""
    import nbformat  # slow to import, and of no use to the other commands
    from jupyter_core.application import JupyterApp
    from nbformat.sign import NotebookNotary

    notebook = nbformat.read(lesson, 4)
    known = [cell.get("outputs") for cell in nbformat.reads(published.decode(), 4).cells]
    if all(cell.outputs in known for cell in notebook.cells if cell.get("outputs")):
        notary = NotebookNotary(data_dir=JupyterApp().data_dir)  # which makes that folder
        with closing(notary.store):
            notary.sign(notebook)
