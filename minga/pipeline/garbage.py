"""Keeps Python's garbage collector from slowing a plan."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_NEW_OBJECTS = 1_000_000
"""How many objects may be made between two collections. Python's own figure is 700 or 2,000."""


@contextmanager
def rare_collections() -> Iterator[None]:
    """Look for cyclic garbage less often within the block.

    Imports and models make a great many objects that live on, and each collection walks them.
    """
    before = gc.get_threshold()
    if not 0 < before[0] < _NEW_OBJECTS:  # The program, or another thread, has seen to it.
        yield
        return
    gc.set_threshold(_NEW_OBJECTS, *before[1:])
    try:
        yield
    finally:
        gc.set_threshold(*before)
