"""The lock that lets one command at a time work in a workspace."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from minga.errors import UsageError
from minga.tasks.workspace import paths
from minga.tasks.workspace.delivery import finish_delivery
from minga.translation import message


def require_workspace(root: Path, *marks: str) -> None:
    """Raise UsageError unless the folder has each of these files or folders."""
    for mark in marks:
        if not (root / mark).exists():
            raise UsageError(
                message(
                    "{root} is not a workspace: it has no {mark}. Change to a workspace's folder, "
                    "or make one with `minga init DIR`.",
                    root=root,
                    mark=mark,
                )
            )


@contextmanager
def locked(root: Path) -> Iterator[None]:
    """Keep other commands out. A thread may nest this, and a dead process holds nothing."""
    require_workspace(root, ".dvc")
    (root / paths.WORK).mkdir(parents=True, exist_ok=True)
    lock = FileLock(root.resolve() / paths.WORK / "lock", is_singleton=True)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        advice = message(
            "Another Minga command is running in this workspace. Try again when it ends."
        )
        raise UsageError(advice) from None
    try:
        finish_delivery(root)
        yield
    finally:
        lock.release()
