"""Pause the garbage collector while many small objects are made that will all be kept."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """Its passes find nothing to free then, and would take a third of the time.

    Only a caller that will turn it on again turns it off, so no order of threads leaves it off.
    """
    if not gc.isenabled():
        yield
        return
    try:
        gc.disable()
        yield
    finally:
        gc.enable()
