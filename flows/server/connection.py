"""Starts Prefect's server where the user has none, and connects flows to it."""

import os
import secrets
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from minga.errors import MingaError, UsageError
from minga.translation import message

_STARTUP_SECONDS = 300
_LEAN_SERVER = {
    "PREFECT_UI_ENABLED": "false",
    "PREFECT_API_BLOCKS_REGISTER_ON_START": "false",
    "PREFECT_SERVER_SERVICES_TRIGGERS_ENABLED": "false",
    "PREFECT_SERVER_LOGGING_LEVEL": "ERROR",
}


@dataclass(frozen=True)
class FullServer:
    """A server with its UI, its scheduler and its triggers, in place of the temporary one."""

    port: int
    credentials: str
    settings: Mapping[str, str]
    log: Path


class PrefectServer:
    """Runs a Prefect server for the length of a `with` block, unless the user has one.

    Entering starts the server and returns at once, so that other work overlaps its start.
    """

    def __init__(self, full: FullServer | None = None) -> None:
        self._full = full
        self._credentials = full.credentials if full else f"minga:{secrets.token_hex(16)}"
        self._cleanup = ExitStack()

    def __enter__(self) -> Self:
        if not os.environ.get("PREFECT_API_URL"):
            self._start()
        return self

    def __exit__(self, *_: object) -> None:
        self._cleanup.close()

    @contextmanager
    def connected(self) -> Iterator[None]:
        """Wait for the server, and make the flows that run within the block use it."""
        from prefect.events.worker import EventsWorker
        from prefect.logging.handlers import APILogWorker
        from prefect.settings import get_current_settings, temporary_settings

        with ExitStack() as stack:
            if get_current_settings().api.url:  # From the environment, or a Prefect profile.
                self._cleanup.close()
                stack.enter_context(_without_proxy("127.0.0.1,localhost"))
                _require_answer()
            else:
                stack.enter_context(_without_proxy("*"))
                url = f"http://127.0.0.1:{self._port()}/api"
                stack.enter_context(
                    temporary_settings({"api.url": url, "api.auth_string": self._credentials})
                )
            stack.callback(EventsWorker.drain_all, timeout=10)
            stack.callback(APILogWorker.drain_all, timeout=10)
            yield

    def require_running(self) -> None:
        """Raises MingaError if the full server that this started has ended."""
        if self._full and self._process.poll() is not None:
            raise MingaError(
                message(
                    "Prefect's server ended unexpectedly.\n{log_tail}", log_tail=log_tail(self._log)
                )
            )

    def _start(self) -> None:
        command = [sys.executable, "-P", "-m", "minga.flows.server.process"]
        if self._full:
            command.append(str(self._full.port))
            self._log = self._full.log
        else:
            folder = self._cleanup.enter_context(tempfile.TemporaryDirectory(prefix="minga-"))
            self._log = Path(folder) / "server.log"
        with self._log.open("wb") as log:
            self._process = subprocess.Popen(
                command,
                env=os.environ
                | dict(self._full.settings if self._full else _LEAN_SERVER)
                | {"PREFECT_SERVER_API_AUTH_STRING": self._credentials},
                stdin=subprocess.PIPE,
                stdout=log,
                stderr=log,
                start_new_session=True,  # It outlasts Ctrl-C, to record how the run ended.
            )
        self._cleanup.callback(self._process.communicate)

    def _port(self) -> int:
        deadline = time.monotonic() + _STARTUP_SECONDS
        while self._process.poll() is None and time.monotonic() < deadline:
            for line in self._log.read_text(errors="replace").split("\n")[:-1]:
                if line.startswith("port "):
                    return int(line.removeprefix("port "))
            time.sleep(0.05)
        raise MingaError(
            message(
                "Prefect's server did not start. If its database is at fault, set PREFECT_HOME to "
                "a new folder.\n{log_tail}",
                log_tail=log_tail(self._log),
            )
        )


def log_tail(log: Path) -> str:
    """Return the last few lines of a log, for an error message."""
    return "\n".join(log.read_text(errors="replace").strip().splitlines()[-5:])


def _require_answer() -> None:
    from prefect.client.orchestration import get_client

    try:
        with get_client(sync_client=True) as client:
            client.hello().raise_for_status()
    except Exception as error:
        raise UsageError(
            message(
                "The Prefect server at PREFECT_API_URL cannot be used: {error}\nStart it, or "
                "unset PREFECT_API_URL to let Minga start a server of its own.",
                error=error,
            )
        ) from error


@contextmanager
def _without_proxy(hosts: str) -> Iterator[None]:
    before = os.environ.get("no_proxy")
    listed = None if hosts == "*" else before or os.environ.get("NO_PROXY")
    os.environ.update(no_proxy=f"{listed},{hosts}" if listed else hosts)
    try:
        yield
    finally:
        os.environ.pop("no_proxy")
        if before is not None:
            os.environ.update(no_proxy=before)
