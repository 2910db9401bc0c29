"""`lfn-viz lab`: copy the lessons to a folder and open JupyterLab there."""

import argparse
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

from lfn_viz.files import draft_of

from .shipped import lessons, trust_unchanged_lessons

_JUPYTER_CONFIG = Path(__file__).with_name("jupyter")  # It switches on player/saving.py.


def add_to(subparsers: Any) -> None:
    parser = subparsers.add_parser("lab", help="copy the lessons to a folder and open JupyterLab")
    parser.epilog = "Any other option, such as --port, passes to Jupyter with all that follows it."
    parser.add_argument("folder", nargs="?", default="lfn-lessons", help="default: %(default)s")
    parser.add_argument("--copy-only", action="store_true", help="do not start JupyterLab")
    parser.add_argument("--no-browser", action="store_true", help="only print JupyterLab's address")
    parser.set_defaults(run=run)


def copy_lessons(folder: Path) -> None:
    """A notebook that is already there is never touched."""
    folder.mkdir(parents=True, exist_ok=True)
    for lesson in lessons():
        copy = folder / lesson.name
        content = lesson.read_bytes()
        if not os.path.lexists(copy):
            with draft_of(copy) as draft:
                draft.write_bytes(content)
        elif copy.read_bytes() != content:
            print(f"Kept your {copy}. For a fresh copy, rename it and run this again.")
    print(f"The lessons are in {folder}")


def run(given: argparse.Namespace) -> int:
    folder = Path(given.folder).expanduser()
    if folder.is_file():
        raise NotADirectoryError(f"{str(folder)!r} is a file, not a folder")
    copy_lessons(folder)
    try:
        trust_unchanged_lessons()
    except Exception as error:  # Jupyter's database can refuse in many ways, and the lessons run.
        print(f"Jupyter could not be told to trust the lessons: {error}")
    if given.copy_only:
        return 0
    return _run_jupyter(_jupyter_command(given), folder)


def _jupyter_command(given: argparse.Namespace) -> list[str]:
    first_lesson = lessons()[0].name
    command = [sys.executable, "-m", "jupyterlab", f"--LabApp.default_url=/lab/tree/{first_lesson}"]
    if given.no_browser:
        command.append("--no-browser")
    command += given.for_jupyter

    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    if is_root and "--allow-root" not in command:
        print("You are root, so JupyterLab and your notebooks will run as root.", flush=True)
        command.append("--allow-root")
    return command


def _run_jupyter(command: list[str], folder: Path) -> int:
    """With this Python first on the PATH, so that kernels and terminals find the package."""
    environment = os.environ | {
        "PATH": _joined(Path(sys.executable).parent, os.environ.get("PATH")),
        "JUPYTER_CONFIG_PATH": _joined(os.environ.get("JUPYTER_CONFIG_PATH"), _JUPYTER_CONFIG),
    }
    with subprocess.Popen(command, cwd=folder, env=environment) as jupyter:
        while jupyter.poll() is None:
            try:
                jupyter.wait()
            except KeyboardInterrupt:
                continue  # Ctrl-C is for Jupyter, which asks before it shuts down.
    return jupyter.returncode


def _joined(*folders: Path | str | None) -> str:
    """A search path, in which the first folder wins."""
    return os.pathsep.join(str(folder) for folder in folders if folder)
