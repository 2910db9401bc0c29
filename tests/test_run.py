"""run.py with a real .venv. Only the installing and the programs that follow it are left out."""

import ensurepip
import importlib.util
import os
import re
import shutil
import subprocess
import sys
import tomllib
import venv
from importlib.metadata import version
from pathlib import Path

import pytest
from packaging.requirements import Requirement

ROOT = Path(__file__).parents[1]
IN_UTF_8 = {"PYTHONIOENCODING": "utf-8", "PYTHONPATH": ""}


class Clone:
    """A folder with run.py in it. `start` runs that, and `installs` holds what pip was asked."""

    def __init__(self, folder):
        self.folder = folder
        self.installs = []
        self.has_tested_wheels = True
        self.is_interrupted = False
        self.has_moved = False

    def start(self, *arguments):
        """Returns the modules that it would have called."""
        spec = importlib.util.spec_from_file_location("run", self.folder / "run.py")
        self.run = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(self.run)
        called, really_call = [], self.run.call

        def call(module, *options):
            called.append(module)
            if module == "ensurepip":
                really_call(module, *options)

        def pip_installs(*options):
            called.append("pip")
            self.installs.append(" ".join(options))
            if self.is_interrupted:
                raise KeyboardInterrupt
            if "--force-reinstall" in options:  # as pip would, for its own program
                self.renew_pips_program()
            return self.has_tested_wheels or "--constraint" not in options

        self.run.call, self.run.pip_installs = call, pip_installs
        self.run.main(list(arguments))
        return called

    def renew_pips_program(self):
        if self.has_moved:
            (wheel,) = Path(ensurepip.__file__).parent.glob("_bundled/pip-*.whl")
            options = ["--quiet", "--no-index", "--no-compile", "--force-reinstall", wheel]
            subprocess.run([self.run.PYTHON, "-m", "pip", "install", *options], check=True)

    def move(self, how):
        self.has_moved = True
        self.folder = Path(how(self.folder, self.folder.with_name("next term é")))

    @property
    def own_file(self):
        """It stands for a package that the student has added."""
        return self.folder / ".venv/mine"

    def assert_works(self):
        pip = self.run.PYTHON.with_stem("pip")
        said = subprocess.check_output([pip, "--version"], env=os.environ | IN_UTF_8)
        assert str(self.folder).lower() in said.decode().lower()
        assert self.start() == ["lfn_viz"]


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    """Making a .venv is slow. So every clone lies here, and one that has been made is copied."""
    made, really_create = {}, venv.create

    def create(folder, **options):
        key = (folder, *options.items())
        if Path(folder, "pyvenv.cfg").exists():
            return really_create(folder, **options)
        if key in made:
            shutil.copytree(made[key], folder, symlinks=True, dirs_exist_ok=True)
            return
        really_create(folder, **options)
        made[key] = shutil.copytree(folder, tmp_path_factory.mktemp("made") / "v", symlinks=True)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(venv, "create", create)
        yield tmp_path_factory.mktemp("home")


@pytest.fixture
def new_clone(home):
    shutil.rmtree(home, ignore_errors=True)
    (folder := home / "clone").mkdir(parents=True)
    for name in ("run.py", "pyproject.toml", "tested-versions.txt"):
        shutil.copy(ROOT / name, folder)
    return Clone(folder)


@pytest.fixture
def clone(new_clone):
    assert new_clone.start() == ["pip", "lfn_viz"]
    new_clone.own_file.touch()
    return new_clone


def remove_the_python(clone):
    if os.name == "nt":  # The launcher looks for its Python where these settings say.
        (clone.folder / ".venv/pyvenv.cfg").write_text("home = C:\\gone\n")
    else:
        for link in clone.folder.glob(".venv/bin/python*"):
            link.unlink()
            link.symlink_to(clone.folder / "gone")


def upgrade_the_python(clone):
    """The link then leads to a Python that keeps its libraries under another name."""
    if os.name == "nt":  # There an upgrade is a new Python, and the removal of the old one.
        return remove_the_python(clone)
    (libraries,) = clone.folder.glob(".venv/lib/python3.*")
    libraries.rename(libraries.with_name("python3.9"))


def test_it_installs_only_when_something_has_changed(clone):
    assert clone.start() == ["lfn_viz"]
    assert clone.start("test") == ["pip", "ruff", "ruff", "mypy", "pytest"]
    assert clone.start() == ["lfn_viz"]
    for name in ("pyproject.toml", "tested-versions.txt"):
        (clone.folder / name).write_text("changed")
        assert clone.start() == ["pip", "lfn_viz"]
    assert clone.start("--port", "8890") == ["lfn_viz"]
    assert clone.own_file.exists()
    assert not any("--force-reinstall" in each for each in clone.installs[1:])
    assert all("--constraint tested-versions.txt" in each for each in clone.installs)
    for word in ("tset", "--help"):
        with pytest.raises(SystemExit, match=r"python run\.py test"):
            clone.start(word)


