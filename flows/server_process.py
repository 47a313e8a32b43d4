"""A temporary Prefect server, run as a script. It lives until its standard input closes.

That happens however its parent ends, so it is never left behind. It prints its port once ready.
"""

import gc
import os
import socket
import sys
import threading
import time
from typing import Any

_SETTLE_SECONDS = 0.3
"""Task records travel as events, which the server stores just after it receives them."""
_SHUTDOWN_SECONDS = 5


def _end_with_parent(serving: list[Any]) -> None:
    os.read(sys.stdin.fileno(), 1)
    for server in serving:
        time.sleep(_SETTLE_SECONDS)
        server.should_exit = True
        time.sleep(_SHUTDOWN_SECONDS)
    os._exit(0)


def main() -> None:
    serving: list[Any] = []
    threading.Thread(target=_end_with_parent, args=(serving,), daemon=True).start()
    gc.disable()  # Importing makes a great many objects, and little garbage.

    import uvicorn
    from filelock import FileLock
    from prefect.server.api.server import create_app
    from prefect.settings import get_current_settings

    listener = socket.create_server(("127.0.0.1", 0))
    home = get_current_settings().home
    home.mkdir(parents=True, exist_ok=True)

    class Server(uvicorn.Server):
        async def startup(self, sockets: list[socket.socket] | None = None) -> None:
            # Two first runs at once would both create the database.
            with FileLock(home / "minga-startup.lock"):
                await super().startup(sockets)
            gc.freeze()
            gc.enable()
            if self.started:
                serving.append(self)
                print(f"port {listener.getsockname()[1]}", flush=True)

    app = create_app(ephemeral=True, final=True)
    Server(uvicorn.Config(app, log_level="error", lifespan="on")).run([listener])
    os._exit(0)


if __name__ == "__main__":
    main()
