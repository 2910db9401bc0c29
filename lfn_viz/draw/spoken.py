"""Our text in the form that a screen reader needs. It would read 1.35×10⁻⁵ as "1.35 times 10"."""

import re
import unicodedata
from typing import Any


def _plain(raised_or_lowered: str) -> str:
    return unicodedata.normalize("NFKC", raised_or_lowered)


# Applied in order. Greek letters are read well as they are.
_FORMS: dict[str, Any] = {
    r"‖([^‖]+)‖": r"the norm of \1",
    r"∇²": "the Hessian of ",
    r"∇": "the gradient of ",
    r"\b(a|the|largest|max) \|([^| ]+)\|": r"\1 size of \2",
    r"ω²\|σ\|": "ω squared times the size of σ",
    r"\|([^| ]+)\|": r"the size of \1",
    r"(?<!10)(?<![⁻⁰¹²³⁴-⁹])²": " squared",
    r"[⁻⁰¹²³⁴-⁹]+": lambda power: f" to the {_plain(power[0])}",
    r"[₀-₉]+": lambda index: f" {_plain(index[0])}",
    r"(?<=\d)e([-+])0*(\d+)": lambda power: f"×10 to the {power[1].strip('+')}{power[2]}",
    r"−|(?<= to the )-": " minus ",
    r"×": " times ",
    r"⁺": " plus",
    r"ℓ": "ell",
    r" < ": " is less than ",
    r"(?<=ρ)/": " over ",
    r"(?<=ρ)_": " ",
    r" ·": ",",
    r"\(([123]\.\d\d?)\)": r"(equation \1)",
    r"(?<=[ (]) +": "",
}
_PATTERNS = [(re.compile(pattern), form) for pattern, form in _FORMS.items()]


def spoken(text: str) -> str:
    for pattern, form in _PATTERNS:
        text = pattern.sub(form, text)
    return text.strip()


def described(text: str) -> dict[str, Any]:
    """The metadata of an output that has a picture. nbval ignores it."""
    return {"image/png": {"alt": spoken(text)}}
