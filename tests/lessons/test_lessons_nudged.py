import os
import subprocess
import sys
from pathlib import Path

import pytest

from lfn_viz.commands.shipped import lessons

HERE = Path(__file__).parent
pytestmark = pytest.mark.repeats


@pytest.fixture(scope="module")
def nudging(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ipython")
    (folder / "profile_default/startup").mkdir(parents=True)
    (folder / "profile_default/startup/nudge.py").write_text((HERE / "nudge_start.py").read_text())
    return os.environ | {"IPYTHONDIR": str(folder)}


def python(environment, *arguments):
    command = [sys.executable, "-m", *map(str, arguments)]
    return subprocess.run(command, env=environment, capture_output=True, encoding="utf-8")


def test_the_nudge_takes_hold(nudging):
    code = "import lfn_viz; print(lfn_viz.minimize(sum, 1, max_evals=1).x[0])"
    assert python(nudging, "IPython", "-c", code).stdout.strip().endswith("1.0000000000000002")


@pytest.mark.parametrize("path", lessons(), ids=lambda path: path.stem)
def test_strict_nbval_passes_when_the_start_moves_in_its_last_bit(path, nudging):
    result = python(nudging, "pytest", "-q", "-p", "no:cacheprovider", "--nbval", path)
    assert result.returncode == 0, result.stdout
