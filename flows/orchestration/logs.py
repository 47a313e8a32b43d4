"""Sends Minga's progress to the logs of the Prefect run that makes it."""

import logging
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from prefect.logging.handlers import APILogHandler
from prefect.runtime import flow_run

_LOGGERS = ("minga", "minga.tasks", "minga.flows")


@contextmanager
def logging_to_run() -> Iterator[None]:
    """Within a flow, add what Minga logs to the run's logs, each line under its own task.

    Unless the `minga` logger has a level, it follows Prefect's (PREFECT_LOGGING_LEVEL).
    """
    run, handler = flow_run.id, APILogHandler()
    handler.addFilter(lambda _: flow_run.id == run)  # Other threads may carry out other runs.
    top, *parts = map(logging.getLogger, _LOGGERS)
    with ExitStack() as undo:
        if top.level == logging.NOTSET:
            top.setLevel(logging.getLogger("prefect").getEffectiveLevel())
            undo.callback(top.setLevel, logging.NOTSET)
        # The terminal keeps the parts' records from reaching the top.
        for logger in (top, *(part for part in parts if not part.propagate)):
            logger.addHandler(handler)
            undo.callback(logger.removeHandler, handler)
        yield
