"""Decides when a change to the tables deserves an event."""

import time
from collections.abc import Callable
from pathlib import Path

from minga.flows.serving.tables import TableHashes, hash_tables

HALF_SAVED_SECONDS = 600
"""A file that stays half saved this long no longer holds back changes to the others."""
ANSWER_SECONDS = 60
"""An event that no run follows in this time is due again, then after twice as long."""
_LONGEST_WAIT_SECONDS = 3600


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
