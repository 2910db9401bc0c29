"""The plans of docs/teaching.md, against the lessons and the package."""

import re
from pathlib import Path

import nbformat

import lfn_viz as lfn
from lfn_viz.commands.shipped import lessons

GUIDE = (Path(__file__).parents[2] / "docs/teaching.md").read_text(encoding="utf-8")


def test_the_table_gives_the_minutes_that_the_lessons_give():
    row = r"^\| (\d) \| .* \| (\d+)(?: \+ (\d+))? \| .* \| (\d+) \|$"
    rows = re.findall(row, GUIDE, re.MULTILINE)
    assert len(rows) == 9
    for number, core, second, optional in rows:
        cells = nbformat.read(lessons()[int(number) - 1], 4).cells
        prose = "\n".join(cell.source for cell in cells)
        parts = re.findall(r"^## Optional: .* \((\d+) minutes\)$", prose, re.MULTILINE)
        assert f"The core takes about {core} minutes" in prose, number
        assert sum(map(int, parts)) == int(optional), number
        sitting = re.findall(r"^## Part 2: .* \((\d+) minutes\)$", prose, re.MULTILINE)
        assert sitting == ([second] if second else []), number
        assert not second or f"takes {second} more" in cells[0].source, number


def test_the_code_of_the_lectures_runs():
    lectures = GUIDE[GUIDE.index("## 50 minutes") : GUIDE.index("## A two-hour lab")]
    lines = re.findall(r"`([^`]*\blfn\.[^`]*)`", lectures)
    assert len(lines) >= 10
    names = {"lfn": lfn, "problems": lfn.problems, "run": lfn.minimize(lfn.problems.quadratic_2d)}
    for line in lines:
        exec(line, names)
