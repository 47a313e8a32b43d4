"""Opens a workspace's DVC repository."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from minga.errors import UsageError
from minga.tasks.dvc.yaml_dates import quote_dates
from minga.tasks.workspace import paths
from minga.translation import message


@contextmanager
def open_repo(root: Path) -> Iterator[Any]:
    """Yield DVC's Repo, without its lock. DVC's errors within the block become UsageError."""
    from dvc.exceptions import DvcException
    from dvc.lock import LockError
    from dvc.repo import Repo

    logging.getLogger("dvc").setLevel(logging.ERROR)  # Importing DVC sets it to log every write.
    quote_dates(root)
    try:
        with Repo(str(root)) as repo:
            yield repo
    except LockError as error:
        advice = message("A DVC command is running in this workspace. Try again when it ends.")
        raise UsageError(advice) from error
    except DvcException as error:
        advice = message("DVC cannot work in this workspace: {error}", error=error)
        if str(paths.PIPELINE_LOCK) in str(error):
            advice += "\n" + message(
                "Delete {pipeline_lock}: the next run writes it again.",
                pipeline_lock=paths.PIPELINE_LOCK,
            )
        raise UsageError(advice) from error
