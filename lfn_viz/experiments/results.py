"""Results of the experiment behind Table 1: Powell's, ours beside them, and their file."""

import json
import os
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import TYPE_CHECKING, Any, NamedTuple

from lfn_viz.files import draft_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMAT = 1
QUANTITIES = ("nfev", "fun", "seconds")

# Table 1 of the paper: for each (m, n), the least and greatest of each quantity in five runs.
POWELL = {
    (21, 10): ((334, 494), (1e-10, 4e-10), (0.37, 0.55)),
    (37, 10): ((276, 361), (3e-11, 7e-11), (0.50, 0.66)),
    (66, 10): ((209, 281), (1e-12, 7e-11), (0.67, 0.91)),
    (41, 20): ((1018, 1290), (2e-9, 3e-9), (5.4, 6.8)),
    (97, 20): ((907, 1148), (2e-10, 3e-9), (10.7, 13.3)),
    (231, 20): ((606, 792), (2e-12, 3e-10), (18.7, 25.6)),
    (81, 40): ((2071, 2408), (9e-9, 6e-8), (57, 65)),
    (264, 40): ((2103, 2741), (2e-9, 3e-8), (198, 264)),
    (861, 40): ((3652, 12222), (1e-10, 6e-9), (1998, 7340)),
    (161, 80): ((3922, 4254), (2e-8, 2e-7), (667, 735)),
    (731, 80): ((4794, 4989), (2e-8, 3e-8), (4869, 5264)),
    (321, 160): ((7621, 8150), (1e-7, 3e-6), (9284, 10046)),
}
CAVEAT = (
    "Powell's random problems are not ours, so compare ranges, not single runs. "
    "His times are from a Sun Ultra 10."
)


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
        rows = []
        for n, m in sorted({(result.n, result.m) for result in self.results}):
            runs = [result for result in self.results if (result.m, result.n) == (m, n)]
            row: dict[str, Any] = {"m": m, "n": n, "runs": len(runs)}
            row["successes"] = sum(run.success for run in runs)
            for name, his in zip(QUANTITIES, POWELL.get((m, n), [(None, None)] * 3), strict=True):
                ours = [getattr(run, name) for run in runs]
                row |= {f"{name}_{pick.__name__}": pick(ours) for pick in (min, median, max)}
                row[f"powell_{name}_min"], row[f"powell_{name}_max"] = his
            rows.append(row)
        return rows

    def plot(self) -> "Figure":
        """The number of values of F against n."""
        from .figure import plot_costs

        return plot_costs(self.rows())

    def _cells(self) -> list[list[str]]:
        cells = [["m", "n", "solved", "values of F", "Powell", "final F", "Powell"]]
        cells[0] += ["seconds", "Powell"]
        for row in self.rows():
            line = [str(row["m"]), str(row["n"]), f"{row['successes']}/{row['runs']}"]
            for name, style in (("nfev", "d"), ("fun", ".0e"), ("seconds", ".2f")):
                line.append(_span(row, name, style))
                line.append(_span(row, f"powell_{name}", "g" if name == "seconds" else style))
            cells.append(line)
        return cells

    def __repr__(self) -> str:
        cells = self._cells()
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        lines = ["  ".join(map(str.rjust, line, widths)) for line in cells]
        return "\n".join([*lines, CAVEAT])

    def _repr_html_(self) -> str:
        head, *body = self._cells()  # Numbers and our own words: there is nothing to escape.
        rows = "".join(f"<tr><td>{'</td><td>'.join(line)}</td></tr>" for line in body)
        return f"<table><tr><th>{'</th><th>'.join(head)}</th></tr>{rows}</table><p>{CAVEAT}</p>"


def _span(row: dict[str, Any], name: str, style: str) -> str:
    least, greatest = row[f"{name}_min"], row[f"{name}_max"]
    return "" if least is None else f"{least:{style}} to {greatest:{style}}"


def read_table1(path: str | os.PathLike[str] | None = None) -> Table:
    """The results in a file that `table1` wrote. By default, the full table that we ship."""
    file = Path(__file__).with_name("table1.json") if path is None else Path(path)
    try:
        content = json.loads(file.read_bytes())  # From bytes, json detects UTF-16 and a BOM.
        if content["format"] != FORMAT:
            raise ValueError(f"its format is {content['format']!r}, not {FORMAT}")
        return Table(tuple(map(_result, content["results"])), content["subproblem"])
    except (ValueError, KeyError, TypeError, OverflowError) as error:
        why = f"it lacks {error}" if isinstance(error, KeyError) else error
        raise ValueError(f"{file} is not a file of Table 1 results: {why}") from None


def _result(fields: dict[str, Any]) -> Result:
    for name, kind in Result.__annotations__.items():
        if not isinstance(fields[name], int | float) or kind(fields[name]) != fields[name]:
            raise ValueError(f"a result has {name} = {fields[name]!r}")
    return Result(*(kind(fields[name]) for name, kind in Result.__annotations__.items()))


def write_table1(table: Table, path: Path) -> None:
    """One line for each result."""
    results = ",\n".join(json.dumps(result._asdict()) for result in table.results)
    head = json.dumps({"format": FORMAT, "subproblem": table.subproblem}).removesuffix("}")
    with draft_of(path) as draft:
        draft.write_text(f'{head}, "results": [\n{results}\n]}}\n', encoding="utf-8")
