"""The README's first command, environment.yml, and the wheel in a new environment."""

import json
import os
import re
import shutil
import subprocess
import sys
import time
import tomllib
import urllib.request
import venv
import warnings
from contextlib import suppress
from pathlib import Path

import nbformat
import numpy as np
import psutil
import pytest
import yaml
from matplotlib import MatplotlibDeprecationWarning as MatplotlibWarning
from nbclient import NotebookClient
from PIL import Image

import lfn_viz as lfn

ROOT = Path(__file__).parents[1]


def test_environment_file_agrees_with_pyproject():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    environment = yaml.safe_load((ROOT / "environment.yml").read_text())
    python = project["requires-python"].replace(">=", "python=")  # Binder reads no other form.
    without_qt = [name.replace("matplotlib", "matplotlib-base") for name in project["dependencies"]]
    wanted = [python, *without_qt, "nbval", "pytest", "pip", {"pip": ["-e ."]}]
    assert environment["dependencies"] == wanted
    assert environment["channels"] == ["conda-forge"]


@pytest.mark.skipif(os.name == "nt", reason="CI is a shell script")
@pytest.mark.parametrize("manager", ["micromamba", "conda", None])
def test_ci_tests_the_lessons_in_the_conda_environment_or_says_that_it_cannot(manager, tmp_path):
    for program in ("dirname", "mktemp", "rm"):
        (tmp_path / program).symlink_to(shutil.which(program))
    for program in filter(None, ("chromium", "python", manager)):
        (tmp_path / program).write_text(f'#!/bin/sh\necho {program} "$@"\n')
        (tmp_path / program).chmod(0o755)
    command = [shutil.which("bash"), ROOT / ".ci/run"]
    said = subprocess.check_output(command, env={"PATH": str(tmp_path)}, text=True).splitlines()
    assert said[0] == "python run.py test"
    if manager:
        assert re.fullmatch(rf"{manager} env create .* --file environment.yml", said[1])
        assert re.fullmatch(rf"{manager} run .* pytest --nbval notebooks", said[2])
    else:
        assert said[1].startswith("Skipped")


# On Windows, zmq says that it has started a thread for nbclient's event loop. No harm follows.
@pytest.mark.filterwarnings("ignore:Proactor event loop:RuntimeWarning")
def test_the_guides_cell_for_a_hub_copies_the_lessons(tmp_path):
    guide = (ROOT / "docs/setting-up.md").read_text(encoding="utf-8")
    cell = nbformat.v4.new_code_cell(re.search(r"`(!lfn-viz [^`]*)`", guide)[1])
    path = os.pathsep.join([str(Path(sys.executable).parent), os.defpath])  # as a hub's server has
    client = NotebookClient(nbformat.v4.new_notebook(cells=[cell]), kernel_name="python3")
    client.execute(cwd=str(tmp_path), env=os.environ | {"PATH": path})
    assert (tmp_path / "lfn-lessons/01_first_walkthrough.ipynb").exists()


def test_refresh_stores_a_players_picture_and_no_widget(tmp_path):
    cell = nbformat.v4.new_code_cell("import lfn_viz as lfn\nlfn.sandbox()")
    book = tmp_path / "book.ipynb"
    nbformat.write(nbformat.v4.new_notebook(cells=[cell], metadata={"widgets": {}}), book)
    subprocess.run([sys.executable, "-m", "tools.refresh_lessons", book], cwd=ROOT, check=True)
    refreshed = nbformat.read(book, 4)
    assert "widgets" not in refreshed.metadata
    assert set(refreshed.cells[0].outputs[0].data) == {"image/png", "text/plain"}


