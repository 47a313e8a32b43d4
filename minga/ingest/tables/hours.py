"""Counts the hours of availability that were written, merged, added and read."""

from collections.abc import Iterable
from itertools import groupby

from minga.domain import Doctor
from minga.ingest.account import Account, HoursSetAside
from minga.ingest.columns import Row
from minga.ingest.tables.parsed_table import ParsedTable


def count_hours(
    availability: ParsedTable, doctors: Iterable[Doctor], block_minutes: int, account: Account
) -> None:
    """Add the hours of a table with no faults to the account."""
    rows = list(availability.frame.sort("doctor", "day", "start").iter_rows(named=True))
    written = sum(row["end"] - row["start"] for row in rows)
    kept = sum(_covered(day) for _, day in groupby(rows, lambda row: (row["doctor"], row["day"])))
    account.shifts_written += len(rows)
    account.hours_written += written / 3600
    if kept < written:
        merged = HoursSetAside(availability.text.source, "overlaps", (), (written - kept) / 3600)
        account.set_aside.append(merged)
    blocks = sum(len(day.blocks) for doctor in doctors for day in doctor.workdays)
    account.hours_read = blocks * block_minutes / 60
    account.hours_added = account.hours_read - kept / 3600


def _covered(rows: Iterable[Row]) -> int:
    seconds = latest = 0
    for row in rows:
        seconds += max(row["end"] - max(row["start"], latest), 0)
        latest = max(latest, row["end"])
    return seconds
