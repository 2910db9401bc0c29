"""Finding the function that a command line names."""

import runpy
import sys
from collections.abc import Callable
from importlib import import_module
from operator import attrgetter
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from lfn_viz.problems import named


def load_objective(text: str) -> Callable[..., Any]:
    """From a problem's name, module:function or file.py:function."""
    problems = named()
    if text in problems:
        return problems[text]
    source, _, name = text.rpartition(":")
    if not source:
        choices = ", ".join(problems)
        raise ValueError(f"{text!r} is not module:function, file.py:function or one of {choices}")
    try:
        module = _module(source)
    except Exception as error:
        raise ValueError(f"cannot load {source}: {type(error).__name__}: {error}") from None
    try:
        return attrgetter(name)(module)
    except AttributeError:
        raise ValueError(f"{source} has no function {name!r}") from None


def _module(source: str) -> Any:
    """A file may import its neighbours, and a module may be in the current folder."""
    if source.endswith(".py"):
        sys.path.insert(0, str(Path(source).resolve().parent))
        return SimpleNamespace(**runpy.run_path(source))
    sys.path.insert(0, str(Path.cwd()))
    return import_module(source)
