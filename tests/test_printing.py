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


def printed(encoding):
    environment = os.environ | {"PYTHONIOENCODING": encoding}
    output = subprocess.check_output([sys.executable, "-c", PROGRAM], env=environment)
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
