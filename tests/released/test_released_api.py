"""A program written against a release keeps working: names, arguments, defaults and members.

Each release has a folder, named for its commit. api.json holds its signatures, and lessons.json the
code of its lessons with their solutions. Neither ever changes.
"""

import inspect
import json
import re
from operator import attrgetter
from pathlib import Path

import pytest

import lfn_viz as lfn
from lfn_viz.cli import main

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/api.json"))

# This claim says that a badly set run ends far from the answer. The check before success reaches
# the answer, which is a corrected result. What the claim says of BFGS remains.
CORRECTED = {"07_noise_and_rounding": ("min(theirs[0, 0], ours[0, 0]) > 10", "theirs[0, 0] > 10")}


def released(file, part=None):
    """A test case for each name in this file of each release."""
    for folder in RELEASES:
        content = json.loads((folder / file).read_text(encoding="utf-8"))
        for name, value in (content[part] if part else content).items():
            yield pytest.param(name, value, id=f"{folder.name}-{name}")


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


@pytest.mark.parametrize(("kind", "names"), list(released("api.json", "members")))
def test_members(kind, names, objects):
    assert [name for name in names if not hasattr(objects[kind], name)] == []


@pytest.mark.parametrize(("path", "old"), list(released("api.json", "signatures")))
def test_arguments_keep_their_names_places_and_defaults(path, old, objects):
    kind, _, name = path.partition(".")
    new = parameters(attrgetter(name)(objects[kind]))
    by_place = [each for each in old if each[1] == "POSITIONAL_OR_KEYWORD"]
    assert new[: len(by_place)] == by_place
    assert [each for each in old if each not in new] == []
    assert [each for each in new if each not in old and not each[2] and "VAR" not in each[1]] == []


@pytest.mark.parametrize(("name", "number"), list(released("api.json", "status")))
def test_status_numbers(name, number):
    assert lfn.Status[name] == number


@pytest.mark.parametrize(("command", "flags"), list(released("api.json", "flags")))
def test_flags(command, flags, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    assert set(flags) <= set(re.findall(r"--?[\w-]+", capsys.readouterr().out))


@pytest.mark.repeats
@pytest.mark.parametrize(("name", "cells"), list(released("lessons.json")))
def test_a_students_copy_of_a_lesson_runs_and_its_claims_hold(
    name, cells, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    verdicts, check = {"cell": [], "solution": []}, lfn.exercises.check
    namespace = {"display": lambda shown: None}

    def noting_check(exercise, answer):
        verdict = check(exercise, answer)
        if answer is not None:  # Lesson 11 passes None for a piece that has no cell there.
            verdicts[kind].append(verdict)
        return verdict

    monkeypatch.setattr(lfn.exercises, "check", noting_check)
    for kind, code in cells:
        if name in CORRECTED:
            code = code.replace(*CORRECTED[name])
        exec(code, dict(namespace) if kind == "solution" else namespace)
    claims = re.sub(r"success: (\w+|\[.*?\])", "", capsys.readouterr().out)
    assert not re.search(r"\bFalse\b", claims)
    assert {verdict.passed for verdict in verdicts["cell"]} == {None}
    assert {verdict.passed for verdict in verdicts["solution"]} == {True}
