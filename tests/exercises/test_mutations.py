"""Every worked solution, with one small thing changed at random. No check may blame right code."""

import ast
import copy
import random
import re
from typing import NamedTuple

import nbformat
import numpy as np
import pytest

import lfn_viz as lfn
from lfn_viz.commands.shipped import lessons
from lfn_viz.exercises import borrow, check, own_solver
from lfn_viz.exercises.marking import EXERCISES

pytestmark = pytest.mark.filterwarnings("ignore::SyntaxWarning")  # Some mutants call a number.

PIECES = ["exact_step", "first_points", "inverse_W", "least_norm", "point_to_drop", "next_delta"]


class Solution(NamedTuple):
    source: str
    answer: str  # the name that the source defines
    helpers: str


def worked_solutions():
    found = {}
    for path in lessons():
        cells = [cell.source for cell in nbformat.read(path, 4).cells]
        helpers = "\n".join(cell for cell in cells if cell.startswith("TIE"))
        pattern = r'```python\n([^`]*?)\nlfn\.exercises\.check\("(\w+)", (\w+)\)'
        for source, name, answer in re.findall(pattern, "\n".join(cells)):
            found[name] = Solution(source, answer, helpers)
    return found


SOLUTIONS = worked_solutions()


def defined(tree, solution):
    namespace = {"np": np, "lfn": lfn} | {name: borrow(name) for name in PIECES}
    exec(solution.helpers, namespace)
    exec(compile(ast.fix_missing_locations(tree), "answer", "exec"), namespace)
    return namespace.get(solution.answer)


OTHER_OPERATORS = {
    ast.Add: [ast.Sub],
    ast.Sub: [ast.Add],
    ast.Mult: [ast.Div],
    ast.Div: [ast.Mult],
    ast.MatMult: [ast.Mult],
    ast.And: [ast.Or],
    ast.Or: [ast.And],
    ast.Lt: [ast.LtE, ast.Gt],
    ast.LtE: [ast.Gt],
    ast.Gt: [ast.GtE, ast.Lt],
    ast.GtE: [ast.Lt],
    ast.Eq: [ast.NotEq],
    ast.NotEq: [ast.Eq],
    ast.Is: [ast.IsNot],
    ast.IsNot: [ast.Is],
}
CONFUSED = [
    {"delta", "rho", "new_delta", "length", "radius"},
    {"min", "max"},
    {"actual", "predicted"},
    {"t", "best"},
    {"m", "n"},
    {"g", "g_t"},
    {"B", "B_t"},
    {"low", "high"},
    {"alpha", "beta", "tau"},
    {"d", "e", "y"},
    {"h", "w"},
    {"model", "trust-region", "reduce-rho"},
]


def confused_with(word):
    return sorted(other for words in CONFUSED if word in words for other in words - {word})


def slips(node):
    """What a student might write in place of this node."""

    def but(**fields):
        changed = copy.copy(node)
        vars(changed).update(fields)
        return changed

    match node:
        case ast.BinOp(left, op, right):
            return [left, right, *(but(op=new()) for new in OTHER_OPERATORS.get(type(op), []))]
        case ast.BoolOp(op, values):
            return [values[0], values[-1], but(op=OTHER_OPERATORS[type(op)][0]())]
        case ast.Compare(ops=[op]):
            return [but(ops=[new()]) for new in OTHER_OPERATORS.get(type(op), [])]
        case ast.UnaryOp(operand=inner) | ast.Attribute(value=inner, attr="T"):
            return [inner]
        case ast.Call(args=arguments, keywords=keywords):
            without_keyword = [but(keywords=keywords[:-1])] if keywords else []
            return [*arguments[:2], ast.Constant(0), *without_keyword]
        case ast.Constant(str(word)):
            return [ast.Constant(other) for other in confused_with(word)]
        case ast.Constant(int(number)):
            return [ast.Constant(number + 1), ast.Constant(number - 1)]
        case ast.Constant(float(number)):
            return [ast.Constant(2 * number)]
        case ast.Name(word, ast.Load()):
            return [but(id=other) for other in confused_with(word)]
        case ast.Assign([ast.Tuple(targets)], ast.Tuple(values)):
            return [ast.Assign([a], b) for a, b in zip(targets, values, strict=True)]
        case ast.Assign() | ast.AugAssign() | ast.Expr() | ast.Return():
            return [ast.Pass()]
    return []


