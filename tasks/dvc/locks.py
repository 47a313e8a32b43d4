"""Guards dvc.lock and the list of busy paths, which DVC rewrites in place and a crash can tear."""

import json
import shutil
from pathlib import Path
from typing import Any

import psutil

from minga.files import replacing
from minga.tasks.workspace import paths

_CLOCK_SLACK_SECONDS = 2


def record_stage(root: Path, stage: Any) -> None:
    """Put one of DVC's stages in dvc.lock. Whenever the process dies, the file is whole."""
    from dvc.dvcfile import Lockfile

    lock = root / paths.PIPELINE_LOCK
    with replacing(lock, root / paths.WORK / "dvc.lock.partial") as partial:
        if lock.exists():
            shutil.copyfile(lock, partial)
        Lockfile(stage.repo, str(partial)).dump(stage)


def clear_stale_locks(repo: Any) -> None:
    """Forget the busy paths unless a live command claims one. DVC's own lock must be held."""
    claims = Path(repo.tmp_dir) / "rwlock"
    try:
        stored, written = json.loads(claims.read_bytes()), claims.stat().st_mtime
    except FileNotFoundError:
        return
    except ValueError:
        claims.unlink()
        return
    readers = (reader for group in stored.get("read", {}).values() for reader in group)
    holders = [*readers, *stored.get("write", {}).values()]
    if holders and not any(_lives_since(holder["pid"], written) for holder in holders):
        claims.unlink()


def _lives_since(pid: int, moment: float) -> bool:
    """DVC asks only whether the number is in use, as it often is after a restart."""
    try:
        process = psutil.Process(pid)
        older = process.create_time() <= moment + _CLOCK_SLACK_SECONDS
        return bool(older and process.status() != psutil.STATUS_ZOMBIE)
    except psutil.Error as error:
        return not isinstance(error, psutil.NoSuchProcess)
