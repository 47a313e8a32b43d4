"""Notices a change to the tables by their hashes, and decides when it deserves an event."""

import hashlib
import io
import time
import zipfile
from collections.abc import Callable
from pathlib import Path

from minga.ingest.layouts import SPREADSHEETS, WORKBOOKS
from minga.tasks.workspace import is_junk

TableHashes = dict[str, str | None]
"""Each file's hash, or None while it is half saved."""

_ZIPPED = set(WORKBOOKS) - {".xls"}
HALF_SAVED_SECONDS = 600
"""A file that stays half saved this long no longer holds back changes to the others."""
ANSWER_SECONDS = 60
"""An event that no run follows in this time is due again, then after twice as long."""
_LONGEST_WAIT_SECONDS = 3600


def hash_tables(folder: Path) -> TableHashes:
    """Hash each table in a folder. A share's clock and a copy's dates cannot be trusted."""
    try:
        files = [path for path in sorted(folder.iterdir()) if _may_be_table(path)]
    except OSError:
        return {}
    return {file.name: _hash_if_whole(file) for file in files}


def _may_be_table(path: Path) -> bool:
    """Tell a table from a folder, a hidden file and an editor's temporary file."""
    return path.suffix.lower() in SPREADSHEETS and not is_junk(path) and not path.is_dir()


def _hash_if_whole(file: Path) -> str | None:
    try:
        content = file.read_bytes()
    except OSError:
        return None
    if not content.strip(b"\0"):  # Some copies reserve the space first.
        return None
    if file.suffix.lower() in _ZIPPED and not zipfile.is_zipfile(io.BytesIO(content)):
        return None
    return hashlib.sha256(content).hexdigest()


class TableWatcher:
    """Watches a folder of tables, and says when its changes have settled."""

    def __init__(
        self, folder: Path, planned: TableHashes, clock: Callable[[], float] = time.monotonic
    ) -> None:
        """`planned` holds the tables that need no run."""
        self._folder = folder
        self._clock = clock
        self._announced = self._seen = planned
        self._seen_since = clock()
        self._half_saved_since: dict[str, float] = {}
        self._changed_since_event = False
        self._answer_by: float | None = None
        self._wait_seconds = ANSWER_SECONDS

    def due(self, settle_seconds: float) -> list[str]:
        """Look again, and name the files to announce now, if any."""
        self._look()
        if not self._seen or self._quiet_for() < settle_seconds or self.held_by(settle_seconds):
            return []
        whole = self._whole()
        names = sorted(whole | self._announced)
        changed = [name for name in names if whole.get(name) != self._announced.get(name)]
        overdue = self._answer_by is not None and self._clock() >= self._answer_by
        return changed or (names if overdue else [])

    def held_by(self, settle_seconds: float) -> list[str]:
        """The half-saved files that alone keep the folder from being settled."""
        if self._quiet_for() < settle_seconds:
            return []
        recent = self._clock() - HALF_SAVED_SECONDS
        return [name for name, since in self._half_saved_since.items() if since > recent]

    def announced(self) -> None:
        """Note that the event for the latest changes was delivered."""
        again = self._answer_by is not None and self._whole() == self._announced
        self._wait_seconds = (
            min(2 * self._wait_seconds, _LONGEST_WAIT_SECONDS) if again else ANSWER_SECONDS
        )
        self._answer_by = self._clock() + self._wait_seconds
        self._announced = self._whole()
        self._changed_since_event = False

    def answered(self) -> None:
        """Note that a run was created since the last event."""
        self._answer_by = None

    def run_ended(self, read: TableHashes) -> None:
        """Note which tables a finished run read.

        A run may have read a change that was undone before it settled.
        """
        if self._changed_since_event and read != self._seen:
            self._announced = read

    def _look(self) -> None:
        tables, now = hash_tables(self._folder), self._clock()
        if tables != self._seen:
            self._seen, self._seen_since, self._changed_since_event = tables, now, True
        self._half_saved_since = {
            name: self._half_saved_since.get(name, now) for name in tables if tables[name] is None
        }

    def _quiet_for(self) -> float:
        return self._clock() - self._seen_since

    def _whole(self) -> TableHashes:
        """A half-saved file counts as what it was before."""
        return {name: mark or self._announced.get(name) for name, mark in self._seen.items()}
