"""Ends the searches of a run when its `solver.time_limit` is spent.

Nothing else in planning depends on the clock. With no limit, no search is ever out of time.
"""

import math
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from threading import TIMEOUT_MAX, Timer
from time import monotonic

import numpy as np
from numpy.typing import NDArray


@dataclass
class _Deadline:
    stage_ends: float = math.inf
    run_ends: float = math.inf
    flags: NDArray[np.int64] = field(default_factory=lambda: np.zeros((2, 1), np.int64))
    """One for the stage's end, and one for the run's."""
    has_stopped_a_search: bool = False


_NO_DEADLINE = _Deadline()
_current = ContextVar("deadline", default=_NO_DEADLINE)


@contextmanager
def deadline(stage_seconds: float, run_seconds: float) -> Iterator[None]:
    """Limit the searches in the block, counting from now.

    Those that improve a result end after `stage_seconds`, which leaves time for later stages.
    Those without which there is no plan may go on for `run_seconds`.
    """
    now = monotonic()
    limits = _Deadline(now + stage_seconds, now + run_seconds)
    timers = []
    for seconds, flag in zip((stage_seconds, run_seconds), limits.flags, strict=True):
        flag[0] = seconds <= 0
        timers.append(Timer(min(seconds, TIMEOUT_MAX), flag.fill, [1]))
        timers[-1].start()
    token = _current.set(limits)
    try:
        yield
    finally:
        _current.reset(token)
        for timer in timers:
            timer.cancel()


def seconds_left(essential: bool = False) -> float:
    """Give the time that a search may still take. Without an `essential` one there is no plan."""
    limits = _current.get()
    return max((limits.run_ends if essential else limits.stage_ends) - monotonic(), 0)


def out_of_time(essential: bool = False) -> bool:
    """Tell whether a search must stop now. If so, the run counts as stopped early."""
    if seconds_left(essential) > 0:
        return False
    note_early_stop()
    return True


def stop_flag(essential: bool = False) -> NDArray[np.int64]:
    """Give a kernel, which cannot read the clock, an array whose one element turns 1 at the end.

    Call `out_of_time` after the kernel, so that an early stop is noted.
    """
    flag: NDArray[np.int64] = _current.get().flags[1 if essential else 0]
    return flag


def note_early_stop() -> None:
    """Record that the clock has ended a search."""
    if (limits := _current.get()) is not _NO_DEADLINE:
        limits.has_stopped_a_search = True


def stopped_early() -> bool:
    """Tell whether the clock has ended any search since the deadline was set."""
    return _current.get().has_stopped_a_search


def worker_threads(count: int) -> ThreadPoolExecutor:
    """Make a pool of threads that keep to the caller's deadline."""
    return ThreadPoolExecutor(count, initializer=_current.set, initargs=(_current.get(),))
