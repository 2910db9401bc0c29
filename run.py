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
ENVIRONMENT = (ROOT / ".venv").resolve()
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
PIP = PYTHON.with_stem("pip")
TESTED_VERSIONS = "tested-versions.txt"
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


def pip_installs(*arguments: str) -> bool:
    command = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    return subprocess.run([*command, *arguments], cwd=ROOT).returncode == 0


def version_of(program: Path) -> str:
    """What a program says of its version, or nothing if it cannot run."""
    plain = {**os.environ, "PYTHONIOENCODING": "utf-8", "PYTHONPATH": ""}
    try:
        answer = subprocess.run([program, "--version"], capture_output=True, env=plain)
    except OSError:
        return ""
    return answer.stdout.decode(errors="replace")


def has_its_python() -> bool:
    """Does it run, and in the version for which .venv keeps its libraries?"""
    version = version_of(PYTHON).removeprefix("Python ").rpartition(".")[0]  # such as 3.11
    libraries = "Lib" if os.name == "nt" else f"lib/python{version}"
    return bool(version) and (ENVIRONMENT / libraries).exists()


def mend_environment() -> list[str]:
    """Returns any further arguments that pip needs, to finish the mending."""
    if os.path.normcase(ENVIRONMENT) in os.path.normcase(version_of(PIP)):  # pip names its folder.
        return []
    if ENVIRONMENT.exists():
        if not has_its_python():
            why = "the Python that made it has been upgraded or removed"
        elif PIP.exists():
            why = "its folder has been moved or renamed"
        else:  # as when uv made it
            call("ensurepip", "--default-pip")
            return []
        print(f"Rebuilding .venv, since {why}. Your notebooks are not touched.", flush=True)
    if Path(sys.prefix).resolve() == ENVIRONMENT:  # This program runs from it, so it must stay.
        call("ensurepip")
        return ["--force-reinstall", "pip"]  # which writes every program in it anew
    venv.create(ENVIRONMENT, clear=True, with_pip=True, symlinks=os.name != "nt")
    return []


def install(extras: str) -> None:
    """Does nothing if .venv is sound, and the same has been installed from the same lists."""
    mending = mend_environment()
    lists = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", TESTED_VERSIONS))
    wanted = hashlib.sha256(lists).hexdigest()
    if not mending and (ENVIRONMENT / f"installed{extras}-{wanted}").exists():
        return
    print("Installing into .venv. This takes a minute or two, once.", flush=True)
    for stale in ENVIRONMENT.glob("installed*"):
        stale.unlink()
    package = [*mending, "--editable", f".{extras}"]
    if not pip_installs(*package, "--constraint", TESTED_VERSIONS, "--only-binary=:all:"):
        print("The tested versions cannot be had for this Python. Trying the newest.", flush=True)
        if not pip_installs(*package, "--prefer-binary"):
            sys.exit("Nothing could be installed. Check the network, and run this again.")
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
