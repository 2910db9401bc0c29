"""Set up a private environment in .venv, then open the lessons or run the checks.

python run.py          opens JupyterLab on lesson 1. Options such as --port pass to Jupyter
python run.py test     runs ruff, mypy, pytest, the browser tests and nbval
python run.py refresh  runs the lessons and stores their outputs
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
CHECKS = (
    ("ruff", "check", "."),
    ("ruff", "format", "--check", "."),
    ("mypy",),
    ("pytest", "--nbval", "-n2", "--dist=loadfile"),
)


def call(*module_and_arguments: str) -> None:
    path = os.pathsep.join([str(PYTHON.parent), os.environ.get("PATH", "")])
    command = [str(PYTHON), "-m", *module_and_arguments]
    with subprocess.Popen(command, cwd=ROOT, env={**os.environ, "PATH": path}) as process:
        while process.poll() is None:
            try:
                process.wait()
            except KeyboardInterrupt:
                continue  # The child got Ctrl-C too, and Jupyter asks before it shuts down.
    if process.returncode:
        sys.exit(process.returncode)


def install(extras: str) -> None:
    """Does nothing if the same has been installed from the same pyproject.toml."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if PYTHON.exists() and (ENVIRONMENT / f"installed{extras}-{wanted}").exists():
        return
    print("Installing into .venv. This takes a minute or two, once.", flush=True)
    venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    for stale in ENVIRONMENT.glob("installed*"):
        stale.unlink()
    call("pip", "install", "--quiet", "--disable-pip-version-check", "--editable", f".{extras}")
    for done in {"", extras}:
        (ENVIRONMENT / f"installed{done}-{wanted}").touch()


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("lfn_viz needs Python 3.11 or later.")
    if arguments == ["test"]:
        install("[test]")
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Two workers' threads would compete.
        for check in CHECKS:
            call(*check)
    elif arguments[:1] == ["refresh"]:
        install("")
        call("tools.refresh_lessons", *(str(Path(name).resolve()) for name in arguments[1:]))
    elif not arguments or (arguments[0].startswith("--") and arguments[0] != "--help"):
        install("")
        call("lfn_viz", "lab", "notebooks", *arguments)
    else:
        sys.exit(__doc__)


if __name__ == "__main__":
    main(sys.argv[1:])
