"""A plugin of pytest: what `pytest --nbval` does not compare, wherever the notebook is.

Rounding moves the path of a run from one machine to the next. A lesson prints "≈" before each
number that depends on the path, and a run's message has a few such numbers of its own.
"""

from typing import Any

_NUMBER = r"-?\d[\d,]*(?:\.\d+)?(?:e[-+]\d+)?"

RULES = {
    rf"≈ *{_NUMBER}": "ABOUT NUMBER",
    r"data:image/png;base64,[\w+/=]+": "PICTURE",  # in a folded result. nbval skips all others.
    # The sizes that solver/remarks.py reports or advises, and the cost of the check
    rf"(its noise is about|, and it varied by only|to a larger one such as) {_NUMBER}": r"\1 SIZE",
    r"(from this x with scale=)\[.*?\]": r"\1SIZES",
    r"(The check of x took) \d+": r"\1 SOME",
}


def pytest_collectstart(collector: Any) -> None:
    """nbval adds the rules of a user's own --nbval-sanitize-with to these."""
    if hasattr(collector, "sanitize_patterns"):  # It is nbval's collector of one notebook.
        collector.sanitize_patterns.update(RULES)