@pytest.mark.skipif(os.name == "nt", reason="there a link needs a privilege")
@pytest.mark.skipif(Path(sys.prefix) != ROOT / ".venv", reason="needs `python run.py test`'s .venv")
def test_the_first_command_of_the_readme_serves_lesson_one(tmp_path):
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    program, *arguments = re.search(r"```sh\n([^#\n]*)", readme)[1].split()
    assert program == "python"
    (clone := tmp_path / "clone").mkdir()  # so that the developer's own lfn-lessons is left alone
    for name in ("run.py", "pyproject.toml", "tested-versions.txt"):
        shutil.copy(ROOT / name, clone)
    (clone / ".venv").symlink_to(ROOT / ".venv")
    (tmp_path / "jupyter_lab_config.py").write_text("c.LabApp.open_browser = False")
    private = {"JUPYTER_CONFIG_DIR": str(tmp_path), "JUPYTER_RUNTIME_DIR": str(tmp_path)}
    with (log := tmp_path / "log").open("w") as file:
        command, environment = [sys.executable, *arguments], os.environ | private
        process = psutil.Popen(command, cwd=clone, env=environment, stdout=file, stderr=file)
    try:
        deadline = time.monotonic() + 120
        while not list(tmp_path.glob("jpserver-*.html")):  # written after the .json
            assert process.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.1)
        server = json.loads(next(tmp_path.glob("jpserver-*.json")).read_text())
        assert Path(server["root_dir"]).samefile(clone / "lfn-lessons")
        assert server["hostname"] in ("localhost", "127.0.0.1")
        fetch = urllib.request.build_opener(urllib.request.ProxyHandler({})).open
        address = f"{server['url']}api/contents/01_first_walkthrough.ipynb?content=0"
        with fetch(f"{address}&token={server['token']}", timeout=60) as answer:
            assert json.load(answer)["type"] == "notebook"
        with pytest.raises(OSError, match="403"):
            fetch(address, timeout=60)
    finally:
        family = [process, *process.children(recursive=True)] if process.poll() is None else []
        for each in family:
            with suppress(psutil.NoSuchProcess):  # On Windows, a launcher takes its child with it.
                each.kill()
        process.wait()


@pytest.mark.skipif(not os.environ.get("CI"), reason="downloads every dependency; set CI=true")
def test_the_wheel_works_in_a_new_environment_outside_the_checkout(tmp_path):
    scripts = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin")
    environment = os.environ | {"PATH": f"{scripts}{os.pathsep}{os.environ['PATH']}"}

    def call(*command):
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    call(sys.executable, "-m", "build", "--outdir", tmp_path, ROOT)
    venv.create(tmp_path / "env", with_pip=True)
    call(scripts / "python", "-m", "pip", "install", "--no-compile", *tmp_path.glob("*.whl"))
    assert str(tmp_path) in call(
        scripts / "python", "-c", "import lfn_viz; print(lfn_viz.__file__)"
    )

    assert list((tmp_path / "env").rglob(f"lfn_viz-{lfn.__version__}.dist-info"))
    assert list((tmp_path / "env").rglob("commands/jupyter/jupyter_server_config.d/lfn_viz.json"))
    call(scripts / "lfn-viz", "lab", "course", "--copy-only")
    copied = sorted(path.name for path in tmp_path.glob("course/*.ipynb"))
    assert copied == sorted(path.name for path in ROOT.glob("notebooks/*.ipynb"))
    for lesson in (copied[0], copied[7]):  # Lesson 8 reads the stored results.
        call(scripts / "jupyter", "execute", f"course/{lesson}")
    assert "already signed" in call(scripts / "jupyter", "trust", f"course/{copied[3]}")
    call(scripts / "python", "-m", "pip", "install", "--no-compile", "nbval")
    stored = nbformat.v4.new_output("stream", text="≈ 1.5 values\n")
    cell = nbformat.v4.new_code_cell("print('≈ 2.5 values')", outputs=[stored], execution_count=1)
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), tmp_path / "course/mine.ipynb")
    assert "1 passed" in call(scripts / "pytest", "--nbval", "course/mine.ipynb")
    for kind in ("gif", "html"):
        call(scripts / "lfn-viz", "animate", "rosenbrock", f"out.{kind}", "--last", "3")
    with Image.open(tmp_path / "out.gif") as gif:
        assert gif.n_frames == 3
    assert "class Player" in (tmp_path / "out.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "category", [DeprecationWarning, PendingDeprecationWarning, FutureWarning, MatplotlibWarning]
)
def test_a_deprecated_call_of_ours_fails_the_tests(category, monkeypatch):
    def deprecated_ptp(values):
        warnings.warn("ptp will go", category, stacklevel=2)

    monkeypatch.setattr(np, "ptp", deprecated_ptp)
    with pytest.raises(category, match="ptp will go"):
        lfn.minimize(lfn.problems.rosenbrock)
