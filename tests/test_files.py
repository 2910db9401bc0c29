"""A user's file is replaced only by a whole one, and only if she allows it."""

import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import lfn_viz as lfn
from lfn_viz.files import draft_of

TERMINATED_EXPORT = """
import signal, sys
import lfn_viz as lfn

def panel(ax, it):
    if it.k == 2:
        signal.raise_signal(signal.SIGTERM)

lfn.animate(lfn.minimize(lfn.problems.beale), sys.argv[1], panels=panel)
"""


def test_a_write_protected_file_is_refused(solved, tmp_path):
    (path := tmp_path / "out.gif").write_text("precious")
    path.chmod(0o444)
    with pytest.raises(PermissionError, match=r"out\.gif is write-protected"):
        lfn.animate(solved("beale"), path)
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == "precious"


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has neither such modes nor links")
def test_a_link_and_the_mode_of_its_file_stay(tmp_path):
    (path := tmp_path / "private").write_text("old")
    path.chmod(0o600)
    (link := tmp_path / "link.gif").symlink_to(path)
    with draft_of(link) as draft:
        draft.write_text("new")
    assert link.is_symlink()
    assert (path.read_text(), path.stat().st_mode & 0o777) == ("new", 0o600)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such signal")
def test_sigterm_ends_an_export_and_leaves_no_draft(tmp_path):
    (path := tmp_path / "out.mp4").write_text("precious")
    ended = subprocess.run([sys.executable, "-c", TERMINATED_EXPORT, path])
    assert ended.returncode == -signal.SIGTERM
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == "precious"


def test_the_users_handling_of_sigterm_is_unchanged(tmp_path):
    def handler_while_writing():
        with draft_of(tmp_path / "file") as draft:
            draft.touch()
            return signal.getsignal(signal.SIGTERM)

    before = signal.signal(signal.SIGTERM, print)
    try:
        assert handler_while_writing() is signal.getsignal(signal.SIGTERM) is print
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        handler_while_writing()
        with ThreadPoolExecutor() as pool:
            assert pool.submit(handler_while_writing).result() is signal.SIG_DFL
    finally:
        signal.signal(signal.SIGTERM, before)
