"""Calls of F for a picture should leave no trace."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from lfn_viz.draw.threads import leaving_no_trace

WAY_OUT = "F was being called only to draw it. Pass sample=False to draw without calling F."


@contextmanager
def quietly() -> Iterator[None]:
    """Hide the side effects of F. An interrupt says the way out."""
    try:
        # Each thread has an error state of its own.
        with np.errstate(all="ignore"), leaving_no_trace():
            yield
    except KeyboardInterrupt as interrupt:
        if WAY_OUT not in getattr(interrupt, "__notes__", ()):
            interrupt.add_note(WAY_OUT)
        raise
