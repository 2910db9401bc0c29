"""`lfn-viz lab`: the student's own folder through upgrades, and what Jupyter is told to trust."""

import os
import random
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbformat.sign import NotebookNotary

from lfn_viz.cli import main
from lfn_viz.commands import copies, lab, shipped

FIRST, SECOND = "01_first.ipynb", "02_second.ipynb"
HERS = Path("lfn-lessons")


def notebook(text, output="<b>1</b>"):
    shown = nbformat.v4.new_output("display_data", {"text/html": output})
    cells = [
        nbformat.v4.new_markdown_cell(text, id="text"),
        nbformat.v4.new_code_cell(outputs=[shown], id="code"),
    ]
    return nbformat.writes(nbformat.v4.new_notebook(cells=cells)).encode()


class Course:
    """Two small lessons, in a clone, or with no git, as in a wheel or a download."""

    def __init__(self, is_clone, capsys):
        self.originals = Path("notebooks").resolve()
        self.is_clone, self.capsys = is_clone, capsys
        self.originals.mkdir()
        self.git("init")
        self.publish(FIRST, notebook("one"))
        self.publish(SECOND, notebook("two"))

    def git(self, *words):
        if self.is_clone:
            command = ["git", "-c", "user.name=test", "-c", "user.email=", *words]
            subprocess.run(command, check=True, capture_output=True)

    def publish(self, name, content):
        (self.originals / name).write_bytes(content)
        self.git("add", f"notebooks/{name}")
        self.git("commit", "--allow-empty", "-m", "Edit")

    def start(self, *words):
        """Returns what it says, apart from the usual last line."""
        assert main(["lab", *words, "--copy-only"]) == 0
        *news, last = self.capsys.readouterr().out.splitlines()
        assert last.startswith("Your lessons are in")
        return news


@pytest.fixture(params=["clone", "wheel"])
def course(request, tmp_path, monkeypatch, capsys):
    if request.param == "clone" and not shutil.which("git"):
        pytest.skip("needs git")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "data"))
    made = Course(request.param == "clone", capsys)
    if request.param == "wheel":
        monkeypatch.setattr(shipped, "_PACKAGE", made.originals.parent)
    for module in (lab, shipped):
        monkeypatch.setattr(module, "ORIGINALS", made.originals)
    return made


in_a_clone = pytest.mark.parametrize("course", ["clone"], indirect=True)
in_a_wheel = pytest.mark.parametrize("course", ["wheel"], indirect=True)


def files(folder=HERS):
    return {path.name: path.read_bytes() for path in folder.glob("[!.]*") if path.is_file()}


def is_trusted(path):
    with NotebookNotary(data_dir="data") as notary:
        return notary.check_signature(nbformat.read(path, 4))


def test_an_upgrade_comes_beside_her_work_is_told_once_and_replaces_the_untouched(course):
    assert course.start() == []
    (HERS / FIRST).write_bytes(answers := notebook("my answers", "run"))
    assert course.start() == []
    for edition in ("second edition", "third edition"):
        course.publish(FIRST, notebook(edition))
        course.publish(SECOND, notebook(f"two, {edition}"))
        (news,) = course.start()
        assert FIRST in news and "01_first-new.ipynb" in news
        assert files() == {
            FIRST: answers,
            "01_first-new.ipynb": notebook(edition),
            SECOND: notebook(f"two, {edition}"),
        }
        assert is_trusted(HERS / "01_first-new.ipynb") and not is_trusted(HERS / FIRST)
        assert course.start() == []

    (HERS / "01_first-new.ipynb").unlink()
    (HERS / SECOND).unlink()
    assert course.start() == []
    assert set(files()) == {FIRST, SECOND}


@in_a_wheel
def test_in_a_folder_with_no_record_only_a_known_original_is_replaced(course, monkeypatch):
    monkeypatch.setattr(copies, "_FIRST_RECORD", copies._digest_of(notebook("old")))
    HERS.mkdir()
    (HERS / FIRST).write_bytes(notebook("old").replace(b"\n", b"\r\n"))
    (HERS / SECOND).write_bytes(notebook("old", "run"))
    assert len(course.start()) == 1
    assert files() == {
        FIRST: notebook("one"),
        SECOND: notebook("old", "run"),
        "02_second-new.ipynb": notebook("two"),
    }


