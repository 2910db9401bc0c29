"""Our results of the experiment behind Table 1, set out beside Powell's."""

from dataclasses import dataclass
from statistics import median
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from lfn_viz.html_table import html_table

from .paper import CAVEAT, POWELL, QUANTITIES

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_RANGE_COLUMNS = (  # the heading, the quantity in `Table.rows`, and the format of its numbers
    ("values of F", "nfev", "d"),
    ("Powell", "powell_nfev", "d"),
    ("final F", "fun", ".0e"),
    ("Powell", "powell_fun", ".0e"),
    ("seconds", "seconds", ".2f"),
    ("Powell", "powell_seconds", "g"),
)
_HEADINGS = ["m", "n", "solved", *(heading for heading, _, _ in _RANGE_COLUMNS)]


class Result(NamedTuple):
    """One run on `problems.trigonometric(n, seed)`."""

    m: int
    n: int
    seed: int
    nfev: int
    fun: float
    seconds: float
    success: bool


@dataclass(frozen=True, repr=False)
class Table:
    """Our version of Table 1. `pandas.DataFrame` accepts both `results` and `rows()`."""

    results: tuple[Result, ...]
    subproblem: str

    def rows(self) -> list[dict[str, Any]]:
        """For each (m, n): our least, median and greatest figures, and Powell's if he has any."""
        sizes = sorted({(result.n, result.m) for result in self.results})
        return [self._row(m, n) for n, m in sizes]

    def plot(self) -> "Figure":
        """The number of values of F against n."""
        from .figure import plot_costs  # Only this needs matplotlib.

        return plot_costs(self.rows())

    def _row(self, m: int, n: int) -> dict[str, Any]:
        runs = [result for result in self.results if (result.m, result.n) == (m, n)]
        successes = sum(run.success for run in runs)
        row: dict[str, Any] = {"m": m, "n": n, "runs": len(runs), "successes": successes}
        powells = POWELL.get((m, n), [(None, None)] * len(QUANTITIES))
        for name, his in zip(QUANTITIES, powells, strict=True):
            ours = [getattr(run, name) for run in runs]
            row[f"{name}_min"] = min(ours)
            row[f"{name}_median"] = median(ours)
            row[f"{name}_max"] = max(ours)
            row[f"powell_{name}_min"], row[f"powell_{name}_max"] = his
        return row

    def __repr__(self) -> str:
        lines = [_HEADINGS, *map(_cells, self.rows())]
        aligned = np.char.rjust(lines, np.char.str_len(lines).max(axis=0))
        return "\n".join([*map("  ".join, aligned), CAVEAT])

    def _repr_html_(self) -> str:
        return f"{html_table(map(_cells, self.rows()), _HEADINGS)}<p>{CAVEAT}</p>"


def _cells(row: dict[str, Any]) -> list[str]:
    cells = [str(row["m"]), str(row["n"]), f"{row['successes']}/{row['runs']}"]
    for _, name, form in _RANGE_COLUMNS:
        least, greatest = row[f"{name}_min"], row[f"{name}_max"]
        cells.append("" if least is None else f"{least:{form}} to {greatest:{form}}")
    return cells
