"""A verdict's symbols spelt in ASCII, since a file or a pipe on Windows cannot take ρ."""

import re
import unicodedata

_SIGNS = {
    "✓": "[right]",
    "✗": "[wrong]",
    "“": '"',
    "”": '"',
    "−": "-",
    "‖": "||",
    "⁄": "/",
    "±": "+-",
    "≤": "<=",
    "≥": ">=",
}


def in_ascii(text: str) -> str:
    """A symbol that has no spelling here becomes an escape, such as \\u2207."""
    text = re.sub("[ᵀ⁺⁻⁰¹²³⁴-⁹]+", r"^\g<0>", text)
    text = re.sub("[¼-¾]", r"(\g<0>)", text)
    text = unicodedata.normalize("NFKC", text)  # ℓ₁ becomes l1.
    text = re.sub("[Α-ΡΣ-ω]", lambda greek: unicodedata.name(greek[0]).split()[-1].lower(), text)
    return text.translate(str.maketrans(_SIGNS)).encode("ascii", "backslashreplace").decode()
