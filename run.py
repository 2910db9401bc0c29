"""Set up a private environment in .venv, then open the lessons or run the checks.

python run.py          opens JupyterLab on lesson 1. Options such as --port pass to Jupyter
python run.py test     runs ruff, mypy, pytest, the browser tests and nbval
python run.py refresh  runs the lessons and stores their outputs
"""

import hashlib
import os
import re
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = (ROOT / ".venv").resolve()
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
PIP = PYTHON.with_stem("pip")
SETTINGS = ENVIRONMENT / "pyvenv.cfg"
# These files outlast an install that is interrupted: the first, or any.
BEING_MADE = ENVIRONMENT / "being-made"
BEING_CHANGED = ENVIRONMENT / "being-changed"
# A path follows "#!", or "exec" if it is long or has a space.
MADE_FOR = re.compile(rb"""(?:#!|'exec' )["']?([^"\r\n]+)[/\\](?:bin|Scripts)[/\\]python""")
# After an upgrade, Python looks for them in a folder of another name.
FINDS_ITS_LIBRARIES = "import os, sysconfig; print(os.path.isdir(sysconfig.get_path('purelib')))"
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


def answer_of_its_python(code: str) -> str:
    """What the Python in .venv prints. Nothing, if it cannot run."""
    try:
        done = subprocess.run([PYTHON, "-I", "-c", code], capture_output=True)
    except OSError:
        return ""
    return done.stdout.decode(errors="replace").strip()


def has_lost_its_python() -> bool:
    if answer := answer_of_its_python(FINDS_ITS_LIBRARIES):
        return answer == "False"
    home = re.search(rb"^home = (.*?)\r?$", SETTINGS.read_bytes(), re.MULTILINE)
    is_home_gone = home is not None and not Path(os.fsdecode(home[1])).exists()
    return is_home_gone or (PYTHON.is_symlink() and not PYTHON.exists())


def has_moved() -> bool:
    """Each program in .venv holds the path of the folder that it was made for."""
    made_for = MADE_FOR.search(PIP.read_bytes()) if PIP.exists() else None
    return made_for is not None and Path(os.fsdecode(made_for[1])).resolve() != ENVIRONMENT


def reason_to_rebuild() -> str:
    """Only what has been seen counts. That a program in .venv fails is no reason."""
    if BEING_MADE.exists():
        return "its first install did not finish"
    if SETTINGS.exists() and has_lost_its_python():
        return "the Python that made it has been upgraded or removed"
    return "its folder has been moved or renamed" if has_moved() else ""


def make_environment() -> None:
    """In place of all that is there. The mark comes first, since Ctrl-C can come at any moment."""
    ENVIRONMENT.mkdir(exist_ok=True)
    BEING_MADE.touch()
    for path in set(ENVIRONMENT.iterdir()) - {BEING_MADE}:
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        else:
            path.unlink()
    venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")


def mend_environment() -> list[str]:
    """Returns any further arguments that pip needs, to finish the mending."""
    if why := reason_to_rebuild():
        print(f"Rebuilding .venv, since {why}. Your notebooks are not touched.", flush=True)
        if Path(sys.prefix).resolve() == ENVIRONMENT:  # This program runs from it, so it must stay.
            call("ensurepip")
            return ["--force-reinstall", "pip"]  # which writes every program in it anew
    if why or not any(ENVIRONMENT.glob("*")):
        make_environment()
    elif not PYTHON.exists():
        sys.exit(f"There is no {PYTHON}. Rename or delete .venv, and run this again.")
    elif not PIP.exists():  # as when uv made it
        call("ensurepip", "--default-pip")
    return ["--force-reinstall"] if BEING_CHANGED.exists() else []


def install(extras: str) -> None:
    """Does nothing if .venv is sound, and the same has been installed from the same lists."""
    mending = mend_environment()
    lists = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", TESTED_VERSIONS))
    wanted = hashlib.sha256(lists).hexdigest()
    if not mending and (ENVIRONMENT / f"installed{extras}-{wanted}").exists():
        return
    print("Installing into .venv. This takes a minute or two, once.", flush=True)
    BEING_CHANGED.touch()
    package = [*mending, "--editable", f".{extras}"]
    if not pip_installs(*package, "--constraint", TESTED_VERSIONS, "--only-binary=:all:"):
        print("pip could not install the tested versions. Trying the newest.", flush=True)
        if not pip_installs(*package, "--prefer-binary"):
            if not mending:
                BEING_CHANGED.unlink()  # pip was not interrupted, so the old packages serve.
            sys.exit(
                "Nothing could be installed, and pip says why above. Mend that, and try again."
            )
    for stale in ENVIRONMENT.glob("installed*"):
        stale.unlink()
    for done in {"", extras}:
        (ENVIRONMENT / f"installed{done}-{wanted}").touch()
    BEING_MADE.unlink(missing_ok=True)
    BEING_CHANGED.unlink()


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
        call("lfn_viz", "lab", *arguments)
    else:
        sys.exit(__doc__)


if __name__ == "__main__":
    main(sys.argv[1:])