@in_a_clone
@pytest.mark.parametrize("words", [[], ["notebooks"], ["notebooks/within"]])
def test_work_among_the_originals_comes_with_her_and_stays_hers(course, words):
    saved = {
        FIRST: notebook("my answers", "<script>hers</script>"),
        "12_from_a_stranger.ipynb": notebook("free answers", "<script>theirs</script>"),
        "my data.csv": b"1,2",
    }
    for name, content in saved.items():
        (course.originals / name).write_bytes(content)
    (course.originals / "fits").mkdir()
    (course.originals / "fits/été.py").write_text("F = abs")
    course.git("add", "notebooks/12_from_a_stranger.ipynb")
    before = files(course.originals)
    assert course.start(*words) == []
    assert files() == files(course.originals) == before
    assert (HERS / "fits/été.py").read_text() == "F = abs"
    assert [is_trusted(path) for path in sorted(HERS.glob("*.ipynb"))] == [False, True, False]
    assert course.start(*words) == []

    course.git("reset", "--hard")
    assert len(course.start(*words)) == 1
    assert files() == before | {"01_first-new.ipynb": notebook("one")}


@in_a_clone
@pytest.mark.parametrize("her_branch", [[], ["-b", "mine"]])
def test_answers_that_she_has_committed_stay_hers(course, her_branch, monkeypatch):
    lecturers = Path.cwd()
    course.git("clone", ".", "student")
    course.publish(FIRST, notebook("second edition"))
    course.publish(SECOND, notebook("two, second edition"))
    monkeypatch.chdir("student")
    for module in (lab, shipped):
        monkeypatch.setattr(module, "ORIGINALS", Path("notebooks").resolve())
    course.git("checkout", *her_branch)
    Path("notebooks", FIRST).write_bytes(answers := notebook("my answers"))
    course.git("commit", "--all", "-m", "Answer")
    course.git("fetch")  # as an editor does by itself
    assert course.start() == []

    course.git("pull", "--no-rebase", "--no-edit", "--strategy-option=theirs", "origin", "HEAD")
    assert files(Path("notebooks")) == files(lecturers / "notebooks")
    assert len(course.start()) == 1
    assert files() == {
        FIRST: answers,
        "01_first-new.ipynb": notebook("second edition"),
        SECOND: notebook("two, second edition"),
    }


def test_a_write_protected_copy_is_kept_and_stops_nothing(course):
    course.start()
    (HERS / FIRST).chmod(0o444)
    course.publish(FIRST, notebook("second edition"))
    assert len(course.start()) == 1
    assert files()[FIRST] == notebook("one")
    assert files()["01_first-new.ipynb"] == notebook("second edition")


@in_a_clone
@pytest.mark.skipif(os.name == "nt", reason="needs sh")
@pytest.mark.parametrize("has_started", [False, True])
def test_the_guides_way_through_a_refused_pull_loses_nothing(course, has_started, monkeypatch):
    course.git("clone", ".", "student")
    course.publish(FIRST, notebook("second edition"))
    monkeypatch.chdir("student")
    if has_started:
        HERS.mkdir()
        (HERS / FIRST).write_text("later answers")
    Path("notebooks", FIRST).write_text("answers")
    Path("notebooks/mine.ipynb").write_text("my own")
    assert subprocess.run(["git", "pull"]).returncode
    guide = (Path(__file__).parents[2] / "docs/setting-up.md").read_text(encoding="utf-8")
    subprocess.run(["sh", "-ec", re.search(r"```sh\n(mv [^`]*)", guide)[1]], check=True)
    assert files(Path("notebooks")) == files(course.originals)
    kept = {path.read_bytes() for path in HERS.rglob("*.ipynb")}
    assert kept >= {b"answers", b"my own"} and (b"later answers" in kept) == has_started


@pytest.mark.parametrize("course", ["download"], indirect=True)
def test_where_nothing_vouches_for_the_originals_no_copy_is_replaced(course):
    (course.originals / FIRST).write_bytes(answers := notebook("my answers"))
    assert course.start() == []
    assert is_trusted(HERS / SECOND)
    course.publish(FIRST, notebook("second edition"))
    assert len(course.start()) == 1
    assert files()[FIRST] == answers
    assert files()["01_first-new.ipynb"] == notebook("second edition")


