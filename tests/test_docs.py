"""The code blocks of the README and the docs run as printed, and draw what their text says."""

import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from matplotlib import pyplot as plt
from PIL import Image
from pypdf import PdfReader

ROOT = Path(__file__).parents[1]


PAGES = ["README.md", *sorted(f"docs/{page.name}" for page in ROOT.glob("docs/*.md"))]


def code_of(page):
    return "\n".join(
        re.findall(r"```python\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)
    )


@pytest.mark.parametrize("page", [page for page in PAGES if code_of(page)])
def test_each_page_runs_as_a_script(page, tmp_path):
    script = tmp_path / "page.py"
    script.write_text(code_of(page), encoding="utf-8")
    done = subprocess.run([sys.executable, script], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0 and "Traceback" not in done.stderr, done.stderr


@pytest.fixture
def run_examples(tmp_path, monkeypatch):
    def run(page):
        names = {}
        exec(code_of(page), names)
        return names

    monkeypatch.chdir(tmp_path)
    yield run
    plt.close("all")


def test_the_page(run_examples):
    names = run_examples("docs/own-pictures.md")
    for ax in names["axes"].flat:
        assert np.array_equal(ax.lines[-1].get_xydata(), names["path"])
    text = PdfReader("iterations.pdf").pages[0].extract_text()
    assert all(words in text for words in ("Iteration 4", "Nelder", "best point"))
    assert Image.open("film.gif").n_frames == 5
    assert (31, 119, 180, 255) in [colour for _, colour in Image.open("still.png").getcolors(10**6)]
    assert "The two radii" in PdfReader("record.pdf").pages[0].extract_text()
    first_points = names["run"].iterations[0].points
    assert np.array_equal([name.xy for name in names["named"].texts], first_points)
    (notes,) = PdfReader("notes.pdf").pages
    assert notes.images[0].image.width > 1000 and "the run" in notes.extract_text()
    at_points = np.delete(names["change"](names["it"].points), names["it"].dropped)
    assert np.abs(at_points).max() < 1e-9


def test_the_readme(run_examples):
    names = run_examples("README.md")
    for k, ax in enumerate(names["axes"]):
        (star,) = [line for line in ax.lines if line.get_label() == "best point"]
        assert np.array_equal(star.get_xydata()[0], names["run"].iterations[k].best_point)
