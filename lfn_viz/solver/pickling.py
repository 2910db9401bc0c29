"""A user's F inside a pickle, where it must not keep the rest from being saved or loaded.

A lambda cannot be pickled. A notebook's function can, but only by a name that a new process lacks.
"""

import pickle
import sys
from contextlib import suppress
from contextvars import ContextVar
from io import BytesIO
from typing import Any

import numpy as np

# F may be a method of an object that holds the run, which would be packed again without end.
is_packing = ContextVar("is_packing", default=False)

# A pickle, and its arrays. Any process can load those, and outside it they stay shared among runs.
Form = tuple[bytes, list[np.ndarray]]


def packed(thing: Any) -> list[Form]:
    """Each form in which it can travel, if any."""
    forms = []
    is_packing.set(True)
    try:
        with suppress(Exception):  # Each kind of object refuses in its own way.
            forms.append(_form(thing, pickle.Pickler))
            # Dask sends a notebook's function whole, by cloudpickle, and that must stay possible.
            if b"__main__" in forms[0][0] and "cloudpickle" in sys.modules:
                forms.append(_form(thing, sys.modules["cloudpickle"].CloudPickler))
    finally:
        is_packing.set(False)
    return forms


def unpacked(forms: list[Form]) -> Any:
    """From the first form that this process can load, or else None."""
    for form in forms:
        with suppress(Exception):
            return _loaded(*form)
    return None


def _form(thing: Any, pickler: Any) -> Form:
    file = BytesIO()
    arrays = []

    class Pickler(pickler):
        def persistent_id(self, part: Any) -> int | None:
            if type(part) is not np.ndarray or part.dtype.hasobject:
                return None
            arrays.append(part)
            return len(arrays) - 1

    Pickler(file).dump(thing)
    return file.getvalue(), arrays


def _loaded(content: bytes, arrays: list[np.ndarray]) -> Any:
    class Unpickler(pickle.Unpickler):
        def persistent_load(self, place: int) -> np.ndarray:
            return arrays[place]

    return Unpickler(BytesIO(content)).load()
