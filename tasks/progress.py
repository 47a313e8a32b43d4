"""How far a long job has come, as log records from which a terminal draws a bar."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

progress_log = logging.getLogger(__name__)
"""Each record is at level DEBUG, and has the attribute `progress`: a Progress, or None at last."""


class Progress(NamedTuple):
    """What a job is doing, and how many of its parts are done."""

    label: str
    done: int
    total: int


@contextmanager
def tracking(total: int) -> Iterator[Callable[[str, int], None]]:
    """Yield a function to call with a label and the number of parts done so far."""
    try:
        yield lambda label, done: report_progress(label, done, total)
    finally:
        end_progress()


def report_progress(label: str, done: int, total: int) -> None:
    """Say how far a job has come. Its total may grow, and `end_progress` ends it."""
    progress = Progress(label, done, total)
    progress_log.debug("%s: %d of %d done", *progress, extra={"progress": progress})


def end_progress() -> None:
    """Say that no job is under way any longer."""
    progress_log.debug("Ended", extra={"progress": None})
