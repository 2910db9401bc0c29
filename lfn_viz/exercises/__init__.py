"""What the lessons need: checks of the keyboard exercises, and folded results."""

# The underscores keep these names out of what a student sees after `lfn.exercises.` and Tab.
from typing import Any as _Any

from lfn_viz.solver.checks import one_of as _one_of

from . import models, own_solver, pieces, runs, step  # noqa: F401  (Each registers its exercises.)
from .borrowing import PIECES as _PIECES
from .borrowing import borrow
from .folding import folded
from .marking import EXERCISES as _EXERCISES
from .marking import Verdict
from .marking import mark as _mark

__all__ = ["Verdict", "borrow", "check", "folded"]


def check(name: str, answer: _Any) -> Verdict:
    """Try an answer to the exercise of this name, and say what is wrong with it, if anything."""
    _one_of("name", name, tuple(sorted(_EXERCISES)))
    return _mark(_EXERCISES[name], answer, is_a_piece=name in _PIECES)
