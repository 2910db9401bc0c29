"""The package's one writer of HTML tables."""

from collections.abc import Callable, Iterable, Sequence
from html import escape

# The classes keep Jupyter from reading text between dollar signs as mathematics.
_OPENING = '<table class="tex2jax_ignore mathjax_ignore">'


def html_table(
    rows: Iterable[Sequence[str]],
    columns: Sequence[str] = (),
    title: str = "",
    heading: Callable[[str], str] = escape,
    cell: Callable[[str], str] = escape,
) -> str:
    """The first text of each row heads it. `heading` and `cell` turn a text into HTML."""
    parts = [f"<caption>{heading(title)}</caption>"] if title else []
    if columns:
        names = "".join(f'<th scope="col">{heading(name)}</th>' for name in columns)
        parts.append(f"<tr>{names}</tr>")
    for name, *texts in rows:
        cells = "".join(f"<td>{cell(text)}</td>" for text in texts)
        parts.append(f'<tr><th scope="row">{heading(name)}</th>{cells}</tr>')
    return f"{_OPENING}{''.join(parts)}</table>"
