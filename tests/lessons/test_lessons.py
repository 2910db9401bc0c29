"""What nbval cannot see: each lesson's form (docs/development.md), its solutions and controls."""

import ast
import re
from types import SimpleNamespace

import ipywidgets
import nbformat
import pytest

from lfn_viz.commands.shipped import lessons
from lfn_viz.exercises import Verdict
from lfn_viz.exercises.marking import EXERCISES
from lfn_viz.player.view import View


def execute(source, namespace):
    """The value of the last line, as in a notebook."""
    statements = ast.parse(source).body
    last = statements.pop().value if statements and isinstance(statements[-1], ast.Expr) else None
    exec(compile(ast.Module(statements, []), "cell", "exec"), namespace)
    return last and eval(compile(ast.Expression(last), "cell", "eval"), namespace)


def tagged(cell, tag):
    return tag in cell.metadata.get("tags", ())


@pytest.fixture(scope="module", params=lessons(), ids=lambda path: path.stem)
def lesson(request, tmp_path_factory):
    """A lesson that has been run, each solution with the names that exist at its place."""
    notebook, namespace = (
        nbformat.read(request.param, 4),
        {"display": lambda shown, **options: None},
    )
    lesson = SimpleNamespace(path=request.param, notebook=notebook, views=[], blank=[], solved=[])
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(tmp_path_factory.mktemp("lesson"))
        for cell in notebook.cells:
            if cell.cell_type == "code" and not tagged(cell, "claims"):  # nbval runs those.
                shown = execute(cell.source, namespace)
                lesson.views += [shown] if isinstance(shown, View) else []
                lesson.blank += [shown] if tagged(cell, "exercise") else []
            elif tagged(cell, "solution"):
                for code in re.findall(r"```python\n(.*?)```", cell.source, re.DOTALL):
                    edits = [edit for edit in cell.metadata.get("wrong", ()) if edit[0] in code]
                    wrong = [execute(code.replace(*edit), dict(namespace)) for edit in edits]
                    lesson.solved.append((execute(code, dict(namespace)), wrong))
    return lesson


