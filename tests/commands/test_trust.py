"""Jupyter is told to trust the lessons as they were shipped, and nothing else."""

import json
import shutil

import nbformat
import pytest
from nbformat.sign import NotebookNotary

from lfn_viz.cli import main
from lfn_viz.commands import shipped

LESSONS = shipped.lessons()


@pytest.fixture
def is_trusted(tmp_path, monkeypatch):
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "data"))

    def check(path):
        with NotebookNotary(data_dir=str(tmp_path / "data")) as notary:
            return notary.check_signature(nbformat.read(path, 4))

    return check


def add_a_script(path):
    notebook = nbformat.read(path, 4)
    notebook.cells[1].outputs[0].data["text/html"] = "<script>alert(1)</script>"
    nbformat.write(notebook, path)


def test_each_lesson_is_as_it_was_last_refreshed():
    """If this fails, run `python run.py refresh` on the lesson that you have changed."""
    digests = {path.name: shipped.digest_of(path.read_bytes()) for path in LESSONS}
    assert json.loads(shipped.DIGESTS.read_text()) == digests


def test_fresh_copies_are_trusted_and_an_edited_one_is_not(tmp_path, is_trusted):
    (folder := tmp_path / "course").mkdir()
    add_a_script(shutil.copy(LESSONS[0], folder))
    assert main(["lab", str(folder), "--copy-only"]) == 0
    assert [is_trusted(folder / path.name) for path in LESSONS] == [False] + [True] * 10


def test_a_clone_does_not_vouch_for_its_own_files(tmp_path, is_trusted, monkeypatch):
    folder = shutil.copytree(LESSONS[0].parent, tmp_path / "clone/notebooks")
    monkeypatch.setattr(shipped, "_PACKAGE", tmp_path / "clone/lfn_viz")
    edited, from_windows, unreadable, *_ = shipped.lessons()
    assert edited.parent == folder
    add_a_script(edited)
    add_a_script(stranger := shutil.copy(LESSONS[4], folder / "12_from_a_stranger.ipynb"))
    from_windows.write_bytes(b"\r\n".join(from_windows.read_bytes().splitlines()) + b"\r\n")
    unreadable.write_bytes(b"\xff<<<<<<< HEAD")

    assert main(["lab", str(folder), "--copy-only"]) == 0
    assert not is_trusted(edited)
    assert not is_trusted(stranger)
    assert is_trusted(from_windows)


def test_the_lessons_are_copied_even_if_jupyter_cannot_be_told(tmp_path, monkeypatch, capsys):
    (tmp_path / "a file").touch()
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "a file"))
    assert main(["lab", str(tmp_path / "course"), "--copy-only"]) == 0
    assert "could not be told to trust" in capsys.readouterr().out
    assert len(list((tmp_path / "course").iterdir())) == len(LESSONS)
