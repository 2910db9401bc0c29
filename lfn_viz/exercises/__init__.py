"""What the lessons need: checks of the keyboard exercises, and folded results."""

from . import models, own_solver, pieces, runs, step  # noqa: F401  (Each registers its exercises.)
from .borrowing import borrow
from .folding import folded
from .marking import Verdict, check

__all__ = ["Verdict", "borrow", "check", "folded"]
