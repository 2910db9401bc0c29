"""Drawing changes nothing that another thread could notice.

JupyterLab may run the widgets on a thread of their own, while a cell runs on the main one.
"""

import logging
import random
import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from typing import Any

import numpy as np

one_at_a_time = threading.RLock()  # Held by a view while it draws or solves.
_is_muted = ContextVar("is_muted", default=False)  # Each thread has a value of its own.

_MACHINERY = ("ipykernel.", "IPython.core.", "tqdm.")  # modules whose threads are not the user's


def _is_alone() -> bool:
    """Is every other thread a part of the kernel, or of a progress bar?"""
    others = set(threading.enumerate()) - {threading.current_thread()}
    jobs = (getattr(thread, "_target", None) or thread for thread in others)
    return all(str(getattr(job, "__module__", "")).startswith(_MACHINERY) for job in jobs)


@contextmanager
def leaving_no_trace() -> Iterator[None]:
    """Drop what this thread prints, logs or warns of. If alone, put the random states back."""
    with one_at_a_time, ExitStack() as undo:
        undo.callback(_is_muted.reset, _is_muted.set(True))
        undo.enter_context(_muting(logging.Logger, "handle"))
        for stream in filter(None, (sys.stdout, sys.stderr)):
            undo.enter_context(_muting(stream, "write"))
        if _is_alone():
            undo.enter_context(warnings.catch_warnings(action="ignore"))
            undo.callback(_put_back, random.getstate(), np.random.get_state())  # noqa: NPY002
        yield


def _put_back(python_state: Any, numpy_state: Any) -> None:
    if _is_alone():  # Another thread may have set to work meanwhile.
        random.setstate(python_state)
        np.random.set_state(numpy_state)  # noqa: NPY002


@contextmanager
def _muting(owner: object, method: str) -> Iterator[None]:
    """The method ignores a muted thread, and serves the others as usual."""
    usual = getattr(owner, method)

    def unless_muted(*arguments: Any, **options: Any) -> Any:
        return None if _is_muted.get() else usual(*arguments, **options)

    setattr(owner, method, unless_muted)
    try:
        yield
    finally:
        if getattr(owner, method) is unless_muted:  # IPython wraps `write` too, for each cell.
            setattr(owner, method, usual)
