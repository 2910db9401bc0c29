"""The commands under "Handing out" in docs/teaching.md, as they are typed there."""

import os
import re
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

import lfn_viz as lfn
from lfn_viz.commands.shipped import lessons
from lfn_viz.player.saving import store_stand_ins

GUIDE = Path(__file__).parents[2] / "docs/teaching.md"
# Two lessons keep the test quick. test_lessons.py holds the others to the same tags.
SAMPLE = [lessons()[4], lessons()[10]]
each_lesson = pytest.mark.parametrize("path", SAMPLE, ids=lambda path: path.stem)


def run_and_save_a_player(path):
    data, metadata = lfn.sandbox()._repr_mimebundle_()
    output = nbformat.v4.new_output("display_data", data, metadata=metadata)
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(outputs=[output])])
    store_stand_ins({"type": "notebook", "content": notebook})
    nbformat.write(notebook, path)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    section = GUIDE.read_text(encoding="utf-8").split("## Handing out")[1].split("\n## ")[0]
    copy, homework, pages = re.findall(r"```sh\n(.*)\n```", section)

    def call(command):
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        environment = os.environ | {"PATH": path}
        return subprocess.run(command, shell=True, cwd=folder, env=environment).returncode

    assert call(copy) == 0
    for path in set(lessons()) - set(SAMPLE):
        (folder / "handouts" / path.name).unlink()
    run_and_save_a_player(folder / "handouts/mine.ipynb")
    assert call(homework) == call(pages) == 0
    assert call(homework) != 0  # It would overwrite any answers.
    return folder


@each_lesson
def test_homework_is_the_lesson_without_solutions_and_claims(folder, path):
    *lesson, claims = nbformat.read(path, 4).cells
    homework = folder / "homework" / path.name
    wanted = [cell for cell in lesson if "<summary>Solution" not in cell.source]
    assert "assert " in claims.source
    assert len(wanted) < len(lesson)
    assert nbformat.read(homework, 4).cells == wanted  # So it runs, as the lesson does.
    assert not re.search('<summary>Hint|"wrong":', homework.read_text(encoding="utf-8"))


@each_lesson
def test_a_page_has_every_picture_and_closed_folds_but_no_claims(folder, path):
    lesson = path.read_text(encoding="utf-8")
    page = (folder / "pages" / f"{path.stem}.html").read_text(encoding="utf-8")
    pictures = lesson.count("iVBORw0KGgo")  # how every PNG begins, in base 64
    assert len(re.findall('<img [^>]*src="data:image/png', page)) == pictures > 0
    assert re.findall("<details.*?>", page) == ["<details>"] * lesson.count("<details>")
    *kept, _claims = nbformat.read(path, 4).cells
    assert re.findall('id="cell-id=(.*?)"', page) == [cell.id for cell in kept]


def test_a_page_of_a_saved_notebook_has_the_players_picture_and_needs_no_widget(folder):
    page = (folder / "pages/mine.html").read_text(encoding="utf-8")
    assert len(re.findall('<img [^>]*src="data:image/png', page)) == 1
    assert "widget-state" not in page
