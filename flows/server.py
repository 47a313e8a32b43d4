"""The Prefect server of one command: the user's own if one is set, else a temporary one."""

import os
import secrets
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Self

from minga.errors import MingaError, UsageError

_STARTUP_SECONDS = 300
_LEAN_SERVER = {
    "PREFECT_UI_ENABLED": "false",
    "PREFECT_API_BLOCKS_REGISTER_ON_START": "false",
    "PREFECT_SERVER_SERVICES_TRIGGERS_ENABLED": "false",
    "PREFECT_SERVER_LOGGING_LEVEL": "ERROR",
}


class PrefectServer:
    """Entering starts the server and returns at once, so that other work overlaps its start."""

    def __init__(self) -> None:
        self._credentials = f"minga:{secrets.token_hex(16)}"
        self._cleanup = ExitStack()

    def __enter__(self) -> Self:
        if not os.environ.get("PREFECT_API_URL"):
            self._start()
        return self

    def __exit__(self, *_: object) -> None:
        self._cleanup.close()

    @contextmanager
    def connected(self) -> Iterator[None]:
        """Flows that run within this use the server."""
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

    def _start(self) -> None:
        folder = self._cleanup.enter_context(tempfile.TemporaryDirectory(prefix="minga-"))
        self._log = Path(folder) / "server.log"
        with self._log.open("wb") as log:
            self._process = subprocess.Popen(
                [sys.executable, "-P", str(Path(__file__).with_name("server_process.py"))],
                env=os.environ
                | _LEAN_SERVER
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
        last_words = "\n".join(self._log.read_text(errors="replace").strip().splitlines()[-5:])
        raise MingaError(
            "Prefect's temporary server did not start. If its database is at fault, "
            f"set PREFECT_HOME to a new folder.\n{last_words}"
        )


def _require_answer() -> None:
    from prefect.client.orchestration import get_client

    try:
        with get_client(sync_client=True) as client:
            client.hello().raise_for_status()
    except Exception as error:
        raise UsageError(
            f"The Prefect server at PREFECT_API_URL cannot be used: {error}\n"
            "Start it, or unset PREFECT_API_URL to plan with a temporary server."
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