def mutants(solution, count):
    """Each changed answer, with the number of the changed line and the new text."""
    tree = ast.parse(solution.source)
    nodes = list(ast.walk(tree))
    changes = [(node, new) for node in nodes for new in slips(node)]
    for old, new in random.Random(0).sample(changes, min(count, len(changes))):
        # A deep copy takes `new` for the copy of `old`, if its memo says so.
        changed = copy.deepcopy(tree, {id(old): copy.deepcopy(new)})
        change = f"{ast.unparse(old)} → {ast.unparse(ast.fix_missing_locations(new))}"
        yield defined(changed, solution), old.lineno, change


# Each remark that names a mistake, and what a line must hold for that mistake to be made in it.
BLAMES = {
    "turn it upside down": "/",
    "old value minus the new": "-",
    "Keep the sign": "abs",
    "Divide the reductions": "-",
    "Add it to B": r"B \+",
    "The factor ½ is missing": r"0\.5",
    "Square each": r"\*\* 2",
    "Subtract x0": "- x0",
    "Add it to H": r"H \+",
    "Divide the bracket": "sigma",
    "with τ squared": r"tau\*\*2",
    "in β is subtracted": "- beta",
    "τ multiplies both": r"tau \*",
    "terms in τ have the wrong sign": r"tau|- Hv",
    "In β, the": "beta =",
    "use |η|": "abs",
    "changes by η times": "eta",
    "take its root": "sqrt",
    "factor 2 is missing": r"2 \*",
    "divide α by σ": "sigma",
    "That is ν itself": "abs|trial_point",
    "add their effects": "sum",
    "Multiply by the noise": r"noise \*",
    "counted only the": "seconds_median|nfev_median",
    "That is the slowest": "min|seconds_median",
    "divide by the root": "1 /",
    "take a square root": "sqrt",
    "not the last": r"\[0\]",
    "use its size": "abs",
    "with the opposite sign": "gamma|return",
    "The step is d = V @ z": "V @ z",
    "They are γ": "gamma =",
    "Only None means": "ratio",
    "That is W": "inv",
    "the ½ is missing": r"0\.5",
    "last n entries": r"m \+ 1",
    "no factor ½": "diag",
    "must not leave": "keep",
    "misses it": "keep",
    "may leave too": "keep",
    "as if ω": "omega",
    "as if σ": "alpha|beta",
}
# How the remarks begin that blame nothing, and only say how the right result comes about
ACCOUNTS = (
    *("Here ", "This is the hard case", "Your step is right for", "That row "),
    *("Rows count from 0", "After a short step the table", "For r ", "For 0.1 "),
    *("Each entry is half", "In W, the ones"),
)


@pytest.mark.parametrize("name", sorted(EXERCISES))
def test_every_check_has_a_solution_that_passes_unchanged(name):
    solution = SOLUTIONS[name]
    assert check(name, defined(ast.parse(solution.source), solution))


@pytest.mark.parametrize("name", sorted(set(SOLUTIONS) - {"solve"}))
def test_a_remark_names_only_a_mistake_that_was_made(name, count=12):
    solution, rejected = SOLUTIONS[name], 0
    count = 3 if name == "four_minimizers" else count  # Each of its checks makes four whole runs.
    for answer, number, change in mutants(solution, count):
        verdict = check(name, answer)
        line = solution.source.splitlines()[number - 1]
        rejected += verdict.passed is False
        assert "cannot read" not in verdict.message, change
        remark = re.search(r"but it should be .*?\. (.*)|(Add it to B)", verdict.message)
        if remark and not remark[remark.lastindex].startswith(ACCOUNTS):
            blamed = [code for words, code in BLAMES.items() if words in remark[0]]
            assert any(re.search(code, line) for code in blamed), (line, change, verdict)
    assert rejected


