import io
import re
import runpy
import sys

import pytest
from PIL import Image

from lfn_viz import animate, minimize, problems
from lfn_viz.cli import main

OWN = """
def bowl(x):
    return (x[0] + 2) ** 2 + (x[1] - 1) ** 2

def two_sizes(x):
    return (x[0] / 4000 - 1) ** 2 + (x[1] / 2e-9 - 1) ** 2

def creased(x):
    return (x[0] - 1) ** 2 + 5 * abs(x[1] - x[0] ** 2)

def pair(x, y):
    return x * x + y * y

def broken(x):
    return {}["key"]

def leaving(x):
    raise SystemExit
"""


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    (tmp_path / "own_objective.py").write_text(OWN)
    (tmp_path / "unreadable.py").write_text("def (")
    (tmp_path / "script.py").write_text(f"{OWN}import sys\nsys.exit()")


def printed(name, capsys):
    return float(re.search(rf"{name}: (\S+)", capsys.readouterr().out)[1])


def test_problems_lists_them_all(capsys):
    assert main(["problems"]) == 0
    assert [row.split()[0] for row in capsys.readouterr().out.splitlines()] == list(
        problems.named()
    )


@pytest.mark.parametrize(
    "words",
    [
        "own_objective.py:bowl out.gif --x0 -1.5 -1e-1",
        "own_objective:bowl out.gif --x0 -1.5,2",
        "own_objective:bowl out.gif --x0=-.5,2",
        "own_objective:bowl out.gif --x0 1, 2",
        "own_objective:two_sizes out.gif --x0 3000 1e-9 --scale auto --max-evals 1e4",
        "own_objective:two_sizes out.gif --x0 0 0 --scale 1e3,1e-9",
        "quadratic_3d out.gif --m 10 --rho-beg 0.3 --rho-end 1e-4",
    ],
)
def test_animate(words, capsys):
    assert main(["animate", *words.split(), "--last", "3"]) == 0
    with Image.open("out.gif") as gif:
        assert gif.n_frames == 3
    assert printed("fun", capsys) < 1e-8


def test_a_title_may_begin_like_a_negative_number(tmp_path):
    assert main(["animate", "beale", "out.html", "--title", "-1x", "--last", "1"]) == 0
    assert "<title>-1x</title>" in (tmp_path / "out.html").read_text(encoding="utf-8")


def test_it_ends_with_the_methods_own_count_and_what_the_check_cost_and_found(capsys):
    words = ["animate", "own_objective.py:creased", "out.gif", "--x0", "0", "0", "--last", "1"]
    run = minimize(runpy.run_path("own_objective.py")["creased"], (0, 0))
    assert main(words) == 0
    checked = capsys.readouterr().out
    assert run.check.refutes and checked.endswith(f"{run}\n")
    assert f"nfev: {run.nfev}, and {run.check.nfev} more" in checked
    assert main([*words, "--no-check"]) == 0
    assert printed("fun", capsys) == pytest.approx(run.iterations[-1].fun, rel=1e-3)


def test_plain_and_no_caption_reach_the_film(tmp_path):
    assert main(["animate", "beale", "out.gif", "--plain", "--no-caption", "--last", "1"]) == 0
    same = animate(minimize(problems.beale), "same.gif", plain=True, caption=False, last=1)
    assert same.read_bytes() == (tmp_path / "out.gif").read_bytes()


def test_several_values_give_a_page_with_a_menu(tmp_path):
    assert main("animate beale out.html --m 4 6 --rho-beg 0.2 --last 1".split()) == 0  # noqa: SIM905
    page = (tmp_path / "out.html").read_text(encoding="utf-8")
    assert '"name": "m = 4"' in page
    assert '"name": "m = 6"' in page


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("animate rosenbrok out.gif", "rosenbrock"),
        ("animate rosenbrock out.avi", ".gif"),
        ("animate rosenbrock out.gif --m 9", "from 4 to 6"),
        ("animate rosenbrock out.gif --m four", "invalid int"),
        ("animate rosenbrock out.gif --rho-end -1e-3", "rho_end"),
        ("animate rosenbrock out.gif --x0 1 two", "--x0 must be numbers"),
        ("animate rosenbrock out.gif --max-evals 2", "max_evals"),
        ("animate rosenbrock out.gif --max-evals 100.5", "max_evals"),
        ("animate rosenbrock out.gif --scale big", "--scale must be numbers"),
        ("animate rosenbrock out.gif --scale 1 2 3", "scale"),
        ("animate own_objective.py:pair out.gif --x0 1 1", "lambda p: f(*p)"),
        ("animate own_objective.py:bowl out.gif", "--x0"),
        ("animate own_objective.py:cup out.gif --x0 0 0", "no function 'cup'"),
        ("animate own_objective.py:broken out.gif --x0 0 0", "KeyError"),
        ("animate rosenbrock out.gif --x0 1,5 2,5", "decimal commas"),
        ("animate rosenbrock out.gif --scale 0,5 2", "decimal commas"),
        ("animate script.py:bowl out.gif --x0 0 0", "sys.exit()"),
        ("animate script:bowl out.gif --x0 0 0", "sys.exit()"),
        ("animate own_objective.py:leaving out.gif --x0 0 0", "sys.exit()"),
        ("animate missing.py:f out.gif --x0 0", "cannot load missing.py"),
        ("animate unreadable:f out.gif --x0 0", "SyntaxError"),
        ("lab own_objective.py", "not a folder"),
        ("lab one two", "unrecognized arguments: two"),
        ("problems --port 1", "unrecognized arguments"),
        ("", "required"),
    ],
)
def test_a_mistake_gets_one_line_and_a_failing_status(words, cause, capsys):
    with pytest.raises(SystemExit) as ending:
        sys.exit(main(words.split()))
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line
    assert ending.value.code


@pytest.mark.parametrize(
    ("words", "expected"),
    [("animate --help", "the first rho"), ("animate beale ρ.gif --last 1", r"\u03c1.gif")],
)
def test_a_windows_pipe_takes_all_that_is_printed(words, expected, monkeypatch):
    monkeypatch.setattr(sys, "stdout", pipe := io.TextIOWrapper(io.BytesIO(), "cp1252"))
    with pytest.raises(SystemExit) as ending:
        sys.exit(main(words.split()))
    assert ending.value.code == 0
    pipe.seek(0)
    assert expected in pipe.read()
