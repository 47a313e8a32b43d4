"""All that Minga uses of Prefect beyond its documented interface.

These names may move in any release, so pyproject.toml caps Prefect at the tested minor version.
Before you raise the cap, run tests/flows/test_server.py and tests/flows/test_scenarios.py.
"""

from typing import Any

_FLUSH_SECONDS = 10


def flush_records() -> None:
    """Send the logs and the events still queued, and let go of the server that takes them.

    Prefect does so only at exit, by when a temporary server is gone.
    """
    from prefect.events.worker import EventsWorker
    from prefect.logging.handlers import APILogWorker

    for queue in (APILogWorker, EventsWorker):
        queue.drain_all(timeout=_FLUSH_SECONDS)


def server_app(temporary: bool) -> Any:
    """Return Prefect's server as an ASGI application. A temporary one has no UI or scheduler.

    `prefect server start` can neither take any free port nor end with its parent.
    """
    from prefect.server.api.server import create_app

    return create_app(ephemeral=temporary)
