"""Lesson 8."""

from typing import Any

from lfn_viz.experiments.results import read_table1

from .marking import call, exercise, expect


@exercise
def quickest_m(answer: Any) -> str:
    table = read_table1().rows()
    for n in (10, 20, 40):
        rows = [row for row in table if row["n"] == n]
        slips = {
            "You have counted only the method's own seconds.": _least(rows, 1, 0),
            "You have counted only the values. Add the method's seconds.": _least(rows, 0, 1),
        }
        for wait in (0.0, 1e-4, 1e-2, 60.0):
            where = f"For n = {n} and {wait:g} seconds a value"
            got = call(answer, where, [dict(row) for row in rows], wait)
            expect(got, _least(rows, 1, wait), where, slips)
    return "Your choice is the quickest for three sizes of problem and four prices of F."


def _least(rows: list[dict[str, Any]], weight: float, wait: float) -> int:
    return min((weight * r["seconds_median"] + wait * r["nfev_median"], r["m"]) for r in rows)[1]
