"""Output that stays closed until the reader opens it, so that a prediction is a real one."""

from base64 import b64encode
from collections.abc import Mapping
from dataclasses import dataclass
from html import escape
from typing import Any

from lfn_viz.draw.spoken import spoken

from .tables import table


@dataclass(frozen=True, repr=False)
class _Folded:
    html: str

    def _repr_html_(self) -> str:
        return f"<details><summary>Result</summary>{self.html}</details>"

    def __repr__(self) -> str:
        return "<A folded result, which opens in a notebook>"


def folded(*parts: Any) -> _Folded:
    """Text, numbers and this package's figures, in order, behind one line that a click opens.

    A dictionary from labels to numbers, vectors or matrices becomes a table, to three digits. If
    its values are dictionaries, their labels head the columns. An entry below both 1e-9 and
    1e-12 of the greatest in its row is shown as 0, except under a label that ends in "≈", which
    marks numbers that vary between machines.
    """
    return _Folded("".join(map(as_html, parts)))


def as_html(part: Any) -> str:
    if isinstance(part, Mapping):
        return table(part)
    if hasattr(part, "_repr_png_"):
        source = "data:image/png;base64," + b64encode(part._repr_png_()).decode()
        label = part.get_label() if hasattr(part, "get_label") else ""
        description = escape(spoken(label) or "A figure of the result")
        return f'<div><img alt="{description}" src="{source}"></div>'
    if hasattr(part, "_repr_mimebundle_") or hasattr(part, "savefig"):
        raise TypeError(
            f"cannot fold this {type(part).__name__}: give text, numbers, or a still figure "
            "from lfn.plot_iteration or lfn.figures"
        )
    return f"<pre>{escape(str(part))}</pre>"
