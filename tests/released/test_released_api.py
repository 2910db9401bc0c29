"""A program written against a release keeps working: names, arguments, defaults and members.

api.json holds the signatures of commit dcbbba8, and lessons.json the code of its lessons with
their solutions. Both only ever grow.
"""

import inspect
import json
import re
from operator import attrgetter
from pathlib import Path

import pytest

import lfn_viz as lfn
from lfn_viz.cli import main

HERE = Path(__file__).parent
API = json.loads((HERE / "api.json").read_text(encoding="utf-8"))
LESSONS = json.loads((HERE / "lessons.json").read_text(encoding="utf-8"))


def examples():
    """An object of each public kind, by the name that api.json gives it."""
    run = lfn.minimize(lfn.problems.quadratic_2d, max_evals=9)
    it, table = run.iterations[0], lfn.experiments.read_table1()
    points = lfn.InterpolationSet(it.points)
    return {
        "lfn": lfn,
        "problems": lfn.problems,
        "figures": lfn.figures,
        "experiments": lfn.experiments,
        "exercises": lfn.exercises,
        "Status": lfn.Status,
        "problem": lfn.problems.rosenbrock,
        "run": run,
        "options": run.options,
        "iteration": it,
        "model": it.model,
        "lagrange": it.lagrange(0),
        "set": points,
        "candidates": points.candidates(it.trial_point),
        "degenerate": lfn.DegenerateSetError("why"),
        "table": table,
        "result": table.results[0],
        "verdict": lfn.exercises.check("rule_4", ...),
        "explorer": lfn.explore(lfn.problems.quadratic_3d, max_evals=9),
        "sandbox": lfn.sandbox(),
        "comparison": lfn.compare(run, run),
        "animation": lfn.animate(run),
    }


def parameters(function):
    found = inspect.signature(function).parameters.values()
    return [[p.name, p.kind.name, "" if p.default is p.empty else repr(p.default)] for p in found]


@pytest.fixture(scope="module")
def objects():
    return examples()


@pytest.mark.parametrize("kind", API["members"])
def test_members(kind, objects):
    assert [name for name in API["members"][kind] if not hasattr(objects[kind], name)] == []


@pytest.mark.parametrize("path", API["signatures"])
def test_arguments_keep_their_names_places_and_defaults(path, objects):
    kind, _, name = path.partition(".")
    old, new = API["signatures"][path], parameters(attrgetter(name)(objects[kind]))
    by_place = [each for each in old if each[1] == "POSITIONAL_OR_KEYWORD"]
    assert new[: len(by_place)] == by_place
    assert [each for each in old if each not in new] == []
    assert [each for each in new if each not in old and not each[2] and "VAR" not in each[1]] == []


def test_status_numbers():
    assert {name: lfn.Status[name] for name in API["status"]} == API["status"]


@pytest.mark.parametrize("command", API["flags"])
def test_flags(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    assert set(API["flags"][command]) <= set(re.findall(r"--?[\w-]+", capsys.readouterr().out))


@pytest.mark.parametrize("name", LESSONS)
def test_a_students_copy_of_a_lesson_runs_and_its_claims_hold(name, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    verdicts, check = [], lfn.exercises.check
    monkeypatch.setattr(lfn.exercises, "check", lambda *given: verdicts.append(check(*given)))
    namespace = {"display": lambda shown: None}
    for kind, code in LESSONS[name]:
        exec(code, dict(namespace) if kind == "solution" else namespace)
    assert not re.search(r"\bFalse\b", capsys.readouterr().out)
    assert {verdict.passed for verdict in verdicts} == {None, True}
