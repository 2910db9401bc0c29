"""Calls of F for a picture should leave no trace."""

import logging
import random
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from io import StringIO

import numpy as np

from lfn_viz.draw.threads import when_alone

WAY_OUT = "F was being called only to draw it. Pass sample=False to draw without calling F."


@contextmanager
def quietly() -> Iterator[None]:
    """Hide the side effects of F, as far as other threads allow. An interrupt says the way out."""
    try:
        # Each thread has an error state of its own.
        with np.errstate(all="ignore"), when_alone(_leaving_no_trace()):
            yield
    except KeyboardInterrupt as interrupt:
        if WAY_OUT not in getattr(interrupt, "__notes__", ()):
            interrupt.add_note(WAY_OUT)
        raise


@contextmanager
def _leaving_no_trace() -> Iterator[None]:
    """F prints, logs and warns of nothing, and the global random states are put back."""
    python_state = random.getstate()
    numpy_state = np.random.get_state()  # noqa: NPY002
    log_level = logging.root.manager.disable
    logging.disable()
    try:
        with (
            redirect_stdout(StringIO()),
            redirect_stderr(StringIO()),
            warnings.catch_warnings(action="ignore"),
        ):
            yield
    finally:
        logging.disable(log_level)
        random.setstate(python_state)
        np.random.set_state(numpy_state)  # noqa: NPY002
