"""Sets the workspace's baseline for a run: what it starts from, or nothing."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from minga.domain import Baseline
from minga.errors import InputError
from minga.files import write_atomically
from minga.tasks.dvc.dvc_file import update_dvc_file
from minga.tasks.workspace import encode_baseline, paths
from minga.translation import message

log = logging.getLogger(__name__)

_EARLIER = paths.WORK / "earlier-baseline.json"


@contextmanager
def baseline_set_to(root: Path, baseline: Baseline | None) -> Iterator[None]:
    """Set the workspace's baseline, or drop it, for the run within the block.

    If the run within fails, the baseline of the plan that stays in place comes back.

    The workspace must be locked.
    """
    place, earlier = root / paths.BASELINE, root / _EARLIER
    before = place.read_bytes() if place.exists() else None
    wanted = None if baseline is None else encode_baseline(baseline)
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
    if baseline is None:
        log.warning(
            message("Dropped the baseline: this is a full plan, and repairs no published one.")
        )