@pytest.mark.parametrize(
    "mishap", [remove_the_python, upgrade_the_python, lambda clone: clone.move(shutil.move)]
)
def test_it_recovers_from_a_lost_python_or_a_move_and_deletes_nothing(clone, mishap):
    clone.start("test")
    mishap(clone)
    assert clone.start()[-2:] == ["pip", "lfn_viz"]
    assert clone.installs[-1].startswith("--editable .[test] --force-reinstall pip")
    clone.assert_works()
    assert clone.own_file.exists()
    assert str(clone.folder) in clone.run.PYTHON.with_name("activate").read_text("utf-8")


def test_a_copy_of_the_clone_gets_an_environment_of_its_own(clone):
    original = clone.own_file
    clone.move(lambda old, new: shutil.copytree(old, new, symlinks=True))
    assert clone.start() == ["pip", "lfn_viz"]
    clone.assert_works()
    assert original.exists()


def test_it_never_deletes_the_environment_that_it_runs_from(clone, monkeypatch):
    clone.move(shutil.move)
    monkeypatch.setattr(sys, "prefix", str(clone.folder / ".venv"))
    assert clone.start() == ["pip", "lfn_viz"]
    assert clone.installs[-1].startswith("--editable . --force-reinstall pip")
    assert clone.own_file.exists()


def test_it_adds_pip_to_uvs_environment_and_takes_the_newest_versions_if_it_must(new_clone, capsys):
    venv.create(new_clone.folder / ".venv", symlinks=os.name != "nt")
    new_clone.own_file.touch()
    new_clone.has_tested_wheels = False
    assert new_clone.start() == ["ensurepip", "pip", "pip", "lfn_viz"]
    assert "Trying the newest" in capsys.readouterr().out
    assert "--constraint" not in new_clone.installs[-1]
    assert new_clone.own_file.exists()
    new_clone.assert_works()


def test_a_pip_that_cannot_run_shows_its_own_error_and_costs_nothing(clone, tmp_path):
    (settings := tmp_path / "pip.conf").write_text("this is no section")
    (clone.folder / "pyproject.toml").write_text("changed")
    before = sorted(clone.own_file.parent.iterdir()), clone.run.STAMP.read_text()
    environment = os.environ | {"PIP_CONFIG_FILE": str(settings)}
    command = [sys.executable, clone.folder / "run.py"]
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert done.returncode
    assert "pip.conf" in done.stdout + done.stderr
    assert (sorted(clone.own_file.parent.iterdir()), clone.run.STAMP.read_text()) == before


def test_a_folder_that_is_no_environment_is_left_alone(new_clone):
    new_clone.own_file.parent.mkdir()
    new_clone.own_file.touch()
    with pytest.raises(SystemExit, match="Rename or delete"):
        new_clone.start()
    assert list(new_clone.own_file.parent.iterdir()) == [new_clone.own_file]


def test_a_first_install_that_did_not_finish_is_done_again(new_clone, monkeypatch):
    def interrupt(folder, **options):
        venv.EnvBuilder(symlinks=options["symlinks"]).create(folder)  # all but pip
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(venv, "create", interrupt)
        new_clone.start()
    new_clone.is_interrupted = True
    with pytest.raises(KeyboardInterrupt):
        new_clone.start()
    (libraries,) = new_clone.folder.glob(".venv/[Ll]ib/**/site-packages")
    (half_written := libraries / "numpy-2.0.dist-info").mkdir()
    (half_removed := libraries / "~cipy").mkdir()

    new_clone.is_interrupted = False
    assert new_clone.start() == ["pip", "lfn_viz"]
    assert not half_written.exists() and not half_removed.exists()
    new_clone.assert_works()


def test_a_later_install_that_did_not_finish_is_done_again_and_deletes_nothing(clone):
    clone.is_interrupted = True
    with pytest.raises(KeyboardInterrupt):
        clone.start("test")
    clone.is_interrupted = False
    assert clone.start() == ["pip", "lfn_viz"]
    assert "--force-reinstall" in clone.installs[-1]
    assert clone.own_file.exists()
    clone.assert_works()


def pins():
    lines = (ROOT / "tested-versions.txt").read_text().splitlines()
    return [Requirement(line) for line in lines if not line.startswith("#")]


def test_each_dependency_and_tool_has_a_tested_minor_version_and_no_upper_bound():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    wanted = project["dependencies"] + project["optional-dependencies"]["test"]
    assert [pin.name for pin in pins()] == sorted(Requirement(each).name for each in wanted)
    assert all(re.fullmatch(r"==\d+\.\d+\.\*", str(pin.specifier)) for pin in pins())
    assert not re.search("[<~!]|==", " ".join(wanted))


@pytest.mark.skipif(not os.environ.get("CI"), reason="another Python may have had to take others")
def test_the_tested_versions_are_those_that_ci_tests():
    assert [str(pin) for pin in pins() if version(pin.name) not in pin.specifier] == []
