"""Output that goes to a file on Windows, whose code page has no ρ."""

import inspect
import os
import pydoc
import subprocess
import sys

import pytest

import lfn_viz as lfn

PROGRAM = """
import sys
before = [(stream, dict(vars(stream)), stream.errors) for stream in (sys.stdout, sys.stderr)]
import lfn_viz as lfn
assert before == [(stream, vars(stream), stream.errors) for stream in (sys.stdout, sys.stderr)]

run = lfn.minimize(lambda x: abs(x[0] - x[1]) + x[0] ** 2, (3, 1), callback=print)
it = run.iterations[0]
print(run, run.check, run.options, it.model, lfn.InterpolationSet(it.points), *lfn.Status)
print(lfn.problems.named(), lfn.experiments.read_table1())
print(lfn.symmetric_broyden(lfn.problems.beale), lfn.exercises.check("four_minimizers", []))
"""


def test_import_leaves_the_streams_alone_and_our_objects_print_in_ascii():
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    text = subprocess.check_output([sys.executable, "-c", PROGRAM], env=environment, text=True)
    assert "rho = 1e-06, delta =" in text and "[wrong]" in text


@pytest.mark.parametrize(
    ("F", "x0", "x", "fun"),
    [
        (lambda x: 1000002.5 + (x[0] - 1) ** 2, [30], 1, "1000002.5"),
        (lambda x: 3 + (x[0] - 2460000.25) ** 2, [2460003], 2460000.25, "3"),
    ],
)
def test_a_printed_run_has_the_digits_that_it_found(F, x0, x, fun):
    lines = dict(line.strip().split(": ", 1) for line in repr(lfn.minimize(F, x0)).splitlines())
    assert float(lines["x"][1:-1]) == pytest.approx(x, abs=1e-4) and lines["fun"] == fun


def test_help_begins_with_a_signature_that_can_be_read():
    assert str(inspect.signature(lfn.minimize)).startswith("(fun, x0=None, m=None, rho_beg=1.0,")
    for name in lfn.__all__:
        if callable(public := getattr(lfn, name)):
            assert "_NestedSequence" not in pydoc.render_doc(public), name
