"""A plugin of pytest: what `pytest --nbval` does not compare in a notebook of lfn_viz.

Rounding moves the path of a run from one machine to the next. A lesson prints "≈" before each
number that depends on the path, and a run's message has a few such numbers of its own.

Every pytest in the environment loads this file. So it lies outside the package, and imports none
of it: numpy must not be loaded before the user's conftest.py.
"""

import json
import re
from functools import cache
from pathlib import Path
from typing import Any

_NUMBER = r"-?\d[\d,]*(?:\.\d+)?(?:e[-+]\d+)?"
_IMPORT = re.compile(r"\b(import|from) .*\blfn_viz\b")

RULES = {
    # Pictures within HTML, as in a folded result, with their descriptions. nbval skips all others.
    r'<img alt="[^"]*" src="data:image/[^"]*">': "PICTURE",
    r"data:image/png;base64,[\w+/=]+": "PICTURE",
    rf"≈ *{_NUMBER}": "ABOUT NUMBER",
    # What solver/remarks.py reports of the check, and advises
    rf"(stopped at F =|went on to F =|noise of about|Nelder-Mead took) {_NUMBER}": r"\1 NUMBER",
    r"(from this x with scale=)\[.*?\]": r"\1SIZES",
    r" A safeguard fitted the model afresh, first in iteration \d+\.": "",
}


def pytest_runtest_call(item: Any) -> None:
    """By now nbval has read the user's own --nbval-sanitize-with, so those rules come first."""
    patterns = getattr(item.parent, "sanitize_patterns", None)  # of nbval's notebook
    if patterns is not None and _has_a_notebook_of_ours(item.path.parent):
        for pattern, replacement in RULES.items():
            patterns.setdefault(pattern, replacement)


@cache
def _has_a_notebook_of_ours(folder: Path) -> bool:
    return any(map(_imports_the_package, folder.glob("*.ipynb")))


def _imports_the_package(notebook: Path) -> bool:
    try:
        cells = json.loads(notebook.read_bytes())["cells"]
        code = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    except (OSError, ValueError, LookupError, TypeError):  # A broken neighbour is not our affair.
        return False
    return any(map(_IMPORT.search, code))