def test_a_lecturers_edit_is_trusted_with_no_refresh_and_no_commit(course):
    course.start()
    (course.originals / FIRST).write_bytes(notebook("One, with a new sentence."))
    course.start()
    assert b"new sentence" in files()[FIRST]
    assert is_trusted(HERS / FIRST)


@in_a_clone
def test_a_lesson_that_cannot_be_read_stops_nothing(course):
    (course.originals / FIRST).write_bytes(b"\xff<<<<<<< HEAD")
    assert f"could not be told to trust {FIRST}" in course.start()[-1]
    assert is_trusted(HERS / SECOND)


@in_a_wheel
def test_the_lessons_are_copied_even_if_jupyter_cannot_be_told(course):
    Path("data").touch()
    assert "could not be told to trust" in course.start()[0]
    assert files() == files(course.originals)


@in_a_wheel
@pytest.mark.skipif(os.name == "nt", reason="there a link needs a privilege")
def test_a_dangling_link_or_a_folder_named_as_a_lesson_is_left_alone(course):
    (HERS / SECOND).mkdir(parents=True)
    (HERS / FIRST).symlink_to("gone")
    (course.originals / "03_link.ipynb").symlink_to("gone")
    course.start()
    assert set(files()) == {"01_first-new.ipynb", "02_second-new.ipynb"}
    assert (HERS / FIRST).is_symlink() and not (HERS / "gone").exists()


def test_nothing_of_hers_is_lost_in_any_order_of_edits_upgrades_and_interrupts(course, monkeypatch):
    chance = random.Random(0)
    write_bytes = Path.write_bytes
    monkeypatch.setattr(lab, "trust", lambda lesson, published: None)  # which is slow

    def now_and_then_stop_halfway(path, content):
        if chance.random() < 0.3:
            write_bytes(path, content[:10])
            raise KeyboardInterrupt
        write_bytes(path, content)

    course.start()
    hers = {}
    for event in range(60):
        name = chance.choice([FIRST, SECOND, *files()])
        action = chance.choice(["edit", "delete", "upgrade"])
        if action == "edit":
            hers[name] = notebook(f"answer {event}")
            (HERS / name).write_bytes(hers[name])
        elif action == "delete":
            hers.pop(name, None)
            (HERS / name).unlink(missing_ok=True)
        else:
            course.publish(chance.choice([FIRST, SECOND]), upgrade := notebook(f"edition {event}"))
        with monkeypatch.context() as patch:
            patch.setattr(Path, "write_bytes", now_and_then_stop_halfway)
            main(["lab", "--copy-only"])
        course.start()
        assert hers.items() <= files().items()
        assert action != "upgrade" or upgrade in files().values()
        assert min(map(len, files().values())) > 10
        assert [path.name for path in HERS.glob(".*")] == [".lfn-viz-copies"]


@in_a_wheel
@pytest.mark.skipif(os.name == "nt", reason="there nobody is root")
@pytest.mark.parametrize(
    ("user", "words", "folder", "options"),
    [
        (1000, "", "lfn-lessons", ""),
        (1000, "--port 8890", "lfn-lessons", "--port 8890"),
        (1000, "mine --no-browser --port=8890", "mine", "--no-browser --port=8890"),
        (1000, "notebooks", "lfn-lessons", ""),
        (0, "", "lfn-lessons", "--allow-root"),
        (0, "--allow-root", "lfn-lessons", "--allow-root"),
    ],
)
def test_it_opens_lesson_one_and_leaves_the_token_and_the_address_alone(
    user, words, folder, options, course, monkeypatch, capsys
):
    started, popen = [], subprocess.Popen

    def record(command, cwd, **given):
        if command[0] == "git":
            return popen(command, cwd=cwd, **given)
        started.append((command[1:], cwd.name))
        return popen([sys.executable, "-c", "raise SystemExit(3)"])

    monkeypatch.setattr(subprocess, "Popen", record)
    monkeypatch.setattr(os, "geteuid", lambda: user)
    assert main(["lab", *words.split()]) == 3
    url = f"--LabApp.default_url=/lab/tree/{FIRST}"
    assert started == [(["-m", "jupyterlab", url, *options.split()], folder)]
    assert ("You are root" in capsys.readouterr().out) == (user == 0 and not words)
