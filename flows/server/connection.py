"""Starts Prefect's server where the user has none, and connects flows to it."""

import os
import secrets
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from minga.errors import MingaError, UsageError
from minga.flows.server.proxies import loopback_without_proxy
from minga.tasks.processes import read_log, start_child
from minga.translation import message

_STARTUP_SECONDS = 300
_LEAN_SERVER = {
    "PREFECT_UI_ENABLED": "false",
    "PREFECT_API_BLOCKS_REGISTER_ON_START": "false",
    "PREFECT_MEMOIZE_BLOCK_AUTO_REGISTRATION": "false",  # Or it imports Dask, to list its blocks.
    "PREFECT_SERVER_SERVICES_TRIGGERS_ENABLED": "false",
    # Task records are stored in batches, the last of them as the server ends.
    "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_BATCH_SIZE": "100",
    "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_FLUSH_INTERVAL": "2",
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
        self._is_started = False

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def start(self) -> None:
        """Start the server and return at once, unless it is started or the user has one."""
        if not self._is_started and not _is_server_named():
            self._start()
            self._is_started = True

    def close(self) -> None:
        """End the server, if one was started, and wait until it has stored its records."""
        self._cleanup.close()

    def is_wait_over(self) -> bool:
        """Tell whether `connected` would no longer have to wait for the server's start."""
        if not self._is_started or _is_server_named():
            return True
        return self._process.poll() is not None or self._announced_port() is not None

    @contextmanager
    def connected(self) -> Iterator[None]:
        """Wait for the server, and make the flows that run within the block use it."""
        from prefect.settings import get_current_settings, temporary_settings

        from minga.tasks.prefect_internals import flush_records

        with ExitStack() as stack:
            stack.enter_context(loopback_without_proxy())
            if get_current_settings().api.url:  # From the environment, or a Prefect profile.
                self._cleanup.close()
                _require_answer()
            else:
                url = f"http://127.0.0.1:{self._port()}/api"
                stack.enter_context(
                    temporary_settings({"api.url": url, "api.auth_string": self._credentials})
                )
            stack.callback(flush_records)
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
        settings = dict(self._full.settings if self._full else _LEAN_SERVER)
        settings["PREFECT_SERVER_API_AUTH_STRING"] = self._credentials
        # It outlasts Ctrl-C, to record how the run ended.
        self._process = start_child(command, settings, self._log)
        self._cleanup.callback(self._process.communicate)

    def _announced_port(self) -> int | None:
        lines = read_log(self._log).split("\n")[:-1]
        return next((int(line.split()[1]) for line in lines if line.startswith("port ")), None)

    def _port(self) -> int:
        deadline = time.monotonic() + _STARTUP_SECONDS
        while self._process.poll() is None and time.monotonic() < deadline:
            if port := self._announced_port():
                return port
            time.sleep(0.02)
        raise MingaError(
            message(
                "Prefect's server did not start. If its database is at fault, set PREFECT_HOME to "
                "a new folder.\n{log_tail}",
                log_tail=log_tail(self._log),
            )
        )


def _is_server_named() -> bool:
    """Whether the user names a server. Profiles count only once Prefect, a slow import, is in."""
    if "prefect" not in sys.modules:
        return bool(os.environ.get("PREFECT_API_URL"))
    from prefect.settings import get_current_settings

    return bool(get_current_settings().api.url)


def log_tail(log: Path) -> str:
    """Return the last few lines of a log, for an error message."""
    return "\n".join(read_log(log).strip().splitlines()[-5:])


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
