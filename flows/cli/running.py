"""Runs a flow for a command, on the user's Prefect server or on a temporary one."""

import logging
from importlib import import_module
from typing import Any

from minga.flows.server import PrefectServer
from minga.translation import message

log = logging.getLogger(__name__)


def run_on_server(flow: str, *arguments: Any, **options: Any) -> Any:
    """Run the flow of this name, and return its result. It is imported while the server starts."""
    with PrefectServer() as server:
        log.info(message("Starting Prefect"))
        run = getattr(import_module(f"minga.flows.{flow}"), flow)
        with server.connected():
            return run(*arguments, **options)
