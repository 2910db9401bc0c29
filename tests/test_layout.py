"""The layout of docs/development.md: imports point one way, and private members stay at home."""

import ast
import re
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): ast.parse(path.read_text("utf-8"))
    for path in sorted((ROOT / "lfn_viz").rglob("*.py"))
}
# A part may import only from the parts on earlier lines.
LAYERS = [
    {"method", "files", "html_table", "users_line"},
    {"solver"},
    {"problems", "draw"},
    {"player", "experiments"},
    {"views"},
    {"figures"},
    {"exercises", "commands"},
    {"cli"},
    {"__main__", "__init__"},
]
RANK = {part: rank for rank, parts in enumerate(LAYERS) for part in parts}


def imported(name):
    """Everything of the package that a module imports, as lists such as [draw, pen, Box]."""
    for node in ast.walk(MODULES[name]):
        if isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), name.rpartition(".")[0])
            paths = [f"{source}.{alias.name}" for alias in node.names]
        else:
            paths = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        for path in paths:
            if path.startswith("lfn_viz.") and path != "lfn_viz.__version__":
                yield path.split(".")[1:]


def is_private(name):
    return name.startswith("_") and not name.endswith("_")


def private_members(tree):
    """The private names that a module defines, on its classes or their objects."""
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(getattr(node, "ctx", None), ast.Store):
            if isinstance(node, ast.Name):
                yield node.id
            elif isinstance(node, ast.Attribute) and ast.unparse(node.value) == "self":
                yield node.attr


@pytest.mark.parametrize("part", sorted(RANK))
def test_imports_point_one_way(part):
    own = [name for name in MODULES if name.split(".")[1] == part]
    used = {path[0] for name in own for path in imported(name)} - {part}
    assert own
    assert {other for other in used if RANK[other] >= RANK[part]} == set()


def test_every_part_has_its_place_and_no_views_need_each_other():
    assert {name.split(".")[1] for name in MODULES} == set(RANK)
    uses = {}
    for name in (name.split(".") for name in MODULES if name.startswith("lfn_viz.views.")):
        views = {path[1] for path in imported(".".join(name)) if path[0] == "views"}
        uses.setdefault(name[2], set()).update(views - {name[2]})
    order = list(TopologicalSorter(uses).static_order())  # which refuses a cycle
    assert order.index("explorer") < order.index("animation")


def test_no_files_import_each_other():
    def file_of(path):
        names = [".".join(["lfn_viz", *path[:end]]) for end in range(len(path), 0, -1)]
        return next(f for name in names for f in (name, f"{name}.__init__") if f in MODULES)

    uses = {name: set(map(file_of, imported(name))) for name in MODULES}
    order = list(TopologicalSorter(uses).static_order())  # which refuses a cycle
    assert order.index("lfn_viz.method.quadratic") < order.index("lfn_viz.solver.formula")


def test_no_module_uses_anothers_private_members():
    defined = {
        name: set(filter(is_private, private_members(tree))) for name, tree in MODULES.items()
    }
    everyones, faults = set().union(*defined.values()), []
    for name, tree in MODULES.items():
        faults += [(name, path) for path in imported(name) if is_private(path[-1])]
        for node in ast.walk(tree):
            is_foreign = isinstance(node, ast.Attribute) and node.attr in everyones - defined[name]
            if is_foreign and ast.unparse(node.value) not in ("self", "super()"):
                faults.append((name, ast.unparse(node)))
    assert faults == []


@pytest.mark.parametrize(
    "page", [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/*.md"))], ids=lambda p: p.name
)
def test_the_docs_name_only_files_and_headings_that_exist(page):
    text = page.read_text("utf-8")
    files = {
        path.as_posix()
        for folder in ROOT.glob("[a-z]*")
        for path in (folder, *folder.rglob("*.py"))
    }
    for name in re.findall(r"`([\w/]+\.py)`", text):
        assert any(file.endswith(f"/{name}") for file in files), name
    for target, heading in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", text):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if heading:
            titles = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.MULTILINE)
            assert heading in [re.sub(r"[^\w -]", "", t).lower().replace(" ", "-") for t in titles]
