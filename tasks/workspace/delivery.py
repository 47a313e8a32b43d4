"""Puts a new plan and its report in place together, and keeps what was edited by hand.

Once the new folders are in `ready`, only renames remain. An error undoes them, and withdraws the
new folders. If the process is killed among them, the next command finishes them.
"""

import hashlib
import itertools
import logging
import shutil
from collections.abc import Sequence
from pathlib import Path, PurePosixPath

from minga.files import move_all, write_atomically
from minga.tasks.workspace import paths
from minga.tasks.workspace.files import digest
from minga.translation import message

log = logging.getLogger(__name__)

READY = paths.WORK / "ready"
_REPLACED = paths.WORK / "replaced"
_DELIVERED = paths.WORK / "delivered.txt"
"""The digests of folders and workbooks as Minga left them. Any other content is someone's work."""


def deliver(root: Path, folders: Path) -> None:
    """Move everything in `folders` into data/, in place of what is there."""
    ready, before = root / READY, _listing(root, folders)
    move_all([(folders, ready)])
    try:
        finish_delivery(root)
    except BaseException:
        if ready.exists() and _listing(root, ready) == before:
            ready.rename(folders)  # Or the next command would deliver a run that failed.
        raise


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
    move_all(departures + arrivals)
    ready.rmdir()
    shutil.rmtree(replaced, ignore_errors=True)


def is_edited(root: Path) -> bool:
    """Whether data/plan holds anything but a plan as Minga wrote it."""
    return digest(root / paths.PLAN) not in (*_delivered(root), digest(root / paths.VERIFIED_PLAN))


def is_workbook_edited(root: Path) -> bool:
    """Whether data/report holds a plan.xlsx that Minga did not write, as far as it can tell."""
    workbook = root / paths.WORKBOOK
    return (
        workbook.is_file() and bool(_delivered(root)) and not is_delivered_workbook(root, workbook)
    )


def is_delivered_workbook(root: Path, workbook: Path) -> bool:
    """Whether a workbook is known to be as Minga wrote it in this workspace."""
    known = _delivered(root)
    if _file_digest(workbook) in known:
        return True
    return workbook.parent.name == paths.REPORT.name and digest(workbook.parent) in known


def keep_if_edited(root: Path, place: PurePosixPath, known: Sequence[str] = ()) -> str:
    """Copy a plan's or a report's folder aside if it was edited, and say so. Else return "".

    `known` adds to the digests of what Minga wrote.
    """
    if not (root / place).exists() or (edit := digest(root / place)) in (*_delivered(root), *known):
        return ""
    names = (paths.EDITED / f"{place.name}-{number}" for number in itertools.count(1))
    # A delivery that was refused may have made this very copy.
    copy = next(n for n in names if not (root / n).exists() or digest(root / n) == edit)
    if not (root / copy).exists():
        shutil.copytree(root / place, root / copy)
    return message(
        "data/{place} was changed by hand. That version is now in {copy}.",
        place=place.relative_to(paths.DATA),
        copy=copy,
    )


def _file_digest(file: Path) -> str:
    return hashlib.sha256(file.read_bytes()).hexdigest()


def _listing(root: Path, folders: Path) -> dict[str, bool]:
    """Each new folder's name, and whether data/ has one of that name."""
    return {new.name: (root / paths.DATA / new.name).exists() for new in folders.iterdir()}


def note_delivered(root: Path) -> None:
    """Count the plan and the report that are in place as Minga's own, and not as someone's edit."""
    known = _delivered(root)
    present = [digest(root / paths.PLAN), digest(root / paths.REPORT)]
    if not set(present) <= set(known):
        write_atomically(root / _DELIVERED, "\n".join(dict.fromkeys(known + present)))


def _delivered(root: Path) -> list[str]:
    record = root / _DELIVERED
    return record.read_text(encoding="utf-8").split() if record.exists() else []


def _keep_edits(root: Path, arrivals: list[tuple[Path, Path]]) -> None:
    known = _delivered(root) + [digest(new) for new, _ in arrivals]
    workbooks = (new / paths.WORKBOOK.name for new, _ in arrivals)
    known += [_file_digest(workbook) for workbook in workbooks if workbook.is_file()]
    for _, place in arrivals:
        if kept := keep_if_edited(root, paths.DATA / place.name, known):
            log.warning(kept)
    write_atomically(root / _DELIVERED, "\n".join(dict.fromkeys(known)))
