"""Puts a new plan and its report in place together, and keeps what was edited by hand.

Once the new folders are in `ready`, only renames remain. An error undoes them. If the process
is killed among them, the next command finishes them.
"""

import itertools
import logging
import shutil
from pathlib import Path

from minga.files import write_atomically
from minga.tasks.workspace import paths
from minga.tasks.workspace.folders import digest
from minga.translation import message

log = logging.getLogger(__name__)

READY = paths.WORK / "ready"
_REPLACED = paths.WORK / "replaced"
_DELIVERED = paths.WORK / "delivered.txt"
"""The digests of folders as Minga left them. Any other content is someone's work."""


def deliver(root: Path, folders: Path) -> None:
    """Move everything in `folders` into data/, in place of what is there."""
    folders.rename(root / READY)
    finish_delivery(root)


def finish_delivery(root: Path) -> None:
    """Move any folders that are ready into place, after copying aside what was edited."""
    ready, replaced = root / READY, root / _REPLACED
    if not ready.exists():
        return
    arrivals = [(new, root / paths.PLAN.parent / new.name) for new in sorted(ready.iterdir())]
    _keep_edits(root, arrivals)
    shutil.rmtree(replaced, ignore_errors=True)
    replaced.mkdir()
    departures = [(place, replaced / place.name) for _, place in arrivals if place.exists()]
    # The old pair leaves first, so that a plan never stands beside another plan's report.
    _move_all(departures + arrivals)
    ready.rmdir()
    shutil.rmtree(replaced, ignore_errors=True)


def is_edited(root: Path) -> bool:
    """Whether data/plan holds anything but a plan as Minga wrote it."""
    return digest(root / paths.PLAN) not in (*_delivered(root), digest(root / paths.VERIFIED_PLAN))


def _delivered(root: Path) -> list[str]:
    record = root / _DELIVERED
    return record.read_text().split() if record.exists() else []


def _move_all(moves: list[tuple[Path, Path]]) -> None:
    done = []
    try:
        for origin, target in moves:
            origin.rename(target)
            done.append((origin, target))
    except BaseException:
        for origin, target in reversed(done):
            target.rename(origin)
        raise


def _keep_edits(root: Path, arrivals: list[tuple[Path, Path]]) -> None:
    known = _delivered(root) + [digest(new) for new, _ in arrivals]
    for _, place in arrivals:
        if place.exists() and digest(place) not in known:
            names = (paths.EDITED / f"{place.name}-{number}" for number in itertools.count(1))
            copy = next(name for name in names if not (root / name).exists())
            shutil.copytree(place, root / copy)
            log.warning(
                message(
                    "data/{place} was changed by hand. That version is now in {copy}.",
                    place=place.name,
                    copy=copy,
                )
            )
    write_atomically(root / _DELIVERED, "\n".join(dict.fromkeys(known)))
