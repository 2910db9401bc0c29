"""`pytest --nbval`, typed in any folder, on the lessons and on a teacher's own notebook."""

import re
import subprocess
import sys

import nbformat
import pytest

import lfn_viz as lfn
from _lfn_viz_nbval import RULES
from lfn_viz.cli import main
from lfn_viz.commands.shipped import lessons


def sanitized(text):
    for pattern, replacement in RULES.items():
        text = re.sub(pattern, replacement, text)
    return text


def write_notebook(path, *stored_and_printed):
    cells = []
    for stored, printed in stored_and_printed:
        output = nbformat.v4.new_output("stream", text=f"{stored}\n")
        code = f"print({printed!r})"
        cells.append(nbformat.v4.new_code_cell(code, outputs=[output], execution_count=1))
    nbformat.write(nbformat.v4.new_notebook(cells=cells), path)


def pytest_in(folder, *arguments):
    command = [sys.executable, "-m", "pytest", "-v", "-p", "no:cacheprovider", *arguments]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    return done.stdout


def nbval(folder, *arguments):
    """What became of each cell."""
    return re.findall(r"Cell \d+ (PASSED|FAILED|ERROR)", pytest_in(folder, "--nbval", *arguments))


def test_only_numbers_that_depend_on_the_path_are_ignored():
    text = "≈ 1,204 values, ≈ -1.5e-07, exactly 3"
    assert sanitized(text) == "ABOUT NUMBER values, ABOUT NUMBER, exactly 3"
    own_words = "a radius such as 0.5 is out by only 3, with scale=[1, 2]"
    assert sanitized(own_words) == own_words


def test_the_message_of_a_check_is_compared_by_its_words_and_not_by_its_sizes_or_its_cost():
    noisy = lfn.problems.noisy(lfn.problems.himmelblau, 0.01)
    message = lfn.minimize(noisy, rho_beg=1e-4).message
    for words in ("is not a minimum", "more values, and went on to", "noise of about"):
        assert words in sanitized(message)
    assert re.search(r"\d", message) and not re.search(r"\d", sanitized(message))


@pytest.mark.repeats
def test_a_lesson_passes_from_its_own_folder():
    lesson = lessons()[3]
    assert set(nbval(lesson.parent, lesson.name)) == {"PASSED"}


def test_beside_copied_lessons_only_a_number_without_the_sign_must_be_the_same(tmp_path):
    assert main(["lab", str(tmp_path), "--copy-only"]) == 0
    write_notebook(tmp_path / "mine.ipynb", ("≈ 1.5 values", "≈ 2.5 values"), ("m = 5", "m = 6"))
    assert nbval(tmp_path, "mine.ipynb") == ["PASSED", "FAILED"]


def test_a_users_own_settings_stay_and_their_rules_apply_too(tmp_path):
    settings = "[pytest]\naddopts = --nbval-sanitize-with=mine.cfg\n"
    (tmp_path / "pytest.ini").write_text(settings)
    (tmp_path / "mine.cfg").write_text("[times]\nregex: [\\d.]+ m?s\nreplace: TIME\n")
    assert main(["lab", str(tmp_path), "--copy-only"]) == 0
    theirs_first = ("took ≈ 950 ms", "took ≈ 1.2 s")
    cells = [("≈ 1 in 20 ms", "≈ 2 in 30 ms"), theirs_first, ("3", "4")]
    write_notebook(tmp_path / "mine.ipynb", *cells)
    assert nbval(tmp_path, "mine.ipynb") == ["PASSED", "PASSED", "FAILED"]
    assert (tmp_path / "pytest.ini").read_text() == settings


def test_the_rules_serve_a_folder_with_a_notebook_of_ours_and_no_other(tmp_path):
    drifting = ("pi ≈ 3.14159", "pi ≈ 2.7")
    for name in ("ours", "theirs"):
        (tmp_path / name).mkdir()
    write_notebook(tmp_path / "ours/a.ipynb", ("import lfn_viz",) * 2, drifting)
    write_notebook(tmp_path / "theirs/a.ipynb", ("I have heard of lfn_viz",) * 2, drifting)
    (tmp_path / "theirs/broken.ipynb").write_bytes(b"\xff<<<<<<< HEAD")
    assert nbval(tmp_path, "ours", "theirs/a.ipynb") == ["PASSED"] * 3 + ["FAILED"]
    assert nbval(tmp_path, "ours", "-p", "no:lfn_viz") == ["PASSED", "FAILED"]


def test_another_projects_pytest_loads_neither_the_package_nor_numpy(tmp_path):
    (tmp_path / "conftest.py").write_text(
        "import sys\n"
        "assert '_lfn_viz_nbval' in sys.modules and not {'lfn_viz', 'numpy'} & set(sys.modules)\n"
    )
    (tmp_path / "test_theirs.py").write_text("def test_sum():\n    assert 1 + 1 == 2\n")
    assert "1 passed" in pytest_in(tmp_path)


def test_a_folded_picture_is_not_compared_whatever_its_description():
    as_saved_by_0_3_1 = (
        '<div><img alt="A figure of the result" src="data:image/png;base64,AA=="></div>'
    )
    today = lfn.exercises.folded(lfn.figures.chart({'"≈ 5 >': [1, 2]})).html
    assert sanitized(today) == sanitized(as_saved_by_0_3_1) == "<div>PICTURE</div>"
