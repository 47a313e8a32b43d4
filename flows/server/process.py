"""A Prefect server, run as a script. It lives until its standard input closes.

That happens however its parent ends, so it is never left behind. It prints its port once ready.
Given a port, it is a full server on the database that its settings name. Else it is temporary.
"""

import gc
import os
import socket
import sys
import time
from importlib import metadata
from pathlib import Path
from typing import Any

from filelock import FileLock

from minga.files import replacing
from minga.tasks.processes import end_with_parent

_SETTLE_SECONDS = 0.3
"""Task records travel as events, which the server stores just after it receives them."""
_SHUTDOWN_SECONDS = 5


def _shut_down(serving: list[Any]) -> None:
    for server in serving:
        time.sleep(_SETTLE_SECONDS)
        server.should_exit = True
        time.sleep(_SHUTDOWN_SECONDS)
    os._exit(0)


def _use_own_database() -> None:
    """Migrating an empty database takes most of a cold start, and making its tables very little.

    So each version of Prefect gets a database that is never migrated, beside the user's own.
    """
    home = Path(os.environ.get("PREFECT_HOME") or "~/.prefect").expanduser().resolve()
    database = home / f"minga-{metadata.version('prefect')}.db"
    os.environ["PREFECT_SERVER_DATABASE_CONNECTION_URL"] = f"sqlite+aiosqlite:///{database}"
    os.environ["PREFECT_SERVER_DATABASE_MIGRATE_ON_START"] = "false"
    home.mkdir(parents=True, exist_ok=True)
    with FileLock(database.with_suffix(".lock")):
        if not database.exists():
            _create_database(database)


def _create_database(path: Path) -> None:
    import sqlalchemy
    from prefect.server.database.orm_models import Base

    with replacing(path) as partial, sqlalchemy.create_engine("sqlite://").connect() as memory:
        for table in Base.metadata.tables.values():
            # Prefect declares some indexes twice.
            table.indexes = set({index.name: index for index in table.indexes}.values())
        Base.metadata.create_all(memory)
        memory.commit()
        memory.exec_driver_sql("VACUUM INTO ?", (str(partial),))


def main(port: int | None) -> None:
    """Serve on 127.0.0.1 until standard input closes."""
    serving: list[Any] = []
    end_with_parent(lambda: _shut_down(serving))
    gc.disable()  # Importing makes a great many objects, and little garbage.
    if port is None:
        _use_own_database()

    import uvicorn
    from prefect.server.api.server import create_app

    listener = socket.create_server(("127.0.0.1", port or 0))

    class Server(uvicorn.Server):
        async def startup(self, sockets: list[socket.socket] | None = None) -> None:
            await super().startup(sockets)
            gc.freeze()
            gc.enable()
            if self.started:
                serving.append(self)
                print(f"port {listener.getsockname()[1]}", flush=True)

    app = create_app(ephemeral=port is None, final=True)
    Server(uvicorn.Config(app, log_level="error", lifespan="on")).run([listener])
    os._exit(0)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else None)
