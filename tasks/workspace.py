"""A workspace under its lock, and how one stage runs in it."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path

from filelock import FileLock, Timeout

from minga.errors import NoPlanError, UsageError
from minga.tasks import paths
from minga.tasks.delivery import deliver, finish_delivery
from minga.tasks.desk import Desk
from minga.tasks.folders import digest
from minga.tasks.stages import Stage


def require_workspace(root: Path, *marks: str) -> None:
    for mark in marks:
        if not (root / mark).exists():
            raise UsageError(
                f"{root} is not a workspace: it has no {mark}. "
                "Change to a workspace's folder, or make one with `minga init DIR`."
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
        message = "Another Minga command is running in this workspace. Try again when it ends."
        raise UsageError(message) from None
    try:
        finish_delivery(root)
        yield
    finally:
        lock.release()


def run_stage(root: Path, stage: Stage) -> bool:
    """Run a stage, and only then replace its outputs. Returns whether they changed."""
    with _scratch(root) as scratch:
        desk = Desk(root, scratch)
        try:
            import_module(stage.module).run(desk)
        except NoPlanError as error:
            from minga.no_plan import explain  # It loads every solver, which few stages need.

            raise explain(error, desk.hospital, desk.params) from None
        changed = any(digest(scratch / out) != digest(root / out) for out in stage.outs)
        if stage.delivers:
            deliver(root, scratch / paths.PLAN.parent)
        elif changed:
            (out,) = stage.outs
            (root / out).parent.mkdir(exist_ok=True)
            if (root / out).exists():
                (root / out).rename(scratch / "replaced")
            (scratch / out).rename(root / out)
        return changed


@contextmanager
def _scratch(root: Path) -> Iterator[Path]:
    scratch = root / paths.WORK / "scratch"
    shutil.rmtree(scratch, ignore_errors=True)
    scratch.mkdir(parents=True)
    try:
        yield scratch
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
