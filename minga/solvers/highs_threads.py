"""Keeps Minga's use of HiGHS apart from that of other code in the process."""

from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def own_highs_threads() -> Iterator[None]:
    """Let HiGHS solve within the block on the threads asked for, and others on theirs after it.

    HiGHS keeps a pool for each thread that calls it, and refuses to solve with a number of threads
    other than the pool's. So the calling thread's pool is dropped before and after.
    """
    from highspy import Highs

    Highs.resetThreadScheduler(True)
    try:
        yield
    finally:
        Highs.resetThreadScheduler(True)
