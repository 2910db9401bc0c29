"""Set up a private environment in .venv, then open the lessons or run the checks.

python run.py          opens JupyterLab in lfn-lessons. Options such as --port pass to Jupyter
python run.py test     runs ruff, mypy, pytest, the browser tests and nbval
python run.py refresh  runs the lessons and stores their outputs
"""

import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = (ROOT / ".venv").resolve()
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
# It says where .venv was last installed, and what. While an install is under way, it is empty.
STAMP = ENVIRONMENT / "installed"
TESTED_VERSIONS = "tested-versions.txt"
TOOLS = "[test]"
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


def its_python_imports(module: str) -> bool:
    try:
        done = subprocess.run([PYTHON, "-I", "-c", f"import {module}"], capture_output=True)
    except OSError:
        return False
    return done.returncode == 0


def mend_environment(has_moved: bool) -> None:
    """Give .venv a Python and a pip. No package is deleted, so a false alarm costs only time."""
    is_in_use = Path(sys.prefix).resolve() == ENVIRONMENT
    if not is_in_use and (has_moved or not its_python_imports("sys")):
        for link in filter(Path.is_symlink, PYTHON.parent.glob("python*")):
            link.unlink()  # venv would keep one that leads nowhere.
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    elif not its_python_imports("pip"):  # as when uv made it
        call("ensurepip", "--default-pip")


def forget_half_installed_packages() -> None:
    """pip renames a package to ~name as it removes it, and writes the new one's RECORD last."""
    for libraries in list(ENVIRONMENT.glob("**/site-packages")):
        unrecorded = [p for p in libraries.glob("*.dist-info") if not (p / "RECORD").exists()]
        for folder in {*unrecorded, *libraries.glob("~*/")}:
            shutil.rmtree(folder, ignore_errors=True)


def install(extras: str) -> None:
    """Does nothing if .venv works here, and the same has been installed from the same lists."""
    place = hashlib.sha256(bytes(ENVIRONMENT)).hexdigest()
    lists = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", TESTED_VERSIONS))
    wanted = f"{place} {hashlib.sha256(lists).hexdigest()} "
    stamp = STAMP.read_text() if STAMP.exists() else ""
    works_here = stamp.startswith(place) and its_python_imports("pip")
    if works_here and stamp.startswith(wanted + extras):
        return
    is_environment = STAMP.exists() or PYTHON.exists() or (ENVIRONMENT / "pyvenv.cfg").exists()
    if any(ENVIRONMENT.glob("*")) and not is_environment:
        sys.exit(f"There is no {PYTHON}. Rename or delete .venv, and run this again.")

    print("Installing into .venv. This takes a minute or two, once.", flush=True)
    if STAMP.exists() and not stamp:
        forget_half_installed_packages()
    ENVIRONMENT.mkdir(exist_ok=True)
    STAMP.write_text("")
    if stamp.endswith(TOOLS):
        extras = TOOLS
    package = ["--editable", f".{extras}"]
    if not works_here:
        mend_environment(has_moved=bool(stamp) and not stamp.startswith(place))
        package += ["--force-reinstall", "pip"]  # Each program in .venv holds the folder's path.
    if not pip_installs(*package, "--constraint", TESTED_VERSIONS, "--only-binary=:all:"):
        print("pip could not install the tested versions. Trying the newest.", flush=True)
        if not pip_installs(*package, "--prefer-binary"):
            if works_here:
                STAMP.write_text(stamp)  # pip was not interrupted, so the old packages serve.
            sys.exit(
                "Nothing could be installed, and pip says why above. Mend that, and try again."
            )
    STAMP.write_text(wanted + extras)


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("lfn_viz needs Python 3.11 or later.")
    if arguments == ["test"]:
        install(TOOLS)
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
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit("Interrupted. Run this again to finish installing.")
