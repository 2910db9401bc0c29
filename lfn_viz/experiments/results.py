"""The JSON file in which results are kept."""

import json
import os
from operator import itemgetter
from pathlib import Path
from typing import Any

from lfn_viz.files import draft_of

from .table import Result, Table

FORMAT = 1


def read_table1(path: str | os.PathLike[str] | None = None) -> Table:
    """The results in a file that `table1` wrote. By default, the full table that we ship."""
    file = Path(__file__).with_name("table1.json") if path is None else Path(path).expanduser()
    refusal = f"{file} is not a file of Table 1 results"
    try:
        content = json.loads(file.read_bytes())  # From bytes, json detects UTF-16 and a BOM.
        if content["format"] != FORMAT:
            raise ValueError(f"its format is {content['format']!r}, not {FORMAT}")
        return Table(tuple(map(_result, content["results"])), content["subproblem"])
    except KeyError as error:
        raise ValueError(f"{refusal}: it lacks {error}") from None
    except (ValueError, TypeError, OverflowError) as error:
        raise ValueError(f"{refusal}: {error}") from None


def _result(fields: dict[str, Any]) -> Result:
    """Each number takes the type of its field, if that keeps its value: 40.0 will do for 40."""
    values = {}
    for name, kind in Result.__annotations__.items():
        given = fields[name]
        if not isinstance(given, int | float) or kind(given) != given:
            raise ValueError(f"a result has {name} = {given!r}")
        values[name] = kind(given)
    return Result(**values)


def add_result(file: Path, result: Result, subproblem: str) -> None:
    """All that the file holds stays, such as a user's notes."""
    content: dict[str, Any] = {"format": FORMAT, "subproblem": subproblem, "results": []}
    if file.exists():
        content = json.loads(file.read_bytes())
    content["results"].append(result._asdict())
    content["results"].sort(key=itemgetter("m", "n", "seed"))
    with draft_of(file) as draft:
        draft.write_text(json.dumps(content, indent=1, ensure_ascii=False), encoding="utf-8")
