"""Printing to a stream that lacks our letters, as a file or a pipe on Windows lacks ρ."""

import codecs
import io
import re
import sys
import unicodedata
from functools import partial

_RAISING = ("strict", "surrogateescape")  # the ways in which a stream refuses a letter
_SIGNS = {"✓": "[right]", "✗": "[wrong]", "≈": "~", "−": "-", "×": "x", "‖": "||", "ℓ": "l"}
# A power is spelt as a whole, since cp1252 has the ¹ of 10¹⁴ and not the ⁴.
_PIECE = re.compile(r"(?P<power>[⁺⁻⁰¹²³⁴-⁹]+)|(?P<base>(?<=\d)[₀-₉]+)|[^\0-\x7f]")


def spell_missing_letters() -> None:
    """Where printing ρ would raise an error, write "rho". All else is written as before."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and _would_raise(stream):
            vars(stream).setdefault("write", partial(_write, stream))


def _would_raise(stream: io.TextIOWrapper) -> bool:
    is_unicode = codecs.lookup(stream.encoding).name.startswith("utf")
    return stream.errors in _RAISING and not is_unicode


def _write(stream: io.TextIOWrapper, text: str) -> int:
    write = partial(type(stream).write, stream)
    try:
        return write(text)
    except UnicodeEncodeError:  # None of the text has been written.
        write(_PIECE.sub(partial(_writable, stream), text))
        return len(text)


def _writable(stream: io.TextIOWrapper, piece: re.Match[str]) -> str:
    try:
        piece[0].encode(stream.encoding, stream.errors or "strict")
    except UnicodeEncodeError:
        return _spelt(piece).encode("ascii", "backslashreplace").decode()
    return piece[0]


def _spelt(piece: re.Match[str]) -> str:
    text = piece[0]
    plain = unicodedata.normalize("NFKC", text).replace("−", "-")  # ₁ becomes 1.
    if piece["power"]:
        return f"^{plain}"
    if piece["base"]:
        return f"_{plain}"
    name = unicodedata.name(text, "")
    if greek := re.fullmatch(r"GREEK \w+ LETTER (\w+)", name):
        return greek[1].lower()
    if text.isnumeric() and not name.startswith("SUBSCRIPT"):  # 2½ must not begin as 21.
        return text
    return _SIGNS.get(text, plain)
