"""Output that goes to a file on Windows, which has the encoding cp1252."""

import os
import subprocess
import sys

import pytest

PROGRAM = """
import lfn_viz as lfn

run = lfn.minimize(lfn.problems.himmelblau, callback=print)
print(run, run.iterations[-1].reason, run.table(), lfn.experiments.read_table1())
print(lfn.exercises.check("four_minimizers", [(2, 2), (-2, 2), (-2, -2), (3, -2)]))
print(lfn.exercises.check("four_minimizers", []))
print("caf\\xe9 x\\u2081")
"""


def printed(encoding, program=PROGRAM):
    environment = os.environ | {"PYTHONIOENCODING": encoding}
    output = subprocess.check_output([sys.executable, "-c", program], env=environment)
    return output.decode(encoding.partition(":")[0])


@pytest.mark.parametrize("encoding", ["cp1252", "cp1252:surrogateescape"])
def test_letters_that_the_stream_lacks_are_spelt_out(encoding):
    text = printed(encoding)
    for words in ("rho = 1e-06, delta =", "[right] ", "[wrong] ", "café x1"):
        assert words in text


def test_the_text_stays_as_it_is_where_it_can_be_written():
    text = printed("utf-8")
    for words in ("ρ = 1e-06, Δ =", "✓ ", "✗ ", "café x₁"):
        assert words in text


def test_a_users_own_way_with_missing_letters_wins():
    assert "? = 1e-06, ? =" in printed("cp1252:replace")


@pytest.mark.parametrize(
    ("encoding", "wanted"),
    [
        ("cp1252", "1.35×10^7 2^4 10^-6 10^-13 10^14 10^42 m² 2½ 101_2"),
        ("ascii", r"1.35x10^7 2^4 10^-6 10^-13 10^14 10^42 m^2 2\xbd 101_2"),
    ],
)
def test_a_power_stays_a_power(encoding, wanted):
    text = "1.35×10⁷ 2⁴ 10⁻⁶ 10⁻¹³ 10¹⁴ 10⁴² m² 2½ 101₂"
    assert printed(encoding, f"import lfn_viz; print({text!a})").strip() == wanted


@pytest.mark.skipif(os.name == "nt", reason="there, file names are not bytes")
def test_whatever_a_stream_could_write_before_the_import_it_writes_as_before():
    program = """
import os, sys
name = os.fsdecode(b"caf\\xc3\\xa9")
print(name, sys.stdout.encoding, sys.stdout.errors)
import lfn_viz
print(name, sys.stdout.encoding, sys.stdout.errors)
print(name + " \\u03c1")
"""
    plain = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "PYTHONIOENCODING": ""}
    output = subprocess.check_output([sys.executable, "-c", program], env=os.environ | plain)
    before, after, with_ours = output.splitlines()
    assert before == after == b"caf\xc3\xa9 ascii surrogateescape"
    assert with_ours == b"caf\xc3\xa9 rho"
