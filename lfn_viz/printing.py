"""Printing to a stream that lacks our letters, as a file or a pipe on Windows lacks ρ."""

import codecs
import io
import sys
import unicodedata
from typing import Any

_RAISING = ("strict", "surrogateescape")  # the ways in which a stream refuses a letter
_SIGNS = {"✓": "[right]", "✗": "[wrong]", "≈": "~", "−": "-", "‖": "||", "ℓ": "l"}


def spell_missing_letters() -> None:
    """Where printing ρ would raise an error, write "rho". Any other stream stays as it is."""
    codecs.register_error("spell", _spell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and not stream.closed and _would_raise(stream):
            stream.reconfigure(errors="spell")


def _would_raise(stream: io.TextIOWrapper) -> bool:
    is_unicode = codecs.lookup(stream.encoding).name.startswith("utf")
    return stream.errors in _RAISING and not is_unicode


def _spell(error: Any) -> tuple[str, int]:
    """What to write for the letter that could not be encoded, and where to go on from."""
    letter = error.object[error.start]
    name = unicodedata.name(letter, "")  # such as GREEK SMALL LETTER RHO
    if name.startswith("GREEK"):
        text = name.split()[-1].lower()
    else:
        plain = _SIGNS.get(letter) or unicodedata.normalize("NFKC", letter)  # ₁ becomes 1.
        text = plain.encode("ascii", "backslashreplace").decode()
    return text, error.start + 1