def test_it_reads_well_without_a_kernel(lesson):
    text = lesson.path.read_text(encoding="utf-8")
    assert lesson.path.stat().st_size < 1.5e6
    assert lesson.notebook.metadata.kernelspec.name == "python3"
    assert "widgets" not in lesson.notebook.metadata
    assert "widget-view" not in text
    code = [cell for cell in lesson.notebook.cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    outputs = [output for cell in code for output in cell.outputs]
    assert not [o for o in outputs if o.output_type == "error" or o.get("name") == "stderr"]
    pictured = [o.data["text/plain"] for o in outputs if "image/png" in o.get("data", ())]
    assert all(repr(view) in pictured for view in lesson.views)


def test_it_has_the_form_of_a_lesson(lesson):
    cells = lesson.notebook.cells
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    assert "**Aims.**" in cells[0].source
    first_output = next(o for cell in cells for o in cell.get("outputs", ()))
    assert first_output.data["text/plain"] == repr(lesson.views[0])
    exercises = re.findall(r"\*\*Exercise \d+ \((pencil|keyboard)\)", prose)
    assert len(exercises) >= 3
    assert set(exercises) == {"pencil", "keyboard"}
    assert prose.count("<summary>Hint") == prose.count("<summary>Solution") == len(exercises)
    assert sum(tagged(cell, "solution") for cell in cells) == len(exercises)
    for link in re.findall(r"\]\(([^):#]+)(?:#[^)]*)?\)", prose):
        assert (lesson.path.parent / link).exists()


@pytest.fixture(params=lessons(), ids=lambda path: path.stem)
def cells(request):
    return nbformat.read(request.param, 4).cells


def test_every_stored_picture_has_a_description(cells):
    for output in (output for cell in cells for output in cell.get("outputs", ())):
        data = output.get("data", {})
        descriptions = re.findall('<img alt="([^"]*)"', data.get("text/html", ""))
        if "image/png" in data:
            descriptions.append(output.metadata["image/png"]["alt"])
        assert all(len(words.split()) > 10 for words in descriptions), descriptions


def test_predictions_stay_folded(cells):
    places = [i for i, cell in enumerate(cells) if "**Predict.**" in cell.source]
    assert sum(cell.source.count("**Predict.**") for cell in cells) == len(places)
    assert len(places) in (3, 4)
    for question, code, answer in (cells[i : i + 3] for i in places):
        assert question.source.split("\n\n")[-1].startswith("**Predict.**")
        (output,) = code.outputs
        assert set(output.data) == {"text/html", "text/plain"}
        assert re.fullmatch("<details>.*</details>", output.data["text/html"], re.DOTALL)
        assert answer.source.startswith("<details><summary>Explanation</summary>\n\n")
        assert answer.source.endswith("\n\n</details>")


def test_the_core_comes_first_and_is_short(cells):
    assert re.search(r"\*\*Time\.\*\* The core takes about [34]\d minutes", cells[0].source)
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    core = re.split(r"\n## (?:Part 2|Optional):", prose)[0]
    for heading in re.findall("^## .*", prose[len(core) :], re.MULTILINE):
        assert re.fullmatch(r"## (Part 2|Optional): .* \(\d+ minutes\)", heading)
    assert "**Exercise" in core
    in_view = re.sub(r"<details>.*?</details>|\$\$.*?\$\$|\$.*?\$", "", core, flags=re.DOTALL)
    assert len(re.findall(r"[^\W\d][\w']*", in_view)) <= 1500


def test_the_core_ends_with_what_to_remember(cells):
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    core = re.split(r"\n## (?:Part 2|Optional):", prose)[0]
    before, heading, summary = core.partition("\n## What to remember\n")
    assert heading
    assert before.count("<details>") == before.count("</details>")  # It is not inside a fold.
    assert not re.search(r"^#|<details>|\*\*Predict|\*\*Exercise", summary, re.MULTILINE)

    summary = summary.partition("\nNext: ")[0]
    words_only = re.sub(r"\$.*?\$|`.*?`|\(\d\.\d+\)", "symbol", summary).replace("*", "")
    *sentences, unfinished = re.split(r"\.(?:\s+|$)", words_only)
    assert not unfinished
    assert len(sentences) in (3, 4)


def test_no_lesson_sends_its_reader_to_the_foot_of_the_page(cells):
    assert "**Ctrl+Enter**" in cells[0].source
    assert not re.search("Run All(?! Above)", cells[0].source)  # That one stays where it is.


def test_claims_are_asserted_and_not_printed(cells):
    code = [cell for cell in cells if cell.cell_type == "code"]
    assert tagged(code[-1], "claims")
    assert code[-1].metadata.jupyter.source_hidden
    assert re.search("^ *assert ", code[-1].source, re.MULTILINE)
    for output in (output for cell in code for output in cell.outputs):
        shown = output.get("text") or output.data.get("text/html") or output.data["text/plain"]
        assert not re.search(r"(?<!success): (True|False)\b", shown)


def test_solutions_pass_and_wrong_answers_are_rejected(lesson):
    blank = [verdict.passed for verdict in lesson.blank if isinstance(verdict, Verdict)]
    checked = [pair for pair in lesson.solved if isinstance(pair[0], Verdict)]
    assert blank == [None] * len(checked)
    assert checked
    for verdict, wrong in checked:
        assert verdict.passed, verdict
        assert wrong
        assert [each.passed for each in wrong] == [False] * len(wrong), wrong


def test_every_check_belongs_to_a_lesson():
    cells = [cell for path in lessons() for cell in nbformat.read(path, 4).cells]
    used = {name for cell in cells for name in re.findall(r'check\(\s*"(\w+)"', cell.source)}
    assert used == set(EXERCISES)


def controls(widget):
    yield widget
    for child in getattr(widget, "children", ()):
        yield from controls(child)


def ends(control):
    if isinstance(control, ipywidgets.FloatLogSlider):
        return [control.base**control.min, control.base**control.max]
    if hasattr(control, "options"):
        values = [option[1] if isinstance(option, tuple) else option for option in control.options]
        return [values[0], values[-1]]
    if hasattr(control, "min"):
        return [control.min, control.max]
    return [not control.value] if isinstance(getattr(control, "value", None), bool) else []


@pytest.mark.repeats  # each view's own test of its controls
def test_every_control_goes_to_both_ends(lesson, ask):
    def look(view, what):
        for index in (10**9, 0):  # The player's own slider; an index past the end means the last.
            assert ask(view, "frame", index=index)["png"].startswith(b"\x89PNG"), what
        assert view.error is None, what

    for view in dict.fromkeys(lesson.views):
        look(view, view)
        for control in controls(view.widget):
            if isinstance(control, ipywidgets.Button) and not control.disabled:
                control.click()
                look(view, control)
            elif (values := ends(control)) and not control.disabled:
                before = {c: c.value for c in controls(view.widget) if ends(c)}
                for control.value in values:
                    look(view, control)
                for moved, value in before.items():
                    moved.value = value
