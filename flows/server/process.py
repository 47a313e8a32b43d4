"""A Prefect server, run as a script. It lives until its standard input closes.

That happens however its parent ends, so it is never left behind. It prints its port once ready.
Given a port, it is a full server on the database that its settings name. Else it is temporary.
"""

import gc
import os
import socket
import sys
import time
from base64 import b64encode
from collections.abc import Callable
from contextlib import closing, suppress
from http.client import HTTPConnection, HTTPException
from importlib import metadata
from pathlib import Path
from threading import Thread
from typing import Any

from filelock import FileLock

from minga.tasks.prefect_internals import server_app
from minga.tasks.processes import end_with_parent

_SETTLE_SECONDS = 0.1
"""Task records travel as events, which the server stores just after it receives them."""
_SHUTDOWN_SECONDS = 5


def _shut_down(serving: list[Any]) -> None:
    for server in serving:
        time.sleep(_SETTLE_SECONDS)
        server.should_exit = True
        time.sleep(_SHUTDOWN_SECONDS)
    os._exit(0)


def _use_own_database() -> Callable[[], None]:
    """Give each version of Prefect a database beside the user's own, which is migrated only once.

    Returns what to call once the server has started. Until then a new database is locked, and
    marked so that the next server makes it again if this one is stopped.
    """
    home = Path(os.environ.get("PREFECT_HOME") or "~/.prefect").expanduser().resolve()
    home.mkdir(parents=True, exist_ok=True)
    database = home / f"minga-{metadata.version('prefect')}.db"
    unfinished, lock = database.with_suffix(".unfinished"), FileLock(database.with_suffix(".lock"))
    lock.acquire()
    if is_new := unfinished.exists() or not database.exists():
        unfinished.touch()
        for suffix in (".db", ".db-wal", ".db-shm", ".db-journal"):
            database.with_suffix(suffix).unlink(missing_ok=True)
    else:
        lock.release()
    os.environ["PREFECT_SERVER_DATABASE_CONNECTION_URL"] = f"sqlite+aiosqlite:///{database}"
    os.environ["PREFECT_SERVER_DATABASE_MIGRATE_ON_START"] = str(is_new)

    def finish() -> None:
        if is_new:
            unfinished.unlink()
            lock.release()

    return finish


def _announce(host: str, port: int) -> None:
    """Print the port after a first request, for which the server takes a second to build routes."""
    credentials = b64encode(os.environ["PREFECT_SERVER_API_AUTH_STRING"].encode()).decode()
    with suppress(OSError, HTTPException), closing(HTTPConnection(host, port)) as connection:
        connection.request("GET", "/api/hello", headers={"Authorization": f"Basic {credentials}"})
        connection.getresponse().read()
    print(f"port {port}", flush=True)


def main(port: int | None) -> None:
    """Serve on 127.0.0.1 until standard input closes."""
    serving: list[Any] = []
    end_with_parent(lambda: _shut_down(serving))
    gc.disable()  # Importing makes a great many objects, and little garbage.
    finish_database = _use_own_database() if port is None else lambda: None

    import uvicorn

    listener = socket.create_server(("127.0.0.1", port or 0))

    class Server(uvicorn.Server):
        async def startup(self, sockets: list[socket.socket] | None = None) -> None:
            await super().startup(sockets)
            gc.freeze()
            gc.enable()
            if self.started:
                finish_database()
                serving.append(self)
                Thread(target=_announce, args=listener.getsockname(), daemon=True).start()

    app = server_app(temporary=port is None)
    Server(uvicorn.Config(app, log_level="error", lifespan="on")).run([listener])
    os._exit(0)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else None)
