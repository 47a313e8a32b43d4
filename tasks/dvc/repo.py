"""Opens a workspace's DVC repository."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from minga.errors import UsageError
from minga.tasks.workspace import paths


@contextmanager
def open_repo(root: Path) -> Iterator[Any]:
    """Yield DVC's Repo, without its lock. DVC's errors within the block become UsageError."""
    from dvc.exceptions import DvcException
    from dvc.lock import LockError
    from dvc.repo import Repo

    logging.getLogger("dvc").setLevel(logging.ERROR)  # Importing DVC sets it to log every write.
    try:
        with Repo(str(root)) as repo:
            yield repo
    except LockError as error:
        message = "A DVC command is running in this workspace. Try again when it ends."
        raise UsageError(message) from error
    except DvcException as error:
        message = f"DVC cannot work in this workspace: {error}"
        if str(paths.PIPELINE_LOCK) in message:
            message += f"\nDelete {paths.PIPELINE_LOCK}: the next run writes it again."
        raise UsageError(message) from error
