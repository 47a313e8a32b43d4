"""Keeps planning processes between trials, since one takes longer to start than many trials do."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock, Timer

from minga.tasks.scenarios import PlanningProcess

IDLE_SECONDS = 120
"""A process that has waited so long is closed: its run may have been interrupted."""

_lock = Lock()
_idle: dict[PlanningProcess, Timer] = {}


@contextmanager
def borrowed_process() -> Iterator[PlanningProcess]:
    """Lend an idle process, or a new one. It is kept afterwards, unless the block raises."""
    with _lock:
        process, timer = _idle.popitem() if _idle else (None, None)
    if timer:
        timer.cancel()
    process = process or PlanningProcess()
    try:
        yield process
    except BaseException:
        process.close()
        raise
    timer = Timer(IDLE_SECONDS, _close_if_idle, [process])
    timer.daemon = True
    with _lock:
        _idle[process] = timer
        timer.start()


def close_idle_processes() -> None:
    """Close every process that is waiting for a trial."""
    with _lock:
        waiting = list(_idle)
    for process in waiting:
        _close_if_idle(process)


def _close_if_idle(process: PlanningProcess) -> None:
    with _lock:
        timer = _idle.pop(process, None)
    if timer:
        timer.cancel()
        process.close()
