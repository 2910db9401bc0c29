"""Drawing beside other threads, such as the one on which JupyterLab may run the widgets.

The output streams, the log level, the warning filters, the global random states and matplotlib's
settings belong to the whole process. To swap one for the time of a drawing swaps it for every
thread. So only the main thread swaps them, and only while it is alone.
"""

import os
import site
import sys
import sysconfig
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from traceback import walk_stack
from typing import Any

# Held by a view while it draws or solves, and by the main thread while anything is swapped.
one_at_a_time = threading.RLock()

# Code from anywhere else is the user's own.
_LIBRARIES = (
    "<frozen ",
    sysconfig.get_path("stdlib"),
    *site.getsitepackages(),
    site.getusersitepackages(),
    f"{Path(__file__).parents[1]}{os.sep}",  # this package
)


@contextmanager
def when_alone(swap: AbstractContextManager[Any]) -> Iterator[None]:
    """Run the block inside `swap` if that can disturb no other thread, and otherwise without it.

    No other thread is ever alone, since a cell can begin on the main thread at any moment.
    """
    if threading.current_thread() is threading.main_thread():
        with one_at_a_time:
            if not _another_thread_runs_users_code():
                with swap:
                    yield
                return
    yield


def _another_thread_runs_users_code() -> bool:
    """To count the threads would not do: a kernel has several of its own, and so has a pool."""
    innermost_calls = sys._current_frames()
    del innermost_calls[threading.get_ident()]
    for innermost in innermost_calls.values():
        for call, _ in walk_stack(innermost):
            if not call.f_code.co_filename.startswith(_LIBRARIES):
                return True
    return False
