"""The settings of the server that `minga serve` starts, and the folder in which it keeps things."""

import os
import secrets
import socket
from pathlib import Path

from prefect.settings import get_current_settings

from minga.errors import UsageError
from minga.files import write_atomically
from minga.flows.server import FullServer
from minga.tasks.workspace import workspace_name
from minga.translation import message

DEFAULT_PORT = 4200
_CHOSEN_PASSWORD = "PREFECT_SERVER_API_AUTH_STRING"


def home_of(root: Path) -> Path:
    """Make and return the folder for the server's database, logs and password.

    Not in the workspace, which may be a share: bad for SQLite, and for a password.
    """
    home = get_current_settings().home.resolve() / "minga-serve" / workspace_name(root)
    home.mkdir(mode=0o700, parents=True, exist_ok=True)
    return home


def own_server_settings(root: Path, port: int | None) -> FullServer | None:
    """Configure Minga's own server, or return None where the user has one."""
    if get_current_settings().api.url:
        if port is not None:
            raise UsageError(
                message(
                    "--port is for Minga's own server, and PREFECT_API_URL names another. Drop one."
                )
            )
        return None
    port = DEFAULT_PORT if port is None else port
    _require_free(port)
    home = home_of(root)
    settings = {
        "PREFECT_SERVER_DATABASE_CONNECTION_URL": f"sqlite+aiosqlite:///{home / 'prefect.db'}",
        "PREFECT_SERVER_MEMO_STORE_PATH": str(home / "memo.toml"),
        "PREFECT_SERVER_UI_STATIC_DIRECTORY": str(home / "ui"),
        "PREFECT_SERVER_UI_API_URL": "/api",
        "PREFECT_SERVER_UI_SHOW_PROMOTIONAL_CONTENT": "false",
        "PREFECT_SERVER_LOGGING_LEVEL": "ERROR",
        "PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL": "ERROR",
    }
    return FullServer(port, _credentials(home), settings, home / "server.log")


def password_place(root: Path) -> str:
    """Name the file or the environment variable that holds the server's password."""
    return _CHOSEN_PASSWORD if os.environ.get(_CHOSEN_PASSWORD) else str(home_of(root) / "password")


def _credentials(home: Path) -> str:
    if chosen := os.environ.get(_CHOSEN_PASSWORD):
        return chosen
    file = home / "password"
    if not file.exists() or not file.read_text(encoding="utf-8").strip():
        write_atomically(file, f"minga:{secrets.token_hex(16)}\n")
        file.chmod(0o600)
    return file.read_text(encoding="utf-8").strip()


def _require_free(port: int) -> None:
    if not 0 <= port <= 65535:
        raise UsageError(
            message(
                "{port} is not a port. Give one from 1 to 65535, or 0 for any free one.", port=port
            )
        )
    try:
        socket.create_server(("127.0.0.1", port)).close()
    except OSError as error:
        raise UsageError(
            message(
                "Port {port} of 127.0.0.1 is taken or not allowed ({cause}). Choose another with "
                "--port, or set PREFECT_API_URL to use a server that is running.",
                port=port,
                cause=os.strerror(error.errno or 0),
            )
        ) from error
