"""Sets what a run starts from: its baseline, and the published plans that it is made in view of.

`publish` compares those with the plans that the clone has by then, to notice a fork.
"""

import json
import logging
import shlex
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath

from minga.domain import Baseline, PreviousPlan
from minga.errors import InputError
from minga.files import write_atomically
from minga.tasks.dvc.dvc_file import update_dvc_file
from minga.tasks.dvc.inputs_file import has_uncommitted_tables
from minga.tasks.git import find_git
from minga.tasks.workspace import encode_baseline, encode_previous, paths, stored_baseline
from minga.translation import message

log = logging.getLogger(__name__)
_RECORD = paths.WORK / "known-plans.json"


@contextmanager
def baseline_set_to(
    root: Path, baseline: Baseline | None, previous: PreviousPlan | None = None
) -> Iterator[None]:
    """Set the workspace's baseline and previous plan, or drop them, for the run within the block.

    If the run within fails, the baseline of the plan that stays in place comes back. If it
    succeeds, the draft counts as made in view of the plans that were published by then.

    The workspace must be locked.
    """
    tags = present_tags(root)
    if baseline and _lacks_its_tables(root, baseline, tags):
        log.warning(
            message(
                "Warning: {name} arrived after your last draft, and {raw} may lack its changes. "
                "Whatever is missing there is planned away. To start from its tables, run "
                "`minga restore {quoted}`, which saves yours.",
                name=baseline.name,
                raw=paths.RAW,
                quoted=shlex.quote(baseline.name),
            )
        )
    drops = baseline is None and (root / paths.BASELINE).exists()
    with (
        _replaced(root, paths.BASELINE, encode_baseline(baseline) if baseline else None),
        _replaced(root, paths.PREVIOUS, encode_previous(previous) if previous else None),
    ):
        yield
    if drops:
        log.warning(
            message("Dropped the baseline: this is a full plan, and repairs no published one.")
        )
    note_known_tags(root, tags)


def _lacks_its_tables(root: Path, baseline: Baseline, tags: list[str]) -> bool:
    """Whether a colleague's plan was only fetched, or pulled over a draft with other tables."""
    known, before = known_tags(root), stored_baseline(root)
    if baseline.source != "publication" or known is None or set(tags) <= set(known):
        return False
    if before and before.name == baseline.name:
        return False
    merged = len(list(root.glob("published/*")))
    return baseline.number > merged or has_uncommitted_tables(root)


@contextmanager
def _replaced(root: Path, file: PurePosixPath, wanted: bytes | None) -> Iterator[None]:
    place, earlier = root / file, root / paths.WORK / f"earlier-{file.name}"
    before = place.read_bytes() if place.exists() else None
    if wanted == before:
        yield
        return
    if before is not None:
        earlier.write_bytes(before)  # Now, so that undoing needs no room on the disk.
    try:
        if wanted is None:
            place.unlink()
        else:
            place.parent.mkdir(exist_ok=True)
            write_atomically(place, wanted)
        yield
    except BaseException:
        if before is None:
            place.unlink(missing_ok=True)
        else:
            earlier.replace(place)
        with suppress(OSError, InputError):  # The next command does it, or says why it cannot.
            update_dvc_file(root)
        raise
    earlier.unlink(missing_ok=True)


def present_tags(root: Path) -> list[str]:
    """List the tags, and the folders of published plans, that the clone has now."""
    git = find_git(root)
    folders = (f"published/{folder.name}" for folder in root.glob("published/*"))
    return sorted([*(git.tags() if git else ()), *folders])


def note_known_tags(root: Path, tags: Iterable[str]) -> None:
    """Record what `present_tags` gave when the current draft was asked for."""
    content = json.dumps(sorted(set(tags))).encode()
    if not (root / _RECORD).exists() or (root / _RECORD).read_bytes() != content:
        write_atomically(root / _RECORD, content)


def known_tags(root: Path) -> list[str] | None:
    """Return the record, or None if no Minga command in this clone made the draft."""
    try:
        return list(json.loads((root / _RECORD).read_bytes()))
    except (FileNotFoundError, ValueError):
        return None