# The lines of the pseudocode that begin at each statement of the solution, in order
PSEUDOCODE = {
    "points, values = first_points": {1},
    "Y = points - points[best]": {2},
    "while True": {13},
    "t = ratio = None": {5},
    'if kind == "trust-region":': {3, 4},
    "d = exact_step": {3},
    "t = first_greatest": {4},
    "length = min": {5},
    "x = points[best] + d": {6},
    '            if kind == "trust-region":': {7},
    "points[t], values[t]": {8},
    "g_t, B_t = least_norm": {9},
    'if kind == "model"': {10, 11, 12},
    "new_delta, follows = delta": {10},
    "new_delta = next_delta": {11},
    "epsilon =": {12},
    "report(": set(),
    'if follows != "reduce-rho"': {13},
    "old_rho = rho": {14},
}


def lines_of_pseudocode(source):
    """For each line of the solution, the lines of the pseudocode that it carries out."""
    starts, current, lines = list(PSEUDOCODE), set(), []
    for line in source.splitlines():
        if starts and starts[0] in line:
            current = PSEUDOCODE[starts.pop(0)]
        lines.append(current)
    assert not starts
    return lines


def test_the_lines_that_the_last_check_names_include_the_changed_one(monkeypatch, count=60):
    monkeypatch.setattr(own_solver, "plot_iteration", lambda *arguments, **options: None)
    solution, naming = SOLUTIONS["solve"], 0
    pseudocode = lines_of_pseudocode(solution.source)
    for answer, number, change in mutants(solution, count):
        verdict = check("solve", answer)
        assert "cannot read" not in verdict.message, change
        of_pseudocode = re.sub(r"line \d+ of your code", "", verdict.message)
        mentions = re.findall(r"[Ll]ines? (\d+)(?: and (\d+))?", of_pseudocode)
        named = {int(line) for mention in mentions for line in mention if line}
        if named and pseudocode[number - 1]:
            naming += 1
            assert named & pseudocode[number - 1], (number, change, verdict)
    assert naming > count / 4


@pytest.mark.parametrize(
    ("name", "argument"),
    [
        *[("broyden_update", each) for each in ("B", "d", "y")],
        *[("matrix_W", each) for each in ("points", "x0")],
        *[("updated_H", each) for each in ("H", "v", "u")],
        *[("exact_step", each) for each in ("g", "B")],
        *[("least_norm", each) for each in ("Y", "H", "values")],
        *[("point_to_drop", each) for each in ("Y", "H", "d")],
        ("lone_points", "points"),
        ("first_points", "x0"),
        ("inverse_W", "Y"),
        ("solve", "x0"),
        ("reduction_ratio", "it.step"),
        ("hessian_changes", "it.alpha"),
        ("noise_in_the_model", "it.points"),
        ("variable_sizes", "pilot.evaluated_values"),
        ("quickest_m", "choices"),
    ],
)
def test_an_answer_that_changes_an_argument_is_told_its_name(name, argument):
    solution = SOLUTIONS[name]
    tree = ast.parse(solution.source)
    # The rest of the function gets the argument as it was, so its result is right.
    variable = argument.split(".")[0]
    lines = f"given = {argument}; {variable} = __import__('copy').deepcopy({variable}); given *= 2"
    function = next(node for node in tree.body if getattr(node, "name", "") == solution.answer)
    function.body[:0] = ast.parse(lines).body
    verdict = check(name, defined(tree, solution))
    if variable in ("it", "pilot"):  # A record is locked, so the change raises an exception.
        assert verdict.passed is False
        assert "read-only" in verdict.message and "of your code" in verdict.message
    else:
        assert verdict.passed is (name not in PIECES)
        assert f"changes its argument `{variable}`" in verdict.message


def test_an_answer_that_sorts_its_list_in_place_is_marked_by_its_result():
    def sorting(choices, wait):
        choices.sort(key=lambda row: row["seconds_median"] + wait * row["nfev_median"])
        return choices

    right = check("quickest_m", lambda choices, wait: sorting(choices, wait)[0]["m"])
    assert right.passed and "changes its argument `choices`" in right.message
    wrong = check("quickest_m", lambda choices, wait: sorting(choices, wait)[-1]["m"])
    assert wrong.passed is False and "That is the slowest." in wrong.message
    tidy = check("quickest_m", lambda choices, wait: sorting(list(choices), wait)[0]["m"])
    assert tidy.passed and "argument" not in tidy.message
