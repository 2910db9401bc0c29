"""`lfn-viz lab`: copy the lessons to a folder and open JupyterLab there."""

import argparse
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

from .copies import renew_copies
from .shipped import ORIGINALS, committed_files, lessons, present_files, trust

_FOLDER = "lfn-lessons"
_JUPYTER_CONFIG = Path(__file__).with_name("jupyter")  # It switches on player/saving.py.


def add_to(subparsers: Any) -> None:
    parser = subparsers.add_parser("lab", help="copy the lessons to a folder and open JupyterLab")
    parser.epilog = "Any other option, such as --port, passes to Jupyter with all that follows it."
    parser.add_argument("folder", nargs="?", default=_FOLDER, help="default: %(default)s")
    parser.add_argument("--copy-only", action="store_true", help="do not start JupyterLab")
    parser.set_defaults(run=run)


def run(given: argparse.Namespace) -> int:
    folder = Path(given.folder).expanduser()
    if folder.is_file():
        raise NotADirectoryError(f"{folder} is a file, not a folder")
    if folder.resolve().is_relative_to(ORIGINALS.resolve()):  # Work there would stop `git pull`.
        folder = ORIGINALS.with_name(_FOLDER)
    renew_copies(folder, committed_files(only_published=True))
    published = committed_files() or present_files()  # A download is trusted as its code is.
    for lesson in lessons():
        try:
            if lesson.name in published:
                trust(lesson, published[lesson.name])
        except Exception as error:  # Jupyter's database can refuse in many ways.
            print(f"Jupyter could not be told to trust {lesson.name}: {error}")
    print(f"Your lessons are in {folder}", flush=True)
    return 0 if given.copy_only else _run_jupyter(_jupyter_command(given.for_jupyter), folder)


def _jupyter_command(options: list[str]) -> list[str]:
    first_lesson = f"--LabApp.default_url=/lab/tree/{lessons()[0].name}"
    command = [sys.executable, "-m", "jupyterlab", first_lesson, *options]
    if os.name == "posix" and os.geteuid() == 0 and "--allow-root" not in options:
        print("You are root, so JupyterLab and your notebooks will run as root.", flush=True)
        command.append("--allow-root")
    return command


def _run_jupyter(command: list[str], folder: Path) -> int:
    """With this Python first on the PATH, so that kernels and terminals find the package."""
    environment = os.environ | {
        "PATH": _joined(Path(sys.executable).parent, os.getenv("PATH")),
        "JUPYTER_CONFIG_PATH": _joined(os.getenv("JUPYTER_CONFIG_PATH"), _JUPYTER_CONFIG),
    }
    jupyter = subprocess.Popen(command, cwd=folder, env=environment)
    while True:
        with suppress(KeyboardInterrupt):  # Ctrl-C is for Jupyter, which asks before it shuts down.
            return jupyter.wait()


def _joined(*folders: Path | str | None) -> str:
    """A search path, in which the first folder wins."""
    return os.pathsep.join(str(folder) for folder in folders if folder)
